package igml

import (
	"context"
	"fmt"
	"slices"
	"time"

	"graphmetric/igml/dataset"
	"graphmetric/igml/internal/chem"
	"graphmetric/igml/internal/feature"
	"graphmetric/igml/internal/mahalanobis"
	"graphmetric/igml/internal/neighbor"
)

const noFullWarning = "the fit stopped before the full metric was learned, so the model uses the patterns' weights alone"

// HasPath reports whether the model holds the patterns of every step, which
// AtStep and WithFull need. It is false for one read from what WriteJSON wrote.
func (m *Model) HasPath() bool { return m.neighbors != nil }

// AtStep returns the model at a step of its path, without training. Only at its
// own step does it keep a full metric or an SVM. d is the dataset that it was fitted on,
// or nil to go without the test scores and the tree.
func (m *Model) AtStep(ctx context.Context, d *dataset.Dataset, step int) (*Model, error) {
	if step == m.Step && (m.tree != nil || d == nil) {
		return m, nil
	}
	if step < 0 || step >= len(m.Path) {
		return nil, optionError("step", "must be from 0 to %d, the steps that were solved, not %d", len(m.Path)-1, step)
	}
	if step != m.Step && !m.HasPath() {
		return nil, optionError("step", "must be %d, the only one whose patterns the model file holds", m.Step)
	}
	if d == nil {
		return m.at(step), nil
	}
	t, err := m.task(d)
	if err != nil {
		return nil, err
	}
	moved := new(*m)
	if step != m.Step {
		if moved, err = t.choose(ctx, m, step, false); err != nil {
			return nil, err
		}
	}
	if err := t.finish(ctx, moved); err != nil {
		return nil, err
	}
	return moved, nil
}

// WithFull returns the model with the full metric learned at its step, within
// the time limit of its Config. d is the dataset that it was fitted on.
func (m *Model) WithFull(ctx context.Context, d *dataset.Dataset) (*Model, error) {
	if m.Full != nil {
		return m, nil
	}
	if !m.HasPath() {
		return nil, optionError("full", "cannot be learned from a model file, which lacks the training pairs: fit again with full")
	}
	t, err := m.task(d)
	if err != nil {
		return nil, err
	}
	ctx, cancel := m.Config.limited(ctx, time.Now())
	defer cancel()
	full, err := t.choose(ctx, m, m.Step, true)
	if err == nil {
		full, err = t.addSVM(ctx, full)
	}
	if err == nil {
		err = t.finish(ctx, full)
	}
	if err != nil {
		return nil, m.Config.stoppedEarly(ctx, err, "while learning the full metric")
	}
	return full, nil
}

// task prepares the fit that the model came from.
func (m *Model) task(d *dataset.Dataset) (*task, error) {
	if err := m.checkDataset(d); err != nil {
		return nil, err
	}
	other := dataError("the model was fitted on another dataset")
	if slices.Max(slices.Concat(m.Split.Train, m.Split.Validation, m.Split.Test)) >= len(d.Records) {
		return nil, other
	}
	for row, at := range m.Split.Train {
		if d.Records[at].Class != m.Classes[m.references.Class[row]] {
			return nil, other
		}
	}
	return prepare(d, m.Config, m.Split)
}

// choose returns the model at a step, with or without the full metric, scored on validation only.
func (t *task) choose(ctx context.Context, m *Model, step int, full bool) (*Model, error) {
	m = m.at(step)
	if full {
		if err := m.learnFull(ctx); err != nil {
			return nil, err
		}
	}
	if len(t.validation.records) > 0 && (full || m.Scores.Validation == nil) {
		v, err := t.validate(ctx, m)
		if err != nil {
			return nil, err
		}
		m.K, m.Scores.Validation, m.reach = v.k, &v.score, v.reach
	}
	return m, nil
}

func (m *Model) learnFull(ctx context.Context) error {
	m.Config.Full = true
	m.Warnings = slices.DeleteFunc(slices.Clone(m.Warnings), func(w string) bool { return w == noFullWarning })
	if len(m.weights()) == 0 {
		m.Full = &Full{Objective: m.Path[m.Step].Objective, Transform: [][]float64{}}
		return nil
	}
	c := m.Config
	objective, err := c.loss(m.neighbors)
	if err != nil {
		return err
	}
	p := mahalanobis.Problem{Loss: objective, Lambda: m.Lambda, Eta: c.Eta, Tolerance: c.Tolerance, Threads: c.Threads, MaxMemory: c.MaxMemory}
	for i, g := range m.activeGroups() {
		p.Columns, p.Sizes, p.Weights = append(p.Columns, g.column), append(p.Sizes, len(g.patterns)), append(p.Weights, m.weights()[i].Each)
	}
	result, err := mahalanobis.Solve(ctx, p)
	if err != nil {
		return err
	}
	m.Full = &Full{Objective: result.Objective, RelativeGap: result.RelativeGap, Transform: orEmpty(result.Transform)}
	if result.RelativeGap > c.Tolerance {
		m.Warnings = append(m.Warnings, fmt.Sprintf("rounding errors left the full metric of step %d at a relative gap of %.2g, above the tolerance", m.Step, result.RelativeGap))
	}
	return nil
}

