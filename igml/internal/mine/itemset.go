package mine

import (
	"context"
	"slices"

	"graphmetric/igml/dataset"
	"graphmetric/igml/internal/feature"
)

// itemsetSpace lists each set of items once, by adding items in the order of
// their rank. A Move is the rank of the item added.
type itemsetSpace struct {
	items   alphabet
	records [][]int32 // ranks, descending
	maxSize int
}

func newItemsetSpace(records []dataset.Record, maxSize int) *itemsetSpace {
	s := &itemsetSpace{items: newAlphabet(countItems(records), true), maxSize: maxSize}
	for _, r := range records {
		ranks := make([]int32, len(r.Items))
		for i, item := range r.Items {
			ranks[i] = s.items.rank[item]
		}
		slices.Sort(ranks)
		slices.Reverse(ranks)
		s.records = append(s.records, ranks)
	}
	return s
}

func (s *itemsetSpace) Pattern(path []Move) feature.Pattern {
	items := make([]string, len(path))
	for i, m := range path {
		items[i] = s.items.names[m]
	}
	dataset.SortLabels(items)
	return feature.Pattern{Items: items}
}

func (s *itemsetSpace) NewWalker(*Budget) Walker { return &itemsetWalker{space: s} }

// itemsetWalker needs no occurrences: the rows of a pattern say all there is.
type itemsetWalker struct {
	space *itemsetSpace
	path  []Move
	tally tally
}

func (w *itemsetWalker) Push(_ context.Context, m Move, _ RowSet) error {
	w.path = append(w.path, m)
	return nil
}

func (w *itemsetWalker) Pop() { w.path = w.path[:len(w.path)-1] }

func (w *itemsetWalker) Children(ctx context.Context, rows []int32, viable func(feature.Column) bool, visit func(Child)) error {
	s, last := w.space, int32(-1)
	if len(w.path) > 0 {
		last = int32(w.path[len(w.path)-1])
	} else {
		for row := range s.records {
			rows = append(rows, int32(row))
		}
	}
	w.tally.reset(len(s.items.names))
	for _, row := range rows {
		w.tally.next()
		for _, item := range s.records[row] {
			if item <= last {
				break
			}
			w.tally.add(int(item), row)
		}
	}
	highest := 0
	for _, b := range w.tally.bins {
		highest = max(highest, b.key)
	}
	for _, b := range w.tally.bins {
		if viable(b.column) {
			visit(Child{Move: Move(b.key), Column: b.column, Leaf: len(w.path)+1 == s.maxSize || b.key == highest})
		}
	}
	return context.Cause(ctx)
}
