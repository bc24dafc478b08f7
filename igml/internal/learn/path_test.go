package learn_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"graphmetric/igml/dataset"
	"graphmetric/igml/internal/feature"
	"graphmetric/igml/internal/learn"
	"graphmetric/igml/internal/loss"
	"graphmetric/igml/internal/mine"
	"graphmetric/igml/internal/mine/minetest"
)

func randomProblem(seed uint64, o mine.Options, records int) learn.Problem {
	rng := rand.New(rand.NewPCG(seed, 6))
	data := minetest.Records(rng, o.Feature.Kind, records)
	build := []func([]loss.Neighbors) *loss.Loss{loss.Pairwise, loss.Triplet}[seed%2]
	return learn.Problem{
		Records: data, Feature: o.Feature.Trained(data), Positional: o.Positional, MaxSize: 3 + rng.IntN(3),
		Loss:  build(minetest.Neighbors(rng, data, 3)),
		Steps: 12, MinRatio: 0.02, Eta: 0.5 + rng.Float64(), Tolerance: 1e-6,
	}
}

var graphPresence = minetest.Spaces()["graph/presence"]

// squaredDifferences returns (x_i − x_j)² for each pair of the loss.
func squaredDifferences(l *loss.Loss, column feature.Column) []float64 {
	x, c := make([]float64, l.N), make([]float64, len(l.Pairs))
	for k, i := range column.Rows {
		x[i] = column.Value(k)
	}
	for at, p := range l.Pairs {
		c[at] = (x[p.I] - x[p.J]) * (x[p.I] - x[p.J])
	}
	return c
}

// certify computes the paper's primal and dual objectives for a step, and the
// highest score, over the given patterns and with no pruning or merging.
func certify(p learn.Problem, s learn.Step, all []minetest.Group) (primal, dual, highest float64) {
	d := make([]float64, len(p.Loss.Pairs))
	for k, g := range s.Groups {
		m, members := s.Weights[k], float64(len(g.Patterns))
		primal += members * s.Lambda * (m + p.Eta*m*m/2)
		for at, c := range squaredDifferences(p.Loss, g.Column) {
			d[at] += members * m * c
		}
	}
	primal += p.Loss.Value(d)
	for _, t := range p.Loss.Terms {
		alpha := 2 * max(0, t.Slack(d))
		dual += t.Count * (t.Target*alpha - alpha*alpha/4)
	}
	for _, g := range all {
		c := squaredDifferences(p.Loss, g.Column)
		var score float64
		for _, t := range p.Loss.Terms {
			score += t.Count * 2 * max(0, t.Slack(d)) * (t.Target - t.Slack(c))
		}
		m := max(0, score-s.Lambda) / (s.Lambda * p.Eta)
		dual -= float64(len(g.Patterns)) * s.Lambda * p.Eta * m * m / 2
		highest = max(highest, score)
	}
	return primal, dual, highest
}

func TestPrunedPathIsOptimalOverAllPatterns(t *testing.T) {
	for name, o := range minetest.Spaces() {
		t.Run(name, func(t *testing.T) {
			for seed := range uint64(4) {
				p := randomProblem(seed, o, 16)
				all := minetest.WholeTree(t, p.Records, mine.Options{Feature: p.Feature, Positional: p.Positional, MaxSize: p.MaxSize}, 1)
				for _, p.Strategy = range strategies {
					for _, s := range solvePath(t, p) {
						primal, dual, highest := certify(p, s, all)
						if math.Abs(s.Objective/primal-1) > 1e-9 || math.Abs((primal-dual)/primal-s.RelativeGap) > 1e-9 || s.RelativeGap > p.Tolerance {
							t.Fatalf("seed %d, %s, step %d: objective %v and gap %v, but primal %v and dual %v",
								seed, p.Strategy, s.Index, s.Objective, s.RelativeGap, primal, dual)
						}
						if s.Index == 0 && math.Abs(s.Lambda/highest-1) > 1e-12 {
							t.Fatalf("seed %d: λmax is %v, want %v", seed, s.Lambda, highest)
						}
					}
				}
			}
		})
	}
}

func TestPathIsTheSameAtAnyThreadCount(t *testing.T) {
	for seed := range uint64(4) {
		p := randomProblem(seed, minetest.Spaces()[[]string{"graph/presence", "graph/log-count"}[seed/2]], 150)
		var first []learn.Step
		for _, p.Threads = range []int{1, 2, 7} {
			steps := solvePath(t, p)
			for i := range steps {
				steps[i].Traversal, steps[i].Solving = 0, 0
			}
			if first == nil {
				first = steps
			} else if !reflect.DeepEqual(steps, first) {
				t.Fatalf("seed %d: %d threads give another path than one", seed, p.Threads)
			}
		}
	}
}

func TestResumedPathGoesOnWhereItStopped(t *testing.T) {
	for seed, strategy := range strategies {
		p := randomProblem(uint64(seed), graphPresence, 40)
		p.Strategy = strategy
		whole := solvePath(t, p)
		for _, last := range []int{0, 6, p.Steps - 1} {
			p.Resume = &whole[last]
			rest := solvePath(t, p)
			if len(rest) != p.Steps-last-1 {
				t.Fatalf("%s: %d steps after step %d of %d", strategy, len(rest), last, p.Steps)
			}
			for _, s := range rest {
				if want := whole[s.Index]; s.Lambda != want.Lambda || math.Abs(s.Objective/want.Objective-1) > p.Tolerance {
					t.Fatalf("%s, step %d: objective %v, want %v", strategy, s.Index, s.Objective, want.Objective)
				}
			}
		}
	}
}

func TestPathStopsWithTheReason(t *testing.T) {
	errEnough := errors.New("enough")
	identical := func(p *learn.Problem) {
		for i := range p.Records {
			p.Records[i].Graph = dataset.Graph{Vertices: []string{"C", "O"}, Edges: []dataset.Edge{{U: 0, V: 1}}}
		}
	}
	for _, test := range []struct {
		name   string
		change func(*learn.Problem)
		want   error
	}{
		{"cancel", func(*learn.Problem) {}, errEnough},
		{"memory", func(p *learn.Problem) { p.MaxMemory = 1 << 10 }, learn.ErrMemory},
		{"identical records", identical, learn.ErrNoSignal},
		{"no pairs", func(p *learn.Problem) { p.Loss = loss.Pairwise(make([]loss.Neighbors, len(p.Records))) }, learn.ErrNoSignal},
		{"tolerance", func(p *learn.Problem) { p.Tolerance = 1e-300 }, learn.ErrPrecision},
	} {
		t.Run(test.name, func(t *testing.T) {
			p := randomProblem(0, graphPresence, 40)
			test.change(&p)
			ctx, cancel := context.WithCancelCause(t.Context())
			defer cancel(nil)
			err := learn.Path(ctx, p, func(s learn.Step) error {
				if s.Index == 5 {
					cancel(errEnough)
				} else if s.Index > 5 {
					t.Errorf("step %d came after the cancel", s.Index)
				}
				return nil
			})
			if !errors.Is(err, test.want) {
				t.Errorf("got %v, want %v", err, test.want)
			}
		})
	}
}
