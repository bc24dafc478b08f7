package draw

import "slices"

// kekulize gives each aromatic system alternating bonds, with as few NH as give
// each ring six electrons. A system for which a short search finds none stays aromatic.
func (m *molecule) kekulize() {
	seen := make([]bool, len(m.Vertices))
	k := kekule{molecule: m, wants: make([]bool, len(m.Vertices)), budget: 2_000_000}
	for first := range m.Vertices {
		if seen[first] || !m.has(first, "ar") {
			continue
		}
		k.system, seen[first] = []int{first}, true
		for n := 0; n < len(k.system); n++ {
			v := k.system[n]
			k.wants[v] = m.freeValence(v) > 0
			for _, i := range m.at[v] {
				if w := m.far(v, i); m.Edges[i].Label == "ar" && !seen[w] {
					k.system, seen[w] = append(k.system, w), true
				}
			}
		}
		k.solve()
	}
}

// kekule is the search for one aromatic system's double bonds.
type kekule struct {
	*molecule
	system []int  // its atoms
	wants  []bool // the atom has room for a double bond and has none yet
	quotas []quota
	budget int
}

// quota says that so many of a ring's nitrogens must hold a hydrogen.
type quota struct {
	nitrogens []int
	count     int
}

func (k *kekule) solve() {
	const mostHydrogens = 6
	for _, quotas := range [...][]quota{k.findQuotas(), nil} {
		k.quotas = quotas
		for spare := 0; spare <= mostHydrogens; spare++ {
			if !k.pair(spare) {
				continue
			}
			for _, v := range k.system {
				for _, i := range k.at[v] {
					if k.Edges[i].Label == "ar" {
						k.Edges[i].Label = "1"
					}
				}
			}
			return
		}
	}
}

// findQuotas lists the system's rings that fall short of six π electrons unless
// nitrogens give a pair, as in pyrrole.
func (k *kekule) findQuotas() []quota {
	var quotas []quota
	for _, r := range k.rings {
		if !k.isAromatic(r) || !slices.Contains(k.system, r.atoms[0]) {
			continue
		}
		q := quota{count: 6}
		for _, v := range r.atoms {
			switch {
			case k.wants[v]:
				if q.count--; k.Vertices[v] == "N" && len(k.at[v]) == 2 {
					q.nitrogens = append(q.nitrogens, v)
				}
			case !k.has(v, "2"):
				q.count -= 2
			}
		}
		if q.count > 0 && q.count <= len(q.nitrogens) {
			quotas = append(quotas, q)
		}
	}
	return quotas
}

func (k *kekule) meetsQuotas() bool {
	for _, q := range k.quotas {
		for _, v := range q.nitrogens {
			if !k.has(v, "2") {
				q.count--
			}
		}
		if q.count > 0 {
			return false
		}
	}
	return true
}

// pair settles the atom with the fewest choices, and then the rest. Up to spare
// heteroatoms or ions may go without a double bond.
func (k *kekule) pair(spare int) bool {
	if k.budget -= len(k.system); k.budget < 0 {
		return false
	}
	v := k.mostConstrained()
	if v < 0 {
		return k.meetsQuotas()
	}
	k.wants[v] = false
	canSkip := spare > 0 && (k.Vertices[v] != "C" || k.atoms[v].charge != 0)
	if canSkip && k.isAmide(v) && k.pair(spare-1) {
		return true
	}
	for _, i := range k.choices(v) {
		w := k.far(v, i)
		k.wants[w], k.Edges[i].Label = false, "2"
		if k.pair(spare) {
			return true
		}
		k.wants[w], k.Edges[i].Label = true, "ar"
	}
	if canSkip && !k.isAmide(v) && k.pair(spare-1) {
		return true
	}
	k.wants[v] = true
	return false
}

func (k *kekule) mostConstrained() int {
	best, fewest := -1, 0
	for _, v := range k.system {
		if k.wants[v] {
			if n := len(k.choices(v)); best < 0 || n < fewest {
				best, fewest = v, n
			}
		}
	}
	return best
}

// choices lists the bonds at v that could be double: first those between two
// rings, which leave both with their full share.
func (k *kekule) choices(v int) []int {
	var bonds []int
	for _, i := range k.at[v] {
		if w := k.far(v, i); k.Edges[i].Label == "ar" && k.wants[w] {
			if len(k.at[v]) > 2 && len(k.at[w]) > 2 {
				bonds = slices.Insert(bonds, 0, i)
			} else {
				bonds = append(bonds, i)
			}
		}
	}
	return bonds
}

// isAmide reports whether v is next to a carbonyl group, where a hydrogen is likeliest.
func (k *kekule) isAmide(v int) bool {
	return slices.ContainsFunc(k.at[v], func(i int) bool {
		w := k.far(v, i)
		return slices.ContainsFunc(k.at[w], func(j int) bool { return k.Edges[j].Label == "2" && len(k.at[k.far(w, j)]) == 1 })
	})
}
