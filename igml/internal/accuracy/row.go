package main

import (
	"fmt"
	"slices"

	"graphmetric/igml"
)

const missing = "not measured"

// row is all that was measured of one experiment on one source.
type row struct {
	*igml.Evaluation
	measurements []measurement
}

func newRow(measurements []measurement) row {
	var results []igml.SplitResult
	for _, m := range measurements {
		if m.Failure == "" {
			results = append(results, m.Result)
		}
	}
	return row{igml.Combine(igml.Plan{}, results), measurements}
}

// cell writes a score over the row's splits.
func (r row) cell(s igml.ScoreSummary) string {
	switch {
	case len(r.measurements) == 0:
		return missing
	case r.Tested == 0:
		return "no result"
	case r.Tested == 1:
		return fmt.Sprintf("%.3f", s.MicroF1.Mean)
	}
	return fmt.Sprintf("%.3f ± %.3f", s.MicroF1.Mean, s.MicroF1.Std)
}

// against writes how far a score is from the paper's.
func (r row) against(s igml.ScoreSummary, paper float64) string {
	if r.Tested == 0 {
		return ""
	}
	return fmt.Sprintf("%+.3f", s.MicroF1.Mean-paper)
}

// parts returns the row as scored by the weights alone, and by the full metric.
// A fit that stopped before it had a full metric is only in the first.
func (r row) parts() (diagonal, full row) {
	weights, matrices := slices.Clone(r.measurements), slices.Clone(r.measurements)
	for i, m := range r.measurements {
		if m.Result.Diagonal == nil {
			matrices[i].Result.Test = nil
		} else {
			weights[i].Result.Test = m.Result.Diagonal
		}
	}
	return newRow(weights), newRow(matrices)
}

func (r row) seeds() string {
	if n := len(r.measurements); n != 1 {
		return unlessEmpty(r, fmt.Sprintf("1–%d", n))
	}
	return "1"
}

func (r row) time() string { return unlessEmpty(r, seconds(meanSeconds(r.measurements))) }

// groups writes the mean number of groups with a weight.
func (r row) groups() string {
	var sum float64
	for _, run := range r.Runs {
		sum += float64(run.Groups) / float64(len(r.Runs))
	}
	return unlessEmpty(r, fmt.Sprintf("%.0f", sum))
}

func unlessEmpty(r row, s string) string {
	if len(r.measurements) == 0 {
		return ""
	}
	return s
}

// troubles describes the splits that failed or met a limit, or is empty.
func (r row) troubles() string {
	var n int
	var first string
	for _, m := range slices.Backward(r.measurements) {
		if stop := m.Result.Stopped; stop != nil {
			n, first = n+1, stop.Message
		} else if m.Failure != "" {
			n, first = n+1, m.Failure
		}
	}
	if n == 0 {
		return ""
	}
	return fmt.Sprintf("%d of %d splits ended early. The first: %s", n, len(r.measurements), first)
}

func (m measurement) outcome() string {
	r := newRow([]measurement{m})
	if trouble := r.troubles(); trouble != "" {
		return r.cell(r.Test) + " (" + trouble + ")"
	}
	return r.cell(r.Test)
}

func meanSeconds(list []measurement) float64 {
	var mean float64
	for _, m := range list {
		mean += m.Seconds / float64(len(list))
	}
	return mean
}

func seconds(s float64) string {
	if s < 10 {
		return fmt.Sprintf("%.1f s", s)
	}
	return fmt.Sprintf("%.0f s", s)
}
