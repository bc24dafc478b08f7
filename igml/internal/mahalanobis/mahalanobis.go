// Package mahalanobis learns a full metric on the patterns that the diagonal
// one selected. It minimizes, over positive semidefinite M,
//
//	loss(ΔᵀMΔ for each pair's difference Δ) + λ(tr M + η/2·‖M‖²).
//
// The trace keeps the rank of M low, so the solver works on a factor, M = LLᵀ,
// and needs no projection. Each round computes the duality gap by one
// eigendecomposition, which also shows what columns L lacks, and then improves
// L by preconditioned L-BFGS.
package mahalanobis

import (
	"context"
	"fmt"
	"math"
	"runtime/debug"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"graphmetric/igml/internal/feature"
	"graphmetric/igml/internal/loss"
)

// Problem is one step of a path, with equal columns merged into groups.
type Problem struct {
	Loss *loss.Loss
	// Columns, Sizes and Weights give each group's training column, its number
	// of members, and the weight of each member in the diagonal metric.
	Columns []feature.Column
	Sizes   []int
	Weights []float64
	// Tolerance is the relative duality gap at which to stop.
	Lambda, Eta, Tolerance float64
	// Threads is 0 for all cores. It does not affect the result.
	Threads int
	// MaxMemory bounds the bytes of the solver's matrices; 0 is no limit.
	MaxMemory int64
}

// Result is the learned metric with its certificate.
type Result struct {
	// RelativeGap is above the tolerance only where rounding errors stop all progress.
	Objective, RelativeGap float64
	// Transform is √Λ·Vᵀ, largest eigenvalue first. It has a column for each
	// group, holding the entry that each of its members gets.
	Transform [][]float64
}

// Solve returns the optimal metric, or the context's cause, or feature.ErrMemory.
func Solve(ctx context.Context, p Problem) (Result, error) {
	if len(p.Sizes) != len(p.Columns) || len(p.Weights) != len(p.Columns) || !(p.Lambda > 0 && p.Eta > 0) {
		return Result{}, fmt.Errorf("the full metric needs a size and a weight for each column, and positive λ and η (%g, %g)", p.Lambda, p.Eta)
	}
	// An eigendecomposition cannot be interrupted, so a cancelled solver is
	// left to finish the one that it is in.
	var result Result
	var err error
	ended := make(chan string, 1)
	go func() {
		defer close(ended)
		defer func() {
			if r := recover(); r != nil {
				ended <- fmt.Sprintf("%v\n%s", r, debug.Stack())
			}
		}()
		result, err = solve(ctx, p)
	}()
	select {
	case <-ctx.Done():
		return Result{}, context.Cause(ctx)
	case report, panicked := <-ended:
		if panicked {
			panic(report)
		}
		return result, err
	}
}

// solver holds what all rounds share.
type solver struct {
	operator
	lambda, eta float64
	maxMemory   int64
	// basis is that in which the preconditioner is diagonal.
	basis *mat.Dense
}

// patience is how many rounds may pass without progress.
const patience = 12

func solve(ctx context.Context, p Problem) (Result, error) {
	s := &solver{operator: operator{reduce(p), p.Threads}, lambda: p.Lambda, eta: p.Eta, maxMemory: p.MaxMemory}
	if len(s.Terms) == 0 {
		return Result{Objective: s.constant, Transform: [][]float64{}}, nil
	}
	if err := s.afford(0); err != nil {
		return Result{}, err
	}
	at, err := s.startAt(p.Weights)
	lowest, bound, idle := math.Inf(1), 0.0, 0
	for round := 0; err == nil && ctx.Err() == nil; round++ {
		if idle++; at.dual > bound || at.primal < lowest*(1-1e-14) {
			idle = 0
		}
		lowest, bound = min(lowest, at.primal), max(bound, at.dual)
		if gap := relativeGap(at.primal, bound); gap <= p.Tolerance || idle == patience {
			return s.finish(at, bound, max(gap, p.Tolerance), p.Sizes)
		}
		at, err = s.round(ctx, at, round, p.Tolerance)
	}
	if err != nil {
		return Result{}, err
	}
	return Result{}, context.Cause(ctx)
}

func relativeGap(primal, dual float64) float64 {
	if primal <= dual {
		return 0
	}
	return (primal - dual) / primal
}

// afford checks the memory for a factor of the given rank.
func (s *solver) afford(rank int) error {
	h, n := int64(s.groups), int64(s.N)
	need := 8 * (8*h*h + 2*n*width + int64(rank)*(2*n+(3*memory+8)*h))
	if s.maxMemory > 0 && need > s.maxMemory {
		return fmt.Errorf("the full metric on %d groups of patterns needs %d MiB: %w", s.groups, need>>20, feature.ErrMemory)
	}
	return nil
}

// round adapts the rank, descends, and certifies the new factor. Early rounds
// are short, since the rank and the active terms still change.
func (s *solver) round(ctx context.Context, at *iterate, number int, tolerance float64) (*iterate, error) {
	curvature := s.curvature(at)
	var columns [][]float64
	var err error
	if number == 0 {
		columns = at.alongDual()
	} else if columns, err = s.adaptRank(at, curvature); err != nil {
		return nil, err
	}
	if err := s.afford(len(columns)); err != nil {
		return nil, err
	}
	if len(columns) == 0 {
		return s.certify(mat.NewDense(s.groups, 1, nil))
	}
	factor := fromColumns(columns)
	renew := number&(number-1) == 0 // rounds 0, 1, 2, 4, 8, …
	precondition, err := s.preconditioner(at, curvature, factor, renew)
	if err != nil {
		return nil, err
	}
	// The gap falls about as the squared gradient does.
	reduction := 0.05 * tolerance / relativeGap(at.primal, at.dual)
	s.newDescent(factor, precondition).run(ctx, min(12*(number+1), 300), reduction)
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}
	return s.certify(factor)
}

// finish writes the factor as √Λ·Vᵀ. It leaves out the eigenvalues that the
// dual solution lacks, where the gap allows: they are on their way to 0.
func (s *solver) finish(at *iterate, bound, tolerance float64, sizes []int) (Result, error) {
	rows, err := s.principalColumns(at.factor)
	if err != nil {
		return Result{}, err
	}
	objective := at.primal
	if rank := len(at.wanted); rank < len(rows) {
		factor := mat.NewDense(s.groups, 1, nil)
		if rank > 0 {
			factor = fromColumns(rows[:rank])
		}
		if value, _ := s.objective(factor); relativeGap(value, bound) <= tolerance {
			rows, objective = rows[:rank], value
		}
	}
	for _, row := range rows {
		for group := range row {
			row[group] /= math.Sqrt(float64(sizes[group]))
		}
		if -slices.Min(row) > slices.Max(row) { // an eigenvector's sign is arbitrary
			floats.Scale(-1, row)
		}
	}
	return Result{Objective: objective, RelativeGap: relativeGap(objective, bound), Transform: rows}, nil
}
