// Package jobs works on the store's runs in the background, on River's queue.
//
// River hands out the jobs. It cannot tell a long job from one whose process has
// died, so each worker keeps a heartbeat in the store, which also carries its
// progress and brings it news of a cancel, and every process watches the others'.
package jobs

import (
	"cmp"
	"context"
	"database/sql"
	"log/slog"
	"sync"
	"time"

	"github.com/riverqueue/river"

	"graphmetric/store"
)

// Options are the limits of a process. Zero stands for the default.
type Options struct {
	// Cores and Memory, in bytes, are shared by the runs of this process.
	Cores  int
	Memory int64
	// Runs is the most runs at a time in this process.
	Runs int
	// QueueLimit is the most unfinished runs in the whole database.
	QueueLimit int
	// NoWorkers leaves the jobs to other processes. This one still watches them.
	NoWorkers bool
}

// The defaults that do not depend on the machine.
const (
	DefaultMemory     = 8 << 30
	DefaultQueueLimit = 1000
)

// Queue adds jobs and, after Start, works on them.
type Queue struct {
	store  *store.Store
	client *river.Client[*sql.Tx]
	log    *slog.Logger
	budget *budget
	opts   Options

	// compute does a run's work.
	compute func(ctx context.Context, s *store.Store, t store.Task, watch *tracker) (store.Result, error)
	// lease is how long a run may show no life before it is taken from its worker.
	lease time.Duration
	// patience is how long a result that cannot be stored is tried again.
	patience time.Duration

	// working holds the claims of this process, which need no heartbeat to be known alive.
	working      sync.Map
	stopWatching func()
}

// runArgs is a job's content.
type runArgs struct {
	RunID int64 `json:"run_id"`
}

func (runArgs) Kind() string { return store.JobKind }

// New returns a queue on the store's database.
func New(s *store.Store, log *slog.Logger, opts Options) (*Queue, error) {
	q := &Queue{
		store: s, log: log, budget: newBudget(opts), opts: opts,
		compute: compute, lease: 10 * time.Second, patience: time.Minute,
	}
	workers := river.NewWorkers()
	river.AddWorker(workers, river.WorkFunc(q.work))
	var err error
	q.client, err = river.NewClient(s.Driver(), &river.Config{
		Queues:  map[string]river.QueueConfig{river.QueueDefault: {MaxWorkers: q.budget.runs}},
		Workers: workers,
		Logger:  slog.New(warningsOnly{log.Handler()}),
		// A fit has its own time_limit, and only the watch starts a run again.
		JobTimeout:  -1,
		MaxAttempts: 1,
		// The default of 100 ms would hold back short splits.
		FetchCooldown: 10 * time.Millisecond,
	})
	return q, err
}

// Enqueue implements store.Queue. Splits give way to the runs that someone is likelier to be watching.
func (q *Queue) Enqueue(ctx context.Context, tx *sql.Tx, runID int64, kind store.Kind) (int64, error) {
	opts := &river.InsertOpts{Priority: 1}
	if kind == store.KindSplit {
		opts.Priority = 2
	}
	inserted, err := q.client.InsertTx(ctx, tx, runArgs{RunID: runID}, opts)
	if err != nil {
		return 0, err
	}
	return inserted.Job.ID, nil
}

// Limit implements store.Queue.
func (q *Queue) Limit() int { return cmp.Or(q.opts.QueueLimit, DefaultQueueLimit) }

// Start begins to work on jobs, and to watch for runs whose worker has died.
// They go on until Stop, even if ctx ends.
func (q *Queue) Start(ctx context.Context) error {
	ctx = context.WithoutCancel(ctx)
	if !q.store.Shared() {
		q.rescueAll(ctx)
	}
	if !q.opts.NoWorkers {
		if err := q.client.Start(ctx); err != nil {
			return err
		}
	}
	q.stopWatching = every(ctx, q.lease/10, q.newWatch())
	return nil
}

// Stop interrupts the runs of this process and puts them back in the queue with
// their checkpoints. Those that are not back when ctx ends are rescued later.
func (q *Queue) Stop(ctx context.Context) error {
	if q.stopWatching == nil {
		return nil
	}
	q.stopWatching()
	return q.client.StopAndCancel(ctx)
}

// every calls do at each interval until stop, which waits for a call under way.
func every(ctx context.Context, interval time.Duration, do func(context.Context)) (stop func()) {
	ctx, cancel := context.WithCancel(ctx)
	var wg sync.WaitGroup
	wg.Go(func() {
		ticker := time.NewTicker(interval)
		defer ticker.Stop()
		for {
			select {
			case <-ctx.Done():
				return
			case <-ticker.C:
				do(ctx)
			}
		}
	})
	return func() {
		cancel()
		wg.Wait()
	}
}

// warningsOnly keeps River's routine reports out of the log.
type warningsOnly struct{ slog.Handler }

func (h warningsOnly) Enabled(ctx context.Context, level slog.Level) bool {
	return level >= slog.LevelWarn && h.Handler.Enabled(ctx, level)
}
