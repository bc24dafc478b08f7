package feature

import "math"

// A cost is ρ times a dissimilarity, or a sum of such, in units of 1/costScale.
// Whole numbers add up the same in any order, so isomorphic patterns get the
// very same value and a larger pattern never gets a larger one.
type cost int64

const (
	costScale = 1 << 40
	// never is the cost of a match that is impossible or beyond the threshold.
	never cost = math.MaxInt64 / 4
)

// An offer is a target, by its number, at a cost.
type offer struct {
	cost   cost
	target int32
}

func byCost(a, b offer) int {
	if a.cost != b.cost {
		return int(min(max(a.cost-b.cost, -1), 1))
	}
	return int(a.target - b.target)
}

// An assigner gives each of several bidders a target of its own at the least
// total cost, by the Hungarian method on sparse lists. Most bidders get a
// cheapest target at once; only the others need an augmenting path.
type assigner struct {
	// offers lists each bidder's targets, cheapest first.
	offers [][]offer
	// choice is each bidder's target, and bid its dual variable.
	choice  []int32
	bid     []cost
	targets []target
	touched []int32
}

type target struct {
	// holder is 1 + the bidder that has the target, or 0.
	holder int32
	// via is 1 + the bidder from which the current search reached it, or 0.
	via             int32
	settled         bool
	price, distance cost
}

// solve returns the least total cost, or never where that is above limit.
// Targets are numbered below n.
func (a *assigner) solve(n int, limit cost) cost {
	var total cost
	for _, offers := range a.offers {
		if len(offers) == 0 {
			return never
		}
		if total += offers[0].cost; total > limit {
			return never
		}
	}
	if len(a.targets) < n {
		a.targets = make([]target, n)
	}
	a.choice, a.bid = resized(a.choice, len(a.offers)), resized(a.bid, len(a.offers))
	for i, offers := range a.offers {
		a.choice[i], a.bid[i] = -1, offers[0].cost
		for _, o := range offers {
			if o.cost > a.bid[i] {
				break
			}
			if t := &a.targets[o.target]; t.holder == 0 {
				a.choice[i], t.holder = o.target, int32(i+1)
				break
			}
		}
	}
	for i := 0; i < len(a.choice) && total <= limit; i++ {
		if a.choice[i] < 0 {
			total += a.augment(int32(i), limit-total)
		}
	}
	for _, t := range a.choice {
		if t >= 0 {
			a.targets[t] = target{}
		}
	}
	if total > limit {
		return never
	}
	return total
}

// augment finds the bidder a target along the cheapest chain of displacements,
// and returns what that adds to the total, or never where it is above limit.
func (a *assigner) augment(bidder int32, limit cost) cost {
	a.touched = a.touched[:0]
	end, distance := a.nearest(bidder, 0)
	for distance <= limit && a.targets[end].holder != 0 {
		a.targets[end].settled = true
		end, distance = a.nearest(a.targets[end].holder-1, distance)
	}
	if distance <= limit {
		a.bid[bidder] += distance
		for _, at := range a.touched {
			if t := &a.targets[at]; t.settled {
				t.price += distance - t.distance
				a.bid[t.holder-1] += distance - t.distance
			}
		}
		for end >= 0 {
			t := &a.targets[end]
			t.holder = t.via
			end, a.choice[t.via-1] = a.choice[t.via-1], end
		}
	}
	for _, at := range a.touched {
		a.targets[at].via, a.targets[at].settled = 0, false
	}
	return distance
}

// nearest extends the search from a bidder at the given distance, and returns
// the nearest target that is not settled, a free one among equals.
func (a *assigner) nearest(bidder int32, distance cost) (int32, cost) {
	offers := a.offers[bidder]
	for _, o := range offers[:min(len(offers), len(a.offers))] { // one of these is free
		t := &a.targets[o.target]
		d := distance + o.cost + t.price - a.bid[bidder]
		if t.via == 0 {
			a.touched = append(a.touched, o.target)
		} else if d >= t.distance {
			continue
		}
		t.via, t.distance = bidder+1, d
	}
	best, least := int32(-1), never
	for _, at := range a.touched {
		if t := &a.targets[at]; !t.settled && (t.distance < least || t.distance == least && t.holder == 0) {
			best, least = at, t.distance
		}
	}
	return best, least
}
