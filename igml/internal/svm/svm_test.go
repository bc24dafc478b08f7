package svm

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// rings returns points on a coarse grid, so that many coincide, classed by
// their distance from the origin. A share of them get a random class.
func rings(seed uint64, n, classes int, noise float64) (points [][2]float64, class []int) {
	rng := rand.New(rand.NewPCG(seed, 0))
	for range n {
		c := rng.IntN(classes)
		sin, cos := math.Sincos(7 * rng.Float64())
		r := float64(4*c + 2)
		if rng.Float64() < noise {
			c = rng.IntN(classes)
		}
		points, class = append(points, [2]float64{math.Round(r * sin), math.Round(r * cos)}), append(class, c)
	}
	return points, class
}

func between(from, to [][2]float64) Rows {
	return func() func(int) []float64 {
		row := make([]float64, len(to))
		return func(i int) []float64 {
			for j, p := range to {
				dx, dy := p[0]-from[i][0], p[1]-from[i][1]
				row[j] = dx*dx + dy*dy
			}
			return row
		}
	}
}

func problem(classes int) (Problem, [][2]float64) {
	points, class := rings(1, 150, classes, 0.1)
	return Problem{Class: class, Classes: classes, Distances: between(points, points), CacheBytes: 1 << 20}, points
}

func TestSolutionsMeetTheOptimalityConditions(t *testing.T) {
	const gamma, cost, slack = 0.1, 2.0, tolerance
	for _, classes := range []int{2, 3} {
		p, _ := problem(classes)
		m, err := Train(t.Context(), p, gamma, cost)
		if err != nil {
			t.Fatal(err)
		}
		for c := range classes {
			beta := make([]float64, len(p.Class))
			for i, row := range m.Coefficients {
				if len(row) > 0 {
					beta[i] = row[c]
				}
			}
			if sum := floats.Sum(beta); math.Abs(sum) > 1e-9 {
				t.Errorf("class %d: the coefficients sum to %g", c, sum)
			}
			for i, class := range p.Class {
				margin, alpha := m.Bias[c], beta[i]
				for j, d := range p.Distances()(i) {
					margin += beta[j] * math.Exp(-gamma*d)
				}
				if class != c {
					margin, alpha = -margin, -alpha
				}
				if alpha < 0 || alpha > cost || alpha < cost && margin < 1-slack || alpha > 0 && margin > 1+slack {
					t.Fatalf("class %d of %d, record %d: α = %g at margin %g", c, classes, i, alpha, margin)
				}
			}
		}
	}
}

func TestGridPartsRingsWhateverTheCacheAndThreads(t *testing.T) {
	p, points := problem(3)
	fresh, truth := rings(2, 60, 3, 0)
	queries := between(fresh, points)
	candidates, err := Grid(t.Context(), p, len(fresh), queries)
	if err != nil {
		t.Fatal(err)
	}
	var best int
	for _, c := range candidates {
		var right int
		for i, shares := range c.Support {
			if !floats.EqualApprox(shares, c.Machine.Support(queries()(i)), 1e-3) {
				t.Fatalf("γ = %g: the grid's shares differ from the machine's own", c.Machine.Gamma)
			}
			if floats.MaxIdx(shares) == truth[i] {
				right++
			}
		}
		best = max(best, right)
	}
	if best < 58 {
		t.Errorf("the best machine gets %d of 60 right", best)
	}
	p.CacheBytes, p.Threads = 6000, 1
	if again, err := Grid(t.Context(), p, len(fresh), queries); err != nil || !reflect.DeepEqual(again, candidates) {
		t.Errorf("a small cache and one thread change the result (error: %v)", err)
	}
}

func TestEqualRecordsGetTheLargerClass(t *testing.T) {
	points := make([][2]float64, 5)
	p := Problem{Class: []int{1, 0, 1, 1, 0}, Classes: 2, Distances: between(points, points)}
	candidates, err := Grid(t.Context(), p, 1, p.Distances)
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range candidates {
		if shares := c.Support[0]; !(shares[1] > shares[0]) {
			t.Errorf("cost %g: shares %v", c.Machine.Cost, shares)
		}
	}
}

func TestTrainingStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	p, _ := problem(2)
	if _, err := Train(ctx, p, 1, 1); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
