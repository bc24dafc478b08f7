package draw

import (
	"slices"

	"graphmetric/igml/dataset"
	"graphmetric/web/draw/internal/layout"
)

const bondLength = 30

// molecule is a graph whose vertex labels are bare element symbols and whose edge
// labels are "1" to "4", "ar", or "" for any bond.
type molecule struct {
	dataset.Graph
	atoms  []atom
	at     [][]int // the bonds at each atom
	rings  []ring
	pos    []point
	labels []atomLabel
}

type atom struct {
	charge, hydrogens int
	alias             string // what the user has chosen to call it, if anything
}

type ring struct{ atoms, bonds []int }

func (m *molecule) far(v, bond int) int { return m.Edges[bond].U + m.Edges[bond].V - v }

func (m *molecule) has(v int, order string) bool {
	return slices.ContainsFunc(m.at[v], func(i int) bool { return m.Edges[i].Label == order })
}

// isDetailed reports whether the molecule is small and sparse enough for its
// drawing to mind rings and crossings.
func (m *molecule) isDetailed() bool {
	return len(m.Vertices) <= 1000 && len(m.Edges) <= 2*len(m.Vertices)
}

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

func (m *molecule) index() {
	m.at = make([][]int, len(m.Vertices))
	for i, e := range m.Edges {
		m.at[e.U], m.at[e.V] = append(m.at[e.U], i), append(m.at[e.V], i)
	}
}

func (m *molecule) draw(c *canvas, s Style) {
	m.index()
	if !s.Pattern {
		s.Highlights = m.foldHydrogens(s.Highlights)
	}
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
	if s.Pattern && len(m.atoms) <= 3 {
		c.zoom = 1 + 1/float64(len(m.atoms)) // a lone letter would be lost on its card
	}
	m.labelAtoms(s.Pattern)
	drawHalos(c, s.Highlights, m.pos, 20)
	m.drawBonds(c)
	for v, label := range m.labels {
		label.draw(c, m.pos[v])
	}
}
