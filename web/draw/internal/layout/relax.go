package layout

import (
	"math"
	"slices"

	"graphmetric/igml/dataset"
)

// spring pulls two atoms towards a distance, by the given share of the error at each pass.
type spring struct {
	u, v              int
	length, stiffness float64
}

// relax spreads a draft's strain: springs hold bonds, small rings and a
// macrocycle's angles, while atoms that are not bonded push each other away.
func (s *system) relax(d draft) {
	s.crimp(d)
	d.settle(s.springs(), 1)
}

// settle lets the springs work, and parts atoms that are closer than room.
func (d draft) settle(springs []spring, room float64) {
	passes := min(80, 10+2_000_000/(len(d.pos)*len(d.pos)))
	for pass := range passes {
		rate := 1 - 0.9*float64(pass)/float64(passes)
		for _, sp := range springs {
			d.pull(sp, rate)
		}
		for v := range d.pos {
			for w := range v {
				if square(d.pos[v]-d.pos[w]) < room*room {
					d.pull(spring{v, w, room, 0.4}, rate)
				}
			}
		}
	}
}

// crimp starts a zigzag in a macrocycle's smooth arcs, by pushing inwards every
// other atom that has little or nothing on it.
func (s *system) crimp(d draft) {
	for _, ring := range s.rings {
		n, smooth := len(ring), slices.Clone(d.pos)
		for i := 0; i < n && n > largestSmallRing+2; i++ {
			u, v, w := ring[(i+n-1)%n], ring[i], ring[(i+1)%n]
			yields := s.bulk[v] == 1 && s.bulk[w] == 0 && len(s.next[w]) == 2
			if len(s.next[v]) == 2 && s.bulk[v] < 2 && !yields && !d.fixed[v] && angleAt(smooth[u], smooth[v], smooth[w]) > 145*degree {
				d.pos[v] += Scale(Unit(smooth[u]+smooth[w]-2*smooth[v]), 0.6)
				i++
			}
		}
	}
}

// loosen is the last resort for atoms that still overlap, as in metal complexes:
// it parts them at the cost of lengths and angles all round.
func loosen(g graph, pos []Point) {
	const room = 0.55
	if Measure(dataset.Graph{}, pos, room).Overlaps == 0 {
		return
	}
	var springs []spring
	for v, next := range g.next {
		for i, u := range next {
			springs = append(springs, spring{u, v, max(Length(pos[u]-pos[v]), 0.9), 0.2})
			for _, w := range next[max(i-6, 0):i] {
				springs = append(springs, spring{u, w, Length(pos[u] - pos[w]), 0.05})
			}
		}
	}
	draft{pos: pos, fixed: make([]bool, len(pos))}.settle(springs, 0.8)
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
