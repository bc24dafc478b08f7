package format

import (
	"hash/maphash"
	"slices"

	"graphmetric/igml/dataset"
)

// findConflicts groups the labelled records by a hash that equal records share,
// and compares exactly those whose group has more than one class.
func findConflicts(d *dataset.Dataset) []Conflict {
	c := &comparer{kind: d.Kind, seed: maphash.MakeSeed(), steps: 50_000_000}
	groups := map[uint64][]int{}
	for i, record := range d.Records {
		if record.Class != "" {
			hash := c.hash(record)
			groups[hash] = append(groups[hash], i)
		}
	}
	mixed := func(group []int) bool {
		return slices.ContainsFunc(group, func(i int) bool { return d.Records[i].Class != d.Records[group[0]].Class })
	}
	var suspects [][]int
	for _, group := range groups {
		if mixed(group) {
			suspects = append(suspects, group)
		}
	}
	slices.SortFunc(suspects, slices.Compare)
	conflicts := []Conflict{}
	for _, group := range suspects {
		for len(group) > 1 && c.steps > 0 {
			first := d.Records[group[0]]
			equal := []int{group[0]}
			group = slices.DeleteFunc(group[1:], func(i int) bool {
				same := c.equal(first, d.Records[i])
				if same {
					equal = append(equal, i)
				}
				return same
			})
			if mixed(equal) {
				conflicts = append(conflicts, newConflict(d, equal))
			}
		}
	}
	slices.SortFunc(conflicts, func(a, b Conflict) int { return a.Records[0] - b.Records[0] })
	return conflicts
}

func newConflict(d *dataset.Dataset, records []int) Conflict {
	c := Conflict{Records: records}
	for _, i := range records {
		c.IDs, c.Classes = append(c.IDs, d.Records[i].ID), append(c.Classes, d.Records[i].Class)
	}
	return c
}

// comparer tests records for equality. Isomorphism can take exponential time, so
// it has a budget of steps, past which graphs count as different.
type comparer struct {
	kind  dataset.Kind
	seed  maphash.Seed
	steps int
}

// mix is the finalizer of SplitMix64.
func mix(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

func (c *comparer) hash(r dataset.Record) uint64 {
	var hash uint64
	for _, color := range c.colors(r.Graph) {
		hash += color
	}
	for _, item := range r.Items {
		if hash += maphash.String(c.seed, item); c.kind == dataset.Sequences {
			hash = mix(hash)
		}
	}
	return hash
}

// colors hashes each vertex's surroundings, by Weisfeiler-Lehman refinement.
func (c *comparer) colors(g dataset.Graph) []uint64 {
	const rounds = 5
	colors, sums := make([]uint64, len(g.Vertices)), make([]uint64, len(g.Vertices))
	for v, label := range g.Vertices {
		colors[v] = maphash.String(c.seed, label)
	}
	labels := make([]uint64, len(g.Edges))
	for i, e := range g.Edges {
		labels[i] = maphash.String(c.seed, e.Label)
	}
	for range rounds {
		for i, e := range g.Edges {
			sums[e.U] += mix(colors[e.V] + 3*labels[i])
			sums[e.V] += mix(colors[e.U] + 3*labels[i])
		}
		for v := range colors {
			colors[v], sums[v] = mix(colors[v]+sums[v]), 0
		}
	}
	return colors
}

func (c *comparer) equal(a, b dataset.Record) bool {
	switch c.kind {
	case dataset.Sequences:
		return slices.Equal(a.Items, b.Items)
	case dataset.Itemsets:
		return slices.Equal(slices.Sorted(slices.Values(a.Items)), slices.Sorted(slices.Values(b.Items)))
	}
	if slices.Equal(a.Graph.Vertices, b.Graph.Vertices) && slices.Equal(a.Graph.Edges, b.Graph.Edges) {
		return true
	}
	return c.isomorphic(a.Graph, b.Graph)
}

// adjacency maps each vertex's neighbours to the labels of the edges to them.
type adjacency struct {
	neighbors [][]int
	labels    map[[2]int]string
}

func newAdjacency(g dataset.Graph) adjacency {
	a := adjacency{make([][]int, len(g.Vertices)), make(map[[2]int]string, 2*len(g.Edges))}
	for _, e := range g.Edges {
		a.neighbors[e.U], a.neighbors[e.V] = append(a.neighbors[e.U], e.V), append(a.neighbors[e.V], e.U)
		a.labels[[2]int{e.U, e.V}], a.labels[[2]int{e.V, e.U}] = e.Label, e.Label
	}
	return a
}

// breadthFirst orders the vertices so that each follows its parent, which is -1
// for the first of a component.
func (a adjacency) breadthFirst() (order, parent []int) {
	const unseen = -2
	parent = slices.Repeat([]int{unseen}, len(a.neighbors))
	for root := range a.neighbors {
		if parent[root] != unseen {
			continue
		}
		parent[root] = -1
		order = append(order, root)
		for next := len(order) - 1; next < len(order); next++ {
			for _, w := range a.neighbors[order[next]] {
				if parent[w] == unseen {
					parent[w], order = order[next], append(order, w)
				}
			}
		}
	}
	return order, parent
}

// isomorphic maps g's vertices one by one onto h's of the same colour, and backtracks.
func (c *comparer) isomorphic(g, h dataset.Graph) bool {
	if len(g.Vertices) != len(h.Vertices) || len(g.Edges) != len(h.Edges) || c.steps <= 0 {
		return false
	}
	c.steps -= len(g.Vertices) + 4*len(g.Edges)
	from, to := newAdjacency(g), newAdjacency(h)
	fromColors, toColors := c.colors(g), c.colors(h)
	order, parent := from.breadthFirst()
	roots, _ := to.breadthFirst()
	image, used := slices.Repeat([]int{-1}, len(order)), make([]bool, len(order))
	fits := func(v, w int) bool {
		c.steps -= len(from.neighbors[v])
		return g.Vertices[v] == h.Vertices[w] && all(from.neighbors[v], func(u int) bool {
			label, joined := to.labels[[2]int{w, image[u]}]
			return image[u] < 0 || joined && label == from.labels[[2]int{v, u}]
		})
	}
	var extend func(depth int) bool
	extend = func(depth int) bool {
		if depth == len(order) {
			return true
		}
		v, candidates := order[depth], roots
		if parent[v] >= 0 {
			candidates = to.neighbors[image[parent[v]]]
		}
		for _, w := range candidates {
			if c.steps--; c.steps <= 0 {
				return false
			}
			if used[w] || fromColors[v] != toColors[w] || !fits(v, w) {
				continue
			}
			if image[v], used[w] = w, true; extend(depth + 1) {
				return true
			}
			image[v], used[w] = -1, false
		}
		return false
	}
	return extend(0)
}
