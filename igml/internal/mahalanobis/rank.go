package mahalanobis

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// curvature describes the terms with a positive hinge.
type curvature struct {
	// spread is the mean of ΔΔᵀ over their pairs, and count the number of those.
	spread *mat.Dense
	count  float64
}

func (s *solver) curvature(at *iterate) curvature {
	var c curvature
	weights := make([]float64, len(s.Pairs))
	for _, t := range s.Terms {
		if t.Slack(at.distances) > 0 {
			addToPairs(weights, t, t.Count, t.Count)
		}
	}
	for _, w := range weights {
		c.count += w
	}
	floats.Scale(1/max(c.count, 1), weights)
	c.spread = s.scatter(weights)
	return c
}

// along estimates the second derivative of the objective as M moves along vvᵀ.
// It takes the mean of (Δᵀv)⁴ for that of a normal distribution.
func (s *solver) along(c curvature, v []float64) float64 {
	variance, square := quadraticForm(c.spread, v), floats.Dot(v, v)
	return 6*c.count*variance*variance + s.lambda*s.eta*square*square
}

// alongDual returns the part of a diagonal metric that lies along the dual
// solution: a start of much lower rank.
func (at *iterate) alongDual() [][]float64 {
	var columns [][]float64
	for _, v := range at.wanted {
		var length float64
		for i, x := range v {
			length = math.Hypot(length, x*at.factor.At(i, i))
		}
		if length > 0 {
			columns = append(columns, floats.ScaleTo(make([]float64, len(v)), length, v))
		}
	}
	return columns
}

// minGrowth is how many columns a round may add where that more than doubles
// the rank. Far from the optimum, the dual solution has much too high a rank.
const minGrowth = 32

// adaptRank returns the columns to go on with. It drops those that a Newton
// step would take to zero. Then, up to the rank of the dual solution, it adds
// the directions in that solution along which the objective falls fastest.
func (s *solver) adaptRank(at *iterate, c curvature) ([][]float64, error) {
	principal, err := s.principalColumns(at.factor)
	if err != nil {
		return nil, err
	}
	var columns [][]float64
	for _, v := range principal {
		if quadraticForm(at.gradient, v) < s.along(c, v) {
			columns = append(columns, v)
		}
	}
	missing := min(len(at.wanted)-len(columns), max(len(columns), minGrowth))
	if missing <= 0 {
		return columns, nil
	}
	wanted := fromColumns(at.wanted)
	slopes, rotation, err := eigen(s.project(at.gradient, wanted))
	if err != nil {
		return nil, err
	}
	directions := s.multiply(wanted, rotation)
	for k := 0; k < missing && slopes[k] < 0; k++ {
		v := mat.Col(nil, k, directions)
		floats.Scale(math.Sqrt(-slopes[k]/s.along(c, v)/float64(missing)), v)
		columns = append(columns, v)
	}
	return columns, nil
}

// principalColumns returns orthogonal columns that give the same M as the
// factor, the longest first, without those that are zero to rounding.
func (s *solver) principalColumns(factor *mat.Dense) ([][]float64, error) {
	values, rotation, err := eigen(s.multiply(factor.T(), factor))
	if err != nil {
		return nil, err
	}
	rotated, last := s.multiply(factor, rotation), len(values)-1
	columns := [][]float64{}
	for k := last; k >= 0 && values[k] > 1e-15*values[last]; k-- {
		columns = append(columns, mat.Col(nil, k, rotated))
	}
	return columns, nil
}
