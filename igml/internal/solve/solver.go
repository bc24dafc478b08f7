// Package solve finds the weights of a given set of columns, by Newton's method.
package solve

import (
	"context"
	"slices"

	"graphmetric/igml/internal/feature"
	"graphmetric/igml/internal/loss"
	"graphmetric/igml/internal/parallel"
)

// Solver minimizes
//
//	Σ_t count_t·[slack_t]₊² + λ Σ_k (u_k + η·u_k²/2g_k)  over u ≥ 0,
//
// where slack = target − Au. Variable k stands for g_k patterns with the same
// column: the elastic net gives them the same weight, and u_k is their sum.
//
// The objective is piecewise quadratic. A step minimizes the piece on which it
// stands and searches the line, so it ends exactly once the set of terms with
// positive slack has settled, which from a warm start takes a handful of steps.
// A step costs one product with A and one factorization of the weighted
// variables' Gram matrix.
type Solver struct {
	loss        *loss.Loss
	eta, lambda float64
	threads     int

	vars   []variable
	design design
	gram   gram
	piece  quadratic

	// For each term.
	slack  []float64
	active []bool // as the Gram matrix has it
	change []float64

	row      []cell
	crossing []int32
}

type variable struct {
	u float64
	// members is g, or 0 for a place that is not in use.
	members float64
}

// New returns a solver with no variables.
func New(l *loss.Loss, eta float64, threads int) *Solver {
	n := len(l.Terms)
	s := &Solver{
		loss: l, eta: eta, threads: threads, design: newDesign(l),
		slack: make([]float64, n), active: make([]bool, n), change: make([]float64, n),
	}
	s.piece.Solver = s
	for at, t := range l.Terms {
		s.slack[at], s.active[at] = t.Target, t.Target > 0
	}
	return s
}

// Add makes a variable of each column, with no weight and one member, and returns their numbers.
func (s *Solver) Add(ctx context.Context, columns []feature.Column) ([]int, error) {
	added := make([]int, len(columns))
	for at, column := range columns {
		k := slices.IndexFunc(s.vars, func(v variable) bool { return v.members == 0 })
		if k < 0 {
			k, s.vars = len(s.vars), append(s.vars, variable{})
			s.design.widen(len(s.vars))
			s.gram.widen(len(s.vars))
		}
		added[at], s.vars[k] = k, variable{members: 1}
		s.design.mark(k, column)
	}
	err := parallel.For(ctx, s.threads, len(added), func(_, at int) error {
		s.design.fill(added[at], columns[at])
		return nil
	})
	if err != nil {
		return nil, err
	}
	rows := make([][]float64, len(added))
	err = parallel.For(ctx, s.threads, len(added), func(_, at int) error {
		rows[at], s.gram.linear[added[at]] = s.gramRow(added[at])
		return nil
	})
	for at, k := range added {
		s.gram.setRow(k, rows[at])
	}
	return added, err
}

func (s *Solver) gramRow(k int) (products []float64, linear float64) {
	products = make([]float64, len(s.vars))
	var row []cell
	s.design.columns[k].each(func(term int32, entry float64) {
		if !s.active[term] {
			return
		}
		t := &s.loss.Terms[term]
		linear += t.Count * entry * t.Target
		row = s.design.row(row[:0], term)
		for _, c := range row {
			products[c.variable] += t.Count * entry * c.entry
		}
	})
	return products, linear
}

// Remove frees a variable that has no weight.
func (s *Solver) Remove(k int) {
	s.vars[k] = variable{}
	s.design.erase(k)
}

// SetMembers sets the number of patterns that a variable stands for.
func (s *Solver) SetMembers(k, members int) { s.vars[k].members = float64(members) }

// Weight returns the sum of the weights of a variable's patterns.
func (s *Solver) Weight(k int) float64 { return s.vars[k].u }

// SetWeights moves to the weights that weight gives for the variables in use.
func (s *Solver) SetWeights(weight func(k int) float64) {
	for at, t := range s.loss.Terms {
		s.slack[at] = t.Target
	}
	for k := range s.vars {
		if v := &s.vars[k]; v.members > 0 {
			if v.u = weight(k); v.u > 0 {
				s.design.columns[k].addTo(s.slack, -v.u)
			}
		}
	}
	s.refreshActive()
}

// Slack returns the slack of each term. The dual point is α = 2[slack]₊.
func (s *Solver) Slack() []float64 { return s.slack }

// Loss returns the loss at the current weights, which is also ‖α‖²/4.
func (s *Solver) Loss() float64 {
	var sum float64
	for at, slack := range s.slack {
		if slack > 0 {
			sum += s.loss.Terms[at].Count * slack * slack
		}
	}
	return sum
}

// Objective returns the loss plus the penalty at λ.
func (s *Solver) Objective(lambda float64) float64 {
	var penalty float64
	for _, v := range s.vars {
		if v.u > 0 {
			penalty += v.u + s.eta*v.u*v.u/(2*v.members)
		}
	}
	return s.Loss() + lambda*penalty
}

// Bytes estimates the memory that the variables take.
func (s *Solver) Bytes() int64 {
	bytes := int64(8 * (len(s.vars)*len(s.vars) + len(s.design.present)))
	for k := range s.design.columns {
		bytes += s.design.columns[k].bytes()
	}
	return bytes
}

// refreshActive brings the Gram matrix up to date with the slacks.
func (s *Solver) refreshActive() {
	for at, slack := range s.slack {
		if (slack > 0) == s.active[at] {
			continue
		}
		s.active[at] = slack > 0
		sign := -1.0
		if slack > 0 {
			sign = 1
		}
		s.row = s.design.row(s.row[:0], int32(at))
		s.gram.addTerm(s.loss.Terms[at], s.row, sign)
	}
}
