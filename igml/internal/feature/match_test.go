package feature

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"graphmetric/igml/dataset"
)

// builder makes graphs by parts.
type builder struct{ dataset.Graph }

// add returns a new vertex joined to the given ones.
func (b *builder) add(label string, to ...int) int {
	v := len(b.Vertices)
	b.Vertices = append(b.Vertices, label)
	for _, u := range to {
		b.Edges = append(b.Edges, dataset.Edge{U: u, V: v})
	}
	return v
}

// clique adds n vertices joined to one another and to the given ones.
func (b *builder) clique(n int, to ...int) *builder {
	for range n {
		to = append(to, b.add("", to...))
	}
	return b
}

// alkane returns a chain of carbons with two hydrogens each, open or closed to a ring.
func alkane(n int, ring bool) dataset.Graph {
	var b builder
	var previous []int
	for range n {
		c := b.add("C", previous...)
		b.add("H", c)
		b.add("H", c)
		previous = []int{c}
	}
	if ring {
		b.Edges = append(b.Edges, dataset.Edge{U: previous[0], V: 0})
	}
	return b.Graph
}

// path returns n unlabelled vertices in a row, open or closed to a ring.
func path(n int, ring bool) dataset.Graph {
	var b builder
	for v := b.add(""); v < n-1; {
		v = b.add("", v)
	}
	if ring {
		b.Edges = append(b.Edges, dataset.Edge{U: n - 1, V: 0})
	}
	return b.Graph
}

// grid returns an unlabelled square lattice.
func grid(side int) dataset.Graph {
	var b builder
	for v := range side * side {
		var to []int
		if v%side > 0 {
			to = append(to, v-1)
		}
		if v >= side {
			to = append(to, v-side)
		}
		b.add("", to...)
	}
	return b.Graph
}

func indexOf(name Name, graphs ...dataset.Graph) *Index {
	var records []dataset.Record
	for _, g := range graphs {
		records = append(records, dataset.Record{Graph: g})
	}
	spec := Spec{Kind: dataset.Graphs, Name: name, Levels: DefaultLevels, Rho: DefaultRho, Threshold: DefaultThreshold}
	return NewIndex(spec.Trained(records), records)
}

func valueOf(t *testing.T, name Name, p, g dataset.Graph) float64 {
	t.Helper()
	return dense(columnOf(t, indexOf(name, g), Pattern{Graph: p}, nil), 1)[0]
}

// Plain backtracking would not finish on many of these.
func TestHardMatches(t *testing.T) {
	var petals builder
	hub := petals.add("")
	petals.clique(12, hub).clique(12, hub).clique(12, hub)

	// A small lattice, which has many paths but no long one, has a long tail.
	lure := builder{grid(6)}
	for v := 14; len(lure.Vertices) < 120; {
		v = lure.add("", v)
	}

	for _, c := range []struct {
		name          string
		feature       Name
		pattern, host dataset.Graph
		want          float64
	}{
		{"a ring of 40 carbons in one of 41", Presence, alkane(40, true), alkane(41, true), 0},
		{"a chain of 40 carbons in a ring", Presence, alkane(40, false), alkane(41, true), 1},
		{"first edges of a chain in a ring", Count, alkane(40, false), alkane(41, true), 82},
		{"disjoint chains in a ring", ExactCount, alkane(7, false), alkane(41, true), 5},
		{"first edges of a short path in a hexagon", Count, path(3, false), path(6, true), 6},
		{"disjoint short paths in a hexagon", ExactCount, path(3, false), path(6, true), 2},
		{"a clique too large", Presence, new(builder).clique(14).Graph, petals.Graph, 0},
		{"a cycle too long for one clique", Presence, path(14, true), petals.Graph, 0},
		{"a path through two cliques", Presence, path(25, false), petals.Graph, 1},
		{"a path too long for two cliques", Presence, path(26, false), petals.Graph, 0},
		{"disjoint cycles in cliques", ExactCount, path(5, true), petals.Graph, 6},
		{"first edges in cliques", Count, path(13, true), petals.Graph, 3 * 78},
		{"a long path behind a lattice", Presence, path(80, false), lure.Graph, 1},
		{"disjoint paths in a lattice", ExactCount, path(3, false), grid(7), 16},
		{"disjoint squares in a lattice", ExactCount, path(4, true), grid(7), 9},
	} {
		t.Run(c.name, func(t *testing.T) {
			if got := valueOf(t, c.feature, c.pattern, c.host); got != c.want {
				t.Errorf("got %g, want %g", got, c.want)
			}
		})
	}
}

// protein returns a chain that also touches itself nearby, with 20 labels.
func protein(rng *rand.Rand, n int) dataset.Graph {
	var b builder
	for v := range n {
		var to []int
		for _, back := range []int{1, 2 + rng.IntN(3), 5 + rng.IntN(40)} {
			if v >= back {
				to = append(to, v-back)
			}
		}
		b.add(string(rune('A'+rng.IntN(20))), to...)
	}
	return b.Graph
}

