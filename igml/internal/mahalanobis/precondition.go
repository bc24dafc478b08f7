package mahalanobis

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// preconditioner returns an approximate inverse of the Hessian in the factor L,
// which it rotates to suit. With S the gradient in M, C the spread of the n
// active pairs, and Δ taken as independent of LᵀΔ, the Hessian maps V to
//
//	2·S·V + 8n·C·V·(LᵀCL).
//
// The rotation makes LᵀCL diagonal, and of S and C only the diagonals in the
// eigenvectors of C are kept. Those are computed again where renew is set.
func (s *solver) preconditioner(at *iterate, c curvature, factor *mat.Dense, renew bool) (func(*mat.Dense) *mat.Dense, error) {
	// A ridge on C stands for the curvature of the penalty.
	n := max(c.count, 1)
	size := dot(factor, factor)
	variance := max(mat.Trace(s.project(c.spread, factor)), 1/n)
	addToDiagonal(c.spread, s.lambda*s.eta*size/(4*n*variance))

	scales, rotation, err := eigen(s.project(c.spread, factor))
	if err != nil {
		return nil, err
	}
	factor.Copy(s.multiply(factor, rotation))
	if renew || s.basis == nil {
		if _, s.basis, err = eigen(c.spread); err != nil {
			return nil, err
		}
	}
	slopes, spreads := s.diagonalIn(s.basis, at.gradient), s.diagonalIn(s.basis, c.spread)
	floor := 1e-14 * scales[len(scales)-1]
	hessian := mat.NewDense(s.groups, len(scales), nil)
	hessian.Apply(func(i, k int, _ float64) float64 {
		return 2*math.Abs(slopes[i]) + 8*n*math.Abs(spreads[i])*max(scales[k], floor)
	}, hessian)
	basis, transposed := s.basis, mat.DenseCopyOf(s.basis.T())
	return func(v *mat.Dense) *mat.Dense {
		rotated := s.multiply(transposed, v)
		floats.Div(cells(rotated), cells(hessian))
		return s.multiply(basis, rotated)
	}, nil
}

// diagonalIn returns the diagonal of basisᵀ·a·basis.
func (s *solver) diagonalIn(basis, a *mat.Dense) []float64 {
	product := s.multiply(a, basis)
	floats.Mul(cells(product), cells(basis))
	diagonal := make([]float64, s.groups)
	for i := range s.groups {
		floats.Add(diagonal, product.RawRowView(i))
	}
	return diagonal
}
