package solve

import (
	"context"

	"gonum.org/v1/gonum/floats"
)

// maxSteps guards against a loop that rounding keeps alive. The caller measures the gap for itself.
const maxSteps = 500

// Gap returns one column's part of the duality gap: that of so many patterns
// with the total weight u and the given score C_k·α. When α is the dual point of
// the weights, the gap is the sum of these over all columns, and no part is negative.
func Gap(u, members, score, lambda, eta float64) float64 {
	over := max(0, score-lambda)
	slope := lambda * eta / members // of the penalty's derivative
	miss := over - slope*u
	return miss*miss/(2*slope) + u*max(0, lambda-score)
}

// Solve takes Newton steps at λ until the duality gap over the variables is at
// most gap, or no step gains anything.
func (s *Solver) Solve(ctx context.Context, lambda, gap float64) error {
	s.lambda = lambda
	u, gu := make([]float64, len(s.vars)), make([]float64, len(s.vars))
	for range maxSteps {
		for k, v := range s.vars {
			u[k] = v.u
		}
		s.gram.apply(gu, u)
		var left float64
		for k, v := range s.vars {
			if v.members > 0 {
				left += Gap(v.u, v.members, 2*(s.gram.linear[k]-gu[k]), lambda, s.eta)
			}
		}
		if left <= gap {
			return nil
		}
		target, err := s.piece.minimize(ctx)
		if err != nil {
			return err
		}
		if !s.step(target, gu) {
			return nil
		}
	}
	return nil
}

// ridge is half the second derivative of a variable's penalty.
func (s *Solver) ridge(k int) float64 { return s.lambda * s.eta / (2 * s.vars[k].members) }

// step moves the weights toward target, given Gu, and reports whether another step could gain more.
func (s *Solver) step(target, gu []float64) bool {
	clear(s.change)
	var slope float64 // half the objective's derivative toward target
	direction := make([]float64, len(s.vars))
	for k, v := range s.vars {
		if direction[k] = target[k] - v.u; direction[k] != 0 {
			s.design.columns[k].addTo(s.change, -direction[k])
			slope += direction[k] * (gu[k] + s.ridge(k)*v.u - s.gram.linear[k] + s.lambda/2)
		}
	}
	s.crossing = s.crossing[:0]
	for at, slack := range s.slack {
		if (slack+s.change[at] > 0) != s.active[at] {
			s.crossing = append(s.crossing, int32(at))
		}
	}
	length := 1.0
	if slope < 0 {
		length = s.search(slope, s.curvature(direction))
	}
	for k := range s.vars {
		if v := &s.vars[k]; length == 1 {
			v.u = target[k]
		} else {
			v.u += length * direction[k]
		}
	}
	floats.AddScaled(s.slack, length, s.change)
	s.refreshActive()
	return slope < 0 && len(s.crossing) > 0
}

// curvature returns half the second derivative of the current piece along a direction.
func (s *Solver) curvature(direction []float64) float64 {
	gd := make([]float64, len(direction))
	s.gram.apply(gd, direction)
	sum := floats.Dot(gd, direction)
	for k, d := range direction {
		if d != 0 {
			sum += s.ridge(k) * d * d
		}
	}
	return sum
}

// search returns the length of the step, at most 1. Along the line the objective
// is the current piece, corrected by the terms that cross zero on the way.
func (s *Solver) search(slope, curvature float64) float64 {
	derivative := func(length float64) float64 {
		sum := slope + length*curvature
		for _, at := range s.crossing {
			slack, pull := s.slack[at]+length*s.change[at], s.loss.Terms[at].Count*s.change[at]
			if slack > 0 && !s.active[at] {
				sum += pull * slack
			} else if slack < 0 && s.active[at] {
				sum -= pull * slack
			}
		}
		return sum
	}
	// A whole step leaves exact zeros, so it is taken unless it clearly overshoots.
	if derivative(1) <= -slope/10 {
		return 1
	}
	low, high := 0.0, 1.0
	for high-low > high/64 {
		if middle := (low + high) / 2; derivative(middle) < 0 {
			low = middle
		} else {
			high = middle
		}
	}
	return (low + high) / 2
}
