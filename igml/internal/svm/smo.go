package svm

import (
	"context"
	"math"
)

const (
	// tolerance is the violation of the optimality conditions at which training stops.
	tolerance = 1e-2
	// mostSweeps bounds the iterations, as a multiple of the number of references.
	mostSweeps = 50
	// flat stands in for the curvature between two equal records.
	flat = 1e-9
)

// smo trains one class against the rest by sequential minimal optimization,
// picking each pair by its second-order gain. An iteration reads two kernel rows.
//
// With y = ±1 for the classes, it maximizes Σ yᵢβᵢ − βᵀKβ/2 subject to Σ βᵢ = 0,
// where each βᵢ lies between 0 and yᵢ times its cost.
type smo struct {
	// share is y times the record's part of the cost.
	share []float64
	beta  []float64
	// residual is y − Kβ, the gradient.
	residual   []float64
	low, high  []float64
	row        func(i int, out []float64)
	rowI, rowJ []float64
}

func newSMO(p Problem, class int, row func(int, []float64)) *smo {
	n := len(p.Class)
	vector := func() []float64 { return make([]float64, n) }
	s := &smo{share: vector(), beta: vector(), residual: vector(), low: vector(), high: vector(), row: row, rowI: vector(), rowJ: vector()}
	sizes := make([]int, p.Classes)
	for _, c := range p.Class {
		sizes[c]++
	}
	for i, c := range p.Class {
		s.residual[i] = -1
		if c == class {
			s.residual[i] = 1
		}
		s.share[i] = s.residual[i]
		if p.Balanced {
			s.share[i] *= float64(n) / float64(p.Classes*sizes[c])
		}
	}
	return s
}

// solve continues from the last solution, whose cost must not be greater, and returns the bias.
func (s *smo) solve(ctx context.Context, cost float64) (float64, error) {
	for i, share := range s.share {
		s.low[i], s.high[i] = min(0, cost*share), max(0, cost*share)
	}
	for iteration := 0; ; iteration++ {
		if ctx.Err() != nil {
			return 0, context.Cause(ctx)
		}
		i, up, down := s.extremes()
		switch {
		case math.IsInf(up, 0): // The class has no members,
			return down, nil
		case math.IsInf(down, 0): // or all.
			return up, nil
		case up-down < tolerance || iteration > mostSweeps*len(s.beta):
			return (up + down) / 2, nil
		}
		s.row(i, s.rowI)
		s.step(i, s.partner(up))
	}
}

// extremes returns the greatest residual among the β that can rise, with its
// index, and the least among those that can fall.
func (s *smo) extremes() (i int, up, down float64) {
	up, down = math.Inf(-1), math.Inf(1)
	for t, r := range s.residual {
		if r > up && s.beta[t] < s.high[t] {
			i, up = t, r
		}
		if r < down && s.beta[t] > s.low[t] {
			down = r
		}
	}
	return i, up, down
}

// partner returns the β whose fall gains most beside the rise of the one in rowI.
func (s *smo) partner(up float64) int {
	j, best := 0, 0.0
	for t, r := range s.residual {
		slope, curvature := up-r, 2-2*s.rowI[t]+flat
		if slope*math.Abs(slope) > best*curvature && s.beta[t] > s.low[t] {
			j, best = t, slope*slope/curvature
		}
	}
	return j
}

// step moves βᵢ up and βⱼ down by the best amount that their bounds allow.
func (s *smo) step(i, j int) {
	s.row(j, s.rowJ)
	rise, fall := s.high[i]-s.beta[i], s.beta[j]-s.low[j]
	move := min((s.residual[i]-s.residual[j])/(2-2*s.rowI[j]+flat), rise, fall)
	s.beta[i], s.beta[j] = s.beta[i]+move, s.beta[j]-move
	if move == rise {
		s.beta[i] = s.high[i]
	}
	if move == fall {
		s.beta[j] = s.low[j]
	}
	rowI, rowJ := s.rowI[:len(s.residual)], s.rowJ[:len(s.residual)]
	for t := range s.residual {
		s.residual[t] -= move * (rowI[t] - rowJ[t])
	}
}
