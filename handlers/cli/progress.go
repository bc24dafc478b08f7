package cli

import (
	"fmt"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"graphmetric/igml"
)

const (
	// lineInterval is the least time between two lines of progress in a log.
	lineInterval = 5 * time.Second
	barWidth     = 20
	// barColumns is the room that the bar takes with its percentage and its clock.
	barColumns = barWidth + 22
)

// watch returns an observer that shows how far a fit is, and a function to call when it has ended.
func watch(con console, quiet bool) (observer igml.FitOption, end func()) {
	show, end := progressLines(con), func() {}
	if quiet {
		show = func(igml.Progress) {}
	} else if file, ok := con.err.(*os.File); ok && term.IsTerminal(int(file.Fd())) {
		show, end = progressBar(file)
	}
	return igml.OnProgress(show), end
}

// progressLines suits a log: a line now and then, and one at the end of each path.
func progressLines(con console) func(igml.Progress) {
	var last time.Time
	return func(report igml.Progress) {
		if report.Latest != nil && (time.Since(last) >= lineInterval || report.Step == report.Steps) {
			last = time.Now()
			con.notef("%s (%s)", describe(report), report.Elapsed.Round(100*time.Millisecond))
		}
	}
}

// progressBar draws on a terminal. It ignores failures to draw, which must not end a fit.
func progressBar(terminal *os.File) (show func(igml.Progress), end func()) {
	bar := progressbar.NewOptions(100,
		progressbar.OptionSetWriter(terminal), progressbar.OptionSetWidth(barWidth), progressbar.OptionSetPredictTime(false),
		progressbar.OptionSetElapsedTime(true), progressbar.OptionShowDescriptionAtLineEnd(), progressbar.OptionClearOnFinish())
	show = func(report igml.Progress) {
		text := []rune(printable(describe(report)))
		if columns, _, err := term.GetSize(int(terminal.Fd())); err == nil && columns > barColumns {
			text = text[:min(len(text), columns-barColumns)] // a wrapped line could not be redrawn
		}
		// The bar stays short of 100, where it would finish: scoring or another path may follow.
		_ = bar.Set(min(99, (100*report.Split+100*report.Step/max(report.Steps, 1))/max(report.Splits, 1)))
		bar.Describe(string(text))
	}

	ended := make(chan struct{})
	go func() { // keeps the clock going through a long step
		for tick := time.Tick(time.Second); ; {
			select {
			case <-tick:
				_ = bar.RenderBlank()
			case <-ended:
				return
			}
		}
	}()
	return show, func() {
		ended <- struct{}{}
		_ = bar.Finish()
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
