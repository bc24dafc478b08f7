package chem

import "slices"

// matching pairs atoms along aromatic bonds by Edmonds' blossom algorithm, which
// rings of odd size call for. It takes cubic time at worst, but nearly all atoms
// find a free neighbour at once.
type matching struct {
	*molecule
	demands []demand
	mate    []int
	// The alternating tree of one search.
	parent, base []int
	outer        []bool
	queue        []int
}

const none = -1

// match returns each atom's mate in a largest matching that covers every atom
// that must be covered, and false where there is no such matching.
func match(mol *molecule, demands []demand) ([]int, bool) {
	m := matching{molecule: mol, demands: demands, mate: slices.Repeat([]int{none}, len(demands))}
	for _, turn := range [...]demand{must, may} {
		for v, d := range demands {
			if d == turn && m.mate[v] == none && !m.takeFree(v) && !m.augment(v) && d == must {
				return nil, false
			}
		}
	}
	return m.mate, true
}

// partner returns the atom that bond i offers to v, or none.
func (m *matching) partner(v, i int) int {
	if w := m.bonds[i].other(v); m.bonds[i].kind == aromatic && m.demands[w] != never {
		return w
	}
	return none
}

func (m *matching) takeFree(v int) bool {
	for _, i := range m.at[v] {
		if w := m.partner(v, i); w != none && m.mate[w] == none {
			m.mate[v], m.mate[w] = w, v
			return true
		}
	}
	return false
}

// augment covers root along an alternating path. The path ends at a free atom,
// or, for a root that must be covered, at an atom that may give up its mate.
func (m *matching) augment(root int) bool {
	m.plant(root)
	for next := 0; next < len(m.queue); next++ {
		v := m.queue[next]
		for _, i := range m.at[v] {
			switch w := m.partner(v, i); {
			case w == none || m.base[v] == m.base[w] || m.mate[v] == w:
			case m.outer[w]:
				m.contract(v, w)
			case m.parent[w] == none:
				m.parent[w] = v
				if m.mate[w] == none {
					m.flip(w)
					return true
				}
				m.push(m.mate[w])
			}
		}
	}
	for _, v := range m.queue {
		if m.demands[root] == must && m.demands[v] == may {
			w := m.mate[v]
			m.mate[v] = none
			m.flip(w)
			return true
		}
	}
	return false
}

func (m *matching) plant(root int) {
	if n := len(m.mate); m.base == nil {
		m.parent, m.base, m.outer = make([]int, n), make([]int, n), make([]bool, n)
	}
	for v := range m.base {
		m.parent[v], m.base[v], m.outer[v] = none, v, false
	}
	m.queue = m.queue[:0]
	m.push(root)
}

func (m *matching) push(v int) {
	if !m.outer[v] {
		m.outer[v] = true
		m.queue = append(m.queue, v)
	}
}

// flip swaps the matched and unmatched bonds on the path from v to the root.
func (m *matching) flip(v int) {
	for v != none {
		p := m.parent[v]
		next := m.mate[p]
		m.mate[v], m.mate[p] = p, v
		v = next
	}
}

// contract merges the odd cycle that the bond from v to w closes into its base.
func (m *matching) contract(v, w int) {
	base := m.commonBase(v, w)
	merged := make([]bool, len(m.mate))
	for _, ends := range [...][2]int{{v, w}, {w, v}} {
		for u, from := ends[0], ends[1]; m.base[u] != base; u = m.parent[from] {
			merged[m.base[u]], merged[m.base[m.mate[u]]] = true, true
			m.parent[u], from = from, m.mate[u]
		}
	}
	for u, b := range m.base {
		if merged[b] {
			m.base[u] = base
			m.push(u)
		}
	}
}

func (m *matching) commonBase(v, w int) int {
	above := make([]bool, len(m.mate))
	for v = m.base[v]; m.mate[v] != none; v = m.base[m.parent[m.mate[v]]] {
		above[v] = true
	}
	above[v] = true
	for w = m.base[w]; !above[w]; {
		w = m.base[m.parent[m.mate[w]]]
	}
	return w
}
