package layout

import (
	"cmp"
	"slices"
)

// latticeDrafts put the largest ring, if it is a macrocycle, on the rim of a
// patch of hexagons, so that it zigzags at 120° as chains do. Those come first
// that leave the fewest substituents and fused rings at inward corners.
func (s *system) latticeDrafts() []draft {
	const most = 40
	ring := s.rings[len(s.rings)-1]
	n := len(ring)
	if n <= largestSmallRing {
		return nil
	}
	type fit struct {
		rim          []Point
		start, flaws int
	}
	var fits []fit
	for _, rim := range latticeRims(n) {
		for start := range n {
			f := fit{rim: rim, start: start}
			for i, p := range rim {
				inward := Cross(p-rim[(i+n-1)%n], rim[(i+1)%n]-p) < 0
				f.flaws += s.cornerFlaw(ring, (start+i)%n, inward)
			}
			fits = append(fits, f)
		}
	}
	slices.SortStableFunc(fits, func(a, b fit) int { return cmp.Compare(a.flaws, b.flaws) })
	var drafts []draft
	for _, f := range fits[:min(len(fits), most)] {
		drafts = append(drafts, s.newDraft(slices.Concat(ring[f.start:], ring[:f.start]), f.rim))
	}
	return drafts
}

// cornerFlaw says how ill the i-th atom of a macrocycle suits an inward or an outward corner.
func (s *system) cornerFlaw(ring []int, i int, inward bool) int {
	n, v := len(ring), ring[i]
	inSmallRing := slices.ContainsFunc(s.rings, func(r []int) bool {
		return len(r) <= largestSmallRing && slices.Contains(r, v) &&
			slices.Contains(r, ring[(i+n-1)%n]) && slices.Contains(r, ring[(i+1)%n])
	})
	switch {
	case inSmallRing && inward:
		return 0
	case inSmallRing:
		return 4
	case !inward:
		return 0
	case len(s.next[v]) > 2:
		return 6
	case s.bulk[v] == 0 && s.Vertices[v] != "C":
		return -1 // as in crown ethers
	}
	return 2 * s.bulk[v] * s.bulk[v]
}

// latticeRims returns the rims, anticlockwise, of the roundest convex patches of
// hexagons that have n corners. An odd rim has a pentagon for one hexagon.
func latticeRims(n int) [][]Point {
	const most = 6
	// Going round a patch, side i is a left turn and then sides[i] pairs of a left and a right.
	total := (n + n%2 - 6) / 2
	var patches [][6]int
	mean := total / 6
	for a := max(mean-2, 0); a <= mean+3; a++ {
		for b := max(mean-2, 0); b <= mean+3; b++ {
			for c := max(mean-2, 0); c <= mean+3; c++ {
				// Opposite sides differ by turns by +d and -d, or the rim would not close.
				d := total - 2*(a+b+c)
				if sides := [6]int{a, b, c, a + d, b - d, c + d}; slices.Min(sides[:]) >= 0 && isFirstRotation(sides) {
					patches = append(patches, sides)
				}
			}
		}
	}
	unevenness := func(sides [6]int) (sum int) {
		for _, side := range sides {
			sum += side * side
		}
		return sum
	}
	slices.SortStableFunc(patches, func(a, b [6]int) int { return cmp.Compare(unevenness(a), unevenness(b)) })
	var rims [][]Point
	for _, sides := range patches[:min(len(patches), most)] {
		if rim := traceRim(sides); n%2 == 0 {
			rims = append(rims, rim)
		} else {
			rims = append(rims, dropCorner(rim))
		}
	}
	return rims
}

func isFirstRotation(sides [6]int) bool {
	for i := range sides {
		if slices.Compare(slices.Concat(sides[i:], sides[:i]), sides[:]) < 0 {
			return false
		}
	}
	return true
}

func traceRim(sides [6]int) []Point {
	var rim []Point
	at, direction := Point(0), 30*degree
	turn := func(angle float64) {
		rim = append(rim, at)
		direction += angle * degree
		at += heading(direction)
	}
	for _, side := range sides {
		turn(60)
		for range side {
			turn(60)
			turn(-60)
		}
	}
	return rim
}

// dropCorner replaces the first three corners with two. The first side is the
// shortest, so that is where the rim turns most.
func dropCorner(rim []Point) []Point {
	return append(arc(rim[len(rim)-1], rim[3], 2, 1, -1), rim[3:]...)
}
