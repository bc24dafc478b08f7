package svm

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"graphmetric/igml/internal/parallel"
)

// The grid of settings. γ is widest·2^s over the mean distance, for each s in squarings.
var (
	widest    = 0.25
	squarings = []int{0, 1, 2, 3, 4, 5}
	costs     = []float64{0.3, 1, 3, 10, 30}
)

// Train returns the machine for one γ and cost.
func Train(ctx context.Context, p Problem, gamma, cost float64) (*Machine, error) {
	machines, err := train(ctx, p, gamma, []int{0}, []float64{cost})
	if err != nil {
		return nil, err
	}
	return machines[0], nil
}

// Candidate is a machine with its Support for each of some queries.
type Candidate struct {
	Machine *Machine
	Support [][]float64
}

// Grid trains a machine for each of a few values of γ and the cost, smoothest
// first, and applies each to n queries.
func Grid(ctx context.Context, p Problem, n int, queries Rows) ([]Candidate, error) {
	gamma := widest / meanDistance(p)
	machines, err := train(ctx, p, gamma, squarings, costs)
	if err != nil {
		return nil, err
	}
	candidates := make([]Candidate, len(machines))
	for at, m := range machines {
		candidates[at] = Candidate{Machine: m, Support: make([][]float64, n)}
	}
	type worker struct {
		distances func(int) []float64
		base      []float32
		kernel    []float64
	}
	workers := make([]*worker, parallel.Threads(p.Threads))
	return candidates, parallel.For(ctx, p.Threads, n, func(id, query int) error {
		if workers[id] == nil {
			workers[id] = &worker{queries(), make([]float32, len(p.Class)), make([]float64, len(p.Class))}
		}
		w := workers[id]
		exponentiate(w.distances(query), gamma, w.base)
		for g, times := range squarings {
			raise(w.base, times, w.kernel)
			for _, c := range candidates[g*len(costs):][:len(costs)] {
				c.Support[query] = c.Machine.support(func(i int) float64 { return w.kernel[i] })
			}
		}
		return nil
	})
}

// meanDistance estimates the mean distance among the references from a few rows. It is 1 where all are equal.
func meanDistance(p Problem) float64 {
	n := len(p.Class)
	distances, rows := p.Distances(), min(n, 64)
	var sum float64
	for i := range rows {
		sum += floats.Sum(distances(i * n / rows))
	}
	if sum <= 0 {
		return 1
	}
	return sum / float64(rows*n)
}

// train returns a machine for each γ·2^s and, within it, each of the rising costs.
func train(ctx context.Context, p Problem, gamma float64, squarings []int, costs []float64) ([]*Machine, error) {
	sides := p.Classes
	if sides == 2 {
		sides = 1 // The second class's problem mirrors the first's.
	}
	cache := newKernelCache(p, gamma)
	solutions := make([][]solution, len(squarings)*len(costs))
	for at := range solutions {
		solutions[at] = make([]solution, sides)
	}
	err := parallel.For(ctx, p.Threads, len(squarings)*sides, func(_, job int) error {
		g, class := job/sides, job%sides
		s := newSMO(p, class, cache.reader(squarings[g]))
		for c, cost := range costs {
			bias, err := s.solve(ctx, cost)
			if err != nil {
				return err
			}
			solutions[g*len(costs)+c][class] = solution{beta: append([]float64{}, s.beta...), bias: bias}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	machines := make([]*Machine, len(solutions))
	for at, sides := range solutions {
		machines[at] = assemble(sides)
		machines[at].Gamma, machines[at].Cost = math.Ldexp(gamma, squarings[at/len(costs)]), costs[at%len(costs)]
	}
	return machines, nil
}

// solution parts one class from the rest.
type solution struct {
	beta []float64
	bias float64
}

func assemble(sides []solution) *Machine {
	if len(sides) == 1 {
		mirror := floats.ScaleTo(make([]float64, len(sides[0].beta)), -1, sides[0].beta)
		sides = append(sides, solution{beta: mirror, bias: -sides[0].bias})
	}
	m := &Machine{Coefficients: make([][]float64, len(sides[0].beta))}
	for i := range m.Coefficients {
		m.Coefficients[i] = []float64{}
	}
	for class, s := range sides {
		m.Bias = append(m.Bias, s.bias)
		for i, beta := range s.beta {
			if beta == 0 {
				continue
			}
			if len(m.Coefficients[i]) == 0 {
				m.Coefficients[i] = make([]float64, len(sides))
			}
			m.Coefficients[i][class] = beta
		}
	}
	return m
}
