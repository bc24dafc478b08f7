package layout

import (
	"math"
	"math/cmplx"
)

// orient turns a skeleton the way that chemists do: wider than tall, with bonds
// at multiples of 30° and hexagons on a corner. Core is its largest ring system, or nil.
func orient(g graph, pos []Point, core *system) {
	shift(pos, -mean(pos))
	if core != nil && core.upright {
		return
	}
	base := cmplx.Conj(gridDirection(g, pos, core)) * 1i
	var spin Point // its angle is twice that of the long axis
	var size float64
	for _, p := range pos {
		spin, size = spin+p*p, size+square(p)
	}
	pull := customaryPull(g, pos, core)
	tilt := 0.25 // the price of standing hexagons on a side
	if core != nil && len(core.rings) == 1 && core.size() != 6 && core.size() <= largestSmallRing && 2*core.size() > g.size() {
		tilt = 0
	}
	var best Point
	mirrored, least := false, math.Inf(1)
	for step := range 12 {
		turn := base * heading(30*degree*float64(step))
		for _, mirror := range [...]float64{1, -1} {
			cost := -real(spin*turn*turn)/size + tilt*float64(step%2) -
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
		sixth[i] = d * d * d * d * d * d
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
		up:    weigh(oxygens, 0.01) - weigh(heteroatoms, 0.05) + weigh(fiveRings, 0.04),
		right: weigh(groups, 0.01) + weigh(heteroatoms, 0.005) + weigh(fiveRings, 0.04),
	}
}
