package mine

import (
	"cmp"
	"maps"
	"slices"
	"sync"

	"graphmetric/igml/dataset"
	"graphmetric/igml/internal/feature"
)

// MaxGraphSize is the most vertices that a graph pattern can have: a set of them fits in a word.
const MaxGraphSize = 64

// graphSpace is the gSpan tree of a set of graphs (Yan and Han, 2002): each
// connected subgraph stands at its minimum DFS code. The one-edge patterns are
// the roots, and single vertices are leaves beside them.
//
// The graphs are held as one, with vertices numbered through all of them.
type graphSpace struct {
	maxSize int
	// counted makes a column's values the number of distinct edges that the
	// pattern's first edge maps to. That depends on the order of the labels,
	// which then is the natural one.
	counted bool
	// singles is set where single vertices are patterns.
	singles bool

	// crowd is the most embeddings that are listed for each graph. Beyond it the
	// children of a pattern are matched one by one, through matcher.
	crowd   []int
	matcher func() *feature.Index

	vertexLabels, edgeLabels alphabet
	hops                     []hop // in gSpan's order
	roots                    []root

	firstVertex []int32 // of each graph, and the end
	label       []int32 // of each vertex
	firstArc    []int32 // of each vertex, and the end
	arcs        []arc   // of one vertex: by descending hop
	// twin is, for each vertex, the nearest earlier one that can swap places
	// with it and leave the graph as it is, or none.
	twin []int32
	// varied holds the edges of the graphs that can be part of a Core, and nil for the others.
	varied [][]rootedEdge
	vertexSets
}

// hop is the labels of an edge and of the vertex that it leads to.
type hop struct{ edge, vertex int32 }

// arc is an edge seen from one end; hop indexes graphSpace.hops.
type arc struct{ to, hop int32 }

// triple is the labels of an edge and its ends, the lesser end first.
type triple struct {
	from int32
	hop  hop
}

func newTriple(u, edge, v int32) triple { return triple{min(u, v), hop{edge, max(u, v)}} }

func (h hop) compare(o hop) int {
	if h.edge != o.edge {
		return int(h.edge - o.edge)
	}
	return int(h.vertex - o.vertex)
}

func (t triple) compare(o triple) int {
	if t.from != o.from {
		return int(t.from - o.from)
	}
	return t.hop.compare(o.hop)
}

// root is a one-edge pattern with the edges that it maps to, in row order.
type root struct {
	triple
	edges []rootEdge
}

// rootEdge has the lesser label at u.
type rootEdge struct{ row, u, v int32 }

func newGraphSpace(records []dataset.Record, o Options) *graphSpace {
	counted, spec := o.Feature.Approximate(), feature.Spec{Kind: dataset.Graphs, Name: feature.Presence}
	if counted {
		spec.Name = feature.Count
	}
	vertexCounts, edgeCounts := map[string]int{}, map[string]int{}
	for _, r := range records {
		for _, label := range r.Graph.Vertices {
			vertexCounts[label]++
		}
		for _, e := range r.Graph.Edges {
			edgeCounts[e.Label]++
		}
	}
	s := &graphSpace{
		maxSize: o.MaxSize, counted: counted, singles: !o.Feature.Relaxed(),
		matcher:      sync.OnceValue(func() *feature.Index { return feature.NewIndex(spec, records) }),
		vertexLabels: newAlphabet(vertexCounts, !counted),
		edgeLabels:   newAlphabet(edgeCounts, !counted),
	}
	for _, r := range records {
		s.crowd = append(s.crowd, cmp.Or(o.Crowd, crowdOf(r.Graph)))
		s.firstVertex = append(s.firstVertex, int32(len(s.label)))
		for _, label := range r.Graph.Vertices {
			s.label = append(s.label, s.vertexLabels.rank[label])
		}
	}
	s.firstVertex = append(s.firstVertex, int32(len(s.label)))
	s.collectRoots(records)
	s.linkArcs()
	s.findTwins()
	s.collectSets()
	s.collectVaried()
	return s
}

func (s *graphSpace) collectRoots(records []dataset.Record) {
	edges := map[triple][]rootEdge{}
	for row, r := range records {
		for _, e := range r.Graph.Edges {
			u, v := s.firstVertex[row]+int32(e.U), s.firstVertex[row]+int32(e.V)
			if s.label[u] > s.label[v] {
				u, v = v, u
			}
			t := newTriple(s.label[u], s.edgeLabels.rank[e.Label], s.label[v])
			edges[t] = append(edges[t], rootEdge{int32(row), u, v})
		}
	}
	for _, t := range slices.SortedFunc(maps.Keys(edges), triple.compare) {
		s.roots = append(s.roots, root{t, edges[t]})
		s.hops = append(s.hops, t.hop, hop{t.hop.edge, t.from})
	}
	slices.SortFunc(s.hops, hop.compare)
	s.hops = slices.Clone(slices.Compact(s.hops))
}

// hopIndex returns the place of a hop in s.hops, or where it would stand.
func (s *graphSpace) hopIndex(h hop) int32 {
	at, _ := slices.BinarySearchFunc(s.hops, h, hop.compare)
	return int32(at)
}

func (s *graphSpace) linkArcs() {
	s.firstArc = make([]int32, len(s.label)+1)
	for _, r := range s.roots {
		for _, e := range r.edges {
			s.firstArc[e.u+1]++
			s.firstArc[e.v+1]++
		}
	}
	for v := range s.label {
		s.firstArc[v+1] += s.firstArc[v]
	}
	s.arcs = make([]arc, s.firstArc[len(s.label)])
	next := slices.Clone(s.firstArc)
	for _, r := range s.roots {
		out, back := s.hopIndex(r.hop), s.hopIndex(hop{r.hop.edge, r.from})
		for _, e := range r.edges {
			s.arcs[next[e.u]], s.arcs[next[e.v]] = arc{e.v, out}, arc{e.u, back}
			next[e.u]++
			next[e.v]++
		}
	}
	for v := range s.label {
		slices.SortFunc(s.arcsOf(int32(v)), func(a, b arc) int {
			return cmp.Or(cmp.Compare(b.hop, a.hop), cmp.Compare(a.to, b.to))
		})
	}
}

func (s *graphSpace) arcsOf(v int32) []arc { return s.arcs[s.firstArc[v]:s.firstArc[v+1]] }

func (s *graphSpace) Pattern(path []Move) feature.Pattern {
	if path[0]&singleMove != 0 {
		return feature.Pattern{Graph: dataset.Graph{Vertices: []string{s.vertexLabels.names[path[0]&^singleMove]}}}
	}
	first := s.roots[path[0]].triple
	g := dataset.Graph{
		Vertices: append(make([]string, 0, len(path)+1), s.vertexLabels.names[first.from], s.vertexLabels.names[first.hop.vertex]),
		Edges:    append(make([]dataset.Edge, 0, len(path)), dataset.Edge{U: 0, V: 1, Label: s.edgeLabels.names[first.hop.edge]}),
	}
	for _, m := range path[1:] {
		e := m.edge(len(g.Vertices))
		h := s.hops[e.hop]
		if e.forward() {
			g.Vertices = append(g.Vertices, s.vertexLabels.names[h.vertex])
		}
		g.Edges = append(g.Edges, dataset.Edge{U: int(e.from), V: int(e.to), Label: s.edgeLabels.names[h.edge]})
	}
	return feature.Pattern{Graph: g}
}
