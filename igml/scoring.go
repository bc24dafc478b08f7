package igml

import (
	"context"
	"slices"

	"graphmetric/igml/internal/feature"
	"graphmetric/igml/internal/neighbor"
	"graphmetric/igml/internal/parallel"
	"graphmetric/igml/internal/score"
)

const (
	// The number of voters is the best odd one up to mostVoters, or defaultVoters without validation.
	mostVoters    = 49
	defaultVoters = 5

	untestedWarning = "the fit stopped before the test records were scored"
)

// verdict is how a distance did on validation with its best number of voters.
type verdict struct {
	k     int
	score Score
	reach float64
}

// beats reports whether a is the better score by more than rounding.
func (c Config) beats(a, b Score) bool { return a.By(c.SelectBy) > b.By(c.SelectBy)+1e-12 }

func (c Config) vote(poll *neighbor.Poll, k int) neighbor.Outcome {
	return poll.Vote(k, c.Vote == voteDistance)
}

// validateIn scores each variant of a space whose queries are the validation records.
func (t *task) validateIn(ctx context.Context, space *neighbor.Space) ([]verdict, error) {
	polls, err := space.Polls(ctx, mostVoters, 0, t.config.Threads)
	if err != nil {
		return nil, err
	}
	verdicts := make([]verdict, len(polls))
	scores := make([]Score, (min(mostVoters, len(t.training.records))+1)/2)
	for variant, poll := range polls {
		err := parallel.For(ctx, t.config.Threads, len(scores), func(_, i int) error {
			scores[i] = t.validation.judge(t.config.vote(poll, 2*i+1), t.config.SelectBy == "roc_auc")
			return nil
		})
		if err != nil {
			return nil, err
		}
		best := 0
		for i, s := range scores {
			if t.config.beats(s, scores[best]) {
				best = i
			}
		}
		k := 2*best + 1
		verdicts[variant] = verdict{k: k, score: t.validation.judge(t.config.vote(poll, k), true), reach: poll.Reach()}
	}
	return verdicts, nil
}

// validate scores a model's distance on the validation records, of which there must be some.
func (t *task) validate(ctx context.Context, m *Model) (verdict, error) {
	queries, err := t.validation.probe.vectors(ctx, m)
	if err != nil {
		return verdict{}, err
	}
	verdicts, err := t.validateIn(ctx, m.space(queries))
	if err != nil {
		return verdict{}, err
	}
	return verdicts[0], nil
}

// judge scores a vote on the records of p. ROC-AUC takes a sort, so it is optional.
func (p *part) judge(out neighbor.Outcome, withAUC bool) Score {
	confusion := p.confusion(out)
	s := Score{MicroF1: confusion.MicroF1(), MacroF1: confusion.MacroF1(), BalancedAccuracy: confusion.BalancedAccuracy()}
	if !withAUC {
		return s
	}
	shares := slices.Clone(out.Shares)
	for i := range shares {
		if untrained := len(p.classes) - len(shares[i]); untrained > 0 {
			shares[i] = slices.Concat(shares[i], make([]float64, untrained))
		}
	}
	s.ROCAUC = score.AUC(p.truth, shares)
	return s
}

func (p *part) confusion(out neighbor.Outcome) score.Confusion {
	return score.NewConfusion(len(p.classes), p.truth, out.Class)
}

// classify is the one place where a model's distances become classes. The poll lists the nearest few references.
func (m *Model) classify(ctx context.Context, queries neighbor.Vectors, listed int) (neighbor.Outcome, *neighbor.Poll, error) {
	polls, err := m.space(queries).Polls(ctx, m.K, listed, m.Config.Threads)
	if err != nil {
		return neighbor.Outcome{}, nil, err
	}
	if m.SVM != nil {
		out, err := m.SVM.classify(ctx, m, queries)
		return out, polls[0], err
	}
	return m.Config.vote(polls[0], m.K), polls[0], nil
}

