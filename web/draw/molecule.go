package draw

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"graphmetric/igml/dataset"
	"graphmetric/web/draw/internal/layout"
)

const bondLength = 30

// molecule is a graph whose vertex labels are bare element symbols and whose edge
// labels are "1" to "4", "ar", or "" for any bond.
type molecule struct {
	dataset.Graph
	charges   []int
	hydrogens []int
	at        [][]int // the bonds at each atom
	rings     []ring
	pos       []point
	labels    []atomLabel
}

type ring struct{ atoms, bonds []int }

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
	n := len(g.Vertices)
	m := &molecule{charges: make([]int, n), hydrogens: make([]int, n), at: make([][]int, n)}
	names := s.Names
	if s.Molecules {
		names = dataset.Names{}
	}
	for v, label := range g.Vertices {
		parts := atomSyntax.FindStringSubmatch(strings.TrimSpace(names.Label(label)))
		if parts == nil {
			return nil, false
		}
		m.Vertices = append(m.Vertices, parts[1])
		if parts[2] != "" && parts[3] == "" {
			parts[3] = "1"
		}
		m.charges[v], _ = strconv.Atoi(parts[2] + parts[3]) // 0 where there is no charge
	}
	hasBonds := false
	for i, e := range g.Edges {
		order, ok := bondNames[strings.ToLower(strings.TrimSpace(names.EdgeLabel(e.Label)))]
		if !ok {
			return nil, false
		}
		hasBonds = hasBonds || order != ""
		m.Edges = append(m.Edges, dataset.Edge{U: e.U, V: e.V, Label: order})
		m.at[e.U], m.at[e.V] = append(m.at[e.U], i), append(m.at[e.V], i)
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

func (m *molecule) far(v, bond int) int { return m.Edges[bond].U + m.Edges[bond].V - v }

func (m *molecule) has(v int, order string) bool {
	return slices.ContainsFunc(m.at[v], func(i int) bool { return m.Edges[i].Label == order })
}

// isDetailed reports whether the molecule is small and sparse enough for its
// drawing to mind rings and crossings.
func (m *molecule) isDetailed() bool { return len(m.Edges) <= min(1200, 2*len(m.Vertices)) }

// findRings lists the rings other than macrocycles, whose bonds are drawn as a chain's.
func (m *molecule) findRings() {
	const largest = 8
	for _, atoms := range m.Rings() {
		if len(atoms) > largest {
			break
		}
		r := ring{atoms: atoms}
		for k, v := range atoms {
			w := atoms[(k+1)%len(atoms)]
			r.bonds = append(r.bonds, m.at[v][slices.IndexFunc(m.at[v], func(i int) bool { return m.far(v, i) == w })])
		}
		m.rings = append(m.rings, r)
	}
}

func (m *molecule) isAromatic(r ring) bool {
	return !slices.ContainsFunc(r.bonds, func(i int) bool { return m.Edges[i].Label != "ar" })
}

func (m *molecule) draw(c *canvas, original []string, s Style) {
	m.pos = toCanvas(layout.Molecule(m.Graph), bondLength, bondLength)
	if m.isDetailed() {
		m.findRings()
	}
	if !s.Pattern {
		m.kekulize()
		// Other sources leave out charges, without which hydrogens would be guesses.
		if s.Molecules {
			m.countHydrogens()
		}
	}
	m.labelAtoms(original, s)
	drawHalos(c, s.Highlights, m.pos, 20)
	m.drawBonds(c)
	for v, label := range m.labels {
		label.draw(c, m.pos[v])
	}
}
