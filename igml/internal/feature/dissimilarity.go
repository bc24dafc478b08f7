package feature

import (
	"fmt"
	"maps"
	"slices"

	"graphmetric/igml/dataset"
)

// Dissimilarity says how unlike two vertex labels are. One of its fields is
// set. A label is always at 0 from itself.
type Dissimilarity struct {
	// Vectors holds, for each training label, how often each label is adjacent
	// to it. The dissimilarity is the Euclidean distance between two vectors
	// scaled to unit length. Any other label gets its vector from the record
	// that it stands in.
	Vectors map[string]map[string]int `json:"vectors,omitempty"`
	// Table holds the dissimilarity from a pattern's label to a record's.
	// Labels that it does not pair never match.
	Table map[string]map[string]float64 `json:"table,omitempty"`
}

// Adjacency derives a dissimilarity from the training graphs: labels are alike
// where they have the same neighbours in the same proportions.
func Adjacency(training []dataset.Record) *Dissimilarity {
	vectors := map[string]map[string]int{}
	for _, r := range training {
		countAdjacent(vectors, r.Graph)
	}
	return &Dissimilarity{Vectors: vectors}
}

// countAdjacent adds each edge of g to the vectors of the labels at both its ends.
func countAdjacent(vectors map[string]map[string]int, g dataset.Graph) {
	add := func(from, to string) {
		if vectors[from] == nil {
			vectors[from] = map[string]int{}
		}
		vectors[from][to]++
	}
	for _, e := range g.Edges {
		add(g.Vertices[e.U], g.Vertices[e.V])
		add(g.Vertices[e.V], g.Vertices[e.U])
	}
}

// Check reports a value that neither Adjacency nor ParseDissimilarity could
// have given, as a damaged model file may hold.
func (d *Dissimilarity) Check() error {
	for from, vector := range d.Vectors {
		for to, n := range vector {
			if n <= 0 {
				return fmt.Errorf("labels %q and %q are adjacent %d times: the count must be positive", from, to, n)
			}
		}
	}
	for from, row := range d.Table {
		for to, value := range row {
			if err := checkEntry(from, to, value); err != nil {
				return err
			}
		}
	}
	return nil
}

// Missing lists the vertex labels of the records that an uploaded table does
// not name, and which therefore match only themselves.
func (d *Dissimilarity) Missing(records []dataset.Record) []string {
	if d.Table == nil {
		return nil
	}
	missing := map[string]bool{}
	for _, r := range records {
		for _, label := range r.Graph.Vertices {
			if _, named := d.Table[label]; !named {
				missing[label] = true
			}
		}
	}
	labels := slices.Collect(maps.Keys(missing))
	dataset.SortLabels(labels)
	return labels
}
