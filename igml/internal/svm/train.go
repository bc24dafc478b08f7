package svm

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"graphmetric/igml/internal/parallel"
)

// The grid has some values of γ, each twice the last, from widest over the mean distance.
const (
	widest = 0.5
	widths = 5
)

var costs = []float64{1, 4, 16}

// Usual returns settings from the middle of the grid, for use without validation.
func Usual(p Problem) (gamma, cost float64) { return 4 * widest / meanDistance(p), costs[1] }

// Train returns the machine for one γ and cost.
func Train(ctx context.Context, p Problem, gamma, cost float64) (*Machine, error) {
	machines, err := train(ctx, p, gamma, 1, []float64{cost})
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
	machines, err := train(ctx, p, gamma, widths, costs)
	if err != nil {
		return nil, err
	}
	candidates := make([]Candidate, len(machines))
	for at, m := range machines {
		candidates[at] = Candidate{Machine: m, Support: make([][]float64, n)}
	}
	type worker struct {
		distances func(int) []float64
		kernel    []float32
	}
	workers := make([]*worker, parallel.Threads(p.Threads))
	return candidates, parallel.For(ctx, p.Threads, n, func(id, query int) error {
		if workers[id] == nil {
			workers[id] = &worker{queries(), make([]float32, len(p.Class))}
		}
		w := workers[id]
		exponentiate(w.distances(query), gamma, w.kernel)
		for g := range widths {
			for _, c := range candidates[g*len(costs):][:len(costs)] {
				c.Support[query] = c.Machine.support(func(i int) float64 { return float64(w.kernel[i]) })
			}
			square(w.kernel)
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

// train returns a machine for each width and, within it, each of the rising costs.
func train(ctx context.Context, p Problem, gamma float64, widths int, costs []float64) ([]*Machine, error) {
	k := newKernel(p, gamma)
	if err := k.fill(ctx, p.Threads); err != nil {
		return nil, err
	}
	var machines []*Machine
	for width := range widths {
		if width > 0 {
			k.double()
		}
		solutions, err := solveAll(ctx, p, k, costs)
		if err != nil {
			return nil, err
		}
		for c, sides := range solutions {
			m := assemble(sides)
			m.Gamma, m.Cost = math.Ldexp(gamma, width), costs[c]
			machines = append(machines, m)
		}
	}
	return machines, nil
}

// solveAll returns a solution for each cost and class. Of two classes it solves
// only the first, whose problem the second mirrors.
func solveAll(ctx context.Context, p Problem, k *kernel, costs []float64) ([][]solution, error) {
	sides := p.Classes
	if sides == 2 {
		sides = 1
	}
	solutions := make([][]solution, len(costs))
	for c := range solutions {
		solutions[c] = make([]solution, sides)
	}
	return solutions, parallel.For(ctx, p.Threads, sides, func(_, class int) error {
		s := newSMO(p, class, k.reader())
		for c, cost := range costs {
			bias, err := s.solve(ctx, cost)
			if err != nil {
				return err
			}
			solutions[c][class] = solution{beta: slices.Clone(s.beta), bias: bias}
		}
		return nil
	})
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
