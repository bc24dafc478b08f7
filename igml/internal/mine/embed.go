package mine

import (
	"context"
	"math/bits"
	"slices"
)

// level holds the embeddings of one pattern on the walker's path.
type level struct {
	entries []embedding
	spans   []span
	// crowded is the rows, in any order, whose embeddings were too many to list here or at an ancestor.
	crowded []int32
	// covered is the list that this one stands in for: a backward edge adds no
	// vertex, and so replaces the list of the last vertex with a part of it.
	covered []embedding
}

// embedding maps a pattern's last vertex, and leaves the others to an
// embedding in the list of the vertex before.
type embedding struct {
	before, vertex int32
	// taken has the bit of each vertex in the embedding.
	taken uint64
}

// span is the embeddings in one graph.
type span struct{ row, start, end int32 }

// graphWalker walks a graphSpace.
type graphWalker struct {
	space  *graphSpace
	budget *Budget
	code   dfsCode
	levels []*level                  // one for each edge of the code
	starts []embedding               // the list of vertex 0
	lists  [MaxGraphSize][]embedding // the current list of each vertex
	// along is, by the bit of a vertex, its neighbours along the edge being embedded.
	along [64]uint64
	moves []Move
	extensions
}

func (s *graphSpace) NewWalker(budget *Budget) Walker {
	return &graphWalker{space: s, budget: budget, code: dfsCode{space: s}}
}

// ancestor returns the part of the current pattern's embedding e that ends at vertex k.
func (w *graphWalker) ancestor(e *embedding, k uint8) *embedding {
	for at := w.code.vertices - 2; at >= int(k); at-- {
		e = &w.lists[at][e.before]
	}
	return e
}

// takes reports whether the current pattern's embedding e covers v.
func (w *graphWalker) takes(e *embedding, v int32) bool {
	if e.taken&bit(v) == 0 {
		return false
	}
	for at := w.code.vertices - 2; e.vertex != v; at-- {
		if at < 0 {
			return false
		}
		e = &w.lists[at][e.before]
	}
	return true
}

// firstFree reports whether e leaves v free, and covers all its earlier twins.
func (w *graphWalker) firstFree(e *embedding, v int32) bool {
	if w.takes(e, v) {
		return false
	}
	for v = w.space.twin[v]; v != none; v = w.space.twin[v] {
		if !w.takes(e, v) {
			return false
		}
	}
	return true
}

func (w *graphWalker) Push(ctx context.Context, m Move, rows RowSet) error {
	depth := len(w.code.edges)
	if depth == len(w.levels) {
		w.levels = append(w.levels, &level{})
	}
	l := w.levels[depth]
	l.entries, l.spans, l.crowded = l.entries[:0], l.spans[:0], l.crowded[:0]
	var e codeEdge
	var err error
	if depth == 0 {
		r := &w.space.roots[m]
		w.code.label[0] = r.from
		e = codeEdge{from: 0, to: 1, hop: w.space.hopIndex(r.hop)}
		err = w.embedRoot(l, r, rows)
	} else {
		e = m.edge(w.code.vertices)
		err = w.embed(ctx, l, w.levels[depth-1], e, rows)
	}
	w.code.push(e)
	w.moves = append(w.moves, m)
	last := w.code.vertices - 1
	l.covered, w.lists[last] = w.lists[last], l.entries
	return err
}

func (w *graphWalker) Pop() {
	w.lists[w.code.vertices-1] = w.levels[len(w.code.edges)-1].covered
	w.code.pop()
	w.moves = w.moves[:len(w.moves)-1]
}