// test gives m its test scores and its tree. After a stop it takes only a moment,
// and where that is too short it marks m as stopped and untested.
func (t *task) test(ctx context.Context, m *Model) error {
	grace, release := t.config.withGrace(ctx)
	defer release()
	err := t.finish(grace, m)
	stop := t.config.stopFor(grace, err, "while the test records were scored")
	if stop == nil {
		return err
	}
	if m.Stopped == nil {
		m.Stopped = stop
	}
	if m.Scores.Test == nil && len(t.split.Test) > 0 {
		m.Warnings = append(slices.Clip(m.Warnings), untestedWarning)
	}
	return nil
}

// finish gives m its test scores and its tree.
func (t *task) finish(ctx context.Context, m *Model) error {
	test := t.heldOut(t.split.Test)
	if len(test.records) > 0 {
		out, err := test.classifyWith(ctx, m)
		if err != nil {
			return err
		}
		m.Scores.Test = new(test.judge(out, true))
		m.Scores.Confusion = &Confusion{Classes: test.classes, Counts: test.confusion(out)}
		m.Warnings = slices.DeleteFunc(slices.Clone(m.Warnings), func(w string) bool { return w == untestedWarning })
		if m.Full != nil {
			if out, err = test.classifyWith(ctx, m.sketch(m.Step)); err != nil {
				return err
			}
			m.Scores.Diagonal = new(test.judge(out, true))
		}
	}
	var err error
	m.tree, err = t.growTree(ctx, m, test)
	return err
}

func (p *part) classifyWith(ctx context.Context, m *Model) (neighbor.Outcome, error) {
	queries, err := p.probe.vectors(ctx, m)
	if err != nil {
		return neighbor.Outcome{}, err
	}
	out, _, err := m.classify(ctx, queries, 0)
	return out, err
}

// baselines scores the classifiers that learn no metric on the test records. It returns nil without any.
func (t *task) baselines(ctx context.Context) (*Baselines, error) {
	if len(t.split.Test) == 0 {
		return nil, nil
	}
	test := t.heldOut(t.split.Test)
	kernel, err := t.kernelSpace(ctx, test)
	if err != nil {
		return nil, err
	}
	sizeVoters := defaultVoters
	if len(t.validation.records) > 0 {
		verdicts, err := t.validateIn(ctx, t.sizeSpace(t.validation))
		if err != nil {
			return nil, err
		}
		sizeVoters = verdicts[0].k
	}
	// With no features all training records tie, and the largest class wins.
	blind := neighbor.Metric{}.Space(t.training.references(), neighbor.Vectors{Len: len(t.training.records)}, neighbor.Vectors{Len: len(test.records)})

	b := &Baselines{KernelName: t.kernel.family.Names[t.kernel.variant]}
	for _, baseline := range []struct {
		score *Score
		space *neighbor.Space
		k     int
	}{{&b.Majority, blind, 1}, {&b.Size, t.sizeSpace(test), sizeVoters}, {&b.Kernel, kernel, t.kernel.k}} {
		polls, err := baseline.space.Polls(ctx, baseline.k, 0, t.config.Threads)
		if err != nil {
			return nil, err
		}
		*baseline.score = test.judge(t.config.vote(polls[0], baseline.k), true)
	}
	return b, nil
}

// sizeSpace measures only the difference in the number of vertices or items.
func (t *task) sizeSpace(queries *part) *neighbor.Space {
	sizes := func(p *part) neighbor.Vectors {
		var column feature.Column
		for row, r := range p.records {
			column.Rows, column.Values = append(column.Rows, int32(row)), append(column.Values, float64(r.Size()))
		}
		return neighbor.Vectors{Len: len(p.records), Columns: []feature.Column{column}}
	}
	return neighbor.Metric{Diagonal: []float64{1}}.Space(t.training.references(), sizes(t.training), sizes(queries))
}
