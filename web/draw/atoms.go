package draw

import (
	"math"
	"strconv"

	"graphmetric/web/draw/internal/layout"
)

const (
	atomFont  = 14
	indexFont = 10
)

// atomLabel is what is written at an atom: nothing for most carbons.
type atomLabel struct {
	symbol, color     string
	hydrogens, charge int
	side              point // where the hydrogens go: 1, -1, 1i or -1i
	corner            point // where the charge goes, from the symbol's centre
}

func (m *molecule) labelAtoms(pattern bool) {
	m.labels = make([]atomLabel, len(m.Vertices))
	for v, symbol := range m.Vertices {
		switch a := m.atoms[v]; {
		case a.alias != "":
			m.labels[v] = atomLabel{symbol: shorten(a.alias, 6), color: elementColor(symbol)}
		case symbol != "C" || a.charge != 0 || m.needsSymbol(v, pattern):
			m.labels[v] = atomLabel{symbol, elementColor(symbol), a.hydrogens, a.charge, m.hydrogenSide(v), m.chargeCorner(v)}
		}
	}
}

// needsSymbol reports whether a carbon would be lost without its letter: alone,
// between two double bonds, or in a fragment so small that it is a mere stroke.
func (m *molecule) needsSymbol(v int, pattern bool) bool {
	const stroke = 2 // bonds
	switch at := m.at[v]; {
	case len(at) == 0, pattern && len(m.Edges) <= stroke:
		return true
	case len(at) == 1:
		return len(m.at[m.far(v, at[0])]) == 1
	default:
		return len(at) == 2 && m.Edges[at[0]].Label == "2" && m.Edges[at[1]].Label == "2"
	}
}

// nearestBond returns the cosine of the least angle between a direction and a bond at v.
func (m *molecule) nearestBond(v int, direction point) float64 {
	nearest := -1.0
	for _, i := range m.at[v] {
		nearest = max(nearest, layout.Dot(layout.Unit(m.pos[m.far(v, i)]-m.pos[v]), layout.Unit(direction)))
	}
	return nearest
}

// hydrogenSide prefers the right, then the left, and keeps clear of bonds and of other atoms.
func (m *molecule) hydrogenSide(v int) point {
	if m.atoms[v].hydrogens == 0 {
		return 1
	}
	if len(m.at[v]) == 0 && outerElectrons[m.Vertices[v]] >= 6 && m.atoms[v].charge == 0 {
		return -1 // H₂O and HCl
	}
	var others []point
	if m.isDetailed() {
		others = m.pos
	}
	best, least := point(1), math.Inf(1)
	for k, side := range [...]point{1, -1, 1i, -1i} {
		cost := max(m.nearestBond(v, side), 0) + [...]float64{0, 0.01, 0.55, 0.55}[k]
		for w, p := range others {
			if w != v {
				cost += max(0.75-layout.Length(p-m.pos[v]-0.4*bondLength*side)/bondLength, 0) * 3
			}
		}
		if cost < least {
			best, least = side, cost
		}
	}
	return best
}

// chargeCorner prefers the upper right, unless a bond is in the way.
func (m *molecule) chargeCorner(v int) point {
	best, least := point(0), math.Inf(1)
	for k, corner := range [...]point{1 - 0.8i, -1 - 0.8i, -1i, 1 + 0.8i, -1 + 0.8i, 1i} {
		if cost := max(m.nearestBond(v, corner), 0.8) + 0.01*float64(k); cost < least {
			best, least = corner, cost
		}
	}
	return best
}

// trim returns how far from the atom a bond that leaves in the given direction may start.
func (l atomLabel) trim(direction point) float64 {
	if l.symbol == "" {
		return 0
	}
	halfWidth, halfHeight := max(textWidth(l.symbol, atomFont)/2+2.4, 5), 0.36*atomFont+3
	// A curve between an ellipse and a box hugs capital letters.
	x, y := math.Abs(real(direction))/halfWidth, math.Abs(imag(direction))/halfHeight
	return 1 / math.Cbrt(x*x*x+y*y*y)
}

func (l atomLabel) draw(c *canvas, at point) {
	if l.symbol == "" {
		return
	}
	c.text(at, l.symbol, font{size: atomFont, anchor: "middle", color: l.color})
	half := textWidth(l.symbol, atomFont) / 2
	reach, corner := half, l.corner
	if l.hydrogens > 0 {
		width := l.drawHydrogens(c, at, half)
		if corner = 1 - 0.8i; l.side == 1 {
			reach += width
		}
	}
	if l.charge == 0 {
		return
	}
	sign, size := "+", l.charge
	if size < 0 {
		sign, size = "−", -size
	}
	if size > 1 {
		sign = strconv.Itoa(size) + sign
	}
	offset := complex(real(corner)*(reach+0.5+textWidth(sign, indexFont)/2), imag(corner)*(10-3*math.Abs(real(corner))))
	c.text(at+offset, sign, font{size: indexFont + 1, anchor: "middle", color: l.color})
}

// drawHydrogens writes H and its count beside a symbol of the given half width, and returns their width.
func (l atomLabel) drawHydrogens(c *canvas, at point, half float64) float64 {
	count := ""
	if l.hydrogens > 1 {
		count = strconv.Itoa(l.hydrogens)
	}
	letter := textWidth("H", atomFont)
	width := letter + textWidth(count, indexFont)
	switch l.side {
	case 1:
		at += complex(half, 0)
	case -1:
		at -= complex(half+width, 0)
	default:
		at += complex(-letter/2, 0.88*atomFont*imag(l.side))
	}
	c.text(at, "H", font{size: atomFont, anchor: "start", color: l.color})
	if count != "" {
		c.text(at+complex(letter, 4.5), count, font{size: indexFont, anchor: "start", color: l.color})
	}
	return width
}
