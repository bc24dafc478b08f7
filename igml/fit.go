package igml

import (
	"context"
	"time"

	"graphmetric/igml/dataset"
)

// Fit splits the labelled records of d, learns a path of metrics on the training
// part, picks one on the validation part and scores it on the test part.
//
// A limit or a cancel gives a usable Model with Stopped set and a nil error, or
// an *Error with CodeStopped if not even the first step was solved.
func Fit(ctx context.Context, d *dataset.Dataset, c Config, opts ...FitOption) (*Model, error) {
	h := newHooks(opts)
	if err := checkInput(d, c); err != nil {
		return nil, err
	}
	return fitSplit(ctx, d, c, d.Split(c.Split, c.Seed), h)
}

// checkInput must pass before d is split or prepared.
func checkInput(d *dataset.Dataset, c Config) error {
	if err := checkRecords(d); err != nil {
		return err
	}
	return c.ValidateFor(d)
}

func checkRecords(d *dataset.Dataset) error {
	if d == nil {
		return dataError("no dataset was given")
	}
	if err := d.Check(); err != nil {
		return dataError("%v", err)
	}
	return nil
}

// fitSplit is Fit on a given split.
func fitSplit(ctx context.Context, d *dataset.Dataset, c Config, split dataset.Split, h hooks) (*Model, error) {
	if h.began.IsZero() {
		h.began = time.Now()
	}
	ctx, cancel := c.limited(ctx, h.began)
	defer cancel()
	h.report(Progress{Phase: PhaseNeighbors, Steps: c.Steps})
	t, err := prepare(d, c, split)
	if err != nil {
		return nil, err
	}
	// No choice depends on the baselines. They come first so that a stopped fit has them.
	baselines, err := t.baselines(ctx)
	if err != nil {
		return nil, c.stoppedEarly(ctx, err, beforeFirstStep)
	}
	t, m, err := t.learn(ctx, h)
	if err != nil {
		return nil, c.stoppedEarly(ctx, err, beforeFirstStep)
	}
	h.report(Progress{Phase: PhaseScoring, Step: len(m.Path), Steps: t.config.Steps})
	if m, err = t.addSVM(ctx, m); err != nil {
		return nil, err
	}
	m.Scores.Baselines = baselines
	if err := t.test(ctx, m); err != nil {
		return nil, err
	}
	return m, nil
}

// learn returns the trained model, not yet tested, and the task that it came from.
func (t *task) learn(ctx context.Context, h hooks) (*task, *Model, error) {
	if t.config.Preset == PresetBest {
		return t.searchBest(ctx, h)
	}
	s, err := t.start(ctx)
	if err != nil {
		return nil, nil, err
	}
	m, err := t.train(ctx, s, h)
	return t, m, err
}
