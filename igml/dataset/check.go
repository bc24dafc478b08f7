package dataset

import (
	"errors"
	"fmt"
	"maps"
	"slices"
)

// Classes returns the classes of the labelled records, in the order of SortLabels.
func (d *Dataset) Classes() []string {
	seen := map[string]bool{}
	for _, r := range d.Records {
		if r.Class != "" {
			seen[r.Class] = true
		}
	}
	classes := slices.AppendSeq(make([]string, 0, len(seen)), maps.Keys(seen))
	SortLabels(classes)
	return classes
}

// Check reports the first record that is not a well-formed one of the dataset's kind.
func (d *Dataset) Check() error {
	if d.Kind != Graphs && d.Kind != Itemsets && d.Kind != Sequences {
		return fmt.Errorf("the kind of data is %q, not graph, itemset or sequence", d.Kind)
	}
	for i, r := range d.Records {
		if err := r.Check(d.Kind); err != nil {
			return fmt.Errorf("record %d (%q): %w", i, r.ID, err)
		}
	}
	return nil
}

// Check reports why r is not a well-formed record of the given kind.
func (r Record) Check(kind Kind) error {
	if kind == Graphs {
		if len(r.Items) > 0 {
			return errors.New("a graph cannot have items")
		}
		return r.Graph.check()
	}
	if len(r.Graph.Vertices)+len(r.Graph.Edges) > 0 {
		return errors.New("only a graph can have vertices and edges")
	}
	if kind == Itemsets {
		items := slices.Sorted(slices.Values(r.Items))
		for i := 1; i < len(items); i++ {
			if items[i] == items[i-1] {
				return fmt.Errorf("item %q is listed twice", items[i])
			}
		}
	}
	return nil
}

func (g Graph) check() error {
	ends := make([]uint64, len(g.Edges))
	for i, e := range g.Edges {
		low, high := min(e.U, e.V), max(e.U, e.V)
		if low < 0 || high >= len(g.Vertices) {
			return fmt.Errorf("edge %d-%d names a vertex that is not among the %d", e.U, e.V, len(g.Vertices))
		}
		if low == high {
			return fmt.Errorf("edge %d-%d is a self-loop", e.U, e.V)
		}
		ends[i] = uint64(low)<<32 | uint64(high)
	}
	slices.Sort(ends)
	for i := 1; i < len(ends); i++ {
		if ends[i] == ends[i-1] {
			return fmt.Errorf("edge %d-%d is listed twice", ends[i]>>32, uint32(ends[i]))
		}
	}
	return nil
}
