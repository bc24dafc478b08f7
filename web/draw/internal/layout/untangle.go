package layout

import (
	"cmp"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
)

// limb is all that hangs from the atom pivot by one bond or one ring system. It
// can move as a rigid body. Its atoms are those placed from first to before end.
type limb struct {
	pivot, first, end int
	bond              bool
	methyl            bool
}

func (l limb) holds(v int) bool { return l.first <= v && v < l.end }

const (
	crossingCost = 8
	uncurledCost = 0.4
	tooClose     = 0.85 // atoms nearer than this are worth a search, or a bend
	// untangleBudget is the number of pairs of atoms or bonds that one molecule may compare.
	untangleBudget = 8_000_000
	kicks          = 30
)

// crowding is the cost of two atoms at the given squared distance. Its long tail
// favours stretched-out drawings.
func crowding(squared float64) float64 {
	const reach = 1.2
	if squared >= reach*reach {
		return 0.1 / squared
	}
	short := reach - math.Sqrt(squared)
	return 0.1/(reach*reach) + short*(0.2+short*(3+8*short))
}

// tangle is a skeleton with its atoms renumbered in the order of placing.
type tangle struct {
	pos    []Point
	bonds  [][2]int // the later atom first, and sorted by it
	limbs  []limb
	curls  [][2]int // atoms that should lie on one side of the bond between their neighbours
	budget int
}

// untangle first flips and swaps limbs, which keeps every length and angle, by
// descent with seeded kicks. It bends or stretches bonds only for what remains.
func untangle(g graph, pos []Point, order []int, limbs []limb) {
	t := tangle{pos: make([]Point, len(pos)), limbs: limbs, budget: untangleBudget}
	place := make([]int, len(pos))
	for i, v := range order {
		t.pos[i], place[v] = pos[v], i
	}
	for _, e := range g.Edges {
		t.bonds = append(t.bonds, [2]int{max(place[e.U], place[e.V]), min(place[e.U], place[e.V])})
	}
	slices.SortStableFunc(t.bonds, func(a, b [2]int) int { return cmp.Compare(a[0], b[0]) })
	for i := range limbs {
		limbs[i].pivot = place[limbs[i].pivot]
	}
	for _, c := range aromaticCurls(g) {
		t.curls = append(t.curls, [2]int{place[c[0]], place[c[1]]})
	}

	t.descend(t.troubled())
	t.descend(limbs)
	t.budget = max(t.budget, untangleBudget/2)
	t.search()
	t.budget = untangleBudget / 2
	for t.budget > 0 && t.distort() {
		t.descend(t.troubled())
	}
	for i, v := range order {
		pos[v] = t.pos[i]
	}
}

// aromaticCurls returns the ends of each path of three aromatic bonds. A pattern
// often holds only part of a ring, which reads as one when it is drawn curled.
func aromaticCurls(g graph) [][2]int {
	next := make([][]int, g.size())
	for _, e := range g.Edges {
		if e.Label == "ar" && len(next[e.U]) < 3 && len(next[e.V]) < 3 {
			next[e.U], next[e.V] = append(next[e.U], e.V), append(next[e.V], e.U)
		}
	}
	var curls [][2]int
	for _, e := range g.Edges {
		for _, a := range next[e.U] {
			for _, b := range next[e.V] {
				if e.Label == "ar" && a != e.V && b != e.U {
					curls = append(curls, [2]int{a, b})
				}
			}
		}
	}
	return curls
}

// bondsOf returns the range of the bonds that move with a limb.
func (t *tangle) bondsOf(l limb) (first, end int) {
	byAtom := func(b [2]int, v int) int { return cmp.Compare(b[0], v) }
	first, _ = slices.BinarySearchFunc(t.bonds, l.first, byAtom)
	end, _ = slices.BinarySearchFunc(t.bonds, l.end, byAtom)
	return first, end
}

// cost sums the crowding and the crossings between a limb and the rest.
func (t *tangle) cost(l limb) float64 {
	t.budget -= (l.end - l.first) * (len(t.pos) - l.end + l.first)
	sum := 0.0
	for _, p := range t.pos[l.first:l.end] {
		for _, rest := range [...][]Point{t.pos[:l.first], t.pos[l.end:]} {
			for _, q := range rest {
				sum += crowding(square(p - q))
			}
		}
	}
	for _, c := range t.curls {
		if l.holds(c[0]) != l.holds(c[1]) && square(t.pos[c[0]]-t.pos[c[1]]) > 5.5 { // 4 for cis, 7 for trans
			sum += uncurledCost
		}
	}
	first, end := t.bondsOf(l)
	for _, b := range t.bonds[first:end] {
		p, q := t.pos[b[0]], t.pos[b[1]]
		for _, rest := range [...][][2]int{t.bonds[:first], t.bonds[end:]} {
			for _, c := range rest {
				if r := t.pos[c[0]]; square(p-r) < 9 && Crosses(p, q, r, t.pos[c[1]]) {
					sum += crossingCost
				}
			}
		}
	}
	return sum
}

