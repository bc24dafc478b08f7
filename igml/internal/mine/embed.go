package mine

import "context"

// level holds the embeddings of one pattern on the walker's path.
type level struct {
	entries []embedding
	spans   []span
	// covered is the list that this one stands in for: a backward edge adds no
	// vertex, and so replaces the list of the last vertex with a part of it.
	covered []embedding
}

// embedding maps a pattern's last vertex, and leaves the others to an
// embedding in the list of the vertex before.
type embedding struct{ before, vertex int32 }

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
	loaded [MaxGraphSize]int32       // the place in each list that image shows
	image  [2 * 128]int32            // the graph's vertex for each of the pattern's
	source []uint8                   // the inverse of image, where image agrees
	tally  tally
	closes []bool // for each bin of the tally: its new vertex could close a cycle
}

func (s *graphSpace) NewWalker(budget *Budget) Walker {
	return &graphWalker{space: s, budget: budget, code: dfsCode{space: s}, source: make([]uint8, len(s.label))}
}

// rewind forgets the loaded embedding, before a pass over the current list.
func (w *graphWalker) rewind() {
	for k := range MaxGraphSize {
		w.loaded[k], w.image[k] = none, none
	}
}

// load makes image show the i-th embedding of a pattern whose last vertex is
// last. Neighbouring embeddings mostly share their first vertices, which it skips.
func (w *graphWalker) load(last int, i int32) {
	for k := last; k >= 0 && w.loaded[k] != i; k-- {
		e := w.lists[k][i]
		w.loaded[k], w.image[k], w.source[e.vertex] = i, e.vertex, uint8(k)
		i = e.before
	}
}

// used reports whether the loaded embedding covers v.
func (w *graphWalker) used(v int32) bool { return w.image[w.source[v]] == v }

// firstFree reports whether v is unused, and its earlier twins are all used.
func (w *graphWalker) firstFree(v int32) bool {
	if w.used(v) {
		return false
	}
	for v = w.space.twin[v]; v != none; v = w.space.twin[v] {
		if !w.used(v) {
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
	l.entries, l.spans = l.entries[:0], l.spans[:0]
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
	last := w.code.vertices - 1
	l.covered, w.lists[last] = w.lists[last], l.entries
	return err
}

func (w *graphWalker) Pop() {
	w.lists[w.code.vertices-1] = w.levels[len(w.code.edges)-1].covered
	w.code.pop()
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
			l.entries = append(l.entries, embedding{int32(len(w.starts)), v})
			w.starts = append(w.starts, embedding{none, u})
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

// checkEvery masks the embeddings at which a pass looks whether it should stop.
const checkEvery = 1<<14 - 1

// embed lists in l the embeddings of parent that extend by e.
func (w *graphWalker) embed(ctx context.Context, l, parent *level, e codeEdge, rows RowSet) (err error) {
	w.rewind()
	last := w.code.vertices - 1
	for _, sp := range parent.spans {
		if !rows.Has(sp.row) {
			continue
		}
		start := len(l.entries)
		for i := sp.start; i < sp.end; i++ {
			if i&checkEvery == checkEvery && ctx.Err() != nil {
				return context.Cause(ctx)
			}
			w.load(last, i)
			arcs := w.space.arcsOf(w.image[e.from])
			if len(l.entries)+len(arcs) > cap(l.entries) {
				if l.entries, err = reserve(w.budget, l.entries, len(arcs)); err != nil {
					return err
				}
			}
			for _, a := range arcs {
				switch {
				case a.hop != e.hop:
				case !e.forward():
					if a.to == w.image[e.to] {
						l.entries = append(l.entries, parent.entries[i])
					}
				case w.firstFree(a.to):
					l.entries = append(l.entries, embedding{i, a.to})
				}
			}
		}
		if len(l.entries) > start {
			l.spans = append(l.spans, span{sp.row, int32(start), int32(len(l.entries))})
		}
	}
	return context.Cause(ctx)
}
