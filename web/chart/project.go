package chart

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
)

// component is a principal component.
type component struct {
	// values holds each vector's coordinate.
	values []float64
	// share is the part of the total variance that lies along it.
	share float64
}

// project returns the first two principal components, by power iteration over
// the non-zero entries: a full decomposition of thousands of columns would
// take seconds. A component without variance is all zeros.
func project(vectors [][]float64) (first, second component) {
	m := newCentered(vectors)
	first, direction := m.leading(nil)
	second, _ = m.leading(direction)
	return first, second
}

// centered is a sparse matrix less the mean of its rows.
type centered struct {
	rows [][]cell
	mean []float64
	// squares and variation are the sums of squares before and after centring.
	squares, variation float64
}

type cell struct {
	column int
	value  float64
}

func newCentered(vectors [][]float64) centered {
	m := centered{rows: make([][]cell, len(vectors))}
	if len(vectors) == 0 {
		return m
	}
	n := float64(len(vectors))
	m.mean = make([]float64, len(vectors[0]))
	var row []cell
	for i, v := range vectors {
		row = row[:0]
		for j, x := range v {
			if x != 0 {
				row = append(row, cell{j, x})
				m.mean[j] += x / n
				m.squares += x * x
			}
		}
		m.rows[i] = append(m.rows[i], row...)
	}
	m.variation = m.squares - n*floats.Dot(m.mean, m.mean)
	return m
}

// leading returns the component of most variance at right angles to a unit
// direction, which may be nil, and its own direction.
func (m centered) leading(across []float64) (component, []float64) {
	const rounds, settled, rounding = 40, 1e-5, 1e-10
	rng := rand.New(rand.NewPCG(3, 3))
	next, direction := make([]float64, len(m.mean)), make([]float64, len(m.mean))
	for j := range next {
		next[j] = rng.NormFloat64()
	}
	values := make([]float64, len(m.rows))
	var variation float64
	for range rounds {
		before := floats.Norm(next, 2)
		if across != nil {
			floats.AddScaled(next, -floats.Dot(next, across), across)
		}
		norm := floats.Norm(next, 2)
		if norm <= rounding*before {
			variation = 0
			break
		}
		floats.ScaleTo(direction, 1/norm, next)
		m.multiply(direction, values, next)
		last := variation
		if variation = floats.Dot(values, values); math.Abs(variation-last) <= settled*variation {
			break
		}
	}
	if variation <= rounding*m.squares {
		return component{values: make([]float64, len(m.rows))}, direction
	}
	return component{values: values, share: variation / m.variation}, direction
}

// multiply sets values to M·direction, and next to Mᵀ·values. The values sum
// to zero, so the mean drops out of the second product.
func (m centered) multiply(direction, values, next []float64) {
	offset := floats.Dot(m.mean, direction)
	clear(next)
	for i, row := range m.rows {
		v := -offset
		for _, c := range row {
			v += c.value * direction[c.column]
		}
		values[i] = v
		for _, c := range row {
			next[c.column] += c.value * v
		}
	}
}
