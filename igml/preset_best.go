package igml

import (
	"context"
	"errors"
	"maps"
	"slices"

	"graphmetric/igml/dataset"
)

// settings is some options by name, as ParseConfig reads them.
type settings map[string]string

// searchPlan is what PresetBest tries on one kind of data.
type searchPlan struct {
	// openings are tried at the first size, and the best goes on to the larger ones.
	openings []settings
	sizes    []string
	// changes are tried one after another on the best so far.
	changes []settings
}

// bestDefaults hold in every trial that does not say otherwise.
var bestDefaults = settings{"loss": lossTriplet, "classifier": classifierSVM, "vote": voteDistance}

var searchPlans = map[dataset.Kind]searchPlan{
	dataset.Graphs: {
		openings: []settings{{"feature": "log-count"}},
		sizes:    []string{"1", "2", "4", "6", "8", "10"},
		changes:  []settings{{"loss": lossPairwise}, {"feature": "presence"}, {"eta": "30"}},
	},
	dataset.Itemsets: {
		openings: []settings{{}},
		sizes:    []string{"1", "2", "3", "5", "8"},
		changes:  []settings{{"loss": lossPairwise}, {"eta": "30"}},
	},
	dataset.Sequences: {
		openings: []settings{{"positional": "true", "loss": lossPairwise}, {"feature": "log-count", "loss": lossPairwise}},
		sizes:    []string{"2", "4", "6", "10"},
		changes:  []settings{{"loss": lossTriplet}, {"feature": "presence"}, {"eta": "30"}},
	},
}

// patience is how many sizes in a row may fail to gain before none larger is tried.
const patience = 3

// trial is one set of options with its model, scored on validation.
type trial struct {
	settings settings
	task     *task
	model    *Model
	work     float64
	// stunted is set where the budget ended the path in its first half.
	stunted bool
}

// search is the state of PresetBest. It reads no test record.
type search struct {
	base  *task
	hooks hooks
	meter meter
	best  *trial
	// tried holds the options of each trial, and starts their neighbours.
	tried  []map[string]string
	starts map[startKey]*start
	spent  float64
	// stop is the time limit or cancel that ended the search, and setback the
	// latest reason why a trial gave no model.
	stop    *Stop
	setback error
}

// startKey is the options, among those that trials vary, that the neighbours depend on.
type startKey struct {
	k          int
	positional bool
}

// searchBest returns the trial that did best on validation, not yet tested.
func (t *task) searchBest(ctx context.Context, h hooks) (*task, *Model, error) {
	if len(t.validation.records) == 0 {
		return nil, nil, optionError("split", "leaves no record to validate on, which preset best needs")
	}
	// A resumed path counts its work differently, which could change the choices.
	h.checkpoint, h.resume = nil, nil
	s := &search{base: t, hooks: h, meter: newMeter(t.training.records), starts: map[startKey]*start{}}
	if err := s.run(ctx, searchPlans[t.data.Kind]); err != nil {
		return nil, nil, err
	}
	if s.best == nil {
		return nil, nil, s.setback
	}
	winner, m := s.best.task, s.best.model
	if s.stop != nil {
		m.Stopped = s.stop
	}
	m.Choices = s.choices()
	if !t.config.Full {
		return winner, m, nil
	}
	winner.config.Full, m.Config.Full = true, true
	m, err := winner.addFull(ctx, m, h)
	return winner, m, err
}

func (s *search) run(ctx context.Context, plan searchPlan) error {
	first := settings{"max_size": plan.sizes[0]}
	var leader *trial
	for _, opening := range plan.openings {
		tried, err := s.try(ctx, first.with(opening))
		if err != nil {
			return err
		}
		if tried != nil && tried == s.best {
			leader = tried
		}
	}
	if leader == nil {
		leader = &trial{settings: first.with(plan.openings[0])}
	}
	if err := s.grow(ctx, leader, plan.sizes[1:]); err != nil {
		return err
	}
	for _, change := range plan.changes {
		from := leader
		if s.best != nil {
			from = s.best
		}
		if s.spent+from.work > searchWork {
			break
		}
		if _, err := s.try(ctx, from.settings.with(change)); err != nil {
			return err
		}
	}
	return nil
}

