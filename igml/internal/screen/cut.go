// Package screen finds the patterns that can have weight, without listing the
// others: it scores columns, bounds their descendants, and steers the growth of
// the pattern tree by the safe and the working-set rules.
package screen

import (
	"math"

	"graphmetric/igml/internal/feature"
	"graphmetric/igml/internal/loss"
)

// Cut is a dual point α seen as a graph on the records, with a signed weight w
// on each pair: α where the pair should be far, −α where it should be near. The
// score C_k·α of a column x is then Σ w_ij (x_i − x_j)², for a presence feature
// the weight of the cut around its support. A pattern has weight at the optimum
// exactly when its score is above λ.
type Cut struct {
	loss *loss.Loss
	// weight is w for each pair of the loss.
	weight []float64
	// order lists the pairs by their first record.
	order []int32

	// The pairs of non-zero weight, each under its first record.
	first  []int32
	links  []link
	exact  []float64 // of each link
	degree []float64 // Σ_j w_ij
	// unit is what 1 is worth in the links' and fixedDegree's whole numbers.
	unit        float64
	fixedDegree []int64
}

// link leads to a later record. Its weight is rounded up to a whole number of
// units; a cut only grows with its weights, so bounds from links stay bounds.
type link struct{ to, weight int32 }

// NewCut returns the cut of α = 0.
func NewCut(l *loss.Loss) *Cut {
	c := &Cut{
		loss: l, weight: make([]float64, len(l.Pairs)), order: make([]int32, len(l.Pairs)),
		first: make([]int32, l.N+1), degree: make([]float64, l.N), fixedDegree: make([]int64, l.N),
	}
	next := make([]int32, l.N+1)
	for _, p := range l.Pairs {
		next[p.I+1]++
	}
	for i := range l.N {
		next[i+1] += next[i]
	}
	for at, p := range l.Pairs {
		c.order[next[p.I]] = int32(at)
		next[p.I]++
	}
	return c
}

// Set takes α from the slack of each term: α = 2[slack]₊ for each of its copies.
func (c *Cut) Set(slack []float64) {
	clear(c.weight)
	for at, t := range c.loss.Terms {
		if slack[at] <= 0 {
			continue
		}
		alpha := 2 * t.Count * slack[at]
		if t.Far != loss.None {
			c.weight[t.Far] += alpha
		}
		if t.Near != loss.None {
			c.weight[t.Near] -= alpha
		}
	}
	c.link()
}

func (c *Cut) link() {
	heaviest := math.SmallestNonzeroFloat32
	for _, w := range c.weight {
		if w = math.Abs(w); w > heaviest {
			heaviest = w
		}
	}
	c.unit = heaviest / (1 << 28)
	c.links, c.exact = c.links[:0], c.exact[:0]
	clear(c.first)
	clear(c.degree)
	clear(c.fixedDegree)
	perUnit := 1 / c.unit
	for _, at := range c.order {
		w, p := c.weight[at], c.loss.Pairs[at]
		if w == 0 {
			continue
		}
		fixed := int64(w*perUnit) + 1
		c.links, c.exact = append(c.links, link{p.J, int32(fixed)}), append(c.exact, w)
		c.first[p.I+1]++
		c.degree[p.I] += w
		c.degree[p.J] += w
		c.fixedDegree[p.I] += fixed
		c.fixedDegree[p.J] += fixed
	}
	for i := range c.loss.N {
		c.first[i+1] += c.first[i]
	}
}

// Scorer scores columns under a Cut. It is for one goroutine.
type Scorer struct {
	cut *Cut
	// Scratch space by record; inside and value are zero between calls.
	inside []int32 // all bits set for the rows of the column
	value  []float64
	excess []int64
	share  []float64
	ties   []tie
	bonds  []bond
}

// NewScorer returns a scorer that follows the cut as it changes.
func (c *Cut) NewScorer() *Scorer {
	n := c.loss.N
	return &Scorer{cut: c, inside: make([]int32, n), value: make([]float64, n), excess: make([]int64, n), share: make([]float64, n)}
}

// Score returns C_k·α, as Σ_i x_i²·degree_i − 2 Σ_{i<j} w_ij·x_i·x_j. It reads
// only the pairs of the column's own rows.
func (s *Scorer) Score(column feature.Column) float64 {
	c, x := s.cut, s.value
	for k, i := range column.Rows {
		x[i] = column.Value(k)
	}
	var score float64
	for _, i := range column.Rows {
		var inner float64
		links, exact := c.links[c.first[i]:c.first[i+1]], c.exact[c.first[i]:c.first[i+1]]
		for k, l := range links {
			inner += exact[k] * x[l.to]
		}
		score += x[i] * (x[i]*c.degree[i] - 2*inner)
		x[i] = 0 // links only lead to later rows
	}
	return score
}

// ceiling returns the score or slightly more, and is quicker for presence features.
func (s *Scorer) ceiling(column feature.Column) float64 {
	if column.Values != nil {
		return s.Score(column)
	}
	c, inside := s.cut, s.inside
	for _, i := range column.Rows {
		inside[i] = -1
	}
	var degrees, inner int64
	for _, i := range column.Rows {
		for _, l := range c.links[c.first[i]:c.first[i+1]] {
			inner += int64(l.weight & inside[l.to])
		}
		degrees += c.fixedDegree[i]
		inside[i] = 0
	}
	return float64(degrees-2*inner) * c.unit
}
