package mahalanobis

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// cells returns the entries of a matrix that is not a view, by rows.
func cells(a *mat.Dense) []float64 { return a.RawMatrix().Data }

func dot(a, b *mat.Dense) float64 { return floats.Dot(cells(a), cells(b)) }

func quadraticForm(a *mat.Dense, v []float64) float64 {
	var sum float64
	for i, x := range v {
		sum += x * floats.Dot(a.RawRowView(i), v)
	}
	return sum
}

func addToDiagonal(a *mat.Dense, x float64) {
	n, _ := a.Dims()
	for i := range n {
		a.Set(i, i, a.At(i, i)+x)
	}
}

func fromColumns(columns [][]float64) *mat.Dense {
	a := mat.NewDense(len(columns[0]), len(columns), nil)
	for k, column := range columns {
		a.SetCol(k, column)
	}
	return a
}

// multiply returns a·b. Unlike gonum's product, it keeps to the operator's threads.
func (o operator) multiply(a mat.Matrix, b *mat.Dense) *mat.Dense {
	rows, inner := a.Dims()
	_, columns := b.Dims()
	product := mat.NewDense(rows, columns, nil)
	o.split(rows, inner*columns, func(from, to int) {
		for i := from; i < to; i++ {
			row := product.RawRowView(i)
			for k := range inner {
				if x := a.At(i, k); x != 0 {
					floats.AddScaled(row, x, b.RawRowView(k))
				}
			}
		}
	})
	return product
}

// project returns basisᵀ·a·basis.
func (o operator) project(a, basis *mat.Dense) *mat.Dense {
	return o.multiply(basis.T(), o.multiply(a, basis))
}

// eigen returns the eigenvalues of a symmetric matrix in ascending order, with
// the eigenvectors as columns.
func eigen(a *mat.Dense) ([]float64, *mat.Dense, error) {
	n, _ := a.Dims()
	var e mat.EigenSym
	if size := dot(a, a); math.IsNaN(size) || math.IsInf(size, 0) || !e.Factorize(mat.NewSymDense(n, cells(a)), true) {
		return nil, nil, errors.New("the full metric is out of numerical range: try a larger η or an earlier step")
	}
	var vectors mat.Dense
	e.VectorsTo(&vectors)
	return e.Values(nil), &vectors, nil
}
