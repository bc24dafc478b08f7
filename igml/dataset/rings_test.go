package dataset

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"
)

// graphOfPaths joins each vertex of each path to the next.
func graphOfPaths(n int, paths ...[]int) Graph {
	g := Graph{Vertices: make([]string, n)}
	for _, p := range paths {
		for i := 1; i < len(p); i++ {
			g.Edges = append(g.Edges, Edge{U: p[i-1], V: p[i]})
		}
	}
	return g
}

func ringSizes(g Graph) []int {
	var sizes []int
	for _, ring := range g.Rings() {
		sizes = append(sizes, len(ring))
	}
	return sizes
}

func TestRingsOfKnownShapes(t *testing.T) {
	loop := make([]int, 301)
	for i := range loop {
		loop[i] = i % 300
	}
	for name, c := range map[string]struct {
		g    Graph
		want []int
	}{
		"empty":       {Graph{}, nil},
		"tree":        {graphOfPaths(4, []int{0, 1, 2}, []int{1, 3}), nil},
		"spiro":       {graphOfPaths(6, []int{0, 1, 2, 0, 3, 4, 5, 0}), []int{3, 4}},
		"two parts":   {graphOfPaths(7, []int{0, 1, 2, 3, 0}, []int{4, 5, 6, 4}), []int{3, 4}},
		"naphthalene": {graphOfPaths(10, []int{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 0, 5}), []int{6, 6}},
		"norbornane":  {graphOfPaths(7, []int{0, 1, 2, 3, 4, 5, 0, 6, 3}), []int{5, 5}},
		"barrelene":   {graphOfPaths(8, []int{0, 1, 2, 3, 4, 5, 0, 6, 7, 3}), []int{6, 6, 6}},
		"cube":        {graphOfPaths(8, []int{0, 1, 2, 3, 0, 4, 5, 6, 7, 4}, []int{1, 5}, []int{2, 6}, []int{3, 7}), []int{4, 4, 4, 4, 4, 4}},
		"long loop":   {graphOfPaths(300, loop, []int{0, 2}), []int{3, 299}},
	} {
		if got := ringSizes(c.g); !slices.Equal(got, c.want) {
			t.Errorf("%s: ring sizes %v, want %v", name, got, c.want)
		}
	}
}

// A tube of squares has more than 64 rings, and a long one round it that a later pass must find.
func TestRingsOfATube(t *testing.T) {
	const round, along = 20, 6
	g := Graph{Vertices: make([]string, round*along)}
	for v := range g.Vertices {
		g.Edges = append(g.Edges, Edge{U: v, V: v - v%round + (v+1)%round})
		if v >= round {
			g.Edges = append(g.Edges, Edge{U: v, V: v - round})
		}
	}
	want := append(slices.Repeat([]int{4}, round*(along-1)), slices.Repeat([]int{round}, along)...)
	if got := ringSizes(g); !slices.Equal(got, want) {
		t.Errorf("ring sizes %v, want %v", got, want)
	}
}

// edgeSpan is the span, over GF(2), of sets of edges given as bits.
type edgeSpan []uint

func (s edgeSpan) reduce(set uint) uint {
	for _, b := range s {
		set = min(set, set^b)
	}
	return set
}

// spanBelow returns the span of the sets with fewer than size edges.
func spanBelow(sets []uint, size int) edgeSpan {
	var s edgeSpan
	for _, set := range sets {
		if r := s.reduce(set); r != 0 && bits.OnesCount(set) < size {
			s = append(s, r)
		}
	}
	return s
}

// evenEdgeSets lists, by brute force, the sets of edges that meet every vertex an even number of times.
func evenEdgeSets(g Graph) []uint {
	var sets []uint
	for set := uint(1); set < 1<<len(g.Edges); set++ {
		odd := 0
		for i, e := range g.Edges {
			if set>>i&1 == 1 {
				odd ^= 1<<e.U | 1<<e.V
			}
		}
		if odd == 0 {
			sets = append(sets, set)
		}
	}
	return sets
}

func TestRingsAgreeWithBruteForce(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		g := Graph{Vertices: make([]string, 4+random.IntN(8))}
		bit := map[[2]int]uint{}
		for range 15 {
			if u, v := random.IntN(len(g.Vertices)), random.IntN(len(g.Vertices)); u != v && bit[[2]int{u, v}] == 0 {
				bit[[2]int{u, v}], bit[[2]int{v, u}] = 1<<len(g.Edges), 1<<len(g.Edges)
				g.Edges = append(g.Edges, Edge{U: u, V: v})
			}
		}
		all := evenEdgeSets(g)
		var found []uint
		for _, ring := range g.Rings() {
			var set uint
			for i, v := range ring {
				set |= bit[[2]int{v, ring[(i+1)%len(ring)]}]
			}
			if bits.OnesCount(set) != len(ring) || slices.Contains(found, set) || spanBelow(all, len(ring)).reduce(set) == 0 {
				t.Fatalf("%v: %v is no cycle, is listed twice, or is a sum of shorter ones", g.Edges, ring)
			}
			found = append(found, set)
		}
		for size := 4; size <= len(g.Vertices)+1; size++ {
			if got, want := len(spanBelow(found, size)), len(spanBelow(all, size)); got != want {
				t.Fatalf("%v: the rings below %d edges span %d cycles, want %d", g.Edges, size, got, want)
			}
		}
	}
}
