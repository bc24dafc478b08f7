package dataset

// ringSearch lists candidate rings. Each is found from its highest vertex, as two
// shortest paths through lower vertices that meet at an edge or at a vertex.
type ringSearch struct {
	first []int // vertex v's arcs are arcs[first[v]:first[v+1]]
	arcs  []ringArc
	tree  []ringNode
	queue []int
	found []cycle
}

type ringArc struct{ to, edge int }

// ringNode is a vertex's place in the tree of shortest paths from the root.
type ringNode struct {
	reached bool
	depth   int
	up      ringArc
	branch  int    // the root's neighbour that the path passes
	tag     uint64 // the sum of the tags along the path
}

func newRingSearch(g Graph) *ringSearch {
	n := len(g.Vertices)
	s := &ringSearch{first: make([]int, n+1), arcs: make([]ringArc, 2*len(g.Edges)), tree: make([]ringNode, n)}
	for _, e := range g.Edges {
		s.first[e.U]++
		s.first[e.V]++
	}
	for v := range n {
		s.first[v+1] += s.first[v]
	}
	for i, e := range g.Edges {
		s.first[e.U]--
		s.arcs[s.first[e.U]] = ringArc{e.V, i}
		s.first[e.V]--
		s.arcs[s.first[e.V]] = ringArc{e.U, i}
	}
	return s
}

func (s *ringSearch) around(v int) []ringArc { return s.arcs[s.first[v]:s.first[v+1]] }

// within returns the candidates of at most 2·radius+1 edges whose tags do not cancel.
func (s *ringSearch) within(radius int, tags []uint64) []cycle {
	s.found = nil
	for root := range s.tree {
		lower := 0
		for _, a := range s.around(root) {
			if a.to < root {
				lower++
			}
		}
		if lower < 2 {
			continue
		}
		s.growTree(root, radius, tags)
		for _, v := range s.queue[1:] {
			s.closeAt(v, tags)
		}
		for _, v := range s.queue {
			s.tree[v].reached = false
		}
	}
	return s.found
}

func (s *ringSearch) growTree(root, radius int, tags []uint64) {
	s.tree[root] = ringNode{reached: true, branch: root}
	s.queue = append(s.queue[:0], root)
	for i := 0; i < len(s.queue) && s.tree[s.queue[i]].depth < radius; i++ {
		v := s.queue[i]
		for _, a := range s.around(v) {
			if a.to > root || s.tree[a.to].reached {
				continue
			}
			node := ringNode{true, s.tree[v].depth + 1, ringArc{v, a.edge}, s.tree[v].branch, s.tree[v].tag ^ tags[a.edge]}
			if v == root {
				node.branch = a.to
			}
			s.tree[a.to] = node
			s.queue = append(s.queue, a.to)
		}
	}
}

// closeAt records the candidates that have v as a vertex farthest from the root.
func (s *ringSearch) closeAt(v int, tags []uint64) {
	here, arcs := s.tree[v], s.around(v)
	try := func(a, b ringArc) {
		p, q := s.tree[a.to], s.tree[b.to]
		if p.branch != q.branch && p.tag^tags[a.edge] != q.tag^tags[b.edge] {
			s.found = append(s.found, s.walk(v, a, b))
		}
	}
	isAt := func(a ringArc, depth int) bool { return s.tree[a.to].reached && s.tree[a.to].depth == depth }
	for i, a := range arcs {
		switch {
		case isAt(a, here.depth) && a.to < v:
			try(here.up, a)
		case isAt(a, here.depth-1):
			for _, b := range arcs[:i] {
				if isAt(b, here.depth-1) {
					try(a, b)
				}
			}
		}
	}
}

// walk returns the cycle that leaves v by the arcs a and b and meets at the root.
func (s *ringSearch) walk(v int, a, b ringArc) cycle {
	left, right := s.tree[a.to].depth, s.tree[b.to].depth
	n := left + right + 2
	both := make([]int, 2*n)
	c := cycle{vertices: both[:n:n], edges: both[n:]}
	c.vertices[0] = v
	for i := 0; i <= left; i, a = i+1, s.tree[a.to].up {
		c.vertices[i+1], c.edges[i] = a.to, a.edge
	}
	for i := 0; i <= right; i, b = i+1, s.tree[b.to].up {
		c.vertices[n-1-i], c.edges[n-1-i] = b.to, b.edge
	}
	return c
}