// grow tries ever larger patterns, while they gain and the next size looks affordable.
func (s *search) grow(ctx context.Context, last *trial, sizes []string) error {
	var failures int
	for _, size := range sizes {
		next := last.settings.with(settings{"max_size": size})
		if c, ok := s.config(next); ok && last.model != nil && s.spent+s.meter.forecast(last, c.MaxSize) > growthWork {
			return nil
		}
		tried, err := s.try(ctx, next)
		if err != nil {
			return err
		}
		if tried == nil {
			continue
		}
		if failures++; tried == s.best {
			failures = 0
		}
		if failures == patience || tried.model.Stopped != nil {
			return nil
		}
		last = tried
	}
	return nil
}

func (a settings) with(b settings) settings {
	both := maps.Clone(a)
	maps.Copy(both, b)
	return both
}

// config applies those of the settings that the user left open. It reports false
// where they make no sense beside the user's options, or were already tried.
func (s *search) config(chosen settings) (Config, bool) {
	given := s.base.config
	c := given
	c.Full = false
	all := bestDefaults.with(chosen)
	if s.choosesPath() {
		all = all.with(longPath)
	}
	if given.Neighbors != "" {
		all["loss"] = lossPairwise // The user's pairs need not make triplets.
	}
	for name, value := range all {
		if !given.isGiven(name) && c.set(name, value) != nil {
			return c, false
		}
	}
	values := c.allValues()
	return c, c.Validate() == nil && !slices.ContainsFunc(s.tried, func(other map[string]string) bool { return maps.Equal(other, values) })
}

// choosesPath reports whether the user left the length of the path open.
func (s *search) choosesPath() bool {
	return !slices.ContainsFunc([]string{"steps", "min_ratio", "step"}, s.base.config.isGiven)
}

// try runs one trial, and keeps it if it is the best so far. It returns nil
// where there was nothing new to try, or nothing came of it.
func (s *search) try(ctx context.Context, chosen settings) (*trial, error) {
	c, fresh := s.config(chosen)
	if !fresh || s.stop != nil || s.perfect() {
		return nil, nil
	}
	s.tried = append(s.tried, c.allValues())
	tried, err := s.fit(ctx, c)
	if ctx.Err() != nil {
		s.stop = c.stopFor(ctx, context.Cause(ctx), "in the search for the best options")
	}
	if err != nil {
		s.setback = c.stoppedEarly(ctx, err, beforeFirstStep)
		if _, expected := errors.AsType[*Error](s.setback); !expected {
			return nil, err
		}
		return nil, nil
	}
	tried.settings = chosen
	s.spent += tried.work
	if s.best == nil || tried.beats(s.best) {
		s.best = tried
	}
	return tried, nil
}

// perfect reports whether no trial could do better than the best.
func (s *search) perfect() bool {
	return s.best != nil && s.best.model.Stopped == nil && s.base.config.merit(*s.best.model.Scores.Validation) == 1
}

// beats reports whether a trial did better than an earlier one. One that met a
// limit never does, nor a stunted one against one that is not.
func (a *trial) beats(b *trial) bool {
	if a.model.Stopped != nil || b.model.Stopped != nil {
		return a.model.Stopped == nil
	}
	if a.stunted && !b.stunted {
		return false
	}
	c := a.task.config
	return c.merit(*a.model.Scores.Validation) > c.merit(*b.model.Scores.Validation)+1e-12
}

// fit solves one path, and tunes its machine.
func (s *search) fit(ctx context.Context, c Config) (*trial, error) {
	t, err := prepare(s.base.data, c, s.base.split)
	if err != nil {
		return nil, err
	}
	h := s.hooks
	h.trial = describeTrial(c, t.data.Kind, s.base.config.isGiven)
	h.report(Progress{Phase: PhaseNeighbors, Steps: c.Steps})
	key := startKey{c.neighborCount(), c.Positional}
	if s.starts[key] == nil {
		if c.Positional == s.base.config.Positional {
			t.kernel = s.base.kernel
		}
		if s.starts[key], err = t.start(ctx); err != nil {
			return nil, err
		}
	}
	if s.choosesPath() {
		h.enough = s.meter.enough
	}
	m, err := t.train(ctx, s.starts[key], h)
	if err != nil {
		return nil, err
	}
	if last := m.Path[len(m.Path)-1]; m.Stopped == nil && len(m.Path) < c.Steps {
		t.config.Steps, t.config.MinRatio = len(m.Path), last.Lambda/m.LambdaMax
		m.Config = t.config
	}
	if c.Classifier == classifierSVM {
		if m, err = t.advance(ctx, m, t.tuneAlong); err != nil {
			return nil, err
		}
	}
	return &trial{task: t, model: m, work: s.meter.work(m), stunted: 2*len(m.Path) < c.Steps}, nil
}
