package feature

import (
	"cmp"
	"slices"

	"graphmetric/igml/dataset"
)

// A graph is a record or a pattern with its labels numbered, ready for matching.
type graph struct {
	vertices []vertex
	arcs     []arc
	// kinds has bit k mod 64 set for each kind k of arc.
	kinds uint64
}

type vertex struct {
	traits
	// first is the place of its arcs, which are in order of their ends.
	first int32
	// twin is the nearest lower vertex that can change places with this one
	// and leave the graph the same, or -1. Hydrogens on one atom are twins.
	twin int32
}

// traits is what a vertex keeps, or gains in, when its graph is part of a larger one.
type traits struct {
	label, degree int32
	// core is the largest k with a subgraph around the vertex whose degrees are all k or more.
	core   int32
	around tally
}

// metBy reports whether a record's vertex could stand for a pattern's with these traits.
func (t *traits) metBy(v *vertex) bool {
	return v.label == t.label && v.degree >= t.degree && v.core >= t.core && v.around.covers(t.around)
}

// An arc is an edge seen from one end. Its kind numbers the triple of the
// labels of that end, the edge and the other end.
type arc struct{ to, kind int32 }

// A tally counts arcs, up to 7, in 16 four-bit lanes chosen by their kind.
type tally uint64

func (t tally) with(kind int32) tally {
	if shift := kind % 16 * 4; t>>shift&7 < 7 {
		return t + 1<<shift
	}
	return t
}

// covers reports whether no lane of t is below that of other.
func (t tally) covers(other tally) bool {
	const high = 0x8888888888888888
	return ((t|high)-other)&high == high
}

// newGraph takes the label of each vertex, and the kinds of each edge's arcs
// from U and from V.
func newGraph(labels []int32, edges []dataset.Edge, kinds [][2]int32) graph {
	g := graph{vertices: make([]vertex, len(labels)), arcs: make([]arc, 2*len(edges))}
	for _, e := range edges {
		g.vertices[e.U].degree++
		g.vertices[e.V].degree++
	}
	var first int32
	for v, label := range labels {
		degree := g.vertices[v].degree
		g.vertices[v] = vertex{traits: traits{label: label}, twin: -1, first: first}
		first += degree
	}
	add := func(from, to int, kind int32) {
		v := &g.vertices[from]
		g.arcs[v.first+v.degree] = arc{int32(to), kind}
		v.degree++
		v.around = v.around.with(kind)
		g.kinds |= 1 << (kind % 64)
	}
	for i, e := range edges {
		add(e.U, e.V, kinds[i][0])
		add(e.V, e.U, kinds[i][1])
	}
	for v := range g.vertices {
		slices.SortFunc(g.from(int32(v)), func(a, b arc) int { return cmp.Compare(a.to, b.to) })
	}
	g.findCores()
	g.findTwins()
	return g
}

func (g *graph) from(v int32) []arc {
	at := &g.vertices[v]
	return g.arcs[at.first : at.first+at.degree]
}

// has reports whether the arc a leaves u.
func (g *graph) has(u int32, a arc) bool {
	arcs := g.from(u)
	for len(arcs) > 8 {
		if half := len(arcs) / 2; arcs[half].to <= a.to {
			arcs = arcs[half:]
		} else {
			arcs = arcs[:half]
		}
	}
	return slices.Contains(arcs, a)
}

// findCores peels off the vertices of least degree, layer by layer.
func (g *graph) findCores() {
	for v := range g.vertices {
		g.vertices[v].core = g.vertices[v].degree
	}
	peeled := make([]int32, 0, len(g.vertices))
	for k := int32(0); len(peeled) < len(g.vertices); k++ {
		next := len(peeled)
		for v := range g.vertices {
			if g.vertices[v].core == k {
				peeled = append(peeled, int32(v))
			}
		}
		for ; next < len(peeled); next++ {
			for _, a := range g.from(peeled[next]) {
				if u := &g.vertices[a.to]; u.core > k {
					if u.core--; u.core == k {
						peeled = append(peeled, a.to)
					}
				}
			}
		}
	}
}

// findTwins compares only vertices whose arcs have the same sum of hashes,
// leaving out the arcs between the two.
func (g *graph) findTwins() {
	hash := func(to, kind int32) uint64 {
		h := (uint64(to)<<32 | uint64(kind) + 1) * 0x9e3779b97f4a7c15
		return (h ^ h>>29) * 0xbf58476d1ce4e5b9
	}
	sums := make([]uint64, len(g.vertices))
	order := make([]int32, len(g.vertices))
	for v := range int32(len(g.vertices)) {
		order[v] = v
		for _, a := range g.from(v) {
			sums[v] += hash(a.to, a.kind)
		}
		for _, a := range slices.Backward(g.from(v)) {
			if u := a.to; u < v && sums[u]-hash(v, a.kind) == sums[v]-hash(u, a.kind) && g.swappable(u, v) {
				g.vertices[v].twin = u
				break
			}
		}
	}
	slices.SortFunc(order, func(u, v int32) int { return cmp.Or(cmp.Compare(sums[u], sums[v]), cmp.Compare(u, v)) })
	for i := 1; i < len(order); i++ {
		if u, v := order[i-1], order[i]; sums[u] == sums[v] && g.swappable(u, v) {
			g.vertices[v].twin = u
		}
	}
}

func (g *graph) swappable(u, v int32) bool {
	a, b := g.vertices[u], g.vertices[v]
	return a.traits == b.traits &&
		!slices.ContainsFunc(g.from(u), func(a arc) bool { return a.to != v && !g.has(v, a) })
}
