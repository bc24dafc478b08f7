package mine

// bit returns the bit that stands for a vertex in a set. In a small graph no two
// vertices share one; in a large graph a set bit must be confirmed.
func bit(v int32) uint64 { return 1 << (v & 63) }

// vertexAt returns the vertex with the given bit, in the small graph that starts at first.
func vertexAt(first int32, bit int) int32 { return first + (int32(bit)-first)&63 }

func (s *graphSpace) small(row int32) bool { return s.firstVertex[row+1]-s.firstVertex[row] <= 64 }

// vertexSets is what the passes over embeddings need to know of the graphs, as bits.
type vertexSets struct {
	neighbors, earlierTwins []uint64 // of each vertex
	// alike is, for each arc, the vertices that can only be reached by its hop.
	alike  []uint64
	degree []int32 // the greatest in each graph
}

func (s *graphSpace) collectSets() {
	s.neighbors, s.earlierTwins = make([]uint64, len(s.label)), make([]uint64, len(s.label))
	s.alike, s.degree = make([]uint64, len(s.arcs)), make([]int32, len(s.firstVertex)-1)
	reached := make([]uint64, len(s.hops)) // by each hop, in the graph at hand
	for row := range s.degree {
		first, end := s.firstVertex[row], s.firstVertex[row+1]
		var mixed, all uint64
		for v := first; v < end; v++ {
			for _, a := range s.arcsOf(v) {
				s.neighbors[v] |= bit(a.to)
				mixed |= bit(a.to) & all &^ reached[a.hop]
				reached[a.hop] |= bit(a.to)
				all |= bit(a.to)
			}
			if u := s.twin[v]; u != none {
				s.earlierTwins[v] = s.earlierTwins[u] | bit(u)
			}
			s.degree[row] = max(s.degree[row], int32(len(s.arcsOf(v))))
		}
		for at := s.firstArc[first]; at < s.firstArc[end]; at++ {
			s.alike[at] = reached[s.arcs[at].hop] &^ mixed
		}
		for _, a := range s.arcs[s.firstArc[first]:s.firstArc[end]] {
			reached[a.hop] = 0
		}
	}
}
