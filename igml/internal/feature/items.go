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

func newItemIndex(records []dataset.Record) *itemIndex {
	x := &itemIndex{items: interner[string]{}, records: make([][]int32, len(records))}
	for row, r := range records {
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
	spec    Spec
	pattern []int32
}

// translate numbers a pattern's items, and reports whether the records have them all.
func (x *itemIndex) translate(s Spec, p Pattern) (itemQuery, bool) {
	q := itemQuery{index: x, spec: s, pattern: make([]int32, len(p.Items))}
	for i, name := range p.Items {
		item, ok := x.items[name]
		if !ok {
			return q, false
		}
		q.pattern[i] = item
	}
	return q, true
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

func (x *itemIndex) itemsetQuery(s Spec, p Pattern) query {
	q, ok := x.translate(s, p)
	if !ok {
		return nil
	}
	return &itemsetQuery{q, make([]int, len(q.pattern))}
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
