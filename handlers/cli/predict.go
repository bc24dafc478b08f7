package cli

import (
	"context"
	"fmt"
	"io"
	"os"

	"graphmetric/handlers/export"
	"graphmetric/igml"
	"graphmetric/igml/dataset"
	"graphmetric/igml/format"
)

// application is what predict and transform share: a model file, records, and where to write.
type application struct {
	Model  string `arg:"" help:"The model file."`
	Output string `short:"o" default:"-" placeholder:"FILE" help:"The file to write, in place of standard output."`
	input

	model   *igml.Model
	data    *dataset.Dataset
	skipped []format.Skip
	to      output
}

func (a *application) load(ctx context.Context, con console) error {
	opts, err := a.options()
	if err != nil {
		return err
	}
	if a.to, err = newOutput(a.Output, append([]string{a.Model}, a.Files...)...); err != nil {
		return err
	}
	if a.model, err = readModel(a.Model); err != nil {
		return err
	}
	d, report, err := a.read(ctx, con, opts.ForPrediction(a.model.Kind, a.model.Reading))
	if err != nil {
		return err
	}
	con.warnOf(report)
	a.data, a.skipped = d, report.Skipped
	return nil
}

func readModel(path string) (*igml.Model, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	m, err := igml.ReadModel(file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return m, nil
}

type predictCommand struct {
	JSON bool `name:"json" help:"Write JSON, with each neighbour's class and distance."`
	application
}

func (c *predictCommand) Run(ctx context.Context, con console) error {
	if err := c.load(ctx, con); err != nil {
		return err
	}
	predictions, err := c.model.Predict(ctx, c.data)
	if err != nil {
		return err
	}
	outcomes := export.Outcomes(c.data, c.skipped, predictions)
	noteOutcomes(con, outcomes)
	return c.to.write(con, func(w io.Writer) error {
		if c.JSON {
			return writeJSON(w, map[string][]export.Outcome{"predictions": outcomes})
		}
		return export.Predictions(w, c.model, outcomes)
	})
}

func noteOutcomes(con console, outcomes []export.Outcome) {
	labelled, right, warned := 0, 0, 0
	for _, o := range outcomes {
		if o.Class != "" {
			labelled++
		}
		if o.Class != "" && o.Class == o.Predicted {
			right++
		}
		if o.Warning != "" {
			warned++
		}
	}
	if warned > 0 {
		con.notef("warning: unlike the training data: %s of %s records, whose rows say how", count(warned), count(len(outcomes)))
	}
	if labelled > 0 {
		con.notef("The prediction is the file's own class for %s of %s records (%s).", count(right), count(labelled), percent(right, labelled))
	}
}

type transformCommand struct{ application }

func (c *transformCommand) Run(ctx context.Context, con console) error {
	if err := c.load(ctx, con); err != nil {
		return err
	}
	features, err := c.model.Features(ctx, c.data)
	if err != nil {
		return err
	}
	return c.to.write(con, func(w io.Writer) error { return export.Vectors(w, c.data, c.skipped, features) })
}
