package mine

import (
	"context"

	"graphmetric/igml/internal/feature"
)

// outlet is a vertex on the rightmost path, from which a forward edge may leave.
type outlet struct {
	vertex uint8
	// least is the least hop that keeps the code minimal: that of the path's own next edge.
	least int32
	// key is the tally key of hop 0 from here.
	key int
}

// frontier says where a pattern can be extended. A tally key is a hop plus the
// number of hops times a slot: 2v for leaving vertex v, 2v + 1 for returning to it.
type frontier struct {
	outlets []outlet
	// targets is the vertices that a backward edge from the last one may return to.
	targets uint64
	// path is the vertices of the rightmost path.
	path uint64
	// final is set where a forward edge gives a pattern of the greatest size.
	final bool
}

func (w *graphWalker) frontier(outlets []outlet) frontier {
	c := &w.code
	last, least := uint8(c.vertices-1), int32(0)
	f := frontier{final: c.vertices+1 == w.space.maxSize}
	for v := last; ; v, least = c.parent[v], c.entry[v] {
		f.path |= 1 << v
		if c.vertices < w.space.maxSize {
			outlets = append(outlets, outlet{v, least, 2 * int(v) * len(w.space.hops)})
		}
		if v == 0 {
			break
		}
	}
	f.outlets, f.targets = outlets, f.path&^c.adjacent[last]&^(1<<last)
	if e := c.edges[len(c.edges)-1]; !e.forward() {
		f.targets &^= 1<<e.to - 1
	}
	return f
}

func (w *graphWalker) Children(ctx context.Context, _ []int32, viable func(feature.Column) bool, visit func(Child)) error {
	if len(w.code.edges) == 0 {
		return w.rootChildren(ctx, viable, visit)
	}
	var outlets [MaxGraphSize]outlet
	f := w.frontier(outlets[:0])
	if err := w.tallyExtensions(ctx, &f); err != nil {
		return err
	}
	hops := len(w.space.hops)
	for i, b := range w.tally.bins {
		slot := Move(b.key / hops)
		m := slot/2<<hopBits | Move(b.key%hops) | slot%2*backwardMove
		if viable(b.column) && w.code.admits(m.edge(w.code.vertices)) {
			visit(Child{Move: m, Column: b.column, Leaf: f.final && m&backwardMove == 0 && !w.closes[i]})
		}
	}
	return context.Cause(ctx)
}

// tallyExtensions passes over the embeddings once, and notes each edge that extends one.
func (w *graphWalker) tallyExtensions(ctx context.Context, f *frontier) error {
	s, t, last := w.space, &w.tally, w.code.vertices-1
	t.reset(2 * w.code.vertices * len(s.hops))
	w.closes = w.closes[:0]
	w.rewind()
	for _, sp := range w.levels[len(w.code.edges)-1].spans {
		t.next()
		var firstEdge [2]int32
		for i := sp.start; i < sp.end; i++ {
			if i&checkEvery == checkEvery && ctx.Err() != nil {
				return context.Cause(ctx)
			}
			w.load(last, i)
			if s.counted {
				if e := [2]int32{min(w.image[0], w.image[1]), max(w.image[0], w.image[1])}; e != firstEdge {
					firstEdge = e
					t.next()
				}
			}
			if f.targets != 0 {
				for _, a := range s.arcsOf(w.image[last]) {
					if v := w.source[a.to]; w.image[v] == a.to && f.targets>>(v&63)&1 != 0 {
						w.note((2*int(v)+1)*len(s.hops)+int(a.hop), sp.row)
					}
				}
			}
			w.tallyForward(f, sp.row)
		}
	}
	return nil
}

func (w *graphWalker) tallyForward(f *frontier, row int32) {
	t := &w.tally
	for _, o := range f.outlets {
		for _, a := range w.space.arcsOf(w.image[o.vertex]) {
			if a.hop < o.least {
				break
			}
			if w.used(a.to) {
				continue
			}
			key := o.key + int(a.hop)
			if t.seen[key] != t.stamp {
				w.note(key, row)
			}
			if f.final && !w.closes[t.slot[key]] {
				w.closes[t.slot[key]] = w.touches(a.to, f.path&(1<<o.vertex-1))
			}
		}
	}
}

func (w *graphWalker) note(key int, row int32) {
	if w.space.counted {
		w.tally.count(key, row)
	} else {
		w.tally.add(key, row)
	}
	if len(w.closes) < len(w.tally.bins) {
		w.closes = append(w.closes, false)
	}
}

// touches reports whether v is adjacent to the image of one of the given pattern vertices.
func (w *graphWalker) touches(v int32, vertices uint64) bool {
	for _, a := range w.space.arcsOf(v) {
		if k := w.source[a.to]; w.image[k] == a.to && vertices>>(k&63)&1 != 0 {
			return true
		}
	}
	return false
}

// rootChildren visits the single vertices and the one-edge patterns.
func (w *graphWalker) rootChildren(ctx context.Context, viable func(feature.Column) bool, visit func(Child)) error {
	s, t := w.space, &w.tally
	emit := func(m Move, column feature.Column, leaf bool) {
		if !s.counted {
			column.Values = nil
		}
		if viable(column) {
			visit(Child{Move: m, Column: column, Leaf: leaf})
		}
	}
	if s.singles {
		t.reset(len(s.vertexLabels.names))
		for row := range len(s.firstVertex) - 1 {
			for _, label := range s.label[s.firstVertex[row]:s.firstVertex[row+1]] {
				t.next()
				t.count(int(label), int32(row))
			}
		}
		for _, b := range t.bins {
			emit(singleMove|Move(b.key), b.column, true)
		}
	}
	for i := 0; i < len(s.roots) && s.maxSize > 1; i++ {
		t.reset(1)
		for _, e := range s.roots[i].edges {
			t.next()
			t.count(0, e.row)
		}
		emit(Move(i), t.bins[0].column, s.maxSize == 2)
	}
	*t = tally{} // its bins hold values, which the columns of presence must not have
	return context.Cause(ctx)
}
