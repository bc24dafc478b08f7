package mahalanobis

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"graphmetric/igml/internal/feature"
	"graphmetric/igml/internal/loss"
)

// synthetic returns a problem on records that are mutants of one another, as
// molecules are, with classes from a noisy linear rule. Each has k neighbours
// of both sorts, the nearest in the features.
func synthetic(rng *rand.Rand, records, groups, k int, counts bool, build func([]loss.Neighbors) *loss.Loss) Problem {
	p := Problem{Columns: make([]feature.Column, groups), Lambda: float64(records*k) / 150, Eta: 1, Tolerance: 1e-6}
	rule := make([]float64, groups)
	for g := range rule {
		rule[g] = rng.NormFloat64() / math.Sqrt(float64(groups))
		p.Sizes, p.Weights = append(p.Sizes, 1+rng.IntN(3)/2), append(p.Weights, 4*rng.Float64()/float64(groups))
	}
	vectors, classes := make([][]float64, records), make([]bool, records)
	for i := range vectors {
		vectors[i] = make([]float64, groups)
		if i > 0 {
			copy(vectors[i], vectors[rng.IntN(i)])
		}
		for range rng.IntN(2 + groups/5) {
			value := float64(rng.IntN(3) / 2)
			if counts {
				value *= math.Log1p(float64(1 + rng.IntN(4)))
			}
			vectors[i][rng.IntN(groups)] = value
		}
		classes[i] = floats.Dot(rule, vectors[i])+0.1*rng.NormFloat64() > floats.Sum(rule)/5
		for g, value := range vectors[i] {
			if c := &p.Columns[g]; value != 0 {
				c.Rows, c.Values = append(c.Rows, int32(i)), append(c.Values, value)
			}
		}
	}
	p.Loss = build(nearest(vectors, classes, k))
	return p
}

func nearest(vectors [][]float64, classes []bool, k int) []loss.Neighbors {
	neighbors := make([]loss.Neighbors, len(vectors))
	distances, order := make([]float64, len(vectors)), make([]int, len(vectors))
	for i := range vectors {
		for j := range vectors {
			distances[j] = floats.Distance(vectors[i], vectors[j], 1)
		}
		floats.Argsort(distances, order)
		for _, j := range order {
			list := &neighbors[i].Different
			if classes[i] == classes[j] {
				list = &neighbors[i].Same
			}
			if j != i && len(*list) < k {
				*list = append(*list, int32(j))
			}
		}
	}
	return neighbors
}

// plain is the problem as the paper states it, with a coordinate for each member of a group.
type plain struct {
	Problem
	groupOf     []int
	differences []*mat.VecDense
}

func newPlain(p Problem) plain {
	s := plain{Problem: p}
	for g, size := range p.Sizes {
		s.groupOf = append(s.groupOf, slices.Repeat([]int{g}, size)...)
	}
	z := mat.NewDense(p.Loss.N, len(s.groupOf), nil)
	for member, g := range s.groupOf {
		for k, row := range p.Columns[g].Rows {
			z.Set(int(row), member, p.Columns[g].Value(k))
		}
	}
	for _, pair := range p.Loss.Pairs {
		var d mat.VecDense
		d.SubVec(z.RowView(int(pair.I)), z.RowView(int(pair.J)))
		s.differences = append(s.differences, &d)
	}
	return s
}

func (s plain) evaluate(m *mat.SymDense) (float64, *mat.SymDense) {
	distances := make([]float64, len(s.differences))
	for k, d := range s.differences {
		distances[k] = mat.Inner(d, m, d)
	}
	gradient := mat.NewSymDense(len(s.groupOf), nil)
	gradient.ScaleSym(s.Lambda*s.Eta, m)
	for i := range s.groupOf {
		gradient.SetSym(i, i, gradient.At(i, i)+s.Lambda)
	}
	for _, t := range s.Loss.Terms {
		force := 2 * t.Count * max(0, t.Slack(distances))
		if t.Far != loss.None {
			gradient.SymRankOne(gradient, -force, s.differences[t.Far])
		}
		if t.Near != loss.None {
			gradient.SymRankOne(gradient, force, s.differences[t.Near])
		}
	}
	norm := mat.Norm(m, 2)
	return s.Loss.Value(distances) + s.Lambda*(mat.Trace(m)+s.Eta/2*norm*norm), gradient
}

// optimum runs projected gradient descent until no step helps.
func (s plain) optimum() float64 {
	n := len(s.groupOf)
	m := mat.NewSymDense(n, nil)
	value, gradient := s.evaluate(m)
	for step := 1.0; step > 1e-9; {
		var moved mat.SymDense
		moved.ScaleSym(-step, gradient)
		moved.AddSym(&moved, m)
		var e mat.EigenSym
		var vectors mat.Dense
		e.Factorize(&moved, true)
		e.VectorsTo(&vectors)
		next := mat.NewSymDense(n, nil)
		for k, x := range e.Values(nil) {
			next.SymRankOne(next, max(0, x), vectors.ColView(k))
		}
		if v, g := s.evaluate(next); v < value*(1-1e-12) {
			m, value, gradient, step = next, v, g, step*1.5
		} else {
			step /= 2
		}
	}
	return value
}

// objectiveOf returns the objective of the metric that a transform gives.
func (s plain) objectiveOf(transform [][]float64) float64 {
	m := mat.NewSymDense(len(s.groupOf), nil)
	for _, row := range transform {
		v := mat.NewVecDense(len(s.groupOf), nil)
		for member, g := range s.groupOf {
			v.SetVec(member, row[g])
		}
		m.SymRankOne(m, 1, v)
	}
	value, _ := s.evaluate(m)
	return value
}

