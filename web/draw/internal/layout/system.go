package layout

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"graphmetric/igml/dataset"
)

// largestSmallRing is the size up to which a ring is meant to be a regular polygon.
const largestSmallRing = 9

// system is a set of rings joined by shared bonds, with its own numbering of atoms.
type system struct {
	graph
	members []int // the molecule's number for each atom
	rings   [][]int
	// bulk says what leaves each atom: 0 for nothing, and otherwise a weight that
	// grows with the number and the size of its substituents.
	bulk    []int
	pos     []Point
	regular bool // all its rings are regular polygons
	upright bool // it follows a cage's customary drawing, which has a top and a bottom
}

func ringSystems(g graph) []*system {
	rings := g.Rings()
	ringsAt := map[[2]int][]int{}
	for k, ring := range rings {
		for _, b := range ringBonds(ring) {
			ringsAt[b] = append(ringsAt[b], k)
		}
	}
	var systems []*system
	taken := make([]bool, len(rings))
	for first := range rings {
		if taken[first] {
			continue
		}
		taken[first] = true
		group := [][]int{rings[first]}
		var bonds [][2]int
		for i := 0; i < len(group); i++ {
			for _, b := range ringBonds(group[i]) {
				if len(ringsAt[b]) > 0 {
					bonds = append(bonds, b)
				}
				for _, k := range ringsAt[b] {
					if !taken[k] {
						taken[k], group = true, append(group, rings[k])
					}
				}
				delete(ringsAt, b)
			}
		}
		systems = append(systems, newSystem(g, group, bonds))
	}
	return systems
}

// ringBonds lists a ring's bonds, each with its lower atom first.
func ringBonds(ring []int) [][2]int {
	bonds := make([][2]int, len(ring))
	for i, v := range ring {
		w := ring[(i+1)%len(ring)]
		bonds[i] = [2]int{min(v, w), max(v, w)}
	}
	return bonds
}

func newSystem(g graph, rings [][]int, bonds [][2]int) *system {
	s := &system{rings: rings}
	local := map[int]int{}
	var own dataset.Graph
	for _, ring := range rings {
		for i, v := range ring {
			if _, ok := local[v]; !ok {
				local[v] = len(s.members)
				s.members, own.Vertices = append(s.members, v), append(own.Vertices, g.Vertices[v])
			}
			ring[i] = local[v]
		}
	}
	for _, b := range bonds {
		own.Edges = append(own.Edges, dataset.Edge{U: local[b[0]], V: local[b[1]]})
	}
	s.graph, s.bulk = newGraph(own), make([]int, len(s.members))
	for i, v := range s.members {
		for _, w := range g.next[v] {
			if _, inside := local[w]; !inside {
				s.bulk[i] += g.bulk(v, w)
			}
		}
	}
	slices.SortStableFunc(s.rings, func(a, b []int) int { return cmp.Compare(len(a), len(b)) })
	return s
}

// bulk weighs the substituent that starts at w on v: 1 for an atom, 2 for a small
// group and 4 for a large one.
func (g graph) bulk(v, w int) int {
	const large = 6
	depth := unreached(g.size())
	depth[v] = 0
	if atoms := len(g.walk(w, depth, large)); atoms < large {
		return min(atoms, 2)
	}
	return 4
}

// opening returns the angle between two of v's ring bonds that has the most room
// for substituents: where it starts, and its width anticlockwise.
func (s *system) opening(pos []Point, v int) (start, width float64) {
	angles := make([]float64, 0, 4)
	for _, w := range s.next[v] {
		angles = append(angles, cmplx.Phase(pos[w]-pos[v]))
	}
	slices.Sort(angles)
	least := math.Inf(1)
	for i, from := range angles {
		to := angles[0] + 2*math.Pi
		if i+1 < len(angles) {
			to = angles[i+1]
		}
		if cost := s.obstruction(pos, v, heading((from+to)/2)) - 0.5*(to-from); cost < least {
			start, width, least = from, to-from, cost
		}
	}
	return start, width
}

// obstruction is the cost of a substituent that leaves v in the given direction.
func (s *system) obstruction(pos []Point, v int, direction Point) float64 {
	near, far := pos[v]+direction, pos[v]+Scale(direction, 1.9)
	tip, sum := pos[v]+Scale(direction, min(float64(s.bulk[v]), 3.5)), 0.0
	for w, p := range pos {
		if w != v {
			sum += clash(square(p - near))
			if s.bulk[v] > 1 {
				sum += clash(0.7 * square(p-far))
			}
		}
	}
	for _, e := range s.Edges {
		if Crosses(pos[v], tip, pos[e.U], pos[e.V]) {
			sum += crossingCost / 2
		}
	}
	return sum
}

// clash is crowding without its tail.
func clash(squared float64) float64 {
	if squared >= 1.44 {
		return 0
	}
	return crowding(squared) - crowding(1.44)
}
