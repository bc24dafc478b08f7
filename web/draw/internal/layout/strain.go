package layout

import (
	"math"
	"slices"
)

// The costs of a ring system's drawing. They share the scale of crowding.

func lengthCost(a, b Point) float64 {
	off := Length(a-b) - 1
	return 5 * off * off
}

// flatCost is for an atom that would vanish in a straight line.
func flatCost(a, b, c Point) float64 { return 2 * max(angleAt(a, b, c)-155*degree, 0) }

// grazeCost is for an atom on or next to a bond that is not its own.
func grazeCost(p, a, b Point) float64 {
	if square(p-a) > 4 {
		return 0
	}
	short := max(0.45-Clearance(p, a, b), 0)
	return 30 * short * short
}

// ringClash is milder than clash, since a bridge has to pass inside its ring.
func ringClash(p, q Point) float64 { return 0.6 * clash(1.6*square(p-q)) }

const ringCrossingCost = 4

// pathCost is the cost of placing a run of atoms at the given points.
func (s *system) pathCost(d draft, run []int, path []Point) float64 {
	sum := 0.0
	for i := 1; i < len(path); i++ {
		p, inner := path[i], i < len(path)-1
		sum += lengthCost(path[i-1], p)
		if inner {
			sum += flatCost(path[i-1], p, path[i+1])
		}
		for v, q := range d.pos {
			if d.placed[v] && inner && v != run[i-1] && v != run[i+1] {
				sum += ringClash(p, q) + 0.003/(1+square(p-q))
			}
		}
		for _, e := range s.Edges {
			if !d.placed[e.U] || !d.placed[e.V] {
				continue
			}
			if Crosses(path[i-1], p, d.pos[e.U], d.pos[e.V]) {
				sum += ringCrossingCost
			}
			if inner {
				sum += grazeCost(p, d.pos[e.U], d.pos[e.V])
			}
		}
	}
	return sum
}

// cost adds to the strain what the substituents will meet.
func (s *system) cost(d draft) float64 {
	sum := d.price + s.strain(d)
	var tips []Point
	for v, bulk := range s.bulk {
		if bulk == 0 {
			continue
		}
		start, width := s.opening(d.pos, v)
		direction := heading(start + width/2)
		sum += 0.5 * s.obstruction(d.pos, v, direction)
		for _, tip := range tips {
			sum += 0.5 * clash(square(d.pos[v]+direction-tip))
		}
		tips = append(tips, d.pos[v]+direction)
		if s.pointsInwards(d, v, direction) {
			sum += 0.15 * float64(bulk*bulk)
		}
	}
	return sum
}

// pointsInwards reports whether a substituent of v lies inside the largest ring.
func (s *system) pointsInwards(d draft, v int, direction Point) bool {
	ring, p, inside := s.rings[len(s.rings)-1], d.pos[v]+Scale(direction, 0.5), false
	for i, w := range ring {
		a, b := d.pos[w]-p, d.pos[ring[(i+1)%len(ring)]]-p
		if (imag(a) > 0) != (imag(b) > 0) && (Cross(a, b) > 0) == (imag(b) > 0) {
			inside = !inside
		}
	}
	return inside
}

// strain is zero for regular polygons that are clear of each other.
func (s *system) strain(d draft) float64 {
	sum := s.angleStrain(d)
	for i, e := range s.Edges {
		a, b, meant := d.pos[e.U], d.pos[e.V], d.fixed[e.U] && d.fixed[e.V]
		if !meant {
			sum += lengthCost(a, b)
		}
		for _, f := range s.Edges[:i] {
			if (!meant || !d.fixed[f.U] || !d.fixed[f.V]) && Crosses(a, b, d.pos[f.U], d.pos[f.V]) {
				sum += ringCrossingCost
			}
		}
		for v, p := range d.pos {
			if v != e.U && v != e.V && (!meant || !d.fixed[v]) {
				sum += grazeCost(p, a, b)
			}
		}
	}
	for v, p := range d.pos {
		for w, q := range d.pos[:v] {
			if square(p-q) < 1 && (!d.fixed[v] || !d.fixed[w]) && !slices.Contains(s.next[v], w) {
				sum += ringClash(p, q)
			}
		}
	}
	return sum
}

// angleStrain wants a small ring's angles to be its polygon's, and a macrocycle's 120°.
func (s *system) angleStrain(d draft) float64 {
	sum := 0.0
	for _, ring := range s.rings {
		n := len(ring)
		ideal, weight := math.Pi-2*math.Pi/float64(n), 3.0
		if n > largestSmallRing {
			ideal, weight = 120*degree, 0.5
		} else if s.isBridged(ring) {
			weight = 0.1
		}
		for i, v := range ring {
			u, w := ring[(i+n-1)%n], ring[(i+1)%n]
			if d.fixed[u] && d.fixed[v] && d.fixed[w] {
				continue
			}
			off := angleAt(d.pos[u], d.pos[v], d.pos[w]) - ideal
			if sum += weight * off * off; len(s.next[v]) == 2 {
				sum += flatCost(d.pos[u], d.pos[v], d.pos[w])
			}
		}
	}
	return sum
}

// isBridged reports whether a small ring shares three or more atoms with another,
// so that they cannot both be regular.
func (s *system) isBridged(ring []int) bool {
	for _, other := range s.rings {
		shared := 0
		for _, v := range other {
			if len(other) <= largestSmallRing && slices.Contains(ring, v) {
				shared++
			}
		}
		if shared > 2 && &other[0] != &ring[0] {
			return true
		}
	}
	return false
}
