package draw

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
