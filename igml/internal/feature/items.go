package feature

import (
	"slices"

	"graphmetric/igml/dataset"
)

// itemIndex holds itemsets or sequences with their items numbered.
type itemIndex struct {
	items   interner[string]
	records [][]int32
	// itemRows lists the rows that have each item.
	itemRows [][]int32
}

func newItemIndex(w *watch, records []dataset.Record) *itemIndex {
	x := &itemIndex{items: interner[string]{}, records: make([][]int32, len(records))}
	for row, r := range records {
		if w.spend(r.Size()) {
			return nil
		}
		x.records[row] = make([]int32, len(r.Items))
		for at, name := range r.Items {
			item := x.items.id(name)
			if int(item) == len(x.itemRows) {
				x.itemRows = append(x.itemRows, nil)
			}
			x.records[row][at], x.itemRows[item] = item, post(x.itemRows[item], int32(row))
		}
	}
	return x
}

// itemQuery is what the queries of itemsets and of sequences share.
type itemQuery struct {
	index   *itemIndex
	pattern []int32
}

func (x *itemIndex) query(w *watch, s Spec, p Pattern) query {
	q := itemQuery{index: x, pattern: make([]int32, len(p.Items))}
	for i, name := range p.Items {
		item, ok := x.items[name]
		if !ok {
			return nil
		}
		q.pattern[i] = item
	}
	if s.Kind == dataset.Itemsets {
		return &itemsetQuery{itemQuery: q, cursors: make([]int, len(q.pattern))}
	}
	return &sequenceQuery{itemQuery: q, spec: s, position: p.Position, shuffle: shuffle{watch: w, pattern: q.pattern}}
}

// candidates returns the rows of the rarest item.
func (q *itemQuery) candidates() []int32 {
	rows := q.index.itemRows
	return rows[slices.MinFunc(q.pattern, func(a, b int32) int { return len(rows[a]) - len(rows[b]) })]
}

func (q *itemQuery) release() {}

// itemsetQuery walks down the rows of each item, as the rows asked for ascend.
type itemsetQuery struct {
	itemQuery
	cursors []int
}

func (q *itemsetQuery) value(row int32) float64 {
	for i, item := range slices.Backward(q.pattern) { // a prefix is the likeliest to be there
		rows := q.index.itemRows[item]
		at := seek(rows, q.cursors[i], row)
		q.cursors[i] = at
		if at == len(rows) || rows[at] != row {
			return 0
		}
	}
	return 1
}

func (q *itemsetQuery) locate(row int32) []int {
	if q.value(row) == 0 {
		return nil
	}
	match := make([]int, len(q.pattern))
	for i, item := range q.pattern {
		match[i] = slices.Index(q.index.records[row], item)
	}
	return match
}