// troubled returns the limbs whose motion could part two close atoms or two crossing bonds.
func (t *tangle) troubled() []limb {
	var pairs [][2]int
	for v, p := range t.pos {
		for w, q := range t.pos[:v] {
			if square(p-q) < tooClose*tooClose {
				pairs = append(pairs, [2]int{v, w})
			}
		}
	}
	for i, b := range t.bonds {
		for _, c := range t.bonds[:i] {
			if Crosses(t.pos[b[0]], t.pos[b[1]], t.pos[c[0]], t.pos[c[1]]) {
				pairs = append(pairs, [2]int{b[0], c[0]})
			}
		}
	}
	t.budget -= len(t.pos) * (len(t.pos) + len(pairs)) / 2
	var limbs []limb
	for _, l := range t.limbs {
		if slices.ContainsFunc(pairs, func(p [2]int) bool { return l.holds(p[0]) != l.holds(p[1]) }) {
			limbs = append(limbs, l)
		}
	}
	return limbs
}

// axis returns the direction in which a limb leaves its pivot.
func (t *tangle) axis(l limb) Point {
	var sum Point
	first, end := t.bondsOf(l)
	for _, b := range t.bonds[first:end] {
		if b[1] == l.pivot {
			sum += Unit(t.pos[b[0]] - t.pos[l.pivot])
		}
	}
	return Unit(sum)
}

// mirror reflects a limb in the line through its pivot whose direction, squared,
// is given. It returns the change in cost.
func (t *tangle) mirror(l limb, squared Point) float64 {
	before, pivot := t.cost(l), t.pos[l.pivot]
	for v := l.first; v < l.end; v++ {
		t.pos[v] = pivot + cmplx.Conj(t.pos[v]-pivot)*squared
	}
	return t.cost(l) - before
}

// exchange flips a limb about its own axis where a and b are the same, and
// otherwise swaps two limbs of one pivot. It returns the change in cost.
func (t *tangle) exchange(a, b limb) float64 {
	line := t.axis(a) * t.axis(b)
	if a == b {
		return t.mirror(a, line)
	}
	return t.mirror(a, line) + t.mirror(b, line)
}

// exchanges lists the flips and swaps that involve the given limbs.
func (t *tangle) exchanges(limbs []limb) [][2]limb {
	var moves [][2]limb
	for _, a := range limbs {
		if a.end-a.first > 1 {
			moves = append(moves, [2]limb{a, a})
		}
		for _, b := range t.limbs {
			listed := b.first <= a.first && slices.Contains(limbs, b)
			if b.pivot == a.pivot && a.bond && b.bond && a.end-a.first+b.end-b.first > 2 && !listed {
				moves = append(moves, [2]limb{a, b})
			}
		}
	}
	return moves
}

// descend makes every flip and swap of the given limbs that helps, until none
// does. It returns the change in cost.
func (t *tangle) descend(limbs []limb) float64 {
	const worthwhile = 2e-3
	moves, saved, total := t.exchanges(limbs), slices.Clone(t.pos), 0.0
	for i, idle := 0, 0; idle < len(moves) && t.budget > 0; i, idle = i+1, idle+1 {
		move := moves[i%len(moves)]
		if change := t.exchange(move[0], move[1]); change < -worthwhile {
			total, idle = total+change, 0
			copy(saved, t.pos)
		} else {
			copy(t.pos, saved)
		}
	}
	return total
}

// search escapes the tangles that no single flip undoes.
func (t *tangle) search() {
	random := rand.New(rand.NewPCG(1, 1))
	saved := slices.Clone(t.pos)
	moves := t.exchanges(t.troubled())
	for kick := 0; kick < min(kicks, 2*len(moves)) && t.budget > 0; kick++ {
		change := 0.0
		for range 1 + kick%3 {
			move := moves[random.IntN(len(moves))]
			change += t.exchange(move[0], move[1])
		}
		if change += t.descend(t.troubled()); change < -0.01 {
			t.descend(t.limbs)
			copy(saved, t.pos)
			moves = t.exchanges(t.troubled())
		} else {
			copy(t.pos, saved)
		}
	}
}
