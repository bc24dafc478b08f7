// Package layout places the vertices of a graph in the plane: as a chemist would,
// or by stress majorization. Both are deterministic, and bound their own work.
package layout

import (
	"cmp"
	"math"
	"slices"

	"graphmetric/igml/dataset"
)

// Past these sizes a component is no molecule that anyone would read atom by
// atom, and goes to stress majorization.
const (
	maxSkeletonAtoms  = 1000
	maxSkeletonRings  = 100
	maxSkeletonDegree = 12
)

// Molecule lays out a graph whose vertex labels are elements, without charges,
// and whose edge labels are "1", "2", "3", "ar", or anything else for other bonds.
func Molecule(g dataset.Graph) []Point {
	return byComponent(g, 2, func(c graph) []Point {
		if c.size() > maxSkeletonAtoms || c.cycles() > min(maxSkeletonRings, c.size()) || c.maxDegree() > maxSkeletonDegree {
			return stress(c)
		}
		return skeleton(c)
	})
}

// Network lays out any graph by stress majorization. Molecules often come with
// numbers for labels, so a component that is as sparse as one is drawn as one,
// wherever that leaves every vertex clear.
func Network(g dataset.Graph) []Point {
	return byComponent(g, 1.2, func(c graph) []Point {
		if c.isMoleculeShaped() {
			c.Graph = withoutLabels(c.Graph)
			if pos := skeleton(c); Measure(c.Graph, pos, 0.7) == (Faults{}) {
				return pos
			}
		}
		return stress(c)
	})
}

// Faults counts what is wrong with a layout.
type Faults struct{ Overlaps, Crossings int }

// Measure counts the pairs of vertices closer than the given distance, and the
// pairs of edges that cross. It takes quadratic time.
func Measure(g dataset.Graph, pos []Point, distance float64) Faults {
	var f Faults
	for v, p := range pos {
		for _, q := range pos[:v] {
			if square(p-q) < distance*distance {
				f.Overlaps++
			}
		}
	}
	for i, e := range g.Edges {
		for _, d := range g.Edges[:i] {
			if Crosses(pos[e.U], pos[e.V], pos[d.U], pos[d.V]) {
				f.Crossings++
			}
		}
	}
	return f
}

// graph adds each vertex's neighbours to a dataset.Graph.
type graph struct {
	dataset.Graph
	next [][]int
}

func newGraph(g dataset.Graph) graph {
	next := make([][]int, len(g.Vertices))
	for _, e := range g.Edges {
		next[e.U], next[e.V] = append(next[e.U], e.V), append(next[e.V], e.U)
	}
	return graph{g, next}
}

func (g graph) size() int { return len(g.next) }

// cycles counts the independent cycles of a connected graph.
func (g graph) cycles() int { return len(g.Edges) - g.size() + 1 }

func (g graph) isMoleculeShaped() bool {
	return g.size() <= 150 && 3*g.cycles() <= g.size() && g.maxDegree() <= 4
}

func (g graph) maxDegree() int {
	return len(slices.MaxFunc(g.next, func(a, b []int) int { return cmp.Compare(len(a), len(b)) }))
}

func withoutLabels(g dataset.Graph) dataset.Graph {
	bare := dataset.Graph{Vertices: make([]string, len(g.Vertices)), Edges: slices.Clone(g.Edges)}
	for i := range bare.Edges {
		bare.Edges[i].Label = ""
	}
	return bare
}

// walk returns up to limit vertices breadth first from root, through those whose
// depth is negative, and sets their depths.
func (g graph) walk(root int, depth []int, limit int) []int {
	order := []int{root}
	depth[root] = 0
	for i := 0; i < len(order); i++ {
		for _, w := range g.next[order[i]] {
			if len(order) == limit {
				return order
			}
			if depth[w] < 0 {
				depth[w] = depth[order[i]] + 1
				order = append(order, w)
			}
		}
	}
	return order
}

func unreached(n int) []int { return slices.Repeat([]int{-1}, n) }

// distances returns the vertices of a connected graph, nearest to root first, and their distances.
func (g graph) distances(root int) (order, depth []int) {
	depth = unreached(g.size())
	return g.walk(root, depth, g.size()), depth
}

// component is a connected part of a graph, with the whole's number for each of its vertices.
type component struct {
	dataset.Graph
	members []int
	pos     []Point
}

func components(whole dataset.Graph) []component {
	g := newGraph(whole)
	depth, part, local := unreached(g.size()), make([]int, g.size()), make([]int, g.size())
	var parts []component
	for v := range depth {
		if depth[v] >= 0 {
			continue
		}
		c := component{members: g.walk(v, depth, g.size())}
		slices.Sort(c.members)
		for i, w := range c.members {
			part[w], local[w] = len(parts), i
			c.Vertices = append(c.Vertices, g.Vertices[w])
		}
		parts = append(parts, c)
	}
	for _, e := range g.Edges {
		c := &parts[part[e.U]]
		c.Edges = append(c.Edges, dataset.Edge{U: local[e.U], V: local[e.V], Label: e.Label})
	}
	return parts
}

// byComponent places each component by itself, then packs them with the given gap.
func byComponent(g dataset.Graph, gap float64, place func(graph) []Point) []Point {
	parts := components(g)
	slices.SortStableFunc(parts, func(a, b component) int { return cmp.Compare(len(b.members), len(a.members)) })
	for i := range parts {
		parts[i].pos = place(newGraph(parts[i].Graph))
	}
	pack(parts, gap)
	pos := make([]Point, len(g.Vertices))
	for _, c := range parts {
		for i, v := range c.members {
			pos[v] = c.pos[i]
		}
	}
	return pos
}

// pack stacks components in columns from left to right, each centred on the x
// axis, so that counter-ions stand beside their molecule.
func pack(parts []component, gap float64) {
	sizes := make([]Point, len(parts))
	var area, tallest float64
	for i, c := range parts {
		low, high := bounds(c.pos)
		shift(c.pos, -Scale(low+high, 0.5))
		sizes[i] = high - low + complex(gap, 0.7*gap)
		area += real(sizes[i]) * imag(sizes[i])
		tallest = max(tallest, imag(sizes[i]))
	}
	room, left := max(tallest, math.Sqrt(area/1.5)), 0.0
	for first, end := 0, 0; first < len(parts); first = end {
		var width, height float64
		for ; end < len(parts) && height+imag(sizes[end]) <= room; end++ {
			width, height = max(width, real(sizes[end])), height+imag(sizes[end])
		}
		top := height / 2
		for i := first; i < end; i++ {
			shift(parts[i].pos, complex(left+width/2, top-imag(sizes[i])/2))
			top -= imag(sizes[i])
		}
		left += width
	}
}
