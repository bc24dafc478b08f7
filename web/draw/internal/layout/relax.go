package layout

import "math"

// spring pulls two atoms towards a distance, by the given share of the error at each pass.
type spring struct {
	u, v              int
	length, stiffness float64
}

// relax spreads a draft's strain: springs hold bonds, small rings and a
// macrocycle's angles, while atoms that are not bonded push each other away.
func (s *system) relax(d draft) {
	springs := s.springs()
	passes := min(150, 10+2_000_000/(s.size()*s.size()))
	for pass := range passes {
		rate := 1 - 0.9*float64(pass)/float64(passes)
		for _, sp := range springs {
			d.pull(sp, rate)
		}
		for v := range d.pos {
			for w := range v {
				if square(d.pos[v]-d.pos[w]) < 1 {
					d.pull(spring{v, w, 1, 0.4}, rate)
				}
			}
		}
	}
}

func (s *system) springs() []spring {
	var springs []spring
	for _, ring := range s.rings {
		n := len(ring)
		if n > largestSmallRing {
			for i, v := range ring {
				springs = append(springs, spring{v, ring[(i+2)%n], math.Sqrt(3), 0.15})
			}
			continue
		}
		corners, stiffness := polygon(n), 0.6
		if s.isBridged(ring) {
			stiffness = 0.05
		}
		for i := range n {
			for j := i + 2; j < n && j-i < n-1; j++ {
				springs = append(springs, spring{ring[i], ring[j], Length(corners[i] - corners[j]), stiffness})
			}
		}
	}
	for _, e := range s.Edges {
		springs = append(springs, spring{e.U, e.V, 1, 0.8})
	}
	return springs
}

func (d draft) pull(sp spring, rate float64) {
	apart := d.pos[sp.v] - d.pos[sp.u]
	move := Scale(apart-Scale(Unit(apart), sp.length), rate*sp.stiffness/2)
	if !d.fixed[sp.u] {
		d.pos[sp.u] += move
	}
	if !d.fixed[sp.v] {
		d.pos[sp.v] -= move
	}
}
