package dataset

import (
	"cmp"
	"math/bits"
	"math/rand/v2"
	"slices"
)

// Rings returns the smallest rings of the graph, shortest first, each with its
// vertices in cycle order. No ring is a sum of shorter ones, and together they
// span every cycle. Rings of one size that could stand in for each other are all
// listed, so a cube has six; of long rings that differ only in which way they
// pass round a shorter one, one is listed.
//
// The rings are the prototypes of Vismara's relevant cycles. The search widens
// by doubling, so a graph with only short rings takes about linear time.
func (g Graph) Rings() [][]int {
	space := newCycleSpace(g)
	if space.missing == 0 {
		return nil
	}
	search := newRingSearch(g)
	var rings [][]int
	for radius := 3; space.missing > 0 && radius <= 3*len(g.Vertices); radius *= 2 {
		candidates := search.within(radius, space.tags())
		slices.SortStableFunc(candidates, func(a, b cycle) int { return cmp.Compare(len(a.edges), len(b.edges)) })
		for len(candidates) > 0 && space.missing > 0 {
			n := 1
			for n < len(candidates) && len(candidates[n].edges) == len(candidates[0].edges) {
				n++
			}
			for _, c := range space.extend(candidates[:n]) {
				rings = append(rings, c.vertices)
			}
			candidates = candidates[n:]
		}
	}
	return rings
}

type cycle struct{ vertices, edges []int }

// cycleSpace tracks which cycles the rings found so far span. Each edge has a
// vector of bits, and a cycle is spanned exactly when its edges' vectors cancel.
type cycleSpace struct {
	edges   int
	words   int      // the length of a vector
	vectors []uint64 // edge after edge
	sum     []uint64
	missing int // the number of independent cycles not yet spanned
}

// newCycleSpace gives each edge outside a spanning forest a bit of its own.
func newCycleSpace(g Graph) cycleSpace {
	spanned := newForest(len(g.Vertices))
	var closing []int
	for i, e := range g.Edges {
		if !spanned.join(e.U, e.V) {
			closing = append(closing, i)
		}
	}
	s := cycleSpace{edges: len(g.Edges), words: (len(closing) + 63) / 64, missing: len(closing)}
	s.vectors, s.sum = make([]uint64, s.edges*s.words), make([]uint64, s.words)
	for bit, e := range closing {
		s.vector(e)[bit/64] = 1 << (bit % 64)
	}
	return s
}

func (s *cycleSpace) vector(edge int) []uint64 { return s.vectors[edge*s.words : (edge+1)*s.words] }

// tags folds each edge's vector into one word by a linear hash, so that a search
// can pass over spanned cycles without walking them.
func (s *cycleSpace) tags() []uint64 {
	if s.words == 1 {
		return s.vectors
	}
	random := rand.NewPCG(1, 1)
	keys := make([]uint64, 64*s.words)
	for i := range keys {
		keys[i] = random.Uint64()
	}
	tags := make([]uint64, s.edges)
	for e := range tags {
		for i, word := range s.vector(e) {
			for ; word != 0; word &= word - 1 {
				tags[e] ^= keys[64*i+bits.TrailingZeros64(word)]
			}
		}
	}
	return tags
}

// extend adds cycles of one length, and returns those that shorter ones did not span.
func (s *cycleSpace) extend(cycles []cycle) []cycle {
	cycles = slices.DeleteFunc(cycles, func(c cycle) bool { return s.reduce(c) < 0 })
	for _, c := range cycles {
		word := s.reduce(c)
		if word < 0 {
			continue
		}
		pivot := s.sum[word] & -s.sum[word]
		for e := range s.edges {
			if s.vectors[e*s.words+word]&pivot != 0 {
				xorInto(s.vector(e), s.sum)
			}
		}
		s.missing--
	}
	return cycles
}

// reduce leaves the cycle's vector in s.sum and returns its first non-zero word, or -1.
func (s *cycleSpace) reduce(c cycle) int {
	clear(s.sum)
	for _, e := range c.edges {
		xorInto(s.sum, s.vector(e))
	}
	return slices.IndexFunc(s.sum, func(word uint64) bool { return word != 0 })
}

func xorInto(dst, src []uint64) {
	for i, word := range src {
		dst[i] ^= word
	}
}
