package cli

import (
	"fmt"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"graphmetric/igml"
)

// lineInterval is the least time between two lines of progress in a log.
const lineInterval = 5 * time.Second

// progress shows how far a fit is: as a bar on a terminal, and otherwise as occasional lines.
type progress struct {
	con      console
	quiet    bool
	bar      *progressbar.ProgressBar
	lastLine time.Time
}

func newProgress(con console, quiet bool) *progress {
	p := &progress{con: con, quiet: quiet}
	if file, ok := con.err.(*os.File); ok && !quiet && term.IsTerminal(int(file.Fd())) {
		p.bar = progressbar.NewOptions(100,
			progressbar.OptionSetWriter(file), progressbar.OptionSetWidth(20), progressbar.OptionSetPredictTime(false),
			progressbar.OptionSetElapsedTime(true), progressbar.OptionShowDescriptionAtLineEnd(),
			progressbar.OptionThrottle(50*time.Millisecond), progressbar.OptionClearOnFinish())
	}
	return p
}

func (p *progress) show(report igml.Progress) {
	text := describe(report)
	switch {
	case p.bar != nil:
		// The bar stays short of 100, where it would finish: scoring or another path may follow.
		p.bar.Describe(text)
		done := (100*report.Split + 100*report.Step/max(report.Steps, 1)) / max(report.Splits, 1)
		_ = p.bar.Set(min(done, 99)) // a broken terminal must not end the fit
	case !p.quiet && report.Latest != nil && (time.Since(p.lastLine) >= lineInterval || report.Step == report.Steps):
		p.lastLine = time.Now()
		p.con.notef("%s (%s)", text, report.Elapsed.Round(100*time.Millisecond))
	}
}

func (p *progress) end() {
	if p.bar != nil {
		_ = p.bar.Finish() // as in show
	}
}

func describe(report igml.Progress) string {
	text := map[igml.Phase]string{
		igml.PhaseNeighbors: "finding neighbours",
		igml.PhasePath:      fmt.Sprintf("%d/%d steps", report.Step, report.Steps),
		igml.PhaseFull:      "learning the full metric",
		igml.PhaseScoring:   "scoring",
	}[report.Phase]
	if report.Latest != nil {
		text += ", " + count(report.Latest.Patterns) + " patterns"
	}
	if report.Splits > 0 {
		text = fmt.Sprintf("split %d/%d: %s", report.Split+1, report.Splits, text)
	}
	if report.Trial != "" {
		text += ", trying " + report.Trial
	}
	return text
}
