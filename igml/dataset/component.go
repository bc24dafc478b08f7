package dataset

import "cmp"

// LargestComponent returns the connected component with the most vertices.
// Among equals it takes the one with the most edges, and then decides by labels
// and structure, so that the order of the vertices does not matter.
func (g Graph) LargestComponent() Graph {
	vertices := g.LargestComponentVertices()
	if len(vertices) == len(g.Vertices) {
		return g
	}
	var sub Graph
	moved := make([]int, len(g.Vertices)) // 1-based; 0 for a vertex left out
	for _, v := range vertices {
		sub.Vertices = append(sub.Vertices, g.Vertices[v])
		moved[v] = len(sub.Vertices)
	}
	for _, e := range g.Edges {
		if moved[e.U] > 0 {
			sub.Edges = append(sub.Edges, Edge{U: moved[e.U] - 1, V: moved[e.V] - 1, Label: e.Label})
		}
	}
	return sub
}

// LargestComponentVertices returns, for each vertex of LargestComponent, its position in g.
func (g Graph) LargestComponentVertices() []int {
	root := g.componentRoots()
	type component struct {
		vertices, edges int
		shape           uint64
	}
	components := make([]component, len(root))
	for _, r := range root {
		components[r].vertices++
	}
	if len(root) > 0 && 2*components[root[0]].vertices <= len(root) { // else there is no tie to settle
		for v, color := range g.colors() {
			components[root[v]].shape += color
		}
	}
	for _, e := range g.Edges {
		components[root[e.U]].edges++
	}
	best := 0
	for i, c := range components {
		b := components[best]
		if cmp.Or(cmp.Compare(c.vertices, b.vertices), cmp.Compare(c.edges, b.edges), cmp.Compare(c.shape, b.shape)) > 0 {
			best = i
		}
	}
	var vertices []int
	for v := range root {
		if root[v] == best {
			vertices = append(vertices, v)
		}
	}
	return vertices
}

// componentRoots gives all the vertices of a component the position of one of them.
func (g Graph) componentRoots() []int {
	root := make([]int, len(g.Vertices))
	for v := range root {
		root[v] = v
	}
	find := func(v int) int {
		for root[v] != v {
			root[v] = root[root[v]]
			v = root[v]
		}
		return v
	}
	for _, e := range g.Edges {
		root[find(e.U)] = find(e.V)
	}
	for v := range root {
		root[v] = find(v)
	}
	return root
}
