// Package parallel runs independent pieces of work on a fixed number of threads.
package parallel

import (
	"context"
	"fmt"
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// Threads returns the number of workers for a thread option, where 0 means all cores.
func Threads(threads int) int {
	if threads <= 0 {
		return runtime.GOMAXPROCS(0)
	}
	return threads
}

// For calls do(worker, i) for each i below n, from workers numbered below
// Threads(threads). It stops at the first error or once ctx ends, and returns
// that error or the context's cause. A panic in a worker is raised again in
// the caller, where it can be recovered.
func For(ctx context.Context, threads, n int, do func(worker, i int) error) error {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	var (
		next     atomic.Int64
		panicked atomic.Pointer[string]
		wg       sync.WaitGroup
	)
	work := func(worker int) {
		defer func() {
			if r := recover(); r != nil {
				report := fmt.Sprintf("%v\n%s", r, debug.Stack())
				panicked.CompareAndSwap(nil, &report)
				stop(nil)
			}
		}()
		for ctx.Err() == nil {
			i := int(next.Add(1) - 1)
			if i >= n {
				return
			}
			if err := do(worker, i); err != nil {
				stop(err)
			}
		}
	}
	for worker := 1; worker < min(Threads(threads), n); worker++ {
		wg.Go(func() { work(worker) })
	}
	work(0)
	wg.Wait()
	if report := panicked.Load(); report != nil {
		panic(*report)
	}
	return context.Cause(ctx)
}
