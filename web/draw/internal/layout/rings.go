package layout

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"
)

// draft is one attempt at a ring system.
type draft struct {
	pos    []Point
	placed []bool
	// fixed marks the atoms of a cage's customary drawing, whose flaws are meant.
	fixed []bool
	// contrary sends macrocycles the long way round what is placed already.
	contrary bool
	price    float64 // of the start
	cost     float64
}

func (s *system) newDraft(atoms []int, pos []Point) draft {
	n := s.size()
	d := draft{pos: make([]Point, n), placed: make([]bool, n), fixed: make([]bool, n)}
	for i, v := range atoms {
		d.pos[v], d.placed[v] = pos[i], true
	}
	return d
}

// layOut sets s.pos. Rings that are only fused come out as regular polygons at
// the first attempt. Bridges and macrocycles have no one right drawing, so it
// tries many starts, relaxes the best of them, and keeps the cheapest.
func (s *system) layOut() {
	first := s.newDraft(s.rings[0], polygon(len(s.rings[0])))
	s.complete(first)
	if !s.isMacrocyclic() && s.strain(first) < 0.01 {
		s.pos, s.regular = first.pos, true
		return
	}
	best := slices.MinFunc(slices.Concat(
		s.develop(s.cageDrafts()), s.develop(s.latticeDrafts()), s.develop(s.polygonDrafts()), s.develop(s.contraryDrafts()),
	), byCost)
	s.pos, s.upright = best.pos, slices.Contains(best.fixed, true)
}

// byCost rounds, so that drafts that differ only by symmetry tie.
func byCost(a, b draft) int { return cmp.Compare(math.Round(1e6*a.cost), math.Round(1e6*b.cost)) }

// develop completes and costs drafts of one kind, and adds relaxed copies of the best.
func (s *system) develop(drafts []draft) []draft {
	const (
		budget  = 150_000 // pairs of atoms, over all the drafts
		relaxed = 3
	)
	drafts = drafts[:min(len(drafts), 1+budget/(s.size()*s.size()))]
	for i := range drafts {
		s.complete(drafts[i])
		drafts[i].cost = s.cost(drafts[i])
	}
	slices.SortStableFunc(drafts, byCost)
	drafts = slices.CompactFunc(drafts, func(a, b draft) bool { return byCost(a, b) == 0 })
	for _, d := range drafts[:min(len(drafts), relaxed)] {
		d.pos = slices.Clone(d.pos)
		s.relax(d)
		d.cost = s.cost(d) + 0.1 // exact angles are worth a little
		drafts = append(drafts, d)
	}
	return drafts
}

// contraryDrafts start from the small rings of a macrocyclic system. In ansamycins
// the chain looks best round the far side of them.
func (s *system) contraryDrafts() []draft {
	const most = 4
	var drafts []draft
	for _, ring := range s.rings {
		if len(ring) <= largestSmallRing && s.isMacrocyclic() && len(drafts) < most {
			d := s.newDraft(ring, polygon(len(ring)))
			d.contrary = true
			drafts = append(drafts, d)
		}
	}
	return drafts
}

func (s *system) isMacrocyclic() bool { return len(s.rings[len(s.rings)-1]) > largestSmallRing }

// polygonDrafts start from each ring, and from the rim of each bridged pair of rings.
func (s *system) polygonDrafts() []draft {
	const most = 24
	var drafts []draft
	for i, ring := range slices.Backward(s.rings) {
		drafts = append(drafts, s.newDraft(ring, polygon(len(ring))))
		for _, other := range s.rings[:i] {
			if rim := rimOf(ring, other); rim != nil && len(ring) <= largestSmallRing && len(drafts) < most {
				drafts = append(drafts, s.newDraft(rim, polygon(len(rim))))
			}
		}
		if len(drafts) >= most {
			break
		}
	}
	return drafts
}

// rimOf returns the cycle round two rings that share one path of three or more atoms, or nil.
func rimOf(a, b []int) []int {
	outside := func(ring, other []int) [][]int {
		return runs(ring, func(v int) bool { return slices.Contains(other, v) })
	}
	p, q := outside(a, b), outside(b, a)
	if len(p) != 1 || len(q) != 1 || len(p[0]) >= len(a) {
		return nil
	}
	if p[0][0] == q[0][0] {
		slices.Reverse(q[0])
	}
	if p[0][0] != q[0][len(q[0])-1] || q[0][0] != p[0][len(p[0])-1] {
		return nil
	}
	return slices.Concat(p[0][1:], q[0][1:])
}

// runs returns each stretch of a ring between two anchors, with those anchors at its ends.
func runs(ring []int, isAnchor func(v int) bool) [][]int {
	start := slices.IndexFunc(ring, isAnchor)
	if start < 0 {
		return nil
	}
	var all [][]int
	run := []int{ring[start]}
	for i := range ring {
		v := ring[(start+i+1)%len(ring)]
		if run = append(run, v); isAnchor(v) {
			if len(run) > 2 {
				all = append(all, run)
			}
			run = []int{v}
		}
	}
	return all
}

// complete places the remaining atoms ring by ring: small rings first, and of
// those the one that is most hemmed in.
func (s *system) complete(d draft) {
	for {
		var next []int
		best := 0
		for _, ring := range s.rings {
			placed := 0
			for _, v := range ring {
				if d.placed[v] {
					placed++
				}
			}
			if placed < 2 || placed == len(ring) {
				continue
			}
			if len(ring) <= largestSmallRing {
				placed += s.size()
			}
			if placed > best {
				next, best = ring, placed
			}
		}
		if next == nil {
			return
		}
		for _, run := range runs(next, func(v int) bool { return d.placed[v] }) {
			s.bridge(d, run)
		}
	}
}

// bridge places the inner atoms of a run on the arc that fits best between its ends.
func (s *system) bridge(d draft, run []int) {
	a, b, inner := d.pos[run[0]], d.pos[run[len(run)-1]], run[1:len(run)-1]
	var best []Point
	least := math.Inf(1)
	reach := Length(b-a) / float64(len(inner)+1)
	for _, step := range [...]float64{1, 0.85, 0.72, max(1.1, 1.08*reach)} {
		for _, side := range [...]float64{1, -1} {
			points := arc(a, b, len(inner), step, side)
			if cost := s.pathCost(d, run, slices.Concat([]Point{a}, points, []Point{b})); cost < least {
				best, least = points, cost
			}
		}
		if least < 0.05*float64(len(inner)) {
			break
		}
	}
	if d.contrary && len(inner) > largestSmallRing {
		for i, p := range best {
			best[i] = a + cmplx.Conj(p-a)*Unit(b-a)*Unit(b-a)
		}
	}
	for i, v := range inner {
		d.pos[v], d.placed[v] = best[i], true
	}
}