// sketch returns a copy of the model at a step that can measure distances, but has no Patterns listed.
func (m *Model) sketch(step int) *Model {
	moved, p := *m, m.Path[step]
	moved.Step, moved.Lambda, moved.K, moved.reach = step, p.Lambda, p.K, p.Reach
	moved.Scores = Scores{Validation: p.Validation, Baselines: m.Scores.Baselines}
	moved.Patterns, moved.Full, moved.SVM, moved.tree = nil, nil, nil, nil
	return &moved
}

// at returns a copy of the model at a step, with the scores that the path holds.
func (m *Model) at(step int) *Model {
	m = m.sketch(step)
	m.listPatterns()
	return m
}

func (m *Model) listPatterns() {
	m.Patterns = make([]Pattern, 0, m.Path[m.Step].Patterns)
	for _, w := range m.weights() {
		for _, p := range m.groups[w.Group].patterns {
			pattern := newPattern(p, w.Group, w.Each)
			if m.Molecules {
				pattern.SMARTS = chem.SMARTS(p.Graph)
			}
			m.Patterns = append(m.Patterns, pattern)
		}
	}
}

func newPattern(p feature.Pattern, group int, weight float64) Pattern {
	return Pattern{Weight: weight, Group: group, Vertices: p.Graph.Vertices, Edges: p.Graph.Edges, Items: p.Items, Position: p.Position}
}

func (p Pattern) shape() feature.Pattern {
	return feature.Pattern{Graph: p.Record().Graph, Items: p.Items, Position: p.Position}
}

// weights lists the groups of the step in use, heaviest first.
func (m *Model) weights() []GroupWeight { return m.Path[m.Step].Weights }

func (m *Model) activeGroups() []*group {
	groups := make([]*group, len(m.weights()))
	for i, w := range m.weights() {
		groups[i] = m.groups[w.Group]
	}
	return groups
}

// Groups returns the groups of the step in use, heaviest first.
func (m *Model) Groups() []Group {
	groups := make([]Group, len(m.weights()))
	paths := map[int][]float64{}
	rest := m.Patterns
	for i, g := range m.activeGroups() {
		w, n := m.weights()[i], len(g.patterns)
		groups[i] = Group{ID: w.Group, Weight: w.Weight, Members: rest[:n:n], Counts: m.classCounts(g)}
		rest = rest[n:]
		if m.HasPath() {
			groups[i].Path = make([]float64, len(m.Path))
			paths[w.Group] = groups[i].Path
		}
	}
	for step, p := range m.Path {
		for _, w := range p.Weights {
			if path := paths[w.Group]; path != nil {
				path[step] = w.Weight
			}
		}
	}
	return groups
}

// classCounts returns how many training records of each class have a group.
func (m *Model) classCounts(g *group) []int {
	counts := make([]int, len(m.Classes))
	for _, row := range g.column.Rows {
		counts[m.references.Class[row]]++
	}
	return counts
}

// trainingVectors has a column for each group of the step in use.
func (m *Model) trainingVectors() neighbor.Vectors {
	v := neighbor.Vectors{Len: len(m.ids)}
	for _, g := range m.activeGroups() {
		v.Columns = append(v.Columns, g.column)
	}
	return v
}

// space gives the distances to the training records from queries that hold each group's mean feature.
func (m *Model) space(queries neighbor.Vectors) *neighbor.Space {
	return m.metric().Space(m.references, m.trainingVectors(), queries)
}

// metric is the distance between vectors that have an entry for each group.
func (m *Model) metric() neighbor.Metric {
	var metric neighbor.Metric
	for _, w := range m.weights() {
		metric.Diagonal = append(metric.Diagonal, w.Weight)
	}
	if m.Full != nil {
		groups := m.activeGroups()
		metric.Factor = make([][]float64, len(m.Full.Transform))
		for r, row := range m.Full.Transform {
			for j, x := range row {
				metric.Factor[r] = append(metric.Factor[r], x*float64(len(groups[j].patterns)))
			}
		}
	}
	return metric
}
