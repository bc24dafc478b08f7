package layout

import (
	"cmp"
	"math"
	"slices"

	"graphmetric/igml/dataset"
)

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
