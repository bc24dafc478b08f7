package draw

import "slices"

// A molecule's graph keeps neither hydrogens nor the double bonds of its aromatic
// rings. A chemist expects both, so a drawing works out a plausible set.

// outerElectrons covers the elements that are written with their hydrogens.
var outerElectrons = map[string]int{
	"B": 3, "C": 4, "Si": 4, "N": 5, "P": 5, "As": 5, "O": 6, "S": 6, "Se": 6, "Te": 6, "F": 7, "Cl": 7, "Br": 7, "I": 7,
}

// freeValence returns how many more bonds complete the atom's shell, counting
// aromatic bonds as single.
func (m *molecule) freeValence(v int) int {
	outer, ok := outerElectrons[m.Vertices[v]]
	if !ok {
		return 0
	}
	outer -= m.charges[v]
	free := min(outer, 8-outer)
	for _, i := range m.at[v] {
		free -= lineCount(m.Edges[i].Label)
	}
	return max(free, 0)
}

func lineCount(order string) int {
	if len(order) == 1 {
		return int(order[0] - '0')
	}
	return 1
}

func (m *molecule) countHydrogens() {
	for v := range m.Vertices {
		if !m.has(v, "ar") && !m.has(v, "") {
			m.hydrogens[v] = m.freeValence(v)
		}
	}
}

// kekulize gives each aromatic system alternating bonds, with as few NH as will
// do. A system for which a short search finds none stays aromatic.
func (m *molecule) kekulize() {
	seen := make([]bool, len(m.Vertices))
	k := kekule{molecule: m, wants: make([]bool, len(m.Vertices))}
	for first := range m.Vertices {
		if seen[first] || !m.has(first, "ar") {
			continue
		}
		k.atoms, seen[first] = []int{first}, true
		for n := 0; n < len(k.atoms); n++ {
			v := k.atoms[n]
			k.wants[v] = m.freeValence(v) > 0
			for _, i := range m.at[v] {
				if w := m.far(v, i); m.Edges[i].Label == "ar" && !seen[w] {
					k.atoms, seen[w] = append(k.atoms, w), true
				}
			}
		}
		k.solve()
	}
}

// kekule is the search for one aromatic system's double bonds.
type kekule struct {
	*molecule
	atoms  []int
	wants  []bool // the atom has room for a double bond and has none yet
	budget int
}

func (k *kekule) solve() {
	const mostHydrogens = 4
	k.budget = 200_000
	for spare := 0; spare <= mostHydrogens; spare++ {
		if !k.pair(spare) {
			continue
		}
		for _, v := range k.atoms {
			for _, i := range k.at[v] {
				if k.Edges[i].Label == "ar" {
					k.Edges[i].Label = "1"
				}
			}
		}
		return
	}
}

// pair settles the atom with the fewest choices, and then the rest. Up to spare
// heteroatoms or ions may go without a double bond.
func (k *kekule) pair(spare int) bool {
	if k.budget -= len(k.atoms); k.budget < 0 {
		return false
	}
	v := k.mostConstrained()
	if v < 0 {
		return true
	}
	k.wants[v] = false
	canSkip := spare > 0 && (k.Vertices[v] != "C" || k.charges[v] != 0)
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
	for _, v := range k.atoms {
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
