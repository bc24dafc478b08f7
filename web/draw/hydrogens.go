package draw

import "graphmetric/igml/dataset"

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
	outer -= m.atoms[v].charge
	free := min(outer, 8-outer) - m.atoms[v].hydrogens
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
			m.atoms[v].hydrogens += m.freeValence(v)
		}
	}
}

// foldHydrogens turns the hydrogens that some datasets have as vertices into
// counts, except those in a match. It returns the highlights renumbered.
func (m *molecule) foldHydrogens(highlights []Highlight) []Highlight {
	shown := make([]bool, len(m.Vertices))
	for _, h := range highlights {
		for _, v := range h.Vertices {
			shown[v] = true
		}
		for _, e := range h.Edges {
			shown[e[0]], shown[e[1]] = true, true
		}
	}
	for v, symbol := range m.Vertices {
		if shown[v] = shown[v] || symbol != "H" || len(m.at[v]) != 1 || m.Vertices[m.far(v, m.at[v][0])] == "H"; !shown[v] {
			m.atoms[m.far(v, m.at[v][0])].hydrogens++
		}
	}
	var rest molecule
	moved := make([]int, len(shown))
	for v := range shown {
		if shown[v] {
			moved[v] = len(rest.atoms)
			rest.Vertices, rest.atoms = append(rest.Vertices, m.Vertices[v]), append(rest.atoms, m.atoms[v])
		}
	}
	for _, e := range m.Edges {
		if shown[e.U] && shown[e.V] {
			rest.Edges = append(rest.Edges, dataset.Edge{U: moved[e.U], V: moved[e.V], Label: e.Label})
		}
	}
	*m = rest
	m.index()
	return renumber(highlights, moved)
}
