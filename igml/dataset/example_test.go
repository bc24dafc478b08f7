package dataset_test

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"graphmetric/igml/dataset"
)

func hasSmallRing(g dataset.Graph, size, nitrogens int, beside string) bool {
	return slices.ContainsFunc(g.Rings(), func(ring []int) bool {
		var labels, touching string
		for _, v := range ring {
			labels += g.Vertices[v]
		}
		for _, e := range g.Edges {
			if slices.Contains(ring, e.U) {
				touching += e.Label + g.Vertices[e.V] + " "
			}
		}
		return len(ring) == size && strings.Count(labels, "N") == nitrogens &&
			strings.Contains(touching, beside) && !strings.Contains(touching, "ar")
	})
}

// plantedClass returns the class that a record's content stands for.
func plantedClass(kind dataset.Kind, r dataset.Record) string {
	g, text := r.Graph, strings.Join(r.Items, "")
	hasAll := func(items ...string) bool {
		return !slices.ContainsFunc(items, func(item string) bool { return !slices.Contains(r.Items, item) })
	}
	sulfonamide := slices.ContainsFunc(g.Edges, func(e dataset.Edge) bool {
		return g.Vertices[e.U] == "S" && g.Vertices[e.V] == "N"
	})
	switch {
	case sulfonamide || hasSmallRing(g, 4, 1, "2O") || hasSmallRing(g, 6, 2, ""):
		return "active"
	case hasAll("flour", "eggs", "butter"):
		return "baking"
	case hasAll("spaghetti", "tomatoes", "basil"):
		return "pasta"
	case strings.Contains(text, "TATAAT") || strings.Contains(text, "TTGACA"):
		return "promoter"
	}
	return map[dataset.Kind]string{dataset.Graphs: "inactive", dataset.Itemsets: "other", dataset.Sequences: "background"}[kind]
}

func TestExamplesFollowTheirMotifsWithALittleNoise(t *testing.T) {
	for _, kind := range []dataset.Kind{dataset.Graphs, dataset.Itemsets, dataset.Sequences} {
		d := dataset.Example(kind)
		if !reflect.DeepEqual(d, dataset.Example(kind)) {
			t.Errorf("%s: two calls differ", kind)
		}
		var wrong int
		for _, r := range d.Records {
			if plantedClass(kind, r) != r.Class {
				wrong++
			}
		}
		if len(d.Records) != 300 || wrong == 0 || wrong > 21 {
			t.Errorf("%s: %d of %d records go against their motif", kind, wrong, len(d.Records))
		}
	}
}

func TestExampleMoleculesKeepToValences(t *testing.T) {
	// Orders are doubled, so that an aromatic bond counts 1.5.
	order := map[string]int{"1": 2, "2": 4, "3": 6, "ar": 3}
	most := map[string]int{"C": 9, "N": 6, "O": 6, "S": 12, "F": 2, "Cl": 2, "Br": 2}
	for _, r := range dataset.Example(dataset.Graphs).Records {
		used := make([]int, len(r.Graph.Vertices))
		for _, e := range r.Graph.Edges {
			used[e.U] += order[e.Label]
			used[e.V] += order[e.Label]
		}
		for v, element := range r.Graph.Vertices {
			if used[v] == 0 || used[v] > most[element] {
				t.Fatalf("%s: %s has bond orders of %d/2", r.ID, element, used[v])
			}
		}
	}
}