func TestLargePatternsAreFoundInALargeGraph(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 3))
	labelled := protein(rng, 5000)
	for _, g := range []dataset.Graph{labelled, {Vertices: make([]string, 5000), Edges: labelled.Edges}} {
		x := indexOf(Presence, g)
		for range 5 {
			chain := subgraphChain(rng, g, 30, 33)
			p := chain[len(chain)-1]
			match, err := x.Locate(t.Context(), p, 0)
			if err != nil || len(match) != len(p.Graph.Vertices) {
				t.Fatalf("%v has the match %v, %v", p, match, err)
			}
			for i, v := range match {
				if !canFollow(x.spec, p, dataset.Record{Graph: g}, match[:i], v) {
					t.Fatalf("%v is no match of %v", match, p)
				}
			}
		}
	}
}

func TestCancelEndsOneHugeSearch(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 4))
	var text []string
	for range 3000 {
		text = append(text, "ab"[rng.IntN(2):][:1])
	}
	gapped := Spec{Kind: dataset.Sequences, Name: ExactCount, Gapped: true}
	oddCycle := Pattern{Graph: path(41, true)} // a lattice has none
	for name, c := range map[string]struct {
		index   *Index
		pattern Pattern
	}{
		"presence": {indexOf(Presence, grid(20)), oddCycle},
		"packing":  {indexOf(ExactCount, grid(41)), Pattern{Graph: path(6, true)}},
		"shuffle":  {NewIndex(gapped, []dataset.Record{{Items: text}}), Pattern{Items: slices.Repeat([]string{"a", "a", "b", "a", "b", "b"}, 5)}},
	} {
		reason := errors.New("out of time")
		ctx, cancel := context.WithTimeoutCause(t.Context(), 30*time.Millisecond, reason)
		if _, err := c.index.Columns(ctx, []Pattern{c.pattern}, 2); !errors.Is(err, reason) {
			t.Errorf("%s: the error is %v", name, err)
		}
		cancel()
		if _, err := c.index.Locate(ctx, c.pattern, 0); !errors.Is(err, reason) {
			t.Errorf("%s: the error of Locate is %v", name, err)
		}
	}
}

func TestIndexIsSoundAfterACancel(t *testing.T) {
	x := indexOf(ExactCount, grid(8))
	if _, err := x.Column(t.Context(), Pattern{Graph: path(2, false)}, nil); err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 10*time.Millisecond)
	defer cancel()
	if _, err := x.Column(ctx, Pattern{Graph: path(41, true)}, nil); err == nil {
		t.Fatal("the search was too easy to be cancelled")
	}
	if got := columnOf(t, x, Pattern{Graph: path(4, true)}, nil); !slices.Equal(got.Values, []float64{16}) {
		t.Errorf("got %v, want 16 squares", got)
	}
}

func TestInterruptedBuildStartsAgain(t *testing.T) {
	x := indexOf(Presence, grid(70))
	ctx, cancel := context.WithCancel(t.Context())
	w := newWatch(ctx)
	cancel()
	p := Pattern{Graph: path(4, true)}
	if q := x.query(w, x.spec, p); q != nil || !errors.Is(w.err, context.Canceled) {
		t.Fatalf("the build went on, with the error %v", w.err)
	}
	if got := columnOf(t, x, p, nil); len(got.Rows) != 1 {
		t.Errorf("got %v, want the one row", got)
	}
}

func TestExactCountRefusesTooManyOccurrences(t *testing.T) {
	// The second hub has enough neighbours for the pattern, but they lead nowhere.
	var b builder
	hubs := []int{b.add("hub"), b.add("hub")}
	for range 500 {
		b.add("", b.add("", hubs[0]))
	}
	b.add("", hubs[1])
	b.add("", hubs[1])
	b.add("", hubs[0], hubs[1])
	var p builder
	hub := p.add("hub")
	for range 3 {
		p.add("", p.add("", hub))
	}
	_, err := indexOf(ExactCount, b.Graph).Column(t.Context(), Pattern{Graph: p.Graph}, nil)
	if !errors.Is(err, ErrOverlaps) || !errors.Is(err, ErrMemory) {
		t.Errorf("the error is %v", err)
	}
}

func TestMalformedPatternsAreRefused(t *testing.T) {
	x := indexOf(Presence, grid(2))
	two, three := make([]string, 2), make([]string, 3)
	for name, g := range map[string]dataset.Graph{
		"empty":        {},
		"disconnected": {Vertices: three, Edges: []dataset.Edge{{U: 0, V: 1}}},
		"loop":         {Vertices: two, Edges: []dataset.Edge{{U: 0, V: 1}, {U: 1, V: 1}}},
		"out of range": {Vertices: two, Edges: []dataset.Edge{{U: 0, V: 2}}},
		"out of order": {Vertices: three, Edges: []dataset.Edge{{U: 1, V: 2}, {U: 0, V: 1}}},
		"double edge":  {Vertices: two, Edges: []dataset.Edge{{U: 0, V: 1}, {U: 1, V: 0}}},
	} {
		if _, err := x.Columns(t.Context(), []Pattern{{Graph: g}}, 1); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
	if _, err := x.Locate(t.Context(), Pattern{Graph: path(2, false)}, 1); err == nil {
		t.Error("a row out of range gives no error")
	}
	if _, err := NewIndex(Spec{Kind: dataset.Sequences, Name: Presence}, nil).Column(t.Context(), Pattern{}, nil); err == nil {
		t.Error("an empty sequence gives no error")
	}
}
