package igml

import (
	"context"
	"errors"
	"fmt"

	"graphmetric/igml/dataset"
)

// Plan says on which splits an evaluation fits and tests a model. The zero
// value is ten stratified random splits. Repeat r uses the seed Config.Seed + r,
// so the first split of that plan is the one that Fit makes.
type Plan struct {
	// Repeats is the number of seeds; 0 means 10, or 1 with Folds.
	Repeats int `json:"repeats"`
	// Folds, unless 0, makes each repeat a stratified k-fold cross-validation.
	Folds int `json:"folds,omitempty"`
	// Clustered tests a shift in labels: k-means parts the records in two by
	// their counts of each label, and the smaller cluster is the test set.
	Clustered bool `json:"clustered,omitempty"`
}

const (
	defaultRepeats = 10
	// MaxSplits is the most splits that a Plan may have.
	MaxSplits = 1000
)

// filled returns the plan with the default number of repeats filled in.
func (p Plan) filled() Plan {
	switch {
	case p.Repeats != 0:
	case p.Folds > 0:
		p.Repeats = 1
	default:
		p.Repeats = defaultRepeats
	}
	return p
}

// Splits returns the number of fits that the plan takes.
func (p Plan) Splits() int { return p.filled().Repeats * max(p.Folds, 1) }

// Validate reports a number out of range, or a plan at odds with itself, as an *Error with CodeOption.
func (p Plan) Validate() error {
	switch {
	case p.Repeats < 0 || p.Repeats > MaxSplits:
		return optionError("repeats", "must be from 1 to %d, not %d", MaxSplits, p.Repeats)
	case p.Folds < 0 || p.Folds == 1 || p.Folds > MaxSplits:
		return optionError("folds", "must be from 2 to %d, not %d", MaxSplits, p.Folds)
	case p.Splits() > MaxSplits:
		return optionError("repeats", "times folds must be at most %d, not %d", MaxSplits, p.Splits())
	case p.Clustered && p.Folds > 0:
		return optionError("folds", "cannot be combined with clustered, which always tests on the smaller cluster")
	}
	return nil
}

// ValidateFor reports what Evaluate would refuse at once, in the plan, the options or the data.
func (p Plan) ValidateFor(d *dataset.Dataset, c Config) error {
	if err := p.Validate(); err != nil {
		return err
	}
	if err := checkInput(d, c); err != nil {
		return err
	}
	switch n := len(labelledPositions(d)); {
	case p.Folds > n:
		return optionError("folds", "must be at most %d, the number of labelled records, not %d", n, p.Folds)
	case p.Folds == 0 && !p.Clustered && c.Split.Test == 0:
		return optionError("split", "needs a test share for an evaluation, as in 60,20,20; or use folds")
	}
	return nil
}

func labelledPositions(d *dataset.Dataset) []int {
	var positions []int
	for i, r := range d.Records {
		if r.Class != "" {
			positions = append(positions, i)
		}
	}
	return positions
}

// SplitResult is the outcome of one split. It survives a trip through JSON, so
// that splits can be fitted by different processes and combined later.
type SplitResult struct {
	// Index counts the plan's splits from 0, and Fold those of one seed.
	Index int   `json:"index"`
	Seed  int64 `json:"seed"`
	Fold  int   `json:"fold"`
	// TrainRecords, ValidationRecords and TestRecords are the sizes of the parts.
	TrainRecords      int `json:"train_records"`
	ValidationRecords int `json:"validation_records"`
	TestRecords       int `json:"test_records"`
	// Step, Lambda, K, Choices, Warnings and Stopped are the Model's; Patterns and Groups count its own.
	Step     int      `json:"step"`
	Lambda   float64  `json:"lambda"`
	K        int      `json:"k"`
	Patterns int      `json:"patterns"`
	Groups   int      `json:"groups"`
	Choices  []string `json:"choices,omitempty"`
	Warnings []string `json:"warnings,omitempty"`
	Stopped  *Stop    `json:"stopped,omitempty"`
	Scores
	// Selected is what Combine needs to compare the splits' patterns. It drops it from Evaluation.Runs.
	Selected []Selection `json:"selected,omitempty"`
}

// EvaluateSplit fits and tests the plan's split number index, counted from 0.
// Limits and cancellation act as in Fit.
func EvaluateSplit(ctx context.Context, d *dataset.Dataset, c Config, plan Plan, index int, opts ...FitOption) (SplitResult, error) {
	if err := plan.ValidateFor(d, c); err != nil {
		return SplitResult{}, err
	}
	if index < 0 || index >= plan.Splits() {
		return SplitResult{}, fmt.Errorf("igml: no split %d in a plan of %d", index, plan.Splits())
	}
	folds := max(plan.Folds, 1)
	c.Seed += int64(index / folds)
	split, err := plan.split(d, c, index%folds)
	if err != nil {
		return SplitResult{}, err
	}
	h := newHooks(opts)
	h.split, h.splits = index, plan.Splits()
	m, err := fitSplit(ctx, d, c, split, h)
	if err != nil {
		return SplitResult{}, err
	}
	return SplitResult{
		Index: index, Seed: c.Seed, Fold: index % folds,
		TrainRecords: len(split.Train), ValidationRecords: len(split.Validation), TestRecords: len(split.Test),
		Step: m.Step, Lambda: m.Lambda, K: m.K, Patterns: len(m.Patterns), Groups: len(m.Groups()),
		Choices: m.Choices, Warnings: m.Warnings, Stopped: m.Stopped, Scores: m.Scores, Selected: selections(m.Groups()),
	}, nil
}

func (p Plan) split(d *dataset.Dataset, c Config, fold int) (dataset.Split, error) {
	if p.Clustered {
		return clusteredSplit(d, c)
	}
	if p.Folds > 0 {
		return d.Fold(fold, p.Folds, c.Split, c.Seed), nil
	}
	split := d.Split(c.Split, c.Seed)
	if len(split.Test) == 0 {
		return split, optionError("split", "leaves no record to test on: give the test part a larger share")
	}
	return split, nil
}

// Evaluate runs the plan's splits one after another, and combines them. The
// options observe each fit in turn, and the limits of c hold for each alone.
// If ctx ends, the result holds the splits that were finished, with Stopped
// set; where there are none, the error has CodeStopped.
func Evaluate(ctx context.Context, d *dataset.Dataset, c Config, plan Plan, opts ...FitOption) (*Evaluation, error) {
	if err := plan.ValidateFor(d, c); err != nil {
		return nil, err
	}
	var runs []SplitResult
	for index := range plan.Splits() {
		run, err := EvaluateSplit(ctx, d, c, plan, index, opts...)
		if ctx.Err() != nil && (err != nil || run.Stopped != nil) {
			return interrupted(ctx, plan, runs)
		}
		if err != nil {
			return nil, err
		}
		runs = append(runs, run)
	}
	return Combine(plan, runs), nil
}

func interrupted(ctx context.Context, plan Plan, runs []SplitResult) (*Evaluation, error) {
	message := fmt.Sprintf("the evaluation was stopped after %d of %d splits", len(runs), plan.Splits())
	if len(runs) == 0 {
		return nil, &Error{Code: CodeStopped, Message: message, cause: context.Cause(ctx)}
	}
	e := Combine(plan, runs)
	e.Stopped = &Stop{Reason: StopCanceled, Message: message}
	if errors.Is(ctx.Err(), context.DeadlineExceeded) {
		e.Stopped.Reason = StopTime
	}
	return e, nil
}
