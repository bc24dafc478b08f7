package screen

import "graphmetric/igml/internal/feature"

// maxPasses is the most times that Bound goes over a column's inner pairs.
const maxPasses = 3

// Bound returns a number that no score exceeds, of this column or any column
// below it entry by entry, as those of its descendants are. It stops tightening
// once it is under limit, or has no prospect of getting there.
//
// With e_i the weight of the pairs from row i to records outside the support S,
//
//	Σ_{i∈S} [e_i]₊·x_i² + Σ_{pairs inside S} [w_ij]₊·max(x_i, x_j)²
//
// is such a number. It lets both ends of an inner pair collect their e and the
// pair be cut too, which cannot all happen. So each inner pair may carry a flow
// f, within ±|w|, that moves weight between itself and its ends. Any flow gives
// a bound; each pass sets the pairs' flows to their best one at a time, and so
// approaches the roof dual of the largest cut within S (Hammer, Hansen and
// Simeone, 1984).
func (s *Scorer) Bound(column feature.Column, limit float64) float64 {
	if column.Values != nil {
		return s.valuedBound(column, limit)
	}
	held := s.tieUp(column.Rows)
	return tighten(limit, func(pass int) float64 {
		if pass > 0 {
			held += s.balanceTies()
		}
		sum := held
		for _, i := range column.Rows {
			sum += max(0, s.excess[i])
		}
		return float64(sum) * s.cut.unit
	})
}

// tighten calls bound for pass 0, 1, … while that may still bring it under limit.
func tighten(limit float64, bound func(pass int) float64) float64 {
	value := bound(0)
	for pass := 1; pass <= maxPasses && value > limit*0.7; pass++ {
		before := value
		value = bound(pass)
		if value <= limit || value-3*(before-value) > limit {
			break
		}
	}
	return value
}

// tie is a pair inside the support of a presence feature.
type tie struct{ i, j, weight, flow int32 }

// tieUp lists the inner pairs, sets the excess of each row to e_i, and returns Σ [w]₊ over the pairs.
func (s *Scorer) tieUp(rows []int32) (held int64) {
	c, inside, excess := s.cut, s.inside, s.excess
	if cap(s.ties) <= len(c.links) {
		s.ties = make([]tie, len(c.weight)+1)
	}
	for _, i := range rows {
		inside[i], excess[i] = -1, c.fixedDegree[i]
	}
	ties, n := s.ties[:cap(s.ties)], 0
	for _, i := range rows {
		for _, l := range c.links[c.first[i]:c.first[i+1]] {
			ties[n] = tie{i, l.to, l.weight, 0} // kept only if inside, with no branch to mispredict
			n -= int(inside[l.to])
		}
		inside[i] = 0
	}
	s.ties = ties[:n]
	for _, t := range s.ties {
		w := int64(t.weight)
		excess[t.i] -= w
		excess[t.j] -= w
		held += max(0, w)
	}
	return held
}

// balanceTies makes one pass, and returns what the positive pairs took up. A
// positive pair takes the same from both its ends, and a negative pair moves
// weight from one end to the other.
func (s *Scorer) balanceTies() (taken int64) {
	excess := s.excess
	for k := range s.ties {
		t := &s.ties[k]
		flip := int64(t.weight) >> 63 // (v ^ flip) − flip is −v for a negative pair, else v
		room, old := (int64(t.weight)^flip)-flip, int64(t.flow)
		flow := min(room, max(-room, old+(excess[t.i]+(excess[t.j]^flip)-flip)>>1))
		moved := flow - old
		t.flow = int32(flow)
		excess[t.i] -= moved
		excess[t.j] -= (moved ^ flip) - flip
		taken += moved &^ flip
	}
	return taken
}

// bond is a positive pair inside the support of a valued feature. Negative
// pairs carry no flow there: a descendant's values can make them cost nothing.
type bond struct {
	i, j       int32
	room, flow float64
}

// valuedBound works in z_i = (y_i/x_i)² for a descendant's values y, where
// y_i·y_j ≥ x_i·x_j·(z_i + z_j − 1) gives each positive pair its room to move.
func (s *Scorer) valuedBound(column feature.Column, limit float64) float64 {
	plain, held := s.bondUp(column)
	return min(plain, tighten(limit, func(pass int) float64 {
		if pass > 0 {
			held += s.balanceBonds()
		}
		sum := held
		for _, i := range column.Rows {
			if s.share[i] > 0 {
				sum += s.share[i]
			}
		}
		return sum
	}))
}

// bondUp lists the positive inner pairs and sets each row's share with no flow.
// It returns the bound without flows, and what the pairs hold.
func (s *Scorer) bondUp(column feature.Column) (plain, held float64) {
	c, x, share := s.cut, s.value, s.share
	for k, i := range column.Rows {
		x[i], share[i] = column.Values[k], c.degree[i]
	}
	s.bonds = s.bonds[:0]
	for _, i := range column.Rows {
		for k := c.first[i]; k < c.first[i+1]; k++ {
			j, w := c.links[k].to, c.exact[k]
			if x[j] == 0 {
				continue
			}
			share[i] -= w
			share[j] -= w
			if w > 0 {
				s.bonds = append(s.bonds, bond{i: i, j: j, room: w})
			}
		}
		if share[i] *= x[i] * x[i]; share[i] > 0 {
			plain += share[i]
		}
	}
	for k := range s.bonds {
		b := &s.bonds[k]
		w, xi, xj := b.room, x[b.i], x[b.j]
		plain += w * max(xi*xi, xj*xj)
		b.room = w * xi * xj
		share[b.i] += w*xi*xi - b.room
		share[b.j] += w*xj*xj - b.room
		held += b.room
	}
	for _, i := range column.Rows {
		x[i] = 0
	}
	return plain, held
}

func (s *Scorer) balanceBonds() (taken float64) {
	for k := range s.bonds {
		b := &s.bonds[k]
		flow := min(b.room, max(-b.room, b.flow+(s.share[b.i]+s.share[b.j])/2))
		moved := flow - b.flow
		b.flow = flow
		s.share[b.i] -= moved
		s.share[b.j] -= moved
		taken += moved
	}
	return taken
}
