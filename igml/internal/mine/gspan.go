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
	// path is the vertices of the rightmost path, where all extensions start or
	// end, and targets those that a backward edge from the last may return to.
	path, targets uint64
	// least is, for a vertex of the path, the least hop from it that keeps the
	// code minimal: that of the path itself.
	least [MaxGraphSize]int32
	// forward is set while the pattern may gain a vertex, and final when that would be its last.
	forward, final bool

	stems []stem
	// offered is, by the bit of a vertex, its neighbours that have been tallied.
	offered [64]uint64
}

func (w *graphWalker) Children(ctx context.Context, _ []int32, viable func(feature.Column) bool, visit func(Child)) error {
	if len(w.code.edges) == 0 {
		return w.rootChildren(ctx, viable, visit)
	}
	w.findPath()
	l := w.levels[len(w.code.edges)-1]
	w.narrowTargets(len(l.entries))
	if err := w.tallyExtensions(ctx, l); err != nil {
		return err
	}
	if err := w.matchCrowded(ctx, l.crowded); err != nil {
		return err
	}
	for i, b := range w.tally.bins {
		if m := w.moveOf(b.key); viable(b.column) && w.code.admits(m.edge(w.code.vertices)) {
			visit(Child{Move: m, Column: b.column, Leaf: w.final && m&backwardMove == 0 && !w.closes[i]})
		}
	}
	return context.Cause(ctx)
}

func (w *graphWalker) forwardKey(from int, hop int32) int { return 2*from*len(w.space.hops) + int(hop) }

func (w *graphWalker) backwardKey(to int, hop int32) int {
	return (2*to+1)*len(w.space.hops) + int(hop)
}

func (w *graphWalker) moveOf(key int) Move {
	slot := Move(key / len(w.space.hops))
	return slot/2<<hopBits | Move(key%len(w.space.hops)) | slot%2*backwardMove
}

func (w *graphWalker) findPath() {
	c := &w.code
	last := uint8(c.vertices - 1)
	w.forward, w.final = c.vertices < w.space.maxSize, c.vertices+1 == w.space.maxSize
	w.path, w.least[last] = 1<<last, 0
	for v := last; v != 0; v = c.parent[v] {
		w.path |= 1 << c.parent[v]
		w.least[c.parent[v]] = c.entry[v]
	}
	w.targets = w.path &^ c.adjacent[last] &^ (1 << last)
	if latest := c.edges[len(c.edges)-1]; !latest.forward() {
		w.targets &^= 1<<latest.to - 1 // backward edges come in the order of their targets
	}
}

// narrowTargets drops the targets that no backward edge can return to in a
// minimal code, which most cannot, if that is cheaper than a look at so many embeddings.
func (w *graphWalker) narrowTargets(embeddings int) {
	const embeddingsPerTest = 32
	s, c := w.space, &w.code
	if embeddings < embeddingsPerTest*len(s.edgeLabels.names)*bits.OnesCount64(w.targets) {
		return
	}
	for rest := w.targets; rest != 0; rest &= rest - 1 {
		to, admitted := uint8(bits.TrailingZeros64(rest)), false
		for label := int32(0); int(label) < len(s.edgeLabels.names) && !admitted; label++ {
			at, occurs := slices.BinarySearchFunc(s.hops, hop{label, c.label[to]}, hop.compare)
			admitted = occurs && c.admits(codeEdge{from: uint8(c.vertices - 1), to: to, hop: int32(at)})
		}
		if !admitted {
			w.targets &^= 1 << to
		}
	}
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
