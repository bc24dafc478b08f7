package feature

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// roundingSlack keeps a bound that is a whole number from being rounded below it.
const roundingSlack = 1e-6

// estimate bounds the surveyed component cheaply, and leaves its sets with the
// least contested first.
func (p *packer) estimate(live []int32) bounds {
	for _, i := range live {
		p.rank[i] = 0
		for _, c := range p.set(i) {
			p.rank[i] += float64(p.uses[c]) / float64(p.stock[c])
		}
	}
	p.sortByRank(live)
	var shares float64 // a vertex is at most 1/size of a set
	for _, c := range p.present {
		shares += float64(p.stock[c]) / float64(p.smallest[c])
	}
	return bounds{p.greedy(live), min(int(shares+roundingSlack), p.cover(live))}
}

// greedy takes sets in the order given, and returns how many.
func (p *packer) greedy(live []int32) int {
	p.taken = p.taken[:0]
	for _, i := range live {
		for p.inStock(i) {
			p.draw(i, 1)
			p.taken = append(p.taken, i)
		}
	}
	for _, i := range p.taken {
		p.draw(i, -1)
	}
	return len(p.taken)
}

// cover returns the stock of some classes that no set avoids.
func (p *packer) cover(live []int32) int {
	chosen := p.root
	for _, c := range p.present {
		chosen[c] = 0
	}
	total := 0
	for _, i := range live {
		if set := p.set(i); !slices.ContainsFunc(set, func(c int32) bool { return chosen[c] != 0 }) {
			busiest := slices.MaxFunc(set, func(c, d int32) int { return cmp.Compare(p.uses[c], p.uses[d]) })
			chosen[busiest] = 1
			total += int(p.stock[busiest])
		}
	}
	return total
}

// maxRelaxed is the most classes for which the linear relaxation, with its
// dense basis, is worth solving.
const maxRelaxed = 400

// relaxation is the revised simplex method on: maximize Σx, with x ≥ 0 and no
// class drawn on beyond its stock. A row is a class and a column is a set.
type relaxation struct {
	row     []int32   // by class
	inverse []float64 // of the basis, by rows
	basic   []int32   // each row's set, or -1 for a slack
	// By row: the basic variable, the dual variable and the entering column.
	level, price, column []float64
}

// relax narrows b by the linear relaxation of the surveyed component, and leaves
// the sets that it favours first. The bound is that of the dual prices scaled
// to be feasible, so it holds whatever the rounding in the pivots.
func (p *packer) relax(live []int32, b bounds) bounds {
	if len(p.present) > maxRelaxed {
		return b
	}
	r := &p.relaxation
	r.reset(p)
	for range 20 * len(p.present) {
		if p.spend(len(live)) || !r.improve(p, live) {
			break
		}
	}
	var worth float64
	for row, c := range p.present {
		r.price[row] = max(0, r.price[row])
		worth += r.price[row] * float64(p.stock[c])
	}
	cheapest := math.Inf(1)
	for _, i := range live {
		p.rank[i] = r.cost(p.set(i))
		cheapest = min(cheapest, p.rank[i])
	}
	if worth < cheapest*float64(b.high) {
		b.high = int(worth/cheapest + roundingSlack)
	}
	for row, i := range r.basic {
		if i >= 0 {
			p.rank[i] -= r.level[row]
		}
	}
	p.sortByRank(live)
	b.low = max(b.low, p.greedy(live))
	return b
}

// reset starts from the slack basis. Slightly unequal stocks keep pivots from cycling.
func (r *relaxation) reset(p *packer) {
	n := len(p.present)
	r.row, r.inverse, r.basic = resized(r.row, len(p.stock)), resized(r.inverse, n*n), resized(r.basic, n)
	r.level, r.price, r.column = resized(r.level, n), resized(r.price, n), resized(r.column, n)
	clear(r.inverse)
	clear(r.price)
	for row, c := range p.present {
		_, nudge := math.Modf(float64(row*row+1) * math.Phi)
		r.row[c], r.basic[row], r.level[row] = int32(row), -1, float64(p.stock[c])+1e-5*nudge
		r.inverse[row*n+row] = 1
	}
}

func (r *relaxation) cost(set []int32) float64 {
	var sum float64
	for _, c := range set {
		sum += r.price[r.row[c]]
	}
	return sum
}

// improve brings the most profitable slack or set into the basis, if there is one.
func (r *relaxation) improve(p *packer, live []int32) bool {
	const tiny = 1e-9
	gain, entering, slack := tiny, int32(-1), -1
	for row, price := range r.price {
		if -price > gain {
			gain, slack = -price, row
		}
	}
	for _, i := range live {
		if profit := 1 - r.cost(p.set(i)); profit > gain {
			gain, entering = profit, i
		}
	}
	var classes []int32
	switch {
	case entering >= 0:
		classes = p.set(entering)
	case slack >= 0:
		classes = p.present[slack : slack+1]
	default:
		return false
	}
	n, leaving := len(r.price), -1
	for row := range n {
		var sum float64
		for _, c := range classes {
			sum += r.inverse[row*n+int(r.row[c])]
		}
		r.column[row] = sum
		if sum > tiny && (leaving < 0 || r.level[row]*r.column[leaving] < r.level[leaving]*sum) {
			leaving = row
		}
	}
	if leaving >= 0 {
		r.pivot(leaving, entering, gain)
	}
	return leaving >= 0
}

func (r *relaxation) pivot(leaving int, entering int32, gain float64) {
	n := len(r.price)
	pivotRow := r.inverse[leaving*n:][:n]
	floats.Scale(1/r.column[leaving], pivotRow)
	r.level[leaving] /= r.column[leaving]
	for row, factor := range r.column {
		if row != leaving && math.Abs(factor) > 1e-12 {
			floats.AddScaled(r.inverse[row*n:][:n], -factor, pivotRow)
			r.level[row] -= factor * r.level[leaving]
		}
	}
	floats.AddScaled(r.price, gain, pivotRow)
	r.basic[leaving] = entering
}
