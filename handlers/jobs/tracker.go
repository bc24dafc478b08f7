package jobs

import (
	"context"
	"errors"
	"slices"
	"sync"

	"graphmetric/igml"
	"graphmetric/store"
)

// The causes with which a tracker ends a run's context.
var (
	errCanceled = errors.New("the run was canceled")
	errLost     = errors.New("the run was deleted or given to another worker")
)

// tracker stands between a fit and the store, so that the fit never waits for
// the database. What cannot be stored is kept for the next try.
type tracker struct {
	store *store.Store
	task  store.Task
	stop  context.CancelCauseFunc

	mu       sync.Mutex
	progress *store.Progress
	// solved counts the steps reported, over all trials.
	solved int
	// path holds the steps of the current trial, of which the first saved are stored.
	path  []igml.PathStep
	saved int
	// checkpoint is nil once it is stored. checkpointAt is solved as of then.
	checkpoint   []byte
	checkpointAt int
}

func (t *tracker) options() []igml.FitOption {
	return []igml.FitOption{igml.OnProgress(t.report), igml.OnCheckpoint(t.keep), igml.Resume(t.task.Checkpoint)}
}

func (t *tracker) report(p igml.Progress) {
	t.mu.Lock()
	defer t.mu.Unlock()
	next := store.Progress{Phase: p.Phase, Step: p.Step, Steps: p.Steps, Trial: p.Trial}
	if step := p.Latest; step != nil {
		t.solved++
		kept := min(step.Step, len(t.path))
		t.path, t.saved = append(t.path[:kept], *step), min(t.saved, kept)
	}
	if len(t.path) > 0 {
		newest := t.path[len(t.path)-1]
		next.Lambda, next.Patterns = newest.Lambda, newest.Patterns
	}
	t.progress = &next
}

func (t *tracker) keep(checkpoint []byte) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.checkpoint, t.checkpointAt = slices.Clone(checkpoint), t.solved
}

// latest returns the newest progress, or nil before the first.
func (t *tracker) latest() *store.Progress {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.progress
}

// resuming reports whether a fit has yet to take over its checkpoint. To stop it before would lose those steps.
func (t *tracker) resuming() bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.task.Kind == store.KindFit && t.task.Checkpoint != nil && t.solved == 0
}

// beat stores the progress, and stops the run if it was canceled or is no longer ours.
func (t *tracker) beat(ctx context.Context) {
	canceled, err := t.store.Beat(ctx, t.task.Claim, t.latest())
	switch {
	case errors.Is(err, store.ErrNotFound):
		t.stop(errLost)
	case canceled && !t.resuming():
		t.stop(errCanceled)
	}
}

// save stores the new steps and the new checkpoint. Calls must not overlap.
func (t *tracker) save(ctx context.Context) error {
	t.mu.Lock()
	from, steps := t.saved, slices.Clone(t.path[t.saved:])
	checkpoint, at := t.checkpoint, t.checkpointAt
	t.saved, t.checkpoint = len(t.path), nil
	t.mu.Unlock()

	var err error
	if checkpoint != nil {
		err = t.store.SaveCheckpoint(ctx, t.task.Claim, checkpoint, at)
	}
	if err == nil && len(steps) > 0 && t.task.Kind == store.KindFit {
		err = t.store.SaveSteps(ctx, t.task.Claim, steps)
	}
	if err != nil {
		t.mu.Lock()
		defer t.mu.Unlock()
		t.saved = min(t.saved, from)
		if t.checkpoint == nil {
			t.checkpoint = checkpoint
		}
	}
	return err
}
