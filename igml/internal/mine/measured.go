package mine

import (
	"context"

	"graphmetric/igml/internal/feature"
)

// measuredSpace takes its patterns from another space and their values from a
// feature.Index, for the features that a list of occurrences does not give.
type measuredSpace struct {
	Space
	index *feature.Index
	// relaxed is set where a pattern can have a value in records that do
	// not contain it, though never outside the rows of its parent.
	relaxed bool
}

func (s *measuredSpace) NewWalker(budget *Budget) Walker {
	return &measuredWalker{Walker: s.Space.NewWalker(budget), space: s}
}

type measuredWalker struct {
	Walker
	space *measuredSpace
	path  []Move
}

func (w *measuredWalker) Push(ctx context.Context, m Move, rows RowSet) error {
	w.path = append(w.path, m)
	return w.Walker.Push(ctx, m, rows)
}

func (w *measuredWalker) Pop() {
	w.path = w.path[:len(w.path)-1]
	w.Walker.Pop()
}

func (w *measuredWalker) Children(ctx context.Context, rows []int32, viable func(feature.Column) bool, visit func(Child)) error {
	ctx, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	err := w.Walker.Children(ctx, rows, func(feature.Column) bool { return ctx.Err() == nil }, func(child Child) {
		among := child.Column.Rows
		if w.space.relaxed {
			among = rows
		}
		column, err := w.space.index.Column(ctx, w.space.Pattern(append(w.path, child.Move)), among)
		if err != nil {
			fail(err)
		} else if len(column.Rows) > 0 && viable(column) {
			child.Column = column
			visit(child)
		}
	})
	if err != nil {
		return err
	}
	return context.Cause(ctx)
}
