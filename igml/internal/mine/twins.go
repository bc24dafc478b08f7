package mine

// findTwins fills s.twin. Twins have the same label and the same neighbours, as
// the hydrogens of a methyl group or the members of a clique do. An embedding
// that takes twins in order stands for all those that permute them, which turns
// a factorial number of embeddings into one.
func (s *graphSpace) findTwins() {
	s.twin = make([]int32, len(s.label))
	sums := make([]uint64, len(s.label)) // a hash of each vertex's label and arcs
	latest := map[uint64]int32{}
	for row := range len(s.firstVertex) - 1 {
		clear(latest)
		for v := s.firstVertex[row]; v < s.firstVertex[row+1]; v++ {
			sums[v] = scramble(arc{none, s.label[v]})
			for _, a := range s.arcsOf(v) {
				sums[v] += scramble(a)
			}
			s.twin[v] = none
			if u, ok := latest[sums[v]]; ok && s.swappable(u, v) {
				s.twin[v] = u
			}
			latest[sums[v]] = v
			for _, a := range s.arcsOf(v) {
				u := a.to
				if s.twin[v] < u && u < v && sums[u]-scramble(arc{v, a.hop}) == sums[v]-scramble(a) && s.swappable(u, v) {
					s.twin[v] = u
				}
			}
		}
	}
}

func scramble(a arc) uint64 {
	x := (uint64(uint32(a.to))<<32 | uint64(uint32(a.hop))) + 1
	for range 2 {
		x *= 0x9e3779b97f4a7c15
		x ^= x >> 31
	}
	return x
}

// swappable reports whether u and v have the same label and, each other aside, the same arcs.
func (s *graphSpace) swappable(u, v int32) bool {
	a, b := s.arcsOf(u), s.arcsOf(v)
	if s.label[u] != s.label[v] || len(a) != len(b) {
		return false
	}
	for len(a) > 0 && len(b) > 0 {
		switch {
		case a[0].to == v:
			a = a[1:]
		case b[0].to == u:
			b = b[1:]
		case a[0] != b[0]:
			return false
		default:
			a, b = a[1:], b[1:]
		}
	}
	return true
}
