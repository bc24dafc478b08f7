package feature

import "context"

// pollInterval is the work between two looks at the context, in units of
// roughly one inner-loop step.
const pollInterval = 1 << 12

// A watch lets a deep search notice cheaply that it must end. Once err is set,
// whatever the search returns is meaningless.
type watch struct {
	ctx  context.Context
	left int
	err  error
}

func newWatch(ctx context.Context) *watch {
	w := &watch{ctx: ctx}
	w.poll()
	return w
}

// spend accounts for work done, and reports whether the search must end.
func (w *watch) spend(work int) bool {
	if w.left -= work; w.left < 0 {
		w.poll()
	}
	return w.err != nil
}

func (w *watch) poll() {
	w.left = pollInterval
	if w.err == nil && w.ctx.Err() != nil {
		w.err = context.Cause(w.ctx)
	}
}