var losses = map[string]func([]loss.Neighbors) *loss.Loss{"pairwise": loss.Pairwise, "triplet": loss.Triplet}

func mustSolve(tb testing.TB, p Problem) Result {
	tb.Helper()
	r, err := Solve(tb.Context(), p)
	if err != nil || r.RelativeGap > p.Tolerance {
		tb.Fatalf("the gap is %g, with the error %v", r.RelativeGap, err)
	}
	return r
}

func TestOptimumIsThatOfAPlainSolverOnUnmergedColumns(t *testing.T) {
	for name, build := range losses {
		for seed := range uint64(10) {
			p := synthetic(rand.New(rand.NewPCG(seed, 1)), 20, 2+int(seed), 3, seed%2 == 0, build)
			got, want := mustSolve(t, p).Objective, newPlain(p).optimum()
			if math.Abs(got-want) > 2e-6*want {
				t.Errorf("%s, seed %d: the objective is %v, want %v", name, seed, got, want)
			}
		}
	}
}

func TestGapClosesAndTheTransformGivesTheObjective(t *testing.T) {
	for name, build := range losses {
		for seed := range uint64(150) {
			rng := rand.New(rand.NewPCG(seed, 2))
			p := synthetic(rng, 2+rng.IntN(40), 1+rng.IntN(20), 1+rng.IntN(4), seed%2 == 0, build)
			p.Lambda *= math.Pow(10, 4*rng.Float64()-1)
			p.Eta = math.Pow(10, 6*rng.Float64()-3)
			if seed%10 == 0 {
				clear(p.Weights) // the start is only a hint
			}
			r := mustSolve(t, p)
			if want := newPlain(p).objectiveOf(r.Transform); math.Abs(r.Objective-want) > 1e-10*want {
				t.Errorf("%s, seed %d: the objective is %v, but the transform's is %v", name, seed, r.Objective, want)
			}
		}
	}
}

func TestTransformHasOrthogonalRowsLongestFirst(t *testing.T) {
	p := synthetic(rand.New(rand.NewPCG(1, 3)), 100, 20, 5, false, loss.Pairwise)
	rows := mustSolve(t, p).Transform
	if len(rows) < 2 || len(rows) >= len(p.Columns) {
		t.Fatalf("the rank is %d of %d", len(rows), len(p.Columns))
	}
	product := func(a, b []float64) (sum float64) {
		for g, size := range p.Sizes {
			sum += float64(size) * a[g] * b[g]
		}
		return sum
	}
	for i := 1; i < len(rows); i++ {
		if product(rows[i], rows[i]) > product(rows[i-1], rows[i-1]) {
			t.Errorf("row %d is longer than the one before", i)
		}
		for j := range i {
			if x := product(rows[i], rows[j]); math.Abs(x) > 1e-12 {
				t.Errorf("rows %d and %d have the product %g", i, j, x)
			}
		}
	}
}

func TestResultIsTheSameAtAnyThreadCount(t *testing.T) {
	p := synthetic(rand.New(rand.NewPCG(1, 4)), 300, width+6, 10, true, loss.Pairwise)
	p.Threads = 1
	want := mustSolve(t, p)
	p.Threads = 3
	if got := mustSolve(t, p); !reflect.DeepEqual(got, want) {
		t.Errorf("three threads give %v, and one %v", got.Objective, want.Objective)
	}
}

func TestNoPatternsGiveTheLossAtZero(t *testing.T) {
	l := loss.Pairwise([]loss.Neighbors{{Different: []int32{1}}, {Same: []int32{2}, Different: []int32{0}}, {}})
	got := mustSolve(t, Problem{Loss: l, Lambda: 1, Eta: 1})
	if want := (Result{Objective: 2, Transform: [][]float64{}}); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestUnreachableToleranceEndsWithTheGapReached(t *testing.T) {
	p := synthetic(rand.New(rand.NewPCG(1, 5)), 30, 8, 3, false, loss.Pairwise)
	p.Tolerance = -1
	if r, err := Solve(t.Context(), p); err != nil || r.RelativeGap > 1e-10 {
		t.Errorf("the gap is %g, with the error %v", r.RelativeGap, err)
	}
}

func TestLimitsAndBadInput(t *testing.T) {
	p := synthetic(rand.New(rand.NewPCG(1, 6)), 30, 8, 3, false, loss.Pairwise)
	reason := errors.New("out of time")
	ctx, cancel := context.WithCancelCause(t.Context())
	cancel(reason)
	if _, err := Solve(ctx, p); !errors.Is(err, reason) {
		t.Errorf("after a cancel the error is %v", err)
	}
	p.MaxMemory = 1000
	if _, err := Solve(t.Context(), p); !errors.Is(err, feature.ErrMemory) {
		t.Errorf("in 1000 bytes the error is %v", err)
	}
	p.MaxMemory, p.Eta = 0, 0
	if _, err := Solve(t.Context(), p); err == nil {
		t.Error("η = 0 is accepted")
	}
}

func BenchmarkSolve(b *testing.B) {
	for _, c := range []struct {
		loss      string
		groups, k int
	}{{"pairwise", 200, 10}, {"pairwise", 400, 10}, {"triplet", 400, 4}} {
		b.Run(fmt.Sprint(c.loss, "-", c.groups), func(b *testing.B) {
			p := synthetic(rand.New(rand.NewPCG(1, 7)), 3000, c.groups, c.k, false, losses[c.loss])
			var r Result
			for b.Loop() {
				r = mustSolve(b, p)
			}
			b.ReportMetric(float64(len(p.Loss.Pairs)), "pairs")
			b.ReportMetric(float64(len(r.Transform)), "rank")
		})
	}
}
