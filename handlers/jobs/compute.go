package jobs

import (
	"context"
	"fmt"

	"graphmetric/igml"
	"graphmetric/igml/dataset"
	"graphmetric/store"
)

// compute does the work of a run. task has the limits of this process, and t.task those that were asked for.
func compute(ctx context.Context, s *store.Store, task store.Task, t *tracker) (store.Result, error) {
	d, err := s.Records(ctx, task.DatasetID)
	if err != nil {
		return store.Result{}, fromStore(err)
	}
	switch task.Kind {
	case store.KindFit:
		m, err := igml.Fit(ctx, d, task.Config, t.options()...)
		if err != nil {
			return store.Result{}, err
		}
		return modelResult(m, t.task.Config)
	case store.KindFull:
		return computeFull(ctx, s, d, task, t)
	case store.KindSplit:
		split, err := igml.EvaluateSplit(ctx, d, task.Config, task.Plan, task.Part, t.options()...)
		if err != nil {
			return store.Result{}, err
		}
		if split.Stopped != nil && ctx.Err() != nil {
			return store.Result{}, context.Cause(ctx) // half a split would distort the means
		}
		return store.SplitResult(split)
	}
	return store.Result{}, fmt.Errorf("this release has no run of the kind %q", task.Kind)
}

func computeFull(ctx context.Context, s *store.Store, d *dataset.Dataset, task store.Task, t *tracker) (store.Result, error) {
	t.report(igml.Progress{Phase: igml.PhaseFull})
	m, err := s.Fitted(ctx, task.ModelID)
	if err != nil {
		return store.Result{}, fromStore(err)
	}
	m.Config.Threads, m.Config.MaxMemory = task.Config.Threads, task.Config.MaxMemory
	if m, err = m.AtStep(ctx, d, task.Part); err != nil {
		return store.Result{}, err
	}
	if m, err = m.WithFull(ctx, d); err != nil {
		return store.Result{}, err
	}
	result, err := modelResult(m, t.task.Config)
	result.Status, result.Message = store.Done, "" // even where the fit before it was stopped
	return result, err
}

// modelResult stores the limits that were asked for, since later work on the model gets a share of its own.
func modelResult(m *igml.Model, asked igml.Config) (store.Result, error) {
	m.Config.Threads, m.Config.MaxMemory = asked.Threads, asked.MaxMemory
	return store.ModelResult(m)
}
