package igml

import (
	"cmp"
	"context"
	"slices"

	"graphmetric/igml/internal/digest"
	"graphmetric/igml/internal/feature"
	"graphmetric/igml/internal/neighbor"
	"graphmetric/igml/internal/svm"
)

// tuningRecords is about the most training records on which the settings of a
// machine are tried, since the cost grows with their square.
const tuningRecords = 4000

const noSVMWarning = "the fit stopped before the support vector machine was trained, so the nearest neighbours vote"

// example is a labelled record in the learned space.
type example struct {
	position, class int
	// cells holds the mean feature of each group's members.
	cells []cell
	// lot orders examples at random, but by content and seed alone.
	lot uint64
}

func byLot(a, b example) int { return cmp.Compare(a.lot, b.lot) }

// examples returns the records of a part that are of a training class, ordered by lot.
func (t *task) examples(p *part, positions []int, v neighbor.Vectors) []example {
	var list []example
	for row, cells := range byRow(v.Columns, v.Len) {
		if class := p.truth[row]; class < len(t.training.classes) {
			content := digest.Pair(p.records[row].Fingerprint(t.data.Kind), uint64(class))
			list = append(list, example{positions[row], class, cells, digest.Pair(content, uint64(t.config.Seed))})
		}
	}
	slices.SortStableFunc(list, byLot)
	return list
}

// thin keeps about so many examples: the same share of each class, but all of a very small one.
func thin(list []example, most int, classSizes []int) []example {
	const few = 50
	kept := make([]int, len(classSizes))
	return slices.DeleteFunc(list, func(e example) bool {
		kept[e.class]++
		return kept[e.class] > max(few, classSizes[e.class]*most/len(list))
	})
}

func (m *Model) vectorsOf(list []example) neighbor.Vectors {
	v := neighbor.Vectors{Len: len(list), Columns: make([]feature.Column, len(m.weights()))}
	for row, e := range list {
		for _, c := range e.cells {
			column := &v.Columns[c.column]
			column.Rows, column.Values = append(column.Rows, int32(row)), append(column.Values, c.value)
		}
	}
	for j, column := range v.Columns {
		if !slices.ContainsFunc(column.Values, func(x float64) bool { return x != 1 }) {
			v.Columns[j].Values = nil
		}
	}
	return v
}

func (m *Model) svmProblem(list []example, v neighbor.Vectors) svm.Problem {
	p := svm.Problem{
		Classes: len(m.Classes), Distances: m.metric().Rows(v, v), Balanced: m.Config.SelectBy == "balanced_accuracy" || m.Config.SelectBy == "roc_auc",
		CacheBytes: m.Config.MaxMemory / 4, Threads: m.Config.Threads,
	}
	for _, e := range list {
		p.Class = append(p.Class, e.class)
	}
	return p
}

// withMachine returns the model with a machine that was trained on the examples, of which it keeps those that count.
func (m *Model) withMachine(machine svm.Machine, list []example) *Model {
	s := &SVM{Gamma: machine.Gamma, Cost: machine.Cost, machine: machine}
	s.machine.Coefficients = nil
	var support []example
	for i, row := range machine.Coefficients {
		if len(row) > 0 {
			support, s.Support = append(support, list[i]), append(s.Support, list[i].position)
			s.machine.Coefficients = append(s.machine.Coefficients, row)
		}
	}
	s.columns = m.vectorsOf(support).Columns
	with := *m
	with.SVM = s
	return &with
}

// merit ranks validation scores where a choice is among many. ROC-AUC moves
// less by chance than a count of right answers, so it has a part in it.
func (c Config) merit(s Score) float64 { return (s.By(c.SelectBy) + s.ROCAUC) / 2 }

// tune returns the model with the machine that does best on validation, and that score.
func (t *task) tune(ctx context.Context, m *Model) (*Model, error) {
	queries, err := t.validation.probe.vectors(ctx, m)
	if err != nil {
		return nil, err
	}
	list := thin(t.examples(t.training, t.split.Train, m.trainingVectors()), tuningRecords, m.ClassSizes)
	v := m.vectorsOf(list)
	candidates, err := svm.Grid(ctx, m.svmProblem(list, v), queries.Len, m.metric().Rows(v, queries))
	if err != nil {
		return nil, err
	}
	var machine *svm.Machine
	var best Score
	for _, c := range candidates {
		if s := t.validation.judge(outcomeOf(c.Support), true); machine == nil || t.config.merit(s) > t.config.merit(best) {
			machine, best = c.Machine, s
		}
	}
	m = m.withMachine(*machine, list)
	m.Scores.Validation = &best
	return m, nil
}

// tuneAlong is tune at the best of a few steps. A machine often gains from more
// patterns than k-NN does, so beside the step of m it tries the last and one before it.
func (t *task) tuneAlong(ctx context.Context, m *Model) (*Model, error) {
	if m.Full != nil || t.config.Step != nil {
		return t.tune(ctx, m)
	}
	last := len(m.Path) - 1
	steps := []int{m.Step, last * 3 / 4, last}
	slices.Sort(steps)
	var best *Model
	for _, step := range slices.Compact(steps) {
		tuned, err := t.tune(ctx, m.sketch(step))
		if err != nil {
			return nil, err
		}
		if best == nil || t.config.merit(*tuned.Scores.Validation) > t.config.merit(*best.Scores.Validation) {
			best = tuned
		}
	}
	best.ChosenStep, best.Path = best.Step, slices.Clone(best.Path)
	if best.Step > 0 {
		best.Warnings = slices.DeleteFunc(slices.Clone(best.Warnings), func(w string) bool { return w == emptyStepWarning })
	}
	best.renumberGroups()
	best.listPatterns()
	return best, nil
}

// refit trains a machine on the training and the validation records together,
// with the settings of the tuned one if m has one.
func (t *task) refit(ctx context.Context, m *Model) (*Model, error) {
	held, err := t.validation.probe.vectors(ctx, m)
	if err != nil {
		return nil, err
	}
	list := append(t.examples(t.training, t.split.Train, m.trainingVectors()), t.examples(t.validation, t.split.Validation, held)...)
	p := m.svmProblem(list, m.vectorsOf(list))
	gamma, cost := svm.Usual(p)
	if m.SVM != nil {
		gamma, cost = m.SVM.Gamma, m.SVM.Cost
	}
	machine, err := svm.Train(ctx, p, gamma, cost)
	if err != nil {
		return nil, err
	}
	return m.withMachine(*machine, list), nil
}

// addSVM gives the model the machine that its options ask for, if any.
func (t *task) addSVM(ctx context.Context, m *Model) (*Model, error) {
	if t.config.Classifier != classifierSVM {
		return m, nil
	}
	if m.SVM == nil && len(t.validation.records) > 0 {
		var err error
		if m, err = t.advance(ctx, m, t.tuneAlong); err != nil || m.SVM == nil {
			return m, err
		}
	}
	return t.advance(ctx, m, t.refit)
}

// advance takes the model through one stage of training its machine. After a
// limit or a cancel it returns the model as it was, marked as stopped.
func (t *task) advance(ctx context.Context, m *Model, stage func(context.Context, *Model) (*Model, error)) (*Model, error) {
	next, err := stage(ctx, m)
	stop := t.config.stopFor(ctx, err, "while training the support vector machine")
	if stop == nil {
		return next, err
	}
	m.Stopped = cmp.Or(m.Stopped, stop)
	if m.SVM == nil && !slices.Contains(m.Warnings, noSVMWarning) {
		m.Warnings = append(slices.Clip(m.Warnings), noSVMWarning)
	}
	return m, nil
}
