package svm

import (
	"context"
	"math"
)

const (
	// tolerance is the violation of the optimality conditions, in margins, at which training stops.
	tolerance = 0.05
	// mostSweeps bounds the iterations, as a multiple of the number of references.
	mostSweeps = 20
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
	cost  float64
	beta  []float64
	// residual is y − Kβ, the gradient.
	residual []float64
	// top and bottom are +Inf where β is at its upper or its lower bound, and
	// else 0. Adding them spares the scans a branch that cannot be predicted.
	top, bottom []float64
	row         func(i int) []float32
}

func newSMO(p Problem, class int, row func(int) []float32) *smo {
	n := len(p.Class)
	vector := func() []float64 { return make([]float64, n) }
	s := &smo{share: vector(), beta: vector(), residual: vector(), top: vector(), bottom: vector(), row: row}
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

func (s *smo) bounds(i int) (low, high float64) {
	return min(0, s.cost*s.share[i]), max(0, s.cost*s.share[i])
}

// set gives βᵢ a value, which it puts on a bound if it is within rounding of it.
func (s *smo) set(i int, beta float64) {
	low, high := s.bounds(i)
	s.beta[i], s.top[i], s.bottom[i] = beta, 0, 0
	switch rounding := 1e-12 * (high - low); {
	case beta >= high-rounding:
		s.beta[i], s.top[i] = high, math.Inf(1)
	case beta <= low+rounding:
		s.beta[i], s.bottom[i] = low, math.Inf(1)
	}
}

// solve continues from the last solution, whose cost must not be greater, and returns the bias.
func (s *smo) solve(ctx context.Context, cost float64) (float64, error) {
	s.cost = cost
	for i, beta := range s.beta {
		s.set(i, beta)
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
		row := s.row(i)
		s.step(i, s.partner(up, row), row)
	}
}

// extremes returns the greatest residual among the β that can rise, with its
// index, and the least among those that can fall.
func (s *smo) extremes() (i int, up, down float64) {
	up, down = math.Inf(-1), math.Inf(1)
	top, bottom := s.top[:len(s.residual)], s.bottom[:len(s.residual)]
	for t, r := range s.residual {
		if r-top[t] > up {
			i, up = t, r
		}
		if r+bottom[t] < down {
			down = r
		}
	}
	return i, up, down
}

// partner returns the β whose fall gains most beside the rise of the one with this residual and row.
func (s *smo) partner(up float64, row []float32) int {
	j, best := 0, 0.0
	row, bottom := row[:len(s.residual)], s.bottom[:len(s.residual)]
	for t, r := range s.residual {
		slope, curvature := up-r-bottom[t], 1+flat-float64(row[t])
		if slope*math.Abs(slope) > best*curvature {
			j, best = t, slope*slope/curvature
		}
	}
	return j
}

// step moves βᵢ up and βⱼ down by the best amount that their bounds allow.
func (s *smo) step(i, j int, rowI []float32) {
	_, high := s.bounds(i)
	low, _ := s.bounds(j)
	curvature := 2 * (1 + flat - float64(rowI[j]))
	move := min((s.residual[i]-s.residual[j])/curvature, high-s.beta[i], s.beta[j]-low)
	s.set(i, s.beta[i]+move)
	s.set(j, s.beta[j]-move)
	residual := s.residual
	rowI, rowJ := rowI[:len(residual)], s.row(j)[:len(residual)]
	for t := range residual {
		residual[t] -= move * float64(rowI[t]-rowJ[t])
	}
}
