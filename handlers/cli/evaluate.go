package cli

import (
	"context"
	"errors"
	"fmt"
	"strconv"

	"graphmetric/igml"
	"graphmetric/igml/dataset"
)

type evaluateCommand struct {
	Repeats   *int `placeholder:"10" help:"How many random splits to test on; with --folds, how many cross-validations (by default 1)."`
	Folds     int  `placeholder:"N" help:"Cross-validate with this many stratified folds."`
	Clustered bool `help:"Test on a cluster of records whose labels differ from the rest."`
	JSON      bool `name:"json" help:"Write JSON, with every split's scores."`
	Top       int  `default:"10" help:"How many patterns to print."`
	training
}

func (c *evaluateCommand) plan() (igml.Plan, error) {
	plan := igml.Plan{Folds: c.Folds, Clustered: c.Clustered}
	if c.Repeats != nil {
		if plan.Repeats = *c.Repeats; plan.Repeats == 0 {
			return plan, usageError{errors.New("--repeats must be at least 1")}
		}
	}
	return plan, plan.Validate()
}

func (c *evaluateCommand) Run(ctx context.Context, con console) error {
	plan, err := c.plan()
	if err != nil {
		return err
	}
	opts, config, err := c.settings()
	if err != nil {
		return err
	}
	d, err := c.load(ctx, con, opts)
	if err != nil {
		return err
	}

	defer limitMemory(config)()
	observer, endProgress := watch(con, c.Quiet)
	e, err := igml.Evaluate(ctx, d, config, plan, observer)
	endProgress()
	if err != nil {
		return err
	}
	con.warn(e.Warnings)
	if c.JSON {
		err = writeJSON(con.out, e)
	} else {
		err = evaluationTable(e, d.Names, c.Top).write(con.out)
	}
	if err == nil && e.Stopped != nil {
		return stoppedError(e.Stopped.Message)
	}
	return err
}

func evaluationTable(e *igml.Evaluation, names dataset.Names, top int) table {
	var t table
	t.add(fmt.Sprintf("Mean ± standard deviation over %d of %d splits.", e.Tested, e.Splits()))
	if e.Tested > 0 {
		t.add()
		t.add(scoreHeader...)
		add := func(name string, s *igml.ScoreSummary) {
			if s != nil {
				t.add(name, spread(s.MicroF1), spread(s.MacroF1), spread(s.BalancedAccuracy), spread(s.ROCAUC))
			}
		}
		add("Test", &e.Test)
		add(diagonalRow, e.Diagonal)
		add(kernelRow, &e.Baselines.Kernel)
		add(sizeRow, &e.Baselines.Size)
		add(majorityRow, &e.Baselines.Majority)
	}
	if top > 0 && len(e.Patterns) > 0 {
		t.add()
		t.add("selected in", "mean weight", "pattern")
		for _, p := range e.Patterns[:min(top, len(e.Patterns))] {
			t.add(strconv.Itoa(p.Selected)+" of "+strconv.Itoa(len(e.Runs)), weight(p.Pattern.Weight), patternText(p.Pattern, names))
		}
	}
	return t
}

func spread(s igml.Spread) string { return decimal(s.Mean) + " ± " + decimal(s.Std) }
