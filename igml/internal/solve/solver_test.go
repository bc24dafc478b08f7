package solve_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/optimize"

	"graphmetric/igml/dataset"
	"graphmetric/igml/internal/feature"
	"graphmetric/igml/internal/loss"
	"graphmetric/igml/internal/mine/minetest"
	"graphmetric/igml/internal/solve"
)

const records, eta = 14, 0.7

// dense is a problem with every column written out, one for each pattern.
type dense struct {
	loss    *loss.Loss
	columns [][]float64
	lambda  float64
}

// objective returns the value and the gradient at the weights m.
func (p dense) objective(m []float64) (value float64, gradient []float64) {
	d, pull := make([]float64, len(p.loss.Pairs)), make([]float64, len(p.loss.Pairs))
	for at, pair := range p.loss.Pairs {
		for k, x := range p.columns {
			d[at] += m[k] * (x[pair.I] - x[pair.J]) * (x[pair.I] - x[pair.J])
		}
	}
	for _, t := range p.loss.Terms {
		alpha := 2 * t.Count * max(0, t.Slack(d))
		if t.Far != loss.None {
			pull[t.Far] += alpha
		}
		if t.Near != loss.None {
			pull[t.Near] -= alpha
		}
	}
	value, gradient = p.loss.Value(d), make([]float64, len(m))
	for k, x := range p.columns {
		value += p.lambda * (m[k] + eta*m[k]*m[k]/2)
		gradient[k] = p.lambda * (1 + eta*m[k])
		for at, pair := range p.loss.Pairs {
			gradient[k] -= pull[at] * (x[pair.I] - x[pair.J]) * (x[pair.I] - x[pair.J])
		}
	}
	return value, gradient
}

// minimum solves the problem by gonum's BFGS, with each weight written as a square.
func (p dense) minimum(t *testing.T) float64 {
	t.Helper()
	at := func(root []float64) (float64, []float64) {
		m := make([]float64, len(root))
		for k, r := range root {
			m[k] = r * r
		}
		return p.objective(m)
	}
	start := make([]float64, len(p.columns))
	for k := range start {
		start[k] = 0.3
	}
	result, err := optimize.Minimize(optimize.Problem{
		Func: func(root []float64) float64 { value, _ := at(root); return value },
		Grad: func(dst, root []float64) {
			_, gradient := at(root)
			for k, r := range root {
				dst[k] = 2 * r * gradient[k]
			}
		},
	}, start, &optimize.Settings{GradientThreshold: 1e-6}, &optimize.BFGS{})
	if result == nil { // a line search that ends in rounding still gives its best point
		t.Fatal(err)
	}
	return result.F
}

func randomColumn(rng *rand.Rand, valued bool) (column feature.Column, x []float64) {
	x = make([]float64, records)
	for i := range x {
		if i > 0 && rng.IntN(2) == 0 {
			continue
		}
		x[i], column.Rows = 1, append(column.Rows, int32(i))
		if valued {
			x[i] = float64(1+rng.IntN(4)) / 2
			column.Values = append(column.Values, x[i])
		}
	}
	return column, x
}

func TestSolverAgreesWithAnIndependentOneAsColumnsComeAndGo(t *testing.T) {
	for seed := range uint64(24) {
		rng := rand.New(rand.NewPCG(seed, 5))
		build := []func([]loss.Neighbors) *loss.Loss{loss.Pairwise, loss.Triplet}[seed%2]
		p := dense{loss: build(minetest.Neighbors(rng, minetest.Records(rng, dataset.Itemsets, records), 3))}
		s, held := solve.New(p.loss, eta, 2), map[int][][]float64{}
		for _, p.lambda = range []float64{20, 4, 0.5} {
			for range 5 {
				column, x := randomColumn(rng, seed%4 > 1)
				added, err := s.Add(t.Context(), []feature.Column{column})
				if err != nil {
					t.Fatal(err)
				}
				for range 1 + rng.IntN(3) {
					held[added[0]] = append(held[added[0]], x)
				}
				s.SetMembers(added[0], len(held[added[0]]))
			}
			if err := s.Solve(t.Context(), p.lambda, 1e-12); err != nil {
				t.Fatal(err)
			}
			p.columns = nil
			for k := range 15 {
				p.columns = append(p.columns, held[k]...)
				if held[k] != nil && s.Weight(k) == 0 {
					s.Remove(k)
					delete(held, k)
				}
			}
			if got, want := s.Objective(p.lambda), p.minimum(t); math.Abs(got/want-1) > 1e-7 {
				t.Fatalf("seed %d, λ = %v: objective %v, want %v", seed, p.lambda, got, want)
			}
		}
	}
}
