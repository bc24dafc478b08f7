package svm

import (
	"math"
	"sync/atomic"
)

// kernelCache keeps rows of exp(−γ·d) until its room is used up. Squaring a
// row doubles γ, so one cache serves a whole grid of them.
type kernelCache struct {
	gamma     float64
	distances Rows
	rows      []atomic.Pointer[[]float32]
	room      atomic.Int64
}

func newKernelCache(p Problem, gamma float64) *kernelCache {
	c := &kernelCache{gamma: gamma, distances: p.Distances, rows: make([]atomic.Pointer[[]float32], len(p.Class))}
	c.room.Store(p.CacheBytes)
	return c
}

// reader returns a function for one goroutine that fills out with row i for γ·2^squarings.
func (c *kernelCache) reader(squarings int) func(i int, out []float64) {
	distances := c.distances()
	spare := make([]float32, len(c.rows))
	return func(i int, out []float64) {
		if kept := c.rows[i].Load(); kept != nil {
			raise(*kept, squarings, out)
			return
		}
		row := spare
		keep := c.room.Add(-4*int64(len(row))) >= 0
		if keep {
			row = make([]float32, len(row))
		}
		exponentiate(distances(i), c.gamma, row)
		if keep {
			c.rows[i].Store(&row)
		}
		raise(row, squarings, out)
	}
}

// exponentiate sets row to exp(−γ·d). Tiny values become 0, since their powers
// would be subnormal numbers, which are slow.
func exponentiate(distances []float64, gamma float64, row []float32) {
	const negligible = 20
	for j, d := range distances {
		row[j] = 0
		if x := gamma * max(d, 0); x < negligible {
			row[j] = float32(math.Exp(-x))
		}
	}
}

func raise(row []float32, squarings int, out []float64) {
	out = out[:len(row)]
	for j, k := range row {
		v := float64(k)
		for range squarings {
			v *= v
		}
		out[j] = v
	}
}
