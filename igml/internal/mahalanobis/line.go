package mahalanobis

import (
	"math"

	"gonum.org/v1/gonum/mat"
)

// A line is the objective at L + t·V, a piecewise quartic in t.
type line struct {
	*descent
	// penalty holds the penalty's coefficients of t to t⁴.
	penalty [4]float64
}

// lineAlong expands the factor's Gram matrix as gram + t·linear + t²·square.
func (d *descent) lineAlong(direction, gram *mat.Dense) line {
	var linear mat.Dense
	half := d.multiply(d.factor.T(), direction)
	linear.Add(half, half.T())
	square := d.multiply(direction.T(), direction)
	return line{d, [4]float64{
		d.lambda * (mat.Trace(&linear) + d.eta*dot(gram, &linear)),
		d.lambda * (mat.Trace(square) + d.eta*(dot(gram, square)+dot(&linear, &linear)/2)),
		d.lambda * d.eta * dot(&linear, square),
		d.lambda * d.eta * dot(square, square) / 2,
	}}
}

// at returns the rise from t = 0, and the first two derivatives.
func (l line) at(t float64) (rise, slope, bend float64) {
	p := l.penalty
	rise = t * (p[0] + t*(p[1]+t*(p[2]+t*p[3])))
	slope = p[0] + t*(2*p[1]+t*(3*p[2]+t*4*p[3]))
	bend = 2*p[1] + t*(6*p[2]+t*12*p[3])
	for _, term := range l.Terms {
		before := term.Slack(l.distance)
		term.Target = 0
		linear, square := 2*term.Slack(l.cross), term.Slack(l.square)
		change := t * (linear + t*square)
		slack := before + change
		switch {
		case slack > 0 && before > 0:
			rise += term.Count * change * (slack + before) // without cancellation
		case slack > 0:
			rise += term.Count * slack * slack
		case before > 0:
			rise -= term.Count * before * before
		}
		if slack > 0 {
			rate := linear + 2*t*square
			slope += 2 * term.Count * slack * rate
			bend += 2 * term.Count * (rate*rate + 2*slack*square)
		}
	}
	return rise, slope, bend
}

// minimum finds a lower point where the line is nearly flat, given its slope
// at 0, by Newton steps inside a shrinking bracket.
func (l line) minimum(first float64) float64 {
	const flat, tries = 0.05, 50
	low, high, t := 0.0, math.Inf(1), 1.0
	for range tries {
		rise, slope, bend := l.at(t)
		switch {
		case rise <= 0 && math.Abs(slope) <= -flat*first:
			return t
		case rise <= 0 && slope < 0:
			low = t
		default:
			high = t
		}
		switch next := t - slope/bend; {
		case bend > 0 && low < next && next < high && (rise <= 0 || next < 0.9*t):
			t = next
		case math.IsInf(high, 1):
			t *= 2
		default:
			t = (low + high) / 2
		}
	}
	return low
}
