package format

import (
	"graphmetric/igml/dataset"
)

const selfLoops = "self-loops dropped"

// simplify makes a graph simple: it drops self-loops, and keeps the first of the
// edges between two vertices. It counts what that loses.
func (r *reader) simplify(e *entry) {
	g := &e.Graph
	first := make(map[[2]int32]int32, len(g.Edges)/2)
	kept := g.Edges[:0]
	for _, edge := range g.Edges {
		pair := [2]int32{int32(min(edge.U, edge.V)), int32(max(edge.U, edge.V))}
		switch i, seen := first[pair]; {
		case edge.U == edge.V:
			r.tally(selfLoops, e.source.name, e.line)
		case !seen:
			first[pair] = int32(len(kept))
			kept = append(kept, edge)
		case kept[i].Label == "":
			kept[i].Label = edge.Label
		case kept[i].Label != edge.Label && edge.Label != "":
			r.tally("edges listed again with another label, of which the first was kept", e.source.name, e.line)
		}
	}
	g.Edges = append([]dataset.Edge(nil), kept...)
}

// namedGraph builds a graph whose file names the vertices, in any order and
// possibly after the edges that use them.
type namedGraph struct {
	*entry
	positions map[string]int
	edges     []namedEdge
}

type namedEdge struct {
	u, v, label string
	line        int
}

func newNamedGraph(s *source, line int) *namedGraph {
	return &namedGraph{entry: &entry{source: s, line: line}, positions: map[string]int{}}
}

func (g *namedGraph) addVertex(line int, name, label string) {
	if _, seen := g.positions[name]; seen {
		g.fail(line, "vertex %q is declared twice", clip(name))
	}
	g.positions[name] = len(g.Graph.Vertices)
	g.Graph.Vertices = append(g.Graph.Vertices, label)
}

// checkSize refuses a graph that has outgrown a limit while it is being read.
func (g *namedGraph) checkSize(line int) error {
	const maxEdges = 5 * maxRecordSize
	switch {
	case g.Size() > maxRecordSize:
		return pastRecordSize(g.source.name, line)
	case len(g.edges) > maxEdges:
		return pastLimit(g.source.name, line, maxEdges, "edges in a graph")
	}
	return nil
}

// connect resolves the edges' ends, and returns the finished entry.
func (g *namedGraph) connect() *entry {
	position := func(line int, name string) int {
		i, ok := g.positions[name]
		if !ok {
			g.fail(line, "an edge uses vertex %q, which the graph does not declare", clip(name))
		}
		return i
	}
	for _, e := range g.edges {
		g.Graph.Edges = append(g.Graph.Edges, dataset.Edge{U: position(e.line, e.u), V: position(e.line, e.v), Label: e.label})
	}
	return g.entry
}
