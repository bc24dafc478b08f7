package jobs

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"strings"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/riverqueue/river"

	"graphmetric/igml"
	"graphmetric/store"
)

const (
	beatInterval = 250 * time.Millisecond
	// partingTime is how long the writes of a run may take once the process is shutting down.
	partingTime = 5 * time.Second
)

// work takes one run to its end. ctx ends when the process shuts down. After any
// error River discards the job, and the watch gives the run a new one.
func (q *Queue) work(ctx context.Context, job *river.Job[runArgs]) error {
	claim := store.Claim{RunID: job.Args.RunID, JobID: job.ID}
	q.working.Store(claim, true)
	defer q.working.Delete(claim)
	storing, cancel := outlast(ctx, partingTime)
	defer cancel()

	task, err := q.store.Task(storing, claim)
	if err == nil {
		err = q.run(ctx, storing, task)
	}
	if errors.Is(err, store.ErrNotFound) {
		return nil // canceled while it waited, deleted, or given to another job
	}
	if _, snoozed := errors.AsType[*river.JobSnoozeError](err); err != nil && !snoozed {
		q.log.Error("run left to be started again", "run", claim.RunID, "error", err)
	}
	return err
}

// outlast returns a context that ends a while after ctx does.
func outlast(ctx context.Context, while time.Duration) (context.Context, context.CancelFunc) {
	later, cancel := context.WithCancel(context.WithoutCancel(ctx))
	forget := context.AfterFunc(ctx, func() { time.AfterFunc(while, cancel) })
	return later, func() {
		forget()
		cancel()
	}
}

// run computes under the context process, and writes under storing.
func (q *Queue) run(process, storing context.Context, task store.Task) error {
	ctx, stop := context.WithCancelCause(process)
	defer stop(nil)
	t := &tracker{store: q.store, task: task, stop: stop}
	defer every(storing, beatInterval, t.beat)()

	// A write that fails here is tried again at the next interval.
	stopSaving := every(storing, beatInterval, func(ctx context.Context) { _ = t.save(ctx) })
	result, err := q.attempt(ctx, t)
	stopSaving()

	cause := context.Cause(ctx)
	switch {
	case errors.Is(cause, errLost), errors.Is(err, store.ErrNotFound):
		return store.ErrNotFound
	case cause != nil && !errors.Is(cause, errCanceled) && result.Status != store.Done:
		return q.putBack(storing, t, store.Interrupted, 0)
	case errors.Is(cause, errCanceled) && (errors.Is(err, cause) || errors.Is(err, context.Canceled)):
		result = store.Result{Status: store.Stopped, Message: errCanceled.Error()}
	case errors.Is(err, errDatabase):
		q.log.Error("run put back", "run", task.RunID, "error", err)
		return q.putBack(storing, t, errDatabase.Error()+", and the run will be tried again", q.lease/2)
	case err != nil:
		result = failure(err)
	}
	if result.Status == store.Stopped && cause == nil && task.Config.MaxMemory > q.budget.memory {
		result.Message += fmt.Sprintf(" (this server gives a run at most %s)", humanize.IBytes(uint64(q.budget.memory)))
	}
	result.Progress = *cmp.Or(t.latest(), &store.Progress{Steps: task.Config.Steps})
	return q.finish(storing, task, result)
}

// putBack leaves the run, with its newest checkpoint, to whichever process is free after a wait.
func (q *Queue) putBack(ctx context.Context, t *tracker, message string, wait time.Duration) error {
	if err := errors.Join(t.save(ctx), q.store.Release(ctx, t.task.Claim, message)); err != nil {
		return err
	}
	return river.JobSnooze(wait)
}

// errDatabase marks an error that is not the run's fault, and may pass.
var errDatabase = errors.New("the database did not answer")

// fromStore marks an error of the store as errDatabase, unless trying again cannot help.
func fromStore(err error) error {
	if _, lasting := errors.AsType[*igml.Error](err); lasting || errors.Is(err, store.ErrUnreadable) {
		return err
	}
	return fmt.Errorf("%w: %w", errDatabase, err)
}

// attempt waits for the task's share of the budget and computes its result.
func (q *Queue) attempt(ctx context.Context, t *tracker) (result store.Result, err error) {
	task := t.task
	release, err := q.budget.reserve(ctx, task, func() {
		_ = q.store.SetMessage(ctx, task.Claim, "waiting for memory that other runs hold") // only a courtesy
	})
	if err != nil {
		return result, err
	}
	defer release()
	if err := q.store.Start(ctx, task.Claim); err != nil {
		return result, fromStore(err)
	}
	counts, err := q.store.RunCounts(ctx)
	if err != nil {
		return result, fromStore(err)
	}
	limited := q.budget.limit(task, counts[store.Queued]+counts[store.Running])
	q.log.Info("run started", "run", task.RunID, "kind", task.Kind, "threads", limited.Config.Threads, "resumed", task.Checkpoint != nil)

	defer func() {
		if r := recover(); r != nil {
			q.log.Error("run panicked", "run", task.RunID, "panic", r, "stack", string(debug.Stack()))
			summary, _, _ := strings.Cut(fmt.Sprint(r), "\n")
			err = fmt.Errorf("the run met a bug in graphmetric (%s); the log has the details", summary)
		}
	}()
	return q.compute(ctx, q.store, limited, t)
}

func failure(err error) store.Result {
	if e, ok := errors.AsType[*igml.Error](err); ok && e.Code == igml.CodeStopped {
		return store.Result{Status: store.Stopped, Message: e.Message}
	}
	return store.Result{Status: store.Failed, Message: err.Error()}
}

// finish stores the result. If that fails it tries again, which gives the
// database time to come back or someone time to make room, and then fails the run.
func (q *Queue) finish(ctx context.Context, task store.Task, result store.Result) error {
	giveUp := time.Now().Add(q.patience)
	for {
		err := q.store.Finish(ctx, task.Claim, result)
		if err == nil {
			q.log.Info("run finished", "run", task.RunID, "kind", task.Kind, "status", result.Status, "message", result.Message)
			return nil
		}
		if errors.Is(err, store.ErrNotFound) {
			return err
		}
		q.log.Error("result not stored", "run", task.RunID, "error", err)
		message := "the result could not be stored; the log has the details"
		if store.DiskFull(err) {
			message = "the result could not be stored because the disk is full: free some space"
		}
		if time.Now().After(giveUp) {
			result = store.Result{Status: store.Failed, Message: message, Progress: result.Progress}
		} else {
			_ = q.store.SetMessage(ctx, task.Claim, message) // may well fail for the same reason
		}
		select {
		case <-ctx.Done():
			return err
		case <-time.After(q.patience / 30):
		}
	}
}
