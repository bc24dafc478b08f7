package layout

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"
)

// orient turns a skeleton the way that chemists do: wider than tall, with bonds
// at multiples of 30° and hexagons on a corner. Core is its largest ring system, or nil.
func orient(g graph, pos []Point, core *system) {
	shift(pos, -mean(pos))
	if core != nil && core.upright && 2*core.size() > g.size() {
		return
	}
	if core != nil && core.size() == g.size() && len(core.rings) == 1 && g.size()%2 == 1 {
		// A bare odd ring stands on a heteroatom, or else on a side.
		if v := slices.IndexFunc(g.Vertices, func(label string) bool { return label != "C" }); v >= 0 {
			rotate(pos, -1i/Unit(pos[v]))
		} else {
			rotate(pos, 1i/Unit(pos[0]))
		}
		return
	}
	base := cmplx.Conj(cmp.Or(meanHexagon(pos, core), gridDirection(g, pos, core))) * 1i
	long, pull := longAxis(pos), customaryPull(g, pos, core)
	tilt := 0.25 // the price of standing hexagons on a side
	switch {
	case core == nil:
	case core.upright:
		pull.up += 1.5i // the core still lies as its cage was drawn
	case core.regular && len(core.rings) > 1 && 4*core.size() >= g.size():
		// Fused rings that make up much of the molecule lie level, whatever hangs from them.
		members := make([]Point, core.size())
		for i, v := range core.members {
			members[i] = pos[v]
		}
		weight := min(0.3*float64(len(core.rings)), 0.97)
		long, tilt = Scale(longAxis(members), weight)+Scale(long, 1-weight), 0.5
	case core.size() != 6 && core.size() <= largestSmallRing && 2*core.size() > g.size():
		tilt = 0
	}
	var best Point
	mirrored, least := false, math.Inf(1)
	for step := range 12 {
		turn := base * heading(30*degree*float64(step))
		for _, mirror := range [...]float64{1, -1} {
			cost := -real(long*turn*turn) + tilt*float64(step%2) -
				mirror*imag(pull.up*turn) - real(pull.right*turn)
			if cost < least-1e-9 {
				best, mirrored, least = turn, mirror < 0, cost
			}
		}
	}
	for v := range pos {
		if pos[v] *= best; mirrored {
			pos[v] = cmplx.Conj(pos[v])
		}
	}
}

// longAxis returns a number whose angle is twice that of the points' long axis,
// and whose size runs from 0 for a round cloud to 1 for a line.
func longAxis(pos []Point) Point {
	centre, size := mean(pos), 1e-9
	var sum Point
	for _, p := range pos {
		sum, size = sum+(p-centre)*(p-centre), size+square(p-centre)
	}
	return Scale(sum, 1/size)
}

// meanHexagon returns the direction midway between the bonds of a core's two
// hexagons, so that carbazole stands symmetrical, and 0 for any other core.
func meanHexagon(pos []Point, core *system) Point {
	if core == nil || !core.regular {
		return 0
	}
	var sum Point
	hexagons := 0
	for _, ring := range core.rings {
		if len(ring) == 6 {
			sum += sixthPower(Unit(pos[core.members[ring[0]]] - pos[core.members[ring[1]]]))
			hexagons++
		}
	}
	if hexagons != 2 || Length(sum) < 0.5 {
		return 0
	}
	return heading(cmplx.Phase(sum) / 6)
}

// sixthPower is the same for directions that differ by a multiple of 60°.
func sixthPower(d Point) Point { return d * d * d * d * d * d }

// gridDirection returns the direction of the bond that most others agree with, up
// to turns of 60°. The core's bonds count for most.
func gridDirection(g graph, pos []Point, core *system) Point {
	var directions []Point
	if core != nil {
		for _, e := range core.Edges {
			d := Unit(pos[core.members[e.U]] - pos[core.members[e.V]])
			directions = append(directions, d, d)
		}
	}
	for _, e := range g.Edges {
		directions = append(directions, Unit(pos[e.U]-pos[e.V]))
	}
	sixth := make([]Point, len(directions))
	for i, d := range directions {
		sixth[i] = sixthPower(d)
	}
	best, most := 0, 0
	for i, d := range sixth {
		agree := 0
		for _, e := range sixth {
			if square(d-e) < 0.01 {
				agree++
			}
		}
		if agree > most {
			best, most = i, agree
		}
	}
	return directions[best]
}

// pull holds the directions that custom would have point up and to the right.
type pull struct{ up, right Point }

// customaryPull breaks ties: a ring's heteroatoms go down and to the right, as in
// indole; a five-ring goes up and to the right, as in steroids; terminal oxygens
// point up; and functional groups follow the carbon skeleton.
func customaryPull(g graph, pos []Point, core *system) pull {
	var oxygens, groups, heteroatoms, fiveRings Point
	for v, label := range g.Vertices {
		if label != "C" && label != "H" {
			groups += pos[v]
		}
		if label == "O" && len(g.next[v]) == 1 {
			oxygens += pos[v] - pos[g.next[v][0]]
		}
	}
	if core != nil {
		centre := Centre(pos, core.members)
		for _, v := range core.members {
			if g.Vertices[v] != "C" {
				heteroatoms += pos[v] - centre
			}
		}
		for _, ring := range core.rings {
			for _, i := range ring {
				if len(ring) == 5 {
					fiveRings += pos[core.members[i]] - centre
				}
			}
		}
	}
	weigh := func(p Point, weight float64) Point { return Scale(p, weight/max(Length(p), 0.5)) }
	return pull{
		up:    weigh(oxygens, 0.01) - weigh(heteroatoms, 0.04) + weigh(fiveRings, 0.06),
		right: weigh(groups, 0.01) + weigh(heteroatoms, 0.005) + weigh(fiveRings, 0.06),
	}
}
