package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strconv"

	"graphmetric/handlers/export"
	"graphmetric/igml"
	"graphmetric/igml/dataset"
)

type fitCommand struct {
	Output    string `short:"o" required:"" placeholder:"FILE" help:"The model file to write; - is standard output."`
	WholePath bool   `help:"Keep every step of the path in the model file, not only the one in use."`
	Patterns  string `placeholder:"FILE" help:"Also write the weighted patterns as CSV."`
	Top       int    `default:"10" help:"How many patterns to print."`
	training
}

func (c *fitCommand) Run(ctx context.Context, con console) error {
	opts, config, err := c.settings()
	if err != nil {
		return err
	}
	if c.Patterns != "" && filepath.Clean(c.Patterns) == filepath.Clean(c.Output) {
		return usageError{errors.New("--output and --patterns name the same file")}
	}
	modelFile, err := newOutput(c.Output, c.Files...)
	if err != nil {
		return err
	}
	var patternFile output
	if c.Patterns != "" {
		if patternFile, err = newOutput(c.Patterns, c.Files...); err != nil {
			return err
		}
	}
	d, err := c.load(ctx, con, opts)
	if err != nil {
		return err
	}

	defer limitMemory(config)()
	observer, endProgress := watch(con, c.Quiet)
	m, err := igml.Fit(ctx, d, config, observer)
	endProgress()
	if err != nil {
		return err
	}
	con.warn(m.Warnings)
	if err := c.write(con, m, modelFile, patternFile); err != nil {
		return err
	}
	if m.Stopped != nil {
		return stoppedError(fmt.Sprintf("%s\nThe model was written, with steps 0 to %d.", m.Stopped.Message, len(m.Path)-1))
	}
	return nil
}

func (c *fitCommand) write(con console, m *igml.Model, modelFile, patternFile output) error {
	writeModel := m.WriteJSON
	if c.WholePath {
		writeModel = m.WriteArchive
	}
	if err := modelFile.write(con, writeModel); err != nil {
		return err
	}
	if c.Patterns != "" {
		if err := patternFile.write(con, func(w io.Writer) error { return export.Patterns(w, m) }); err != nil {
			return err
		}
	}
	if c.Output == standardStream || c.Patterns == standardStream {
		return nil
	}
	return modelTable(m, c.Top).write(con.out)
}

// modelTable says whether the model works, and then what matters in it.
func modelTable(m *igml.Model, top int) table {
	var t table
	groups := m.Groups()
	classifier := fmt.Sprintf("the nearest %d vote", m.K)
	if m.SVM != nil {
		classifier = "a support vector machine classifies"
	}
	t.add(fmt.Sprintf("Step %d (of 0 to %d, lambda %.4g): %s patterns in %s groups; %s.",
		m.Step, len(m.Path)-1, m.Lambda, count(len(m.Patterns)), count(len(groups)), classifier))
	for _, choice := range m.Choices {
		t.add("Chosen: " + choice)
	}
	addScores(&t, m.Scores)
	if top > 0 && len(groups) > 0 {
		addGroups(&t, m, groups[:min(top, len(groups))])
	}
	return t
}

// The captions in a table of scores.
const (
	diagonalRow = "  without the full metric"
	kernelRow   = "  baseline: starting kernel"
	sizeRow     = "  baseline: size alone"
	majorityRow = "  baseline: majority class"
)

var scoreHeader = []string{"", "micro-F1", "macro-F1", "balanced accuracy", "ROC-AUC"}

func addScores(t *table, scores igml.Scores) {
	if scores.Validation == nil && scores.Test == nil {
		return
	}
	t.add()
	t.add(scoreHeader...)
	add := func(name string, s *igml.Score) {
		if s != nil {
			t.add(name, decimal(s.MicroF1), decimal(s.MacroF1), decimal(s.BalancedAccuracy), decimal(s.ROCAUC))
		}
	}
	add("Validation", scores.Validation)
	add("Test", scores.Test)
	add(diagonalRow, scores.Diagonal)
	if b := scores.Baselines; b != nil {
		add(kernelRow, &b.Kernel)
		add(sizeRow, &b.Size)
		add(majorityRow, &b.Majority)
	}
}

func decimal(x float64) string { return strconv.FormatFloat(x, 'f', 3, 64) }

func weight(x float64) string { return strconv.FormatFloat(x, 'g', 3, 64) }

func addGroups(t *table, m *igml.Model, groups []igml.Group) {
	header := []string{"#", "weight"}
	for _, class := range m.Classes {
		header = append(header, "in "+m.Names.Class(class))
	}
	t.add()
	t.add(append(header, "pattern")...)
	for _, g := range groups {
		row := []string{strconv.Itoa(export.Number(g.ID)), weight(g.Weight)}
		for c, size := range m.ClassSizes {
			row = append(row, percent(g.Counts[c], size))
		}
		text := patternText(g.Members[0], m.Names)
		if more := len(g.Members) - 1; more > 0 {
			text += fmt.Sprintf("  + %s equivalent", count(more))
		}
		t.add(append(row, text)...)
	}
}

func patternText(p igml.Pattern, names dataset.Names) string {
	return cmp.Or(p.SMARTS, export.PatternText(p, names))
}
