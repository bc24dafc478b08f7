package layout

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"
)

// skeleton draws a connected graph as a chemist would. Each ring system is laid
// out by itself. From the largest, the rest grows outwards with zigzag chains;
// limbs are then flipped, and at need bent, until they are clear of each other.
func skeleton(g graph) []Point {
	if g.size() == 1 {
		return []Point{0}
	}
	a := assembly{graph: g, pos: make([]Point, g.size()), systemsAt: make([][]*system, g.size()), linear: linearAtoms(g)}
	systems := ringSystems(g)
	var core *system
	for _, s := range systems {
		s.layOut()
		for _, v := range s.members {
			a.systemsAt[v] = append(a.systemsAt[v], s)
		}
		if core == nil || s.size() > core.size() {
			core = s
		}
	}
	if core == nil {
		order, _ := g.distances(0)
		end := order[len(order)-1] // of a longest chain
		a.measureReach(end)
		a.order = []int{end}
		a.growChain(end, none, 1)
	} else {
		a.measureReach(core.members[0])
		a.growSystem(core, none, func(p Point) Point { return p })
	}
	untangle(g, a.pos, a.order, a.limbs)
	loosen(g, a.pos)
	orient(g, a.pos, core)
	return a.pos
}

const none = -1

// assembly is a skeleton in the making.
type assembly struct {
	graph
	systemsAt [][]*system
	linear    []bool
	reach     []int // the length of the longest way outwards from each atom
	pos       []Point
	order     []int // atoms as placed, depth first, so that each limb is a range
	limbs     []limb
}

// branch is what leaves an atom: a bond to the atom `to`, or else a ring system.
type branch struct {
	to     int
	system *system
}

// linearAtoms marks the atoms of alkynes, nitriles, allenes and azides.
func linearAtoms(g graph) []bool {
	extra := make([]int, g.size())
	for _, e := range g.Edges {
		if e.Label == "2" || e.Label == "3" {
			extra[e.U] += int(e.Label[0] - '1')
			extra[e.V] += int(e.Label[0] - '1')
		}
	}
	linear := make([]bool, g.size())
	for v, label := range g.Vertices {
		linear[v] = extra[v] >= 2 && len(g.next[v]) == 2 && (label == "C" || label == "N" && !g.isNitro(v))
	}
	return linear
}

func (g graph) isNitro(v int) bool {
	return !slices.ContainsFunc(g.next[v], func(w int) bool { return g.Vertices[w] != "O" })
}

func (a *assembly) measureReach(root int) {
	order, depth := a.distances(root)
	a.reach = make([]int, a.size())
	for _, v := range slices.Backward(order) {
		for _, w := range a.next[v] {
			if depth[w] > depth[v] {
				a.reach[v] = max(a.reach[v], a.reach[w]+1)
			}
		}
	}
}

// branches lists what has yet to be placed at v: bonds, farthest reaching first, then ring systems.
func (a *assembly) branches(v, from int, home *system) []branch {
	var list []branch
	for _, w := range a.next[v] {
		if w != from && !slices.ContainsFunc(a.systemsAt[v], func(s *system) bool { return slices.Contains(a.systemsAt[w], s) }) {
			list = append(list, branch{to: w})
		}
	}
	slices.SortStableFunc(list, func(x, y branch) int {
		return cmp.Or(cmp.Compare(a.reach[y.to], a.reach[x.to]), cmp.Compare(a.rank(x.to), a.rank(y.to)))
	})
	for _, s := range a.systemsAt[v] {
		if s != home {
			list = append(list, branch{none, s})
		}
	}
	return list
}

// rank orders terminal atoms: the chain runs on through a carbon rather than a heteroatom.
func (a *assembly) rank(v int) int {
	if a.Vertices[v] == "C" {
		return 0
	}
	return 1
}

// growSystem places a ring system, whose atom `entry` is placed already, and all beyond it.
func (a *assembly) growSystem(s *system, entry int, move func(Point) Point) {
	for i, v := range s.members {
		if v != entry {
			a.pos[v] = move(s.pos[i])
			a.order = append(a.order, v)
		}
	}
	for i, v := range s.members {
		if list := a.branches(v, none, s); v != entry && len(list) > 0 {
			start, width := s.opening(s.pos, i)
			a.spread(v, list, cmplx.Phase(move(s.pos[i]+heading(start))-a.pos[v]), width)
		}
	}
}

// spread shares out a free angle at v evenly between the branches.
func (a *assembly) spread(v int, list []branch, start, free float64) {
	widths := make([]float64, len(list))
	for i, b := range list {
		if b.system != nil {
			_, outside := b.system.opening(b.system.pos, slices.Index(b.system.members, v))
			widths[i] = 2*math.Pi - outside
			free -= widths[i]
		}
	}
	space := free / float64(len(list)+1)
	for i, b := range list {
		start += space
		a.growBranch(v, b, start+widths[i]/2, 1)
		start += widths[i]
	}
}

// growBranch places a branch in the given direction. Turn is the side, 1 for left
// or -1 for right, to which a chain that goes on from it bends first.
func (a *assembly) growBranch(v int, b branch, direction, turn float64) {
	k := len(a.limbs)
	a.limbs = append(a.limbs, limb{pivot: v, first: len(a.order), bond: b.system == nil})
	if s := b.system; s != nil {
		i := slices.Index(s.members, v)
		start, outside := s.opening(s.pos, i)
		rotation := heading(direction - (start + outside/2 + math.Pi))
		a.growSystem(s, v, func(p Point) Point { return a.pos[v] + (p-s.pos[i])*rotation })
	} else {
		a.pos[b.to] = a.pos[v] + heading(direction)
		a.order = append(a.order, b.to)
		a.growChain(b.to, v, turn)
	}
	l := &a.limbs[k]
	l.end = len(a.order)
	l.methyl = l.end-l.first == 1 && a.Vertices[b.to] == "C"
}

// growChain places all beyond v, which was reached by a bond outside any ring.
func (a *assembly) growChain(v, from int, turn float64) {
	list, forward := a.branches(v, from, nil), 0.0
	if from != none {
		forward = cmplx.Phase(a.pos[v] - a.pos[from])
	}
	if len(a.systemsAt[v]) > 0 || len(list) > 3 {
		a.spread(v, list, forward+math.Pi, 2*math.Pi)
		return
	}
	bends := []float64{60, -60}
	switch {
	case a.linear[v]:
		bends = []float64{0}
	case len(list) == 3 && a.isFan(v, list):
		bends = []float64{60, -30, -90}
	case len(list) == 3:
		bends = []float64{0, 90, -90}
	}
	for i, b := range list {
		next := turn
		if bends[i] > 0 {
			next = -turn
		}
		a.growBranch(v, b, forward+turn*bends[i]*degree, next)
	}
}

// isFan reports whether an atom with four bonds keeps the zigzag, with two
// terminal atoms side by side, rather than being drawn as a cross.
func (a *assembly) isFan(v int, list []branch) bool {
	crowded := slices.ContainsFunc(a.next[v], func(w int) bool { return len(a.next[w]) > 3 })
	return !crowded && a.reach[list[1].to] == 0
}
