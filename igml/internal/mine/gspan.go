package mine

import (
	"context"
	"math/bits"
	"slices"

	"graphmetric/igml/internal/feature"
)

// extensions is the scratch space for finding the children of a graph pattern.
//
// A tally key is a hop plus the number of hops times a slot: 2v for a forward
// edge from vertex v, and 2v + 1 for a backward edge to it.
type extensions struct {
	tally tally
	// closes says for each bin of the tally whether its new vertex could close a cycle.
	closes []bool
	// path is the rightmost path from vertex 0, where all extensions start or end.
	path []waypoint
	// targets is the waypoints, as bits, that a backward edge from the last one may return to.
	targets uint64
	// forward is set while the pattern may gain a vertex, and final when that would be its last.
	forward, final bool
}

// waypoint is a vertex on the rightmost path.
type waypoint struct {
	vertex uint8
	// least is the least hop from here that keeps the code minimal: that of the path itself.
	least int32
	// image is its vertex in the embedding at hand.
	image int32
	// offered is, for the image whose bit it is, the neighbours already tallied
	// in a small graph; known has the bits for which that is current.
	known   uint64
	offered [64]uint64
}

func (w *graphWalker) Children(ctx context.Context, _ []int32, viable func(feature.Column) bool, visit func(Child)) error {
	if len(w.code.edges) == 0 {
		return w.rootChildren(ctx, viable, visit)
	}
	w.findPath()
	if err := w.tallyExtensions(ctx); err != nil {
		return err
	}
	hops := len(w.space.hops)
	for i, b := range w.tally.bins {
		slot := Move(b.key / hops)
		m := slot/2<<hopBits | Move(b.key%hops) | slot%2*backwardMove
		if viable(b.column) && w.code.admits(m.edge(w.code.vertices)) {
			visit(Child{Move: m, Column: b.column, Leaf: w.final && m&backwardMove == 0 && !w.closes[i]})
		}
	}
	return context.Cause(ctx)
}

func (w *graphWalker) findPath() {
	c := &w.code
	last, length := uint8(c.vertices-1), 1
	for v := last; v != 0; v = c.parent[v] {
		length++
	}
	w.path = slices.Grow(w.path[:0], length)[:length]
	w.forward, w.final, w.targets = c.vertices < w.space.maxSize, c.vertices+1 == w.space.maxSize, 0
	latest := c.edges[len(c.edges)-1]
	for at, v, least := length-1, last, int32(0); at >= 0; at, v, least = at-1, c.parent[v], c.entry[v] {
		w.path[at].vertex, w.path[at].least = v, least
		// Backward edges come in the order of their targets.
		if v != last && c.adjacent[last]>>v&1 == 0 && (latest.forward() || v > latest.to) {
			w.targets |= 1 << at
		}
	}
}

// tallyExtensions passes over the embeddings once, and notes each edge that extends one.
func (w *graphWalker) tallyExtensions(ctx context.Context) error {
	s, l := w.space, w.levels[len(w.code.edges)-1]
	w.tally.reset(2 * w.code.vertices * len(s.hops))
	w.closes = w.closes[:0]
	for _, sp := range l.spans {
		w.nextUnit()
		small, firstEdge := s.small(sp.row), [2]int32{}
		for i := sp.start; i < sp.end; i++ {
			if i%stride == stride-1 && ctx.Err() != nil {
				return context.Cause(ctx)
			}
			e := &l.entries[i]
			if s.counted {
				second := w.ancestor(e, 1)
				u, v := w.starts[second.before].vertex, second.vertex
				if edge := [2]int32{min(u, v), max(u, v)}; edge != firstEdge {
					firstEdge = edge
					w.nextUnit()
				}
			}
			w.tallyEmbedding(e, sp.row, small)
		}
	}
	return nil
}

// nextUnit starts on the next graph or, for a count, the next image of the first edge.
func (w *graphWalker) nextUnit() {
	w.tally.next()
	for at := range w.path {
		w.path[at].known = 0
	}
}

func (w *graphWalker) tallyEmbedding(e *embedding, row int32, small bool) {
	s, path := w.space, w.path
	var targets uint64 // their images, as bits
	for at, part, k := len(path)-1, e, w.code.vertices-1; at >= 0; at-- {
		for ; k > int(path[at].vertex); k-- {
			part = &w.lists[k-1][part.before]
		}
		path[at].image = part.vertex
		targets |= w.targets >> (at & 63) & 1 << (part.vertex & 63)
	}
	if s.neighbors[e.vertex]&targets != 0 {
		w.tallyBackward(e.vertex, row)
	}
	if !w.forward {
		return
	}
	var closing uint64 // the neighbours of earlier waypoints
	for at := range path {
		p := &path[at]
		neighbors := s.neighbors[p.image]
		if small {
			// Most embeddings offer nothing that an earlier one in the graph has not.
			free, offered := neighbors&^e.taken, &p.offered[p.image&63]
			before := *offered & -(p.known >> (p.image & 63) & 1)
			*offered, p.known = before|free, p.known|bit(p.image)
			if fresh := free&^before | free&closing; fresh != 0 {
				w.tallyForward(e, at, row, fresh, 0, closing)
			}
		} else {
			w.tallyForward(e, at, row, neighbors, e.taken, closing)
		}
		if w.final {
			closing |= neighbors
		}
	}
}

func (w *graphWalker) tallyBackward(last, row int32) {
	for _, a := range w.space.arcsOf(last) {
		for rest := w.targets; rest != 0; rest &= rest - 1 {
			if p := &w.path[bits.TrailingZeros64(rest)]; p.image == a.to {
				w.note((2*int(p.vertex)+1)*len(w.space.hops)+int(a.hop), row)
			}
		}
	}
}

// tallyForward notes the edges from a waypoint to those of its neighbours whose
// bit is in among. Where the bit is also in doubtful, e may already cover it.
func (w *graphWalker) tallyForward(e *embedding, at int, row int32, among, doubtful, closing uint64) {
	t, p := &w.tally, &w.path[at]
	keys := 2 * int(p.vertex) * len(w.space.hops)
	for _, a := range w.space.arcsOf(p.image) {
		if a.hop < p.least {
			break
		}
		key, b := keys+int(a.hop), bit(a.to)
		if among&b == 0 || t.seen[key] == t.stamp && (closing&b == 0 || w.closes[t.slot[key]]) || doubtful&b != 0 && w.takes(e, a.to) {
			continue
		}
		w.note(key, row)
		if closing&b != 0 && w.touches(a.to, w.path[:at]) {
			w.closes[t.slot[key]] = true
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

// touches reports whether v is adjacent to the image of one of the waypoints.
func (w *graphWalker) touches(v int32, path []waypoint) bool {
	for _, a := range w.space.arcsOf(v) {
		for at := range path {
			if path[at].image == a.to {
				return true
			}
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
