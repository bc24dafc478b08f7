// Package mahalanobis learns a full metric on the patterns that the diagonal one selected.
package mahalanobis

import (
	"context"
	"errors"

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
	Threads                int
}

// Result is the learned metric with its certificate.
type Result struct {
	Objective, RelativeGap float64
	// Transform is √Λ·Vᵀ, largest eigenvalue first. It has a column for each
	// group, holding the entry that each of its members gets.
	Transform [][]float64
}

// Solve returns the optimal metric, or the context's cause.
func Solve(ctx context.Context, p Problem) (Result, error) { return Result{}, errors.ErrUnsupported }
