package igml

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"graphmetric/igml/internal/learn"
)

// trainer gathers the steps of a path into a model, scoring each as it arrives.
type trainer struct {
	*task
	hooks hooks
	model *Model
	// ids numbers the groups in order of entry.
	ids   map[groupKey]int
	saver checkpointer
}

type groupKey struct {
	column  uint64
	members int
}

func keyOf(g *group) groupKey { return groupKey{hashColumn(g.column), len(g.patterns)} }

var errEnough = errors.New("the path is long enough")

// train solves the path, picks the step and k on validation, and learns the
// full metric if asked. It reads no test record.
func (t *task) train(ctx context.Context, s *start, h hooks) (*Model, error) {
	r := &trainer{task: t, hooks: h, model: t.newModel(s), ids: map[groupKey]int{}}
	if err := r.solvePath(ctx); err != nil {
		return nil, err
	}
	path := r.model
	path.ChosenStep = r.chooseStep()
	path.renumberGroups()
	m := path.at(path.ChosenStep)
	if !t.config.Full {
		return m, nil
	}
	return t.addFull(ctx, m, h)
}

// addFull learns the full metric at the model's step. After a limit or a cancel it returns the model without.
func (t *task) addFull(ctx context.Context, m *Model, h hooks) (*Model, error) {
	h.report(Progress{Phase: PhaseFull, Step: len(m.Path), Steps: t.config.Steps})
	full, err := t.choose(ctx, m, m.Step, true)
	if stop := t.config.stopFor(ctx, err, "while learning the full metric"); stop != nil {
		m.Stopped = cmp.Or(m.Stopped, stop)
		m.Warnings = append(m.Warnings, noFullWarning)
		return m, nil
	}
	return full, err
}

// newModel returns a model with no step yet.
func (t *task) newModel(s *start) *Model {
	m := &Model{
		Kind: t.data.Kind, Molecules: t.data.Molecules, Names: t.data.Names, Reading: t.data.Reading, Config: t.config,
		Classes: t.training.classes, ClassSizes: t.training.classSizes(), Split: t.split,
		Warnings: orEmpty(slices.Concat(t.warnings, s.warnings)),
		spec:     t.spec, labels: t.labels, references: t.training.references(),
		groups: map[int]*group{}, neighbors: s.neighbors,
	}
	for _, r := range t.training.records {
		m.ids = append(m.ids, r.ID)
	}
	return m
}

// solvePath adds steps to the model until the last, or a limit. It fails only if no step can be kept.
func (r *trainer) solvePath(ctx context.Context) error {
	c, m := r.config, r.model
	objective, err := c.loss(m.neighbors)
	if err != nil {
		return c.stoppedEarly(ctx, err, beforeFirstStep)
	}
	r.hooks.report(Progress{Phase: PhasePath, Steps: c.Steps})
	problem := learn.Problem{
		Records: r.training.records, Feature: r.spec, Positional: c.Positional, MaxSize: c.MaxSize, Loss: objective,
		Steps: c.Steps, MinRatio: c.MinRatio, Eta: c.Eta, Tolerance: c.Tolerance, Strategy: learn.Strategy(c.Strategy),
		Threads: c.Threads, MaxMemory: c.MaxMemory, Resume: r.resume(),
	}
	grace, release := c.withGrace(ctx)
	defer release()
	err = learn.Path(ctx, problem, func(step learn.Step) error { return r.add(grace, step) })
	switch {
	case err == nil || errors.Is(err, errEnough):
		return nil
	case errors.Is(err, learn.ErrNoSignal):
		return dataError("no pattern up to max_size %d tells records of different classes apart: raise max_size, try a count feature, or check the classes", c.MaxSize)
	case len(m.Path) == 0:
		return c.stoppedEarly(ctx, err, beforeFirstStep)
	}
	if m.Stopped = c.stopFor(ctx, err, fmt.Sprintf("after %d of %d steps", len(m.Path), c.Steps)); m.Stopped == nil {
		return err
	}
	if m.Stopped.Reason == StopCanceled {
		return r.saver.saveScored(m) // a server that shuts down cancels, and resumes later
	}
	return nil
}

