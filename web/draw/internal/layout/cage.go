package layout

import "slices"

// cage is the customary drawing of a ring system that no flat drawing does justice to.
type cage struct {
	points []Point
	// earlier lists, for each atom, the atoms before it that it is bonded to.
	earlier [][]int
	// price is what a flat drawing may cost and still be preferred.
	price float64
}

// morphine lists its middle ring, the nitrogen bridge and the benzene ring, which
// make up benzomorphan, and then the last six-ring and the ether bridge.
var morphine = cage{
	points: []Point{
		-0.866 - 0.5i, -1i, 0.866 - 0.5i, 0.866 + 0.5i, 1i, -0.866 + 0.5i,
		-0.1 + 0.08i, 1.45 + 0.08i, 1.8 - 0.9i,
		2i, -0.866 + 2.5i, -1.732 + 2i, -1.732 + 1i,
		-2i, -0.866 - 2.5i, -1.732 - 2i, -1.732 - 1i, -2.3,
	},
	earlier: [][]int{
		{}, {0}, {1}, {2}, {3}, {4, 0},
		{0}, {6}, {7, 2},
		{4}, {9}, {10}, {11, 5},
		{1}, {13}, {14}, {15, 0}, {16, 12},
	},
}

// cages are tried in order, and the first that fits is taken.
var cages = []cage{
	morphine,
	{points: morphine.points[:13], earlier: morphine.earlier[:13]},
	porphyrin(),
	{ // adamantane
		points: []Point{
			1.12i, 1.09 + 0.86i, -0.81 + 1.03i, -0.27 + 0.35i, 1.09 - 0.26i,
			-0.81 - 0.09i, -0.27 - 0.77i, 0.27 - 0.35i, -1.09 - 0.86i, 0.81 - 1.03i,
		},
		earlier: [][]int{{}, {0}, {0}, {0}, {1}, {2}, {3}, {4, 5}, {5, 6}, {6, 4}},
	},
	{ // cubane, with its front face the larger
		points:  []Point{0, 1.45, 1.45 + 1.45i, 1.45i, 0.7 + 0.6i, 1.95 + 0.6i, 1.95 + 1.85i, 0.7 + 1.85i},
		earlier: [][]int{{}, {0}, {1}, {2, 0}, {0}, {4, 1}, {5, 2}, {6, 3, 4}},
	},
	{ // norbornane, whose bridge has no room for substituents inside the ring
		points:  []Point{0, -1.05 - 0.4i, -0.65 + 0.45i, 0.4 + 0.8i, 1.45 + 0.45i, 1.05 - 0.4i, -0.1 + 1.65i},
		earlier: [][]int{{}, {0}, {1}, {2}, {3}, {4, 0}, {0, 3}},
		price:   1.5,
	},
	{ // tropane, likewise
		points:  []Point{0, -1.05 - 0.4i, -0.65 + 0.45i, 0.4 + 0.8i, 1.45 + 0.55i, 2.05 - 0.35i, 1.02 - 0.25i, -0.1 + 1.65i},
		earlier: [][]int{{}, {0}, {1}, {2}, {3}, {4}, {5, 0}, {0, 3}},
		price:   1,
	},
}

// porphyrin repeats a pyrrole and the carbon that links it to the next, a quarter turn on.
func porphyrin() cage {
	quarter := []Point{2.1 - 0.81i, 1.5, 3.05 - 0.5i, 3.05 + 0.5i, 2.1 + 0.81i, 1.77 + 1.77i}
	var c cage
	for turn := Point(1); len(c.points) < 4*len(quarter); turn *= 1i {
		k := len(c.points)
		for _, p := range quarter {
			c.points = append(c.points, p*turn)
		}
		c.earlier = append(c.earlier, []int{k - 1}, []int{k}, []int{k}, []int{k + 2}, []int{k + 3, k + 1}, []int{k + 4})
	}
	last := len(c.points) - 1
	c.earlier[0], c.earlier[last] = nil, append(c.earlier[last], 0)
	return c
}

// cageDrafts start from each way of laying a cage's drawing over the system.
func (s *system) cageDrafts() []draft {
	const most = 48
	all, _ := s.distances(0)
	for _, c := range cages {
		var drafts []draft
		budget := 20_000
		var extend func(atoms []int)
		extend = func(atoms []int) {
			if len(atoms) == len(c.points) {
				d := s.newDraft(atoms, c.points)
				copy(d.fixed, d.placed)
				d.price = c.price
				drafts = append(drafts, d)
				return
			}
			choices, earlier := all, c.earlier[len(atoms)]
			if len(earlier) > 0 {
				choices = s.next[atoms[earlier[0]]]
			}
			for _, v := range choices {
				unbonded := func(k int) bool { return !slices.Contains(s.next[v], atoms[k]) }
				if budget--; budget > 0 && len(drafts) < most && !slices.Contains(atoms, v) && !slices.ContainsFunc(earlier, unbonded) {
					extend(append(atoms, v))
				}
			}
		}
		if s.size() >= len(c.points) {
			extend(nil)
		}
		if drafts = slices.DeleteFunc(drafts, func(d draft) bool { return !s.spansOnly(d.fixed, c) }); len(drafts) > 0 {
			return drafts
		}
	}
	return nil
}

// spansOnly reports whether the marked atoms have no bonds between them but the cage's.
func (s *system) spansOnly(marked []bool, c cage) bool {
	bonds := 0
	for _, e := range s.Edges {
		if marked[e.U] && marked[e.V] {
			bonds++
		}
	}
	return bonds == len(slices.Concat(c.earlier...))
}
