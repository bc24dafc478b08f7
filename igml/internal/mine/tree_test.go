package mine_test

import (
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"graphmetric/igml/dataset"
	"graphmetric/igml/format"
	"graphmetric/igml/internal/feature"
	"graphmetric/igml/internal/mine"
	"graphmetric/igml/internal/mine/minetest"
	"graphmetric/igml/internal/testkit"
)

var presence = feature.Spec{Kind: dataset.Graphs, Name: feature.Presence}

// checkTree compares a whole tree with brute force: the same patterns, each
// once, with the columns that matching them one by one gives.
func checkTree(t *testing.T, records []dataset.Record, o mine.Options) {
	t.Helper()
	o.Feature = o.Feature.Trained(records)
	missing := minetest.Supports(records, o.Feature, o.Positional, o.MaxSize)
	index := feature.NewIndex(o.Feature, records)
	for _, g := range minetest.WholeTree(t, records, o, 1) {
		for _, p := range g.Patterns {
			key := minetest.Key(p)
			support, ok := missing[key]
			if !ok {
				t.Fatalf("%v is listed twice, or occurs nowhere", p)
			}
			delete(missing, key)
			want, err := index.Column(t.Context(), p, nil)
			if err != nil {
				t.Fatal(err)
			}
			if !o.Feature.Relaxed() && !slices.Equal(g.Column.Rows, support) || !sameColumn(g.Column, want) {
				t.Fatalf("%v has the column %v, want %v and the support %v", p, g.Column, want, support)
			}
		}
	}
	if len(missing) > 0 {
		t.Fatalf("%d patterns are not listed", len(missing))
	}
}

func sameColumn(a, b feature.Column) bool {
	same := slices.Equal(a.Rows, b.Rows)
	for k := 0; same && k < len(a.Rows); k++ {
		same = a.Value(k) == b.Value(k)
	}
	return same
}

func TestTreeListsWhatBruteForceDoesOnceEach(t *testing.T) {
	for name, o := range minetest.Spaces() {
		t.Run(name, func(t *testing.T) {
			for seed := range uint64(18) {
				rng := rand.New(rand.NewPCG(seed, 1))
				o.MaxSize, o.Crowd = 1+int(seed)%6, []int{0, 0, 3}[seed/6]
				checkTree(t, minetest.Records(rng, o.Feature.Kind, 4), o)
			}
		})
	}
}

func TestGraphsWhoseVerticesShareBits(t *testing.T) {
	for seed := range uint64(20) {
		rng := rand.New(rand.NewPCG(seed, 2))
		records := minetest.Records(rng, dataset.Graphs, 3)
		for i := range records {
			// Spread the vertices 32 apart, with isolated ones between.
			g := &records[i].Graph
			spread := slices.Repeat([]string{"7"}, 32*len(g.Vertices))
			for v, label := range g.Vertices {
				spread[32*v] = label
			}
			for e := range g.Edges {
				g.Edges[e].U *= 32
				g.Edges[e].V *= 32
			}
			g.Vertices = spread
		}
		name := []feature.Name{feature.Presence, feature.Count}[seed%2]
		checkTree(t, records, mine.Options{Feature: feature.Spec{Kind: dataset.Graphs, Name: name}, MaxSize: 3 + rng.IntN(3)})
	}
}

func countPatterns(groups []minetest.Group) (n int) {
	for _, g := range groups {
		n += len(g.Patterns)
	}
	return n
}

// A clique of 40 has 40!/33! embeddings of any pattern with 7 vertices, and all its vertices are twins.
func TestCliqueHoldsEveryConnectedGraph(t *testing.T) {
	clique := dataset.Graph{Vertices: make([]string, 40)}
	for v := range clique.Vertices {
		for u := range v {
			clique.Edges = append(clique.Edges, dataset.Edge{U: u, V: v})
		}
	}
	groups := minetest.WholeTree(t, []dataset.Record{{Graph: clique}}, mine.Options{Feature: presence, MaxSize: 7}, 1)
	if got, want := countPatterns(groups), 1+1+2+6+21+112+853; got != want { // OEIS A001349
		t.Errorf("got %d connected graphs of up to 7 vertices, want %d", got, want)
	}
}

func TestChemical340Has860SubgraphsAtSupport34(t *testing.T) {
	file, err := os.Open(testkit.Path(t, "data/gspan/Chemical_340"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	d, _, err := format.Read(t.Context(), []format.File{{Name: file.Name(), Reader: file}}, format.Options{Unlabelled: true})
	if err != nil {
		t.Fatal(err)
	}
	groups := minetest.WholeTree(t, d.Records, mine.Options{Feature: presence, MaxSize: mine.MaxGraphSize}, 34)
	if got := countPatterns(groups); got != 860 {
		t.Errorf("got %d subgraphs, want 860", got)
	}
}
