package svm

import (
	"context"
	"math"
	"sync/atomic"

	"graphmetric/igml/internal/parallel"
)

// kernel gives rows of exp(−γ·d), and keeps them until its room is used up.
// Squaring the rows doubles γ, so their distances are worked out once for a whole grid.
type kernel struct {
	// gamma is the value before any doubling.
	gamma     float64
	doublings int
	distances Rows
	rows      []atomic.Pointer[[]float32]
	room      atomic.Int64
}

func newKernel(p Problem, gamma float64) *kernel {
	k := &kernel{gamma: gamma, distances: p.Distances, rows: make([]atomic.Pointer[[]float32], len(p.Class))}
	k.room.Store(p.CacheBytes)
	return k
}

// fill works out all rows at once, on all threads, if there is room for them.
// Training would ask for most of them, one at a time.
func (k *kernel) fill(ctx context.Context, threads int) error {
	n := len(k.rows)
	if 4*int64(n)*int64(n) > k.room.Load() {
		return nil
	}
	readers := make([]func(int) []float32, parallel.Threads(threads))
	return parallel.For(ctx, threads, n, func(worker, i int) error {
		if readers[worker] == nil {
			readers[worker] = k.reader()
		}
		readers[worker](i)
		return nil
	})
}

// reader returns a function for one goroutine that gives row i. The last two rows that it gave stay valid.
func (k *kernel) reader() func(i int) []float32 {
	distances := k.distances()
	spare := [2][]float32{make([]float32, len(k.rows)), make([]float32, len(k.rows))}
	return func(i int) []float32 {
		if kept := k.rows[i].Load(); kept != nil {
			return *kept
		}
		spare[0], spare[1] = spare[1], spare[0]
		row := spare[0]
		keep := k.room.Add(-4*int64(len(row))) >= 0
		if keep {
			row = make([]float32, len(row))
		}
		exponentiate(distances(i), k.gamma, row)
		for range k.doublings {
			square(row)
		}
		if keep {
			k.rows[i].Store(&row)
		}
		return row
	}
}

// double doubles γ. No reader may be at work.
func (k *kernel) double() {
	k.doublings++
	for i := range k.rows {
		if row := k.rows[i].Load(); row != nil {
			square(*row)
		}
	}
}

// Kernel values below negligible become 0, before they turn into subnormal numbers, which are slow.
const negligible = 1e-15

func exponentiate(distances []float64, gamma float64, row []float32) {
	for j, d := range distances {
		row[j] = 0
		if k := math.Exp(-gamma * max(d, 0)); k > negligible {
			row[j] = float32(k)
		}
	}
}

func square(row []float32) {
	for j, k := range row {
		if row[j] = k * k; row[j] < negligible {
			row[j] = 0
		}
	}
}
