package service

import (
	"context"
	"fmt"
	"time"

	"graphmetric/igml"
	"graphmetric/igml/dataset"
)

// ChosenStep stands for the step that a model's fit chose.
const ChosenStep = -1

// Fitted is a model at one step of its path, with its dataset's current display names.
type Fitted struct {
	*igml.Model
	// Info describes the model as a whole. Its Outcome is never nil.
	Info Model
	// FullRun is the run that StartFull began for this step, or nil. Once that is Done, Model.Full is set.
	FullRun *Run
}

// key names the model at this step, with or without a full metric, in the cache.
func (f Fitted) key() string {
	return fmt.Sprint("model ", f.Info.ID, " step ", f.Step, " full ", f.Full != nil)
}

// Fitted returns a model at a step, or at ChosenStep. It fails with CodeConflict
// while the fit is unfinished, or if it left no model.
func (s *Service) Fitted(ctx context.Context, id int64, step int) (Fitted, error) {
	info, err := s.Model(ctx, id)
	if err != nil {
		return Fitted{}, err
	}
	if step, err = checkStep(info, step); err != nil {
		return Fitted{}, err
	}
	f := Fitted{Info: info}
	if f.FullRun, err = s.store.FullRun(ctx, id, step); err != nil {
		return Fitted{}, err
	}
	var m *igml.Model
	if f.FullRun != nil && f.FullRun.Status == Done {
		m, err = cached(ctx, s.cache, fmt.Sprint("full ", id, step), modelSize, func(ctx context.Context) (*igml.Model, error) {
			return s.store.FittedFull(ctx, id, step)
		})
	} else {
		m, err = s.atStep(ctx, info, step)
	}
	if err != nil {
		return Fitted{}, missing(err, "model", id)
	}
	f.Model = new(*m)
	if info.DatasetID != 0 {
		f.Names, err = s.store.Names(ctx, info.DatasetID)
	}
	return f, missing(err, "model", id)
}

// checkStep returns the number of a step that the model has.
func checkStep(info Model, step int) (int, error) {
	switch {
	case !info.Status.Finished():
		return 0, newError(CodeConflict, "", "model %d is still %s: wait for it, or cancel it to use the steps solved so far", info.ID, info.Status)
	case info.Outcome == nil:
		return 0, newError(CodeConflict, "", "model %d has no result: %s", info.ID, info.Message)
	case step == ChosenStep:
		return info.Outcome.Step, nil
	case step < 0 || step >= info.Outcome.Steps:
		return 0, newError(CodeInvalid, "step", "step must be from 0 to %d, not %d", info.Outcome.Steps-1, step)
	}
	return step, nil
}

func (s *Service) atStep(ctx context.Context, info Model, step int) (*igml.Model, error) {
	chosen, err := cached(ctx, s.cache, fmt.Sprint("model ", info.ID), modelSize, func(ctx context.Context) (*igml.Model, error) {
		return s.loadChosen(ctx, info)
	})
	if err != nil || step == chosen.Step {
		return chosen, err
	}
	if !chosen.HasPath() {
		return nil, newError(CodeInvalid, "step", "model %d came from a file that holds only step %d", info.ID, chosen.Step)
	}
	return cached(ctx, s.cache, fmt.Sprint("step ", info.ID, step), modelSize, func(ctx context.Context) (_ *igml.Model, err error) {
		var d *dataset.Dataset
		if info.DatasetID != 0 {
			if d, err = s.Records(ctx, info.DatasetID); err != nil {
				return nil, err
			}
		}
		return chosen.AtStep(ctx, d, step)
	})
}

// loadChosen loads a model, and gives one that was stopped a little time to get its test scores and its tree.
func (s *Service) loadChosen(ctx context.Context, info Model) (*igml.Model, error) {
	const scoringTime = 5 * time.Second
	m, err := s.store.Fitted(ctx, info.ID)
	if err != nil || m.Stopped == nil || info.DatasetID == 0 {
		return m, err
	}
	d, err := s.Records(ctx, info.DatasetID)
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(ctx, scoringTime)
	defer cancel()
	if scored, err := m.AtStep(ctx, d, m.Step); err == nil {
		m = scored
	}
	return m, nil
}

// Features returns the features of every record of the dataset that f was fitted
// on. It fails with CodeConflict for an uploaded model file, which has none.
func (s *Service) Features(ctx context.Context, f Fitted) (*igml.Features, error) {
	if err := needDataset(f.Info); err != nil {
		return nil, err
	}
	size := func(features *igml.Features) int64 { return featuresSize(f.Model, features) }
	return cached(ctx, s.cache, "features of "+f.key(), size, func(ctx context.Context) (*igml.Features, error) {
		d, err := s.Records(ctx, f.Info.DatasetID)
		if err != nil {
			return nil, err
		}
		return f.Features(ctx, d)
	})
}

func needDataset(info Model) error {
	if info.DatasetID == 0 {
		return newError(CodeConflict, "", "model %d came from a file, so its dataset is not here: it can only be browsed and used to predict", info.ID)
	}
	return nil
}

// StartFull queues the full metric at a step of a finished model, or at
// ChosenStep, unless that step has it or is getting it. Fitted tells how it goes.
func (s *Service) StartFull(ctx context.Context, id int64, step int) (Fitted, error) {
	f, err := s.Fitted(ctx, id, step)
	if err != nil || f.Full != nil {
		return f, err
	}
	if err := needDataset(f.Info); err != nil {
		return Fitted{}, err
	}
	if len(f.Patterns) == 0 {
		return Fitted{}, newError(CodeInvalid, "step", "step %d has no patterns to combine: choose a later step", f.Step)
	}
	if err := s.store.QueueFull(ctx, s.queue, id, f.Step); err != nil {
		return Fitted{}, missing(err, "model", id)
	}
	return s.Fitted(ctx, id, f.Step)
}
