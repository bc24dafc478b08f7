package draw

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"

	"graphmetric/igml/dataset"
)

var (
	atomSyntax = regexp.MustCompile(`^(\*|A[cglmrstu]|B[aehikr]?|C[adeflmnorsu]?|D[bsy]|E[rsu]|F[elmr]?|G[ade]|H[efgos]?|I[nr]?|Kr?|` +
		`L[airuv]|M[cdgnot]|N[abdehiop]?|O[gs]?|P[abdmortu]?|R[abefghnu]|S[bcegimnr]?|T[abcehilms]|U|V|W|Xe|Yb?|Z[nr])(?:([+-])(\d{0,2}))?$`)
	bondNames = map[string]string{
		"": "", "1": "1", "2": "2", "3": "3", "4": "4", "ar": "ar",
		"single": "1", "double": "2", "triple": "3", "aromatic": "ar", "1.5": "ar",
	}
)

// asMolecule reads a graph as a molecule where the style says it is one, or where
// its labels or their display names are elements and bonds.
func asMolecule(g dataset.Graph, s Style) (*molecule, bool) {
	m := &molecule{}
	names := s.Names
	if s.Molecules {
		names = dataset.Names{} // the labels say what is what, whatever they are called
	}
	for _, label := range g.Vertices {
		parts := atomSyntax.FindStringSubmatch(strings.TrimSpace(names.Label(label)))
		if parts == nil {
			return nil, false
		}
		var a atom
		if sign := parts[2]; sign != "" {
			a.charge, _ = strconv.Atoi(sign + cmp.Or(parts[3], "1")) // the syntax allows only numbers
		}
		if name := s.Names.Label(label); s.Molecules && name != label {
			a.alias = name
		}
		m.Vertices, m.atoms = append(m.Vertices, parts[1]), append(m.atoms, a)
	}
	hasBonds := false
	for _, e := range g.Edges {
		order, ok := bondNames[strings.ToLower(strings.TrimSpace(names.EdgeLabel(e.Label)))]
		if !ok {
			return nil, false
		}
		hasBonds = hasBonds || order != ""
		m.Edges = append(m.Edges, dataset.Edge{U: e.U, V: e.V, Label: order})
	}
	// Letters alone prove nothing: C, N and S are amino acids too.
	if len(names.Labels) > 0 {
		return m, namesAreElements(names.Labels)
	}
	return m, s.Molecules || hasBonds
}

// namesAreElements reports whether a table of display names holds carbon, and
// little besides elements.
func namesAreElements(names map[string]string) bool {
	const periodicTable = 200 // with room for ions
	if len(names) > periodicTable {
		return false
	}
	others, carbon := 0, false
	for _, name := range names {
		name = strings.TrimSpace(name)
		if carbon = carbon || name == "C"; !atomSyntax.MatchString(name) {
			others++
		}
	}
	return carbon && 5*others <= len(names)
}
