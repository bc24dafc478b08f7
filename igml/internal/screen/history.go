package screen

import (
	"math"
	"slices"

	"graphmetric/igml/internal/feature"
)

// remembered is how many dual points a history keeps. A score from an older one is computed again.
const remembered = 64

// epoch is a dual point α₀ at which columns were scored.
type epoch struct {
	// lambda is the λ₀ that α₀ was for, norm is ‖α₀‖, and epsilon bounds its
	// distance from the optimum at λ₀, or is +Inf.
	lambda, norm, epsilon float64
	// drift is, for each record, how much weight its pairs have gained since.
	// No score or bound has risen by more than Σ drift_i·x_i².
	drift []float32
	// worst[k] is at least the sum of any k entries of drift.
	worst []float32
}

// sphere returns the relaxed regularization path bound (RRPB): for λ ≤ λ₀ the
// optimum lies within radius of scale·α₀. At λ = λ₀ it is the duality gap bound (DGB).
func (e *epoch) sphere(lambda float64) (scale, radius float64) {
	return (e.lambda + lambda) / (2 * e.lambda), (e.lambda-lambda)/(2*e.lambda)*e.norm + e.epsilon
}

// safe is the safe screening and the safe pruning rule. Given a column's score,
// or its descendants' bound, at α₀, and a bound on ‖C_k‖, it reports whether
// the weight is certain to be zero at λ. Asked of an old epoch it is the range
// form of the rules: it holds for all λ from λ₀ down to some end.
func (e *epoch) safe(value, norm, lambda float64) bool {
	scale, radius := e.sphere(lambda)
	return scale*value+radius*norm <= lambda*margin
}

func (e *epoch) driftOver(column feature.Column) float64 {
	var sum float64
	if column.Values == nil {
		for _, i := range column.Rows {
			sum += float64(e.drift[i])
		}
	}
	for k, x := range column.Values {
		sum += float64(e.drift[column.Rows[k]]) * x * x
	}
	return sum
}

// history is the latest dual points, numbered from 1.
type history struct {
	now    uint32
	epochs [remembered]epoch
	weight []float64 // of each pair, at now
	gained []float32
}

// at returns an epoch by its number, or nil for 0 or a forgotten one.
func (h *history) at(number uint32) *epoch {
	if number == 0 || h.now-number >= remembered {
		return nil
	}
	return &h.epochs[number%remembered]
}

// advance starts an epoch at the cut's weights.
func (h *history) advance(c *Cut, lambda, norm float64) {
	if h.now == 0 {
		h.weight, h.gained = make([]float64, len(c.weight)), make([]float32, c.loss.N)
	}
	clear(h.gained)
	for at, w := range c.weight {
		if gain := float32(w - h.weight[at]); gain > 0 {
			h.gained[c.loss.Pairs[at].I] += gain
			h.gained[c.loss.Pairs[at].J] += gain
		}
	}
	copy(h.weight, c.weight)
	worst := largestSums(h.gained)
	for k := range h.epochs {
		e := &h.epochs[k]
		for i := range e.drift {
			e.drift[i] += h.gained[i]
			e.worst[i+1] += worst[i+1]
		}
	}
	h.now++
	e := &h.epochs[h.now%remembered]
	*e = epoch{
		lambda: lambda, norm: norm, epsilon: math.Inf(1),
		drift: append(e.drift[:0], make([]float32, c.loss.N)...),
		worst: append(e.worst[:0], make([]float32, c.loss.N+1)...),
	}
}

// largestSums returns the sum of the k largest values, for each k from 0.
func largestSums(values []float32) []float32 {
	sorted := slices.Clone(values)
	slices.Sort(sorted)
	sums := make([]float32, 1, len(values)+1)
	var sum float64
	for _, v := range slices.Backward(sorted) {
		sum += float64(v)
		sums = append(sums, float32(sum))
	}
	return sums
}