// embedRoot lists the embeddings of a one-edge pattern. The two directions of an edge stand side by side.
func (w *graphWalker) embedRoot(l *level, r *root, rows RowSet) (err error) {
	s := w.space
	if w.starts, err = reserve(w.budget, w.starts[:0], 2*len(r.edges)); err != nil {
		return err
	}
	if l.entries, err = reserve(w.budget, l.entries, 2*len(r.edges)); err != nil {
		return err
	}
	add := func(u, v int32) {
		// A count tells twins apart in the first edge.
		if s.counted || s.twin[u] == none && (s.twin[v] == none || s.twin[v] == u) {
			l.entries = append(l.entries, embedding{int32(len(w.starts)), v, bit(u) | bit(v)})
			w.starts = append(w.starts, embedding{none, u, bit(u)})
		}
	}
	for _, e := range r.edges {
		if !rows.Has(e.row) {
			continue
		}
		if n := len(l.spans); n == 0 || l.spans[n-1].row != e.row {
			l.spans = append(l.spans, span{row: e.row, start: int32(len(l.entries))})
		}
		add(e.u, e.v)
		if r.from == r.hop.vertex {
			add(e.v, e.u)
		}
		l.spans[len(l.spans)-1].end = int32(len(l.entries))
	}
	w.lists[0] = w.starts
	return nil
}

// embed lists in l the embeddings of parent that extend by e.
func (w *graphWalker) embed(ctx context.Context, l, parent *level, e codeEdge, rows RowSet) (err error) {
	for _, row := range parent.crowded {
		if rows.Has(row) {
			l.crowded = append(l.crowded, row)
		}
	}
	for _, sp := range parent.spans {
		if !rows.Has(sp.row) {
			continue
		}
		start := len(l.entries)
		if l.entries, err = reserve(w.budget, l.entries, w.space.crowd[sp.row]+int(w.space.degree[sp.row])); err != nil {
			return err
		}
		switch {
		case !e.forward():
			l.entries = w.embedBackward(l.entries, parent.entries[sp.start:sp.end], e)
		case w.space.small(sp.row):
			l.entries = w.embedInSmall(l.entries, parent.entries, sp, e)
		default:
			l.entries = w.embedInLarge(l.entries, parent.entries, sp, e)
		}
		if n := len(l.entries) - start; n > w.space.crowd[sp.row] {
			l.entries, l.crowded = l.entries[:start], append(l.crowded, sp.row)
		} else if n > 0 {
			l.spans = append(l.spans, span{sp.row, int32(start), int32(len(l.entries))})
		}
		if sp.end-sp.start > 256 && ctx.Err() != nil {
			break
		}
	}
	return context.Cause(ctx)
}

func (w *graphWalker) embedBackward(dst, parents []embedding, e codeEdge) []embedding {
	for i := range parents {
		p := &parents[i]
		if slices.Contains(w.space.arcsOf(p.vertex), arc{w.ancestor(p, e.to).vertex, e.hop}) {
			dst = append(dst, *p)
		}
	}
	return dst
}

func (w *graphWalker) embedInLarge(dst, parents []embedding, part span, e codeEdge) []embedding {
	for i, full := part.start, len(dst)+w.space.crowd[part.row]; i < part.end && len(dst) <= full; i++ {
		p := &parents[i]
		for _, a := range w.space.arcsOf(w.ancestor(p, e.from).vertex) {
			if a.hop == e.hop && w.firstFree(p, a.to) {
				dst = append(dst, embedding{i, a.to, p.taken | bit(a.to)})
			}
		}
	}
	return dst
}

// embedInSmall is embedInLarge with sets of vertices as words.
func (w *graphWalker) embedInSmall(dst, parents []embedding, part span, e codeEdge) []embedding {
	s := w.space
	first := s.firstVertex[part.row]
	var known uint64
	for i, full := part.start, len(dst)+w.space.crowd[part.row]; i < part.end && len(dst) <= full; i++ {
		p := &parents[i]
		u := w.ancestor(p, e.from).vertex
		if known&bit(u) == 0 {
			known |= bit(u)
			var along uint64
			for _, a := range s.arcsOf(u) {
				along |= bit(a.to) & uint64((int64(a.hop^e.hop)-1)>>63)
			}
			w.along[u&63] = along
		}
		for free := w.along[u&63] &^ p.taken; free != 0; free &= free - 1 {
			v := vertexAt(first, bits.TrailingZeros64(free))
			if s.earlierTwins[v]&^p.taken == 0 {
				dst = append(dst, embedding{i, v, p.taken | bit(v)})
			}
		}
	}
	return dst
}
