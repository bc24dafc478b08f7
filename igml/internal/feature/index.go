package feature

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"graphmetric/igml/dataset"
)

var (
	// ErrMemory reports work that needs more memory than it may have.
	ErrMemory = errors.New("not enough memory")
	// ErrOverlaps is the ErrMemory of an exact count. Its limit is fixed, so
	// the remedy is smaller patterns or approximate counts.
	ErrOverlaps = fmt.Errorf("a pattern has too many overlapping occurrences to count exactly: %w", ErrMemory)
)

// Index holds records in the form that one feature needs. It is safe for
// concurrent use, and its methods return the cause of their context's end
// promptly, even from inside one long match.
type Index struct {
	spec      Spec
	records   []dataset.Record
	graphs    lazy[graphIndex]
	hierarchy lazy[hierarchy]
	items     lazy[itemIndex]
}

// A query is one pattern, made ready to be looked for by one goroutine.
type query interface {
	// candidates lists, in ascending order, rows outside which the feature is 0.
	candidates() []int32
	value(row int32) float64
	// locate returns one match, or nil.
	locate(row int32) []int
	// release gives up the query's working memory.
	release()
}

// NewIndex indexes the records. Edge labels that are to be ignored must already be "".
func NewIndex(s Spec, records []dataset.Record) *Index {
	return &Index{spec: s, records: records}
}

// Column returns the feature of p in the rows listed in among, which ascend,
// or in all rows where among is nil.
func (x *Index) Column(ctx context.Context, p Pattern, among []int32) (Column, error) {
	if err := x.check(p); err != nil {
		return Column{}, err
	}
	return x.column(ctx, x.spec, p, among)
}

func (x *Index) column(ctx context.Context, s Spec, p Pattern, among []int32) (Column, error) {
	w := newWatch(ctx)
	q := x.query(w, s, p)
	if q == nil {
		return Column{Rows: []int32{}}, w.err
	}
	defer q.release()
	rows := q.candidates()
	if among != nil {
		rows = intersect(rows, among)
	}
	c := Column{Rows: make([]int32, 0, len(rows))}
	for _, row := range rows {
		value := q.value(row)
		if w.spend(1) {
			return Column{}, w.err
		}
		if value != 0 {
			c.add(row, value)
		}
	}
	if len(c.Rows) < cap(c.Rows)/2 { // callers keep columns
		c.Rows, c.Values = slices.Clone(c.Rows), slices.Clone(c.Values)
	}
	return c, w.err
}

// add appends a row, and makes room for values at the first that is not 1.
func (c *Column) add(row int32, value float64) {
	if c.Values == nil && value != 1 {
		c.Values = make([]float64, len(c.Rows), cap(c.Rows))
		for k := range c.Values {
			c.Values[k] = 1
		}
	}
	c.Rows = append(c.Rows, row)
	if c.Values != nil {
		c.Values = append(c.Values, value)
	}
}

// Locate returns one match of p in a row: the record's vertex or item position
// for each of the pattern's, or nil where the feature is 0. Under ASIF and
// sim-ASIF it is a true occurrence where there is one, and else the cheapest
// assignment of vertices, whose edges the record need not have.
func (x *Index) Locate(ctx context.Context, p Pattern, row int) ([]int, error) {
	if row < 0 || row >= len(x.records) {
		return nil, fmt.Errorf("there is no row %d among %d records", row, len(x.records))
	}
	if err := x.check(p); err != nil {
		return nil, err
	}
	match, err := x.locate(ctx, x.spec.presence(), p, int32(row))
	if err == nil && match == nil && x.spec.Relaxed() {
		return x.locate(ctx, x.spec, p, int32(row))
	}
	return match, err
}

func (x *Index) locate(ctx context.Context, s Spec, p Pattern, row int32) ([]int, error) {
	w := newWatch(ctx)
	q := x.query(w, s, p)
	if q == nil {
		return nil, w.err
	}
	defer q.release()
	if match := q.locate(row); w.err == nil {
		return match, nil
	}
	return nil, w.err
}

// query returns nil where the work has ended or no record can match.
func (x *Index) query(w *watch, s Spec, p Pattern) query {
	switch {
	case w.err != nil:
	case s.Kind == dataset.Itemsets || s.Kind == dataset.Sequences:
		if items := x.items.get(func() *itemIndex { return newItemIndex(w, x.records) }); items != nil {
			return items.query(w, s, p)
		}
	case s.Relaxed():
		if h := x.hierarchy.get(func() *hierarchy { return newHierarchy(w, s, x.records) }); h != nil {
			return h.query(w, p.Graph)
		}
	default:
		if graphs := x.graphs.get(func() *graphIndex { return newGraphIndex(w, x.records) }); graphs != nil {
			return graphs.query(w, s, p.Graph)
		}
	}
	return nil
}

// check refuses a pattern that no miner gives, as a damaged model file may hold.
func (x *Index) check(p Pattern) error {
	if x.spec.Kind == dataset.Itemsets || x.spec.Kind == dataset.Sequences {
		if len(p.Items) == 0 || p.Position < 0 {
			return errors.New("a pattern has no items, or a negative position")
		}
		return nil
	}
	n := len(p.Graph.Vertices)
	if n == 0 {
		return errors.New("a pattern has no vertices")
	}
	reached := make([]bool, n)
	reached[0] = true
	for i, e := range p.Graph.Edges {
		same := func(f dataset.Edge) bool { return f.U == e.U && f.V == e.V || f.U == e.V && f.V == e.U }
		if min(e.U, e.V) < 0 || max(e.U, e.V) >= n || e.U == e.V ||
			!reached[e.U] && !reached[e.V] || slices.ContainsFunc(p.Graph.Edges[:i], same) {
			return fmt.Errorf("a pattern's edge %d-%d does not extend the edges before it", e.U, e.V)
		}
		reached[e.U], reached[e.V] = true, true
	}
	if slices.Contains(reached, false) {
		return errors.New("a pattern is not connected")
	}
	return nil
}
