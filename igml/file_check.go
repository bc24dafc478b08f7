package igml

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"graphmetric/igml/dataset"
	"graphmetric/igml/internal/feature"
)

// largestNumber bounds the weights and features of a model file, so that no distance overflows.
const largestNumber = 1e50

func bounded(x, least, most float64) bool { return x >= least && x <= most }

func positive(x float64) bool { return x > 0 && x <= largestNumber }

func checkKindOfData(kind dataset.Kind, molecules bool) error {
	if (&dataset.Dataset{Kind: kind}).Check() != nil {
		return fileError("kind", "must be graph, itemset or sequence, not %.40q", kind)
	}
	if molecules && kind != dataset.Graphs {
		return fileError("molecules", "can be true only for graphs")
	}
	return nil
}

// checkPattern reports why p could not have been mined from records of the given kind.
func checkPattern(kind dataset.Kind, p Pattern) error {
	if err := p.Record().Check(kind); err != nil {
		return err
	}
	if p.Record().Size() == 0 {
		return errors.New("the pattern is empty")
	}
	if p.Position < 0 || p.Position > math.MaxInt32/2 || p.Position > 0 && kind != dataset.Sequences {
		return errors.New("only a sequence pattern has a position, counted from 1")
	}
	reached := min(1, len(p.Vertices))
	for _, e := range p.Edges {
		if e.V == reached {
			reached++
		}
		if max(e.U, e.V) >= reached {
			return errors.New("each edge must start at a vertex already reached, and new vertices must come in order")
		}
	}
	if reached < len(p.Vertices) {
		return errors.New("the pattern is not connected")
	}
	return nil
}

func validColumn(c feature.Column, records int) bool {
	if c.Rows == nil || c.Values != nil && len(c.Values) != len(c.Rows) {
		return false
	}
	last := int32(-1)
	for k, row := range c.Rows {
		if row <= last || int(row) >= records || !positive(c.Value(k)) {
			return false
		}
		last = row
	}
	return true
}

func (m *Model) validWeights(step PathStep) bool {
	seen, patterns := map[int]bool{}, 0
	for _, w := range step.Weights {
		g := m.groups[w.Group]
		if g == nil || seen[w.Group] || !positive(w.Each) || w.Weight != w.Each*float64(len(g.patterns)) {
			return false
		}
		seen[w.Group] = true
		patterns += len(g.patterns)
	}
	return step.Patterns == patterns && step.Groups == len(seen)
}

func (f *modelFile) checkPath(m *Model) error {
	if len(f.Path) == 0 || len(f.Path) > m.Config.Steps {
		return fileError("path", "must have from 1 to %d steps", m.Config.Steps)
	}
	for i, step := range f.Path {
		if step.Step != i || !positive(step.Lambda) || i > 0 && step.Lambda > f.Path[i-1].Lambda {
			return fileError(fmt.Sprintf("path[%d]", i), "must be step %d, with a positive lambda no larger than the one before", i)
		}
		if !bounded(float64(step.K), 1, mostVoters) || min(step.Patterns, step.Groups, step.Visited, step.Built, step.WorkingSet) < 0 ||
			step.Reach < 0 || !step.Validation.valid() {
			return fileError(fmt.Sprintf("path[%d]", i), "must have k from 1 to %d, scores from 0 to 1 and no negative count or reach", mostVoters)
		}
	}
	switch last := float64(len(f.Path) - 1); {
	case !bounded(float64(f.Step), 0, last):
		return fileError("step", "must be from 0 to %v", last)
	case !bounded(float64(f.ChosenStep), 0, last):
		return fileError("chosen_step", "must be from 0 to %v", last)
	case f.Lambda != f.Path[f.Step].Lambda:
		return fileError("lambda", "must be that of path[%d]", f.Step)
	case !positive(f.LambdaMax):
		return fileError("lambda_max", "must be above 0")
	case !bounded(float64(f.K), 1, mostVoters):
		return fileError("k", "must be from 1 to %d", mostVoters)
	case f.Reach < 0:
		return fileError("reach", "cannot be negative")
	case f.Stopped != nil && !slices.Contains([]StopReason{StopCanceled, StopTime, StopMemory, StopPrecision}, f.Stopped.Reason):
		return fileError("stopped.reason", "must be canceled, time_limit, max_memory or tolerance")
	}
	return nil
}

// valid reports whether s is nil or has all its scores from 0 to 1.
func (s *Score) valid() bool {
	return s == nil || min(s.MicroF1, s.MacroF1, s.BalancedAccuracy, s.ROCAUC) >= 0 && max(s.MicroF1, s.MacroF1, s.BalancedAccuracy, s.ROCAUC) <= 1
}

// validCounts reports whether counts has n entries, each of which could count some of so many records.
func validCounts(counts []int, n, records int) bool {
	return n > 0 && len(counts) == n && slices.Min(counts) >= 0 && slices.Max(counts) <= records
}

func (f *modelFile) checkScores(*Model) error {
	scores := []*Score{f.Scores.Validation, f.Scores.Test, f.Scores.Diagonal}
	if b := f.Scores.Baselines; b != nil {
		scores = append(scores, &b.Majority, &b.Size, &b.Kernel)
	}
	if slices.ContainsFunc(scores, func(s *Score) bool { return !s.valid() }) {
		return fileError("scores", "must be from 0 to 1")
	}
	if c := f.Scores.Confusion; c != nil {
		n := len(c.Classes)
		if n == 0 || len(c.Counts) != n || slices.ContainsFunc(c.Counts, func(row []int) bool { return !validCounts(row, n, len(f.Split.Test)) }) {
			return fileError("scores.confusion", "must count test records in a row and a column for each of its classes")
		}
	}
	return nil
}

// mostTreeNodes is far more than a grown tree has, and keeps the rules of any other small.
const mostTreeNodes = 1023

func (f *modelFile) checkTree(m *Model) error {
	if f.Tree == nil {
		return nil
	}
	nodes := f.Tree.Nodes
	if len(nodes) == 0 || len(nodes) > mostTreeNodes || !f.Tree.Test.valid() {
		return fileError("tree", "must have from 1 to %d nodes, and scores from 0 to 1", mostTreeNodes)
	}
	parents := make([]int, len(nodes))
	parents[0] = 1
	for i, n := range nodes {
		field := fmt.Sprintf("tree.nodes[%d]", i)
		if parents[i] != 1 || !slices.Contains(m.Classes, n.Class) || !validCounts(n.Counts, len(m.Classes), len(m.ids)) {
			return fileError(field, "must have one parent, a known class and a count for each class")
		}
		if n.Leaf() {
			continue
		}
		if min(n.Yes, n.No) <= i || max(n.Yes, n.No) >= len(nodes) || !slices.ContainsFunc(m.weights(), func(w GroupWeight) bool { return w.Group == n.Group }) {
			return fileError(field, "must ask about a group in patterns and lead to two later nodes")
		}
		parents[n.Yes]++
		parents[n.No]++
	}
	return nil
}
