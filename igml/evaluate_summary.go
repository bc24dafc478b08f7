package igml

import (
	"cmp"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// Evaluation sums up the splits of a Plan.
type Evaluation struct {
	// Plan has its number of repeats filled in.
	Plan
	// Test and Baselines are over the same runs: those that were tested, which Tested counts.
	Tested    int             `json:"tested"`
	Test      ScoreSummary    `json:"test"`
	Baselines BaselineSummary `json:"baselines"`
	// Validation is nil without validation records. It flatters, since it made the choices.
	Validation *ScoreSummary `json:"validation,omitempty"`
	// Diagonal is set beside a full metric: the test score of the weights alone.
	Diagonal *ScoreSummary `json:"diagonal,omitempty"`
	// Patterns lists the patterns that most runs selected: at most 100.
	Patterns []StablePattern `json:"patterns"`
	Runs     []SplitResult   `json:"runs"`
	// Warnings holds each of the runs' warnings once.
	Warnings []string `json:"warnings"`
	// Stopped is nil unless a run, or the evaluation, ended early.
	Stopped *Stop `json:"stopped,omitempty"`
}

// Spread is a mean over runs with its sample standard deviation, which is 0 for one run.
type Spread struct {
	Mean float64 `json:"mean"`
	Std  float64 `json:"std"`
}

// ScoreSummary is a Score over several runs.
type ScoreSummary struct {
	MicroF1          Spread `json:"micro_f1"`
	MacroF1          Spread `json:"macro_f1"`
	BalancedAccuracy Spread `json:"balanced_accuracy"`
	ROCAUC           Spread `json:"roc_auc"`
}

// BaselineSummary is Baselines over several runs.
type BaselineSummary struct {
	Majority ScoreSummary `json:"majority"`
	Size     ScoreSummary `json:"size"`
	Kernel   ScoreSummary `json:"kernel"`
}

// Combine sums up the results of some or all of a plan's splits, given in any order.
func Combine(plan Plan, results []SplitResult) *Evaluation {
	e := &Evaluation{Plan: plan.filled(), Runs: append([]SplitResult{}, results...), Warnings: []string{}}
	slices.SortFunc(e.Runs, func(a, b SplitResult) int { return cmp.Compare(a.Index, b.Index) })
	e.Patterns = stablePatterns(e.Runs)
	var test, validation, diagonal, majority, size, kernel scoreList
	for i, run := range e.Runs {
		e.Runs[i].Selected = nil
		e.noteTroubles(run)
		validation.add(run.Validation)
		if b := run.Baselines; run.Test != nil && b != nil {
			test.add(run.Test)
			diagonal.add(run.Diagonal)
			majority.add(&b.Majority)
			size.add(&b.Size)
			kernel.add(&b.Kernel)
		}
	}
	e.Tested, e.Test = len(test), test.summary()
	e.Baselines = BaselineSummary{Majority: majority.summary(), Size: size.summary(), Kernel: kernel.summary()}
	if len(validation) > 0 {
		e.Validation = new(validation.summary())
	}
	if len(diagonal) > 0 {
		e.Diagonal = new(diagonal.summary())
	}
	if e.Tested < len(e.Runs) {
		e.Warnings = append(e.Warnings, fmt.Sprintf(
			"%d of %d splits stopped before they were tested, and are not in the scores", len(e.Runs)-e.Tested, len(e.Runs)))
	}
	return e
}

func (e *Evaluation) noteTroubles(run SplitResult) {
	for _, w := range run.Warnings {
		if !slices.Contains(e.Warnings, w) {
			e.Warnings = append(e.Warnings, w)
		}
	}
	if run.Stopped != nil && e.Stopped == nil {
		e.Stopped = &Stop{Reason: run.Stopped.Reason, Message: fmt.Sprintf("split %d: %s", run.Index+1, run.Stopped.Message)}
	}
}

type scoreList []Score

func (l *scoreList) add(s *Score) {
	if s != nil {
		*l = append(*l, *s)
	}
}

func (l scoreList) summary() ScoreSummary {
	spread := func(name string) Spread {
		values := make([]float64, len(l))
		for i, s := range l {
			values[i] = s.By(name)
		}
		switch len(values) {
		case 0:
			return Spread{}
		case 1:
			return Spread{Mean: values[0]}
		}
		mean, std := stat.MeanStdDev(values, nil)
		return Spread{Mean: mean, Std: std}
	}
	return ScoreSummary{spread("micro_f1"), spread("macro_f1"), spread("balanced_accuracy"), spread("roc_auc")}
}
