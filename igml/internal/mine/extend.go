package mine

import (
	"context"
	"math/bits"
)

// tallyExtensions notes each edge that extends one of the level's embeddings.
func (w *graphWalker) tallyExtensions(ctx context.Context, l *level) error {
	w.tally.reset(2 * w.code.vertices * len(w.space.hops))
	w.closes = w.closes[:0]
	for _, sp := range l.spans {
		for rest := sp; rest.start < rest.end; {
			unit := w.firstUnit(l.entries, rest)
			rest.start = unit.end
			w.tally.next()
			w.tallyBackward(l.entries[unit.start:unit.end], sp.row)
			switch {
			case !w.forward:
			case w.space.small(sp.row):
				w.tallyInSmall(l.entries, unit)
			default:
				w.tallyInLarge(l.entries[unit.start:unit.end], sp.row)
			}
		}
		if sp.end-sp.start > 256 && ctx.Err() != nil {
			break
		}
	}
	return context.Cause(ctx)
}

// firstUnit returns the leading embeddings that add 1 to a child's value
// between them: all of a graph's or, for a count, those that share their first edge.
func (w *graphWalker) firstUnit(entries []embedding, sp span) span {
	if !w.space.counted {
		return sp
	}
	firstEdge := func(i int32) [2]int32 {
		second := w.ancestor(&entries[i], 1)
		u, v := w.starts[second.before].vertex, second.vertex
		return [2]int32{min(u, v), max(u, v)}
	}
	edge, end := firstEdge(sp.start), sp.start+1
	for end < sp.end && firstEdge(end) == edge {
		end++
	}
	return span{sp.row, sp.start, end}
}

func (w *graphWalker) tallyBackward(entries []embedding, row int32) {
	if w.targets == 0 {
		return
	}
	s, last := w.space, w.code.vertices-1
	// In a small graph, the last vertex must have more neighbours in the embedding than in the pattern.
	known := 0
	if s.small(row) {
		known = bits.OnesCount64(w.code.adjacent[last])
	}
	for i := range entries {
		e := &entries[i]
		neighbors := s.neighbors[e.vertex]
		if bits.OnesCount64(neighbors&e.taken) <= known {
			continue
		}
		for k, part := last-1, e; w.targets<<(63-k) != 0; k-- {
			part = &w.lists[k][part.before]
			if w.targets>>k&1 == 0 || neighbors&bit(part.vertex) == 0 {
				continue
			}
			for _, a := range s.arcsOf(e.vertex) {
				if a.to == part.vertex {
					w.note(w.backwardKey(k, a.hop), row)
				}
			}
		}
	}
}

// stem is the beginning of some embeddings, as far as one vertex, with the
// vertices that all of them take.
type stem struct {
	at     int32 // in the list of that vertex
	common uint64
}

// tallyInSmall goes from the last vertex to the first, merging embeddings as
// their beginnings agree. An edge from a stem's end extends one of its
// embeddings exactly when it leads outside what they have in common.
func (w *graphWalker) tallyInSmall(entries []embedding, unit span) {
	stems := w.stems[:0]
	for i := unit.start; i < unit.end; i++ {
		stems = append(stems, stem{i, entries[i].taken})
	}
	w.stems = stems
	for k := w.code.vertices - 1; ; k-- {
		if w.path>>k&1 != 0 {
			w.tallyStems(stems, k, unit.row)
		}
		if k == 0 {
			return
		}
		stems = shorten(stems, w.lists[k])
	}
}

// shorten takes one vertex off each stem, and merges those that become equal.
func shorten(stems []stem, list []embedding) []stem {
	n, merged := -1, stem{at: none}
	for _, st := range stems {
		before := list[st.at].before
		if before != merged.at {
			n++
			merged.common = ^uint64(0)
		}
		merged = stem{before, merged.common & st.common}
		stems[n] = merged
	}
	return stems[:n+1]
}

func (w *graphWalker) tallyStems(stems []stem, k int, row int32) {
	s, list := w.space, w.lists[k]
	// settled is the vertices that have nothing new to offer, from wherever they are reached.
	var settled, known uint64
	for _, st := range stems {
		e := &list[st.at]
		free := s.neighbors[e.vertex] &^ st.common
		if w.final {
			w.findClosers(e, k, free, row)
		}
		if free&^settled == 0 {
			continue
		}
		offered := &w.offered[e.vertex&63]
		before := *offered & -(known >> (e.vertex & 63) & 1)
		*offered, known = before|free, known|bit(e.vertex)
		if free &^= before; free == 0 {
			continue
		}
		for at := s.firstArc[e.vertex]; at < s.firstArc[e.vertex+1]; at++ {
			if a := s.arcs[at]; free&bit(a.to) != 0 {
				if settled |= s.alike[at]; a.hop >= w.least[k] {
					w.note(w.forwardKey(k, a.hop), row)
				}
			}
		}
	}
}

// findClosers marks the extensions from e, an embedding as far as vertex k,
// whose new vertex is adjacent to an earlier one of the path too.
func (w *graphWalker) findClosers(e *embedding, k int, free uint64, row int32) {
	s := w.space
	first := s.firstVertex[row]
	for ; free != 0; free &= free - 1 {
		v := vertexAt(first, bits.TrailingZeros64(free))
		if s.neighbors[v]&e.taken == bit(e.vertex) {
			continue
		}
		for _, a := range s.arcsOf(e.vertex) {
			if a.to == v && a.hop >= w.least[k] {
				w.noteForward(e, k, a, row)
			}
		}
	}
}

func (w *graphWalker) tallyInLarge(entries []embedding, row int32) {
	t := &w.tally
	for i := range entries {
		e := &entries[i]
		for k, part := w.code.vertices-1, e; k >= 0; k-- {
			if k < w.code.vertices-1 {
				part = &w.lists[k][part.before]
			}
			if w.path>>k&1 == 0 {
				continue
			}
			for _, a := range w.space.arcsOf(part.vertex) {
				if a.hop < w.least[k] {
					break
				}
				key := w.forwardKey(k, a.hop)
				if (t.seen[key] != t.stamp || w.final && !w.closes[t.slot[key]]) && !w.takes(e, a.to) {
					w.noteForward(part, k, a, row)
				}
			}
		}
	}
}

// noteForward notes the arc from e, an embedding as far as vertex k, and whether it could close a cycle.
func (w *graphWalker) noteForward(e *embedding, k int, a arc, row int32) {
	key := w.forwardKey(k, a.hop)
	w.note(key, row)
	closes, neighbors := &w.closes[w.tally.slot[key]], w.space.neighbors[a.to]
	for k--; w.final && !*closes && k >= 0; k-- {
		e = &w.lists[k][e.before]
		*closes = w.path>>k&1 != 0 && neighbors&bit(e.vertex) != 0 // in a large graph, perhaps needlessly
	}
}

func (w *graphWalker) note(key int, row int32) {
	if w.tally.seen[key] == w.tally.stamp {
		return
	}
	if w.space.counted {
		w.tally.count(key, row)
	} else {
		w.tally.add(key, row)
	}
	if len(w.closes) < len(w.tally.bins) {
		w.closes = append(w.closes, false)
	}
}