// add keeps a certified step, even if there is no time left to score it.
func (r *trainer) add(ctx context.Context, step learn.Step) error {
	m := r.model
	m.LambdaMax = step.LambdaMax
	m.Path = append(m.Path, r.pathStep(step))
	latest := &m.Path[len(m.Path)-1]
	var err error
	if len(r.validation.records) > 0 {
		var v verdict
		if v, err = r.validate(ctx, m.sketch(latest.Step)); err == nil {
			latest.K, latest.Validation, latest.Reach = v.k, &v.score, v.reach
		}
	}
	r.reportStep(*latest)
	if err != nil {
		return err
	}
	if r.hooks.enough != nil && r.hooks.enough(m) {
		return errEnough
	}
	return r.saver.offer(m)
}

func (r *trainer) reportStep(step PathStep) {
	r.hooks.report(Progress{Phase: PhasePath, Step: step.Step + 1, Steps: r.config.Steps, Latest: &step})
}

func (r *trainer) pathStep(step learn.Step) PathStep {
	p := PathStep{
		Step: step.Index, Lambda: step.Lambda, Objective: step.Objective, RelativeGap: step.RelativeGap, K: defaultVoters,
		Visited: step.Visited, Built: step.Built, WorkingSet: step.WorkingSet,
		TraversalSeconds: step.Traversal.Seconds(), SolvingSeconds: step.Solving.Seconds(),
	}
	for i, g := range step.Groups {
		each := step.Weights[i]
		id := r.number(&group{column: g.Column, patterns: g.Patterns})
		p.Weights = append(p.Weights, GroupWeight{Group: id, Weight: each * float64(len(g.Patterns)), Each: each})
		p.Patterns += len(g.Patterns)
		p.Groups++
	}
	slices.SortStableFunc(p.Weights, func(a, b GroupWeight) int { return cmp.Compare(b.Weight, a.Weight) })
	return p
}

// number returns the ID of a group, and keeps the group if it is new.
func (r *trainer) number(g *group) int {
	key := keyOf(g)
	id, ok := r.ids[key]
	if !ok {
		id = len(r.model.groups)
		r.ids[key], r.model.groups[id] = id, g
	}
	return id
}

const emptyStepWarning = "on validation no step did better than answering the largest class, so step 0, with no pattern, was chosen: " +
	"look at later steps, or try select_by balanced_accuracy"

// chooseStep returns the step asked for, or the first that is best on validation, or the last.
func (r *trainer) chooseStep() int {
	m := r.model
	last := len(m.Path) - 1
	if asked := r.config.Step; asked != nil {
		if *asked > last {
			m.Warnings = append(m.Warnings, fmt.Sprintf("step %d was not reached, so the model uses step %d", *asked, last))
		}
		return min(*asked, last)
	}
	if m.Path[0].Validation == nil {
		return last
	}
	best := 0
	for i, step := range m.Path {
		if step.Validation != nil && r.config.beats(*step.Validation, *m.Path[best].Validation) {
			best = i
		}
	}
	if best == 0 && last > 0 {
		m.Warnings = append(m.Warnings, emptyStepWarning)
	}
	return best
}

// renumberGroups numbers the groups of the chosen step from 0, heaviest first, and then the others in order of entry.
func (m *Model) renumberGroups() {
	ids, groups := map[int]int{}, map[int]*group{}
	renumber := func(weights []GroupWeight) []GroupWeight {
		weights = slices.Clone(weights) // observers may hold the old ones
		for i, w := range weights {
			if _, ok := ids[w.Group]; !ok {
				id := len(groups)
				ids[w.Group], groups[id] = id, m.groups[w.Group]
			}
			weights[i].Group = ids[w.Group]
		}
		return weights
	}
	renumber(m.Path[m.ChosenStep].Weights)
	for i := range m.Path {
		m.Path[i].Weights = renumber(m.Path[i].Weights)
	}
	m.groups = groups
}
