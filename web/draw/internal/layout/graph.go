package layout

import (
	"cmp"
	"slices"

	"graphmetric/igml/dataset"
)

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
