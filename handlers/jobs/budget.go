package jobs

import (
	"cmp"
	"context"
	"runtime"

	"golang.org/x/sync/semaphore"

	"graphmetric/store"
)

// suspectCrashes is the number of crashes from which a run has the process to
// itself, so that it cannot take other runs with it to store.MaxCrashes.
const suspectCrashes = 2

// budget shares out the cores and the memory of a process.
type budget struct {
	cores, runs int
	memory      int64
	free        *semaphore.Weighted
}

func newBudget(opts Options) *budget {
	b := &budget{cores: cmp.Or(opts.Cores, runtime.GOMAXPROCS(0)), memory: cmp.Or(opts.Memory, DefaultMemory)}
	b.runs = cmp.Or(opts.Runs, min(b.cores, 2))
	b.free = semaphore.NewWeighted(b.memory)
	return b
}

// reserve waits, in order of arrival, until the task's max_memory is free, or
// the whole budget if that is less. It calls waiting first if it has to wait.
func (b *budget) reserve(ctx context.Context, t store.Task, waiting func()) (release func(), err error) {
	size := min(t.Config.MaxMemory, b.memory)
	if t.Crashes >= suspectCrashes {
		size = b.memory
	}
	if !b.free.TryAcquire(size) {
		waiting()
		if err := b.free.Acquire(ctx, size); err != nil {
			return nil, err
		}
	}
	return func() { b.free.Release(size) }, nil
}

// limit lowers the task's threads and max_memory to its share. The cores are
// divided among as many of the unfinished runs as could run beside it.
func (b *budget) limit(t store.Task, unfinished int) store.Task {
	c := &t.Config
	c.MaxMemory = min(c.MaxMemory, b.memory)
	together := max(1, min(int64(unfinished), int64(b.runs), b.memory/c.MaxMemory))
	share := max(1, b.cores/int(together))
	c.Threads = min(cmp.Or(c.Threads, share), share)
	return t
}
