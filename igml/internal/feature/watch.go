package feature

import (
	"context"
	"sync"
	"sync/atomic"
)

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

// A lazy value is built when it is first needed. A build that its watch ends
// gives nil, and the next caller starts again.
type lazy[T any] struct {
	mu    sync.Mutex
	value atomic.Pointer[T]
}

func (l *lazy[T]) get(build func() *T) *T {
	if value := l.value.Load(); value != nil {
		return value
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.value.Load() == nil {
		l.value.Store(build())
	}
	return l.value.Load()
}
