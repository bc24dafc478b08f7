package cli

import (
	"context"
	"os"
	"runtime/debug"

	"graphmetric/igml"
	"graphmetric/igml/dataset"
	"graphmetric/igml/format"
)

// training is what fit and evaluate share: the data and the fit options.
type training struct {
	input
	Quiet  bool     `short:"q" help:"Show no progress."`
	Config fitFlags `embed:""`
}

// settings checks all options, before any work is done.
func (t *training) settings() (format.Options, igml.Config, error) {
	opts, err := t.options()
	if err != nil {
		return opts, igml.Config{}, err
	}
	config, err := t.Config.parse()
	return opts, config, err
}

// load reads the data and tells of what was dropped.
func (t *training) load(ctx context.Context, con console, opts format.Options) (*dataset.Dataset, error) {
	d, report, err := t.read(ctx, con, opts)
	if err != nil {
		return nil, err
	}
	if !t.Quiet {
		con.notef("Read %s records (%s, %s).", count(len(d.Records)), d.Kind, report.Format)
		for _, note := range report.Notes {
			con.notef("%s", note)
		}
	}
	con.warnOf(report)
	return d, nil
}

// limitMemory has the collector work harder as the process nears max_memory,
// which the fit counts in live data. GOMEMLIMIT, where set, is left in force.
func limitMemory(config igml.Config) (restore func()) {
	if os.Getenv("GOMEMLIMIT") != "" {
		return func() {}
	}
	before := debug.SetMemoryLimit(max(config.MaxMemory, minSoftLimit))
	return func() { debug.SetMemoryLimit(before) }
}

// minSoftLimit is room for the program itself. Below it the collector would run without pause.
const minSoftLimit = 64 << 20
