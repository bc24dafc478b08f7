package screen

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"graphmetric/igml/dataset"
	"graphmetric/igml/internal/feature"
	"graphmetric/igml/internal/mine"
	"graphmetric/igml/internal/mine/minetest"
)

func clique(size int) (g dataset.Graph) {
	for v := range size {
		g.Vertices = append(g.Vertices, strconv.Itoa(v))
		for u := range v {
			g.Edges = append(g.Edges, dataset.Edge{U: u, V: v})
		}
	}
	return g
}

// sharingAClique returns graphs of which most have one clique. All have a few
// more vertices, whose labels may be those of the clique.
func sharingAClique(rng *rand.Rand) []dataset.Record {
	data := make([]dataset.Record, records)
	for i := range data {
		g := clique([]int{6, 6, 6, 2}[rng.IntN(4)])
		for range rng.IntN(3) {
			g.Edges = append(g.Edges, dataset.Edge{U: rng.IntN(len(g.Vertices)), V: len(g.Vertices)})
			g.Vertices = append(g.Vertices, strconv.Itoa(4+rng.IntN(6)))
		}
		data[i].Graph = g
	}
	return data
}

func searchOf(t *testing.T, rng *rand.Rand, data []dataset.Record, maxSize int) (*Search, mine.Options) {
	t.Helper()
	l := randomLoss(rng)
	o := mine.Options{Feature: feature.Spec{Kind: dataset.Graphs, Name: feature.Presence}, MaxSize: maxSize}
	s, err := NewSearch(t.Context(), data, o, l, Rules{WorkingSet: true}, 1, mine.NewBudget(16<<20))
	if err != nil {
		t.Fatal(err)
	}
	s.Cut.Set(randomSlack(rng, l))
	return s, o
}

func TestNoCoreBoundIsBelowAPatternsScore(t *testing.T) {
	var tighter int
	for seed := range uint64(60) {
		rng := rand.New(rand.NewPCG(seed, 7))
		data := sharingAClique(rng)
		s, o := searchOf(t, rng, data, 4)
		w, all := &s.workers[0], minetest.WholeTree(t, data, o, 1)
		for _, g := range all {
			var highest float64
			for _, below := range all {
				outside := slices.ContainsFunc(below.Column.Rows, func(row int32) bool { return !slices.Contains(g.Column.Rows, row) })
				if !outside && len(below.Patterns[len(below.Patterns)-1].Graph.Edges) > 0 {
					highest = max(highest, w.Score(below.Column))
				}
			}
			for _, limit := range []float64{highest * 0.99, highest * 1.01} {
				bound := s.bound(t.Context(), w, g.Column, limit)
				if bound < highest-1e-9 {
					t.Fatalf("seed %d: the bound %v of the rows %v is below the score %v", seed, bound, g.Column.Rows, highest)
				}
				if bound < w.Bound(g.Column, limit) {
					tighter++
				}
			}
		}
	}
	if tighter < 15 {
		t.Errorf("a core tightened only %d bounds", tighter)
	}
}

func TestASharedCliqueIsPrunedWhole(t *testing.T) {
	data, shared := make([]dataset.Record, records), feature.Column{Rows: []int32{0, 1, 2, 3, 4, 5, 6}}
	for _, row := range shared.Rows {
		data[row].Graph = clique(14)
	}
	s, _ := searchOf(t, rand.New(rand.NewPCG(1, 7)), data, 10)
	roots, w := s.Nodes(), &s.workers[0]
	lambda := 1.2 * math.Abs(w.Score(shared))
	if bound := w.Bound(shared, lambda); bound <= lambda {
		t.Fatalf("the plain bound %v already prunes at %v", bound, lambda)
	}
	s.Advance(lambda, 0)
	if found, err := s.Complete(t.Context(), lambda); err != nil || len(found) > 0 || s.Nodes() > roots {
		t.Errorf("%d candidates after building %d patterns on %d roots, error %v", len(found), s.Nodes(), roots, err)
	}
}
