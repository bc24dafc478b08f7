package mine

import (
	"context"
	"maps"
	"slices"

	"graphmetric/igml/dataset"
	"graphmetric/igml/internal/feature"
)

const (
	// maxSharers is the most rows of a Core: a set of them fits in a word.
	maxSharers = 64
	// minCore is the fewest kinds of edge for which a Core is cheaper than building its patterns.
	minCore = 12
)

// A Core is a few graphs with mostly distinct labels that have much in common,
// as the papers that cite one title have its clique of keywords. Their common
// part can have billions of subgraphs, all with one column. The Core tells which
// columns lie below that one without building them.
//
// The kind of an edge is its label with those of its ends. In a set of rows,
// bit k stands for the k-th row of the column.
type Core struct {
	// Sets holds, for each kind of edge, the rows that have it. Every pattern
	// lies within the intersection of the sets of its edges.
	Sets []uint64

	space   *graphSpace
	rows    []int32
	holders map[int32]uint64 // the set of each root
}

// rootedEdge is an edge between two vertices of the space, with the index of its root.
type rootedEdge struct{ root, u, v int32 }

// collectVaried lists the edges of each graph that has more than half as many labels as vertices.
func (s *graphSpace) collectVaried() {
	s.varied = make([][]rootedEdge, len(s.firstVertex)-1)
	for row := range s.varied {
		labels := slices.Clone(s.label[s.firstVertex[row]:s.firstVertex[row+1]])
		if slices.Sort(labels); 2*len(slices.Compact(labels)) > len(labels) {
			s.varied[row] = []rootedEdge{}
		}
	}
	for i, r := range s.roots {
		for _, e := range r.edges {
			if s.varied[e.row] != nil {
				s.varied[e.row] = append(s.varied[e.row], rootedEdge{int32(i), e.u, e.v})
			}
		}
	}
}

// Core returns the core of a column with these rows, or nil. Only presence in graphs has any.
func (t *Tree[Note]) Core(rows []int32) *Core {
	s, ok := t.space.(*graphSpace)
	if !ok || s.counted || len(rows) > maxSharers ||
		slices.ContainsFunc(rows, func(row int32) bool { return len(s.varied[row]) < minCore }) {
		return nil
	}
	c := &Core{space: s, rows: rows, holders: map[int32]uint64{}}
	for k, row := range rows {
		for _, e := range s.varied[row] {
			c.holders[e.root] |= 1 << k
		}
	}
	sets := slices.Sorted(maps.Values(c.holders))
	if len(sets) < minCore || sets[len(sets)-minCore] != c.All() {
		return nil
	}
	c.Sets = slices.Compact(sets)
	return c
}

// All returns the set of all rows.
func (c *Core) All() uint64 { return 1<<len(c.rows) - 1 }

// AppendRows appends the rows of a set.
func (c *Core) AppendRows(dst []int32, set uint64) []int32 {
	for k, row := range c.rows {
		if set>>k&1 != 0 {
			dst = append(dst, row)
		}
	}
	return dst
}

// Indivisible reports whether it is certain that no pattern has just a part of
// these rows, among those made of the kinds of edge that they all have.
//
// Such a pattern lies in one connected piece of one graph's edges of those
// kinds, and occurs wherever the piece does. So it is enough that each piece
// occurs in all of the rows, or in some other.
func (c *Core) Indivisible(ctx context.Context, set uint64) bool {
	rows := c.AppendRows(nil, set)
	for _, row := range rows {
		common := slices.DeleteFunc(slices.Clone(c.space.varied[row]), func(e rootedEdge) bool { return c.holders[e.root]&set != set })
		for len(common) > 0 {
			var piece dataset.Graph
			if piece, common = c.space.takePiece(common); len(piece.Vertices) > MaxGraphSize {
				return false
			}
			found, err := c.space.matcher().Column(ctx, feature.Pattern{Graph: piece}, nil)
			elsewhere := slices.ContainsFunc(found.Rows, func(row int32) bool { return !slices.Contains(rows, row) })
			if err != nil || len(found.Rows) < len(rows) && !elsewhere {
				return false
			}
		}
	}
	return true
}

// takePiece returns the graph of the edges that the first one is connected to,
// and the other edges. It gives up once that is too large for a pattern.
func (s *graphSpace) takePiece(edges []rootedEdge) (piece dataset.Graph, rest []rootedEdge) {
	numbers := map[int32]int{}
	number := func(v int32) int {
		if _, ok := numbers[v]; !ok {
			numbers[v], piece.Vertices = len(piece.Vertices), append(piece.Vertices, s.vertexLabels.names[s.label[v]])
		}
		return numbers[v]
	}
	number(edges[0].u)
	for before := -1; before < len(piece.Edges) && len(piece.Vertices) <= MaxGraphSize; edges = rest {
		before, rest = len(piece.Edges), edges[:0]
		for _, e := range edges {
			_, hasU := numbers[e.u]
			if _, hasV := numbers[e.v]; !hasU && !hasV {
				rest = append(rest, e)
				continue
			}
			piece.Edges = append(piece.Edges, dataset.Edge{U: number(e.u), V: number(e.v), Label: s.edgeLabels.names[s.roots[e.root].hop.edge]})
		}
	}
	return piece, rest
}
