// Package svm classifies by a support vector machine whose kernel is
// exp(−γ·d), where d is a learned distance. Since d is a squared Euclidean
// distance, that kernel is positive definite.
package svm

import (
	"math"
	"slices"
)

// Machine scores class c of a record as Bias[c] + Σ Coefficients[i][c]·exp(−Gamma·dᵢ),
// where dᵢ is its distance to reference i. The highest score wins.
type Machine struct {
	Gamma float64 `json:"gamma"`
	// Cost is the penalty C on training errors that it was trained with.
	Cost float64   `json:"cost"`
	Bias []float64 `json:"bias"`
	// Coefficients has a row for each reference: one entry a class, or none where all would be 0.
	Coefficients [][]float64 `json:"coefficients"`
}

// Support returns each class's share, the softmax of twice the scores, given
// the distance to each reference. The shares are not calibrated probabilities.
func (m *Machine) Support(distances []float64) []float64 {
	return m.support(func(i int) float64 { return math.Exp(-m.Gamma * distances[i]) })
}

func (m *Machine) support(kernel func(reference int) float64) []float64 {
	shares := slices.Clone(m.Bias)
	for i, row := range m.Coefficients {
		if len(row) == 0 {
			continue
		}
		k := kernel(i)
		for c, a := range row {
			shares[c] += a * k
		}
	}
	top := slices.Max(shares)
	var sum float64
	for c, score := range shares {
		shares[c] = math.Exp(2 * (score - top))
		sum += shares[c]
	}
	for c := range shares {
		// Rounding makes equal records tie, in whatever order their distances were summed.
		shares[c] = math.Round(shares[c]/sum*1e12) / 1e12
	}
	return shares
}

// Rows makes a function for one goroutine, which returns the distances from
// record i to all references. They need last only until its next call.
type Rows func() func(i int) []float64

// Problem is the references that a machine is trained on.
type Problem struct {
	// Class holds each reference's class, an index below Classes.
	Class   []int
	Classes int
	// Distances gives those among the references.
	Distances Rows
	// Balanced gives every class the same total cost, however few its members.
	Balanced bool
	// CacheBytes bounds the kernel rows that are kept. It changes the time, never the result.
	CacheBytes int64
	Threads    int
}
