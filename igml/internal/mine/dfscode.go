package mine

import "math/bits"

// The first Move of a graph pattern is a place in graphSpace.roots, or
// singleMove plus a vertex label. A later one packs a hop with the pattern
// vertex that the new edge leaves or, with backwardMove, that it returns to.
const (
	singleMove   Move = 1 << 31
	backwardMove Move = 1 << 31
	hopBits           = 25
)

// codeEdge is one edge of a DFS code. Vertices are numbered as they are reached.
type codeEdge struct {
	from, to uint8
	hop      int32
}

func (e codeEdge) forward() bool { return e.to > e.from }

// edge returns the edge that m adds to a pattern with so many vertices.
func (m Move) edge(vertices int) codeEdge {
	vertex, hop := uint8(m>>hopBits&(MaxGraphSize-1)), int32(m&(1<<hopBits-1))
	if m&backwardMove != 0 {
		return codeEdge{from: uint8(vertices - 1), to: vertex, hop: hop}
	}
	return codeEdge{from: vertex, to: uint8(vertices), hop: hop}
}

// dfsCode is a pattern under construction, with the test that gSpan rests on:
// whether its edges are in the least order that any depth-first search gives.
type dfsCode struct {
	space    *graphSpace
	edges    []codeEdge
	vertices int
	label    [MaxGraphSize]int32
	parent   [MaxGraphSize]uint8 // in the search tree
	entry    [MaxGraphSize]int32 // the hop from the parent
	adjacent [MaxGraphSize]uint64
	between  [MaxGraphSize][MaxGraphSize]int32 // edge labels

	// The rival search of minimal.
	image [MaxGraphSize]uint8  // the vertex that it reached at each turn
	turn  [MaxGraphSize]uint8  // the inverse of image
	rest  [MaxGraphSize]uint64 // the edges that it has not taken
}

func (c *dfsCode) push(e codeEdge) {
	h := c.space.hops[e.hop]
	if e.forward() {
		c.label[e.to], c.parent[e.to], c.entry[e.to] = h.vertex, e.from, e.hop
		c.vertices = int(e.to) + 1
	}
	c.between[e.from][e.to], c.between[e.to][e.from] = h.edge, h.edge
	toggle(&c.adjacent, e.from, e.to)
	c.edges = append(c.edges, e)
}

func (c *dfsCode) pop() {
	e := c.edges[len(c.edges)-1]
	c.edges = c.edges[:len(c.edges)-1]
	toggle(&c.adjacent, e.from, e.to)
	if e.forward() {
		c.vertices--
	}
}

func toggle(adjacent *[MaxGraphSize]uint64, u, v uint8) {
	adjacent[u&63] ^= 1 << (v & 63)
	adjacent[v&63] ^= 1 << (u & 63)
}

// admits reports whether the code stays minimal with one more edge.
func (c *dfsCode) admits(e codeEdge) bool {
	h := c.space.hops[e.hop]
	first := triple{c.label[0], c.space.hops[c.edges[0].hop]}
	if newTriple(c.label[e.from], h.edge, h.vertex).compare(first) < 0 {
		return false
	}
	c.push(e)
	defer c.pop()
	return c.minimal()
}

// minimal tries every other depth-first search that starts with the same
// labels. No edge of the pattern may have lesser labels than the first.
func (c *dfsCode) minimal() bool {
	copy(c.rest[:c.vertices], c.adjacent[:])
	var tried uint64
	for u := uint8(c.vertices - 1); u != 255; u-- {
		if c.label[u] != c.label[0] || c.hasTwin(u, tried) {
			continue
		}
		tried |= 1 << u
		c.image[0], c.turn[u] = u, 0
		if c.beatenForward(0, 1<<u) {
			return false
		}
	}
	return true
}

// beaten reports whether the rival search, which equals the code on its first
// step edges and has reached the given vertices, can go on to a lesser code.
func (c *dfsCode) beaten(step int, reached uint64) bool {
	if step == len(c.edges) {
		return false
	}
	next, last := c.edges[step], uint8(bits.OnesCount64(reached)-1)
	u := c.image[last]
	if back := c.rest[u] & reached; back != 0 {
		return next.forward() || c.beatenBackward(step, reached, u, back)
	}
	if !next.forward() {
		return false
	}
	for at := last; at != next.from; at = c.parent[at] {
		if c.rest[c.image[at]] != 0 {
			return true // leaving a deeper vertex comes first
		}
	}
	return c.beatenForward(step, reached)
}

func (c *dfsCode) beatenBackward(step int, reached uint64, u uint8, back uint64) bool {
	earliest := uint8(MaxGraphSize)
	for ; back != 0; back &= back - 1 {
		earliest = min(earliest, c.turn[bits.TrailingZeros64(back)])
	}
	next, v := c.edges[step], c.image[earliest]
	if earliest != next.to {
		return earliest < next.to
	}
	if label := c.space.hops[next.hop].edge; c.between[u][v] != label {
		return c.between[u][v] < label
	}
	toggle(&c.rest, u, v)
	beaten := c.beaten(step+1, reached)
	toggle(&c.rest, u, v)
	return beaten
}

func (c *dfsCode) beatenForward(step int, reached uint64) bool {
	next := c.edges[step]
	u, want := c.image[next.from], c.space.hops[next.hop]
	var tried uint64
	for open := c.rest[u]; open != 0; {
		v := uint8(bits.Len64(open) - 1)
		open &^= 1 << v
		order := hop{c.between[u][v], c.label[v]}.compare(want)
		if order < 0 {
			return true
		}
		if order > 0 || c.hasTwin(v, tried) {
			continue
		}
		tried |= 1 << v
		c.image[next.to], c.turn[v] = v, next.to
		toggle(&c.rest, u, v)
		beaten := c.beaten(step+1, reached|1<<v)
		toggle(&c.rest, u, v)
		if beaten {
			return true
		}
	}
	return false
}

// hasTwin reports whether one of the given vertices, which have v's label, can swap places with v.
func (c *dfsCode) hasTwin(v uint8, among uint64) bool {
	for ; among != 0; among &= among - 1 {
		u := bits.TrailingZeros64(among)
		others := c.adjacent[v] &^ (1 << u)
		if c.adjacent[u]&^(1<<v) != others {
			continue
		}
		for others != 0 && c.between[u][bits.TrailingZeros64(others)] == c.between[v][bits.TrailingZeros64(others)] {
			others &= others - 1
		}
		if others == 0 {
			return true
		}
	}
	return false
}
