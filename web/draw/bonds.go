package draw

import (
	"math"

	"graphmetric/igml/dataset"
	"graphmetric/web/draw/internal/layout"
)

const (
	bondWidth   = 1.4
	bondSpacing = 5
)

// bondSet collects a molecule's lines.
type bondSet struct {
	*molecule
	solid, dashed path
	// inside is the centre of the ring into which each ring bond's second line goes.
	inside  map[int]point
	circled []bool
}

func (m *molecule) drawBonds(c *canvas) {
	b := bondSet{molecule: m, inside: map[int]point{}, circled: make([]bool, len(m.Edges))}
	b.visitRings(c)
	for i, e := range m.Edges {
		first := len(b.solid)
		b.addBond(i, e)
		if m.isDetailed() {
			b.breakAtCrossings(e, first)
		}
	}
	c.stroke(b.solid, ink, bondWidth, "")
	c.stroke(b.dashed, ink, bondWidth, ` stroke-dasharray="2.2 3.4"`)
}

// visitRings draws a circle in each ring that is still aromatic all round, and
// assigns each bond to the ring that has the most double bonds.
func (b *bondSet) visitRings(c *canvas) {
	claim := make([]int, len(b.Edges))
	for _, r := range b.rings {
		centre := layout.Centre(b.pos, r.atoms)
		score, nearest, farthest := 1, math.Inf(1), 0.0
		for _, i := range r.bonds {
			e := b.Edges[i]
			gap := layout.Clearance(centre, b.pos[e.U], b.pos[e.V])
			nearest, farthest = min(nearest, gap), max(farthest, gap)
			switch e.Label {
			case "ar":
				score++
			case "2":
				score += 2
			}
		}
		circled := b.isAromatic(r) && nearest > 0.75*farthest
		if circled {
			c.circle(centre, 0.68*nearest, ` stroke="`+ink+`" stroke-width="`+number(bondWidth)+`"`)
		}
		for _, i := range r.bonds {
			if b.circled[i] = b.circled[i] || circled; score > claim[i] {
				b.inside[i], claim[i] = centre, score
			}
		}
	}
}

func (b *bondSet) addBond(i int, e dataset.Edge) {
	lines, side := lineCount(e.Label), b.side(i, e)
	switch {
	case e.Label == "ar" && !b.circled[i]:
		if side == 0 {
			side = 1
		}
		b.addLine(&b.solid, e, 0, false)
		b.addLine(&b.dashed, e, side*bondSpacing, true)
	case lines == 2 && side != 0:
		b.addLine(&b.solid, e, 0, false)
		b.addLine(&b.solid, e, side*bondSpacing, true)
	default:
		for k := range lines {
			b.addLine(&b.solid, e, 0.9*bondSpacing*(float64(k)-float64(lines-1)/2), false)
		}
	}
}

// side returns 1 or -1 for the side of a bond that takes its second line, and 0
// where the two lines straddle it, as in a carbonyl group.
func (b *bondSet) side(i int, e dataset.Edge) float64 {
	along := b.pos[e.V] - b.pos[e.U]
	if centre, ok := b.inside[i]; ok {
		return math.Copysign(1, layout.Cross(along, centre-b.pos[e.U]))
	}
	if e.Label == "2" && b.isSymmetric(e) {
		return 0
	}
	lean := 0.01
	for _, v := range [...]int{e.U, e.V} {
		for _, j := range b.at[v] {
			weight := layout.Cross(layout.Unit(along), layout.Unit(b.pos[b.far(v, j)]-b.pos[v]))
			if b.Edges[j].Label == "ar" {
				weight *= 3 // follow the curve of an open ring
			}
			lean += weight
		}
	}
	return math.Copysign(1, lean)
}

// isSymmetric reports whether no bare corner at either end makes a double bond lopsided.
func (b *bondSet) isSymmetric(e dataset.Edge) bool {
	isCorner := func(v int) bool { return len(b.at[v]) == 2 && b.labels[v].symbol == "" }
	isFree := func(v int) bool { return len(b.at[v]) == 1 || b.labels[v].symbol != "" }
	if isCorner(e.U) || isCorner(e.V) {
		return false
	}
	return len(b.at[e.U]) == 1 || len(b.at[e.V]) == 1 || (isFree(e.U) && isFree(e.V))
}

// addLine adds a line beside the bond's axis, clear of the labels. An inner line
// stops short of corners; others beside the axis run on to meet the next bonds.
func (b *bondSet) addLine(p *path, e dataset.Edge, offset float64, inner bool) {
	along := layout.Unit(b.pos[e.V] - b.pos[e.U])
	aside := layout.Scale(along*1i, offset)
	end := func(v int, inwards point) point {
		trim := b.labels[v].trim(inwards)
		if trim == 0 && len(b.at[v]) > 1 {
			if inner {
				trim = 0.7 * bondSpacing
			} else if e.Label == "2" {
				trim = -0.58 * math.Abs(offset)
			}
		}
		return b.pos[v] + aside + layout.Scale(inwards, trim)
	}
	from, to := end(e.U, along), end(e.V, -along)
	if layout.Dot(to-from, along) > 0 {
		p.add(from, to)
	}
}

// breakAtCrossings cuts a gap in the bond's lines, which start at first, wherever
// a longer bond crosses it, so that one seems to pass behind the other. Of two
// bonds about as long, the flatter is in front.
func (b *bondSet) breakAtCrossings(e dataset.Edge, first int) {
	const gap = 4
	height := func(d point) float64 { return layout.Length(d) - 0.1*math.Abs(imag(d)) }
	u, v := b.pos[e.U], b.pos[e.V]
	for _, other := range b.Edges {
		p, q := b.pos[other.U], b.pos[other.V]
		if !layout.Crosses(u, v, p, q) || height(q-p) <= height(v-u) {
			continue
		}
		for k := first; k < len(b.solid); k++ {
			if from, to := b.solid[k][0], b.solid[k][1]; layout.Crosses(from, to, p, q) {
				along := layout.Unit(to - from)
				at := layout.Cross(p-from, q-p) / layout.Cross(along, q-p)
				b.solid[k][1] = from + layout.Scale(along, max(at-gap, 0))
				b.solid.add(from+layout.Scale(along, min(at+gap, layout.Length(to-from))), to)
			}
		}
	}
}
