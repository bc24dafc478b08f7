package mahalanobis

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"graphmetric/igml/internal/loss"
)

// An iterate is a factor L with its certificate. With w the force of the loss
// on each pair and G = Σ w·ΔΔᵀ, the dual solution is [G − λI]₊/λη.
type iterate struct {
	factor       *mat.Dense
	distances    []float64
	primal, dual float64
	// gradient is that of the objective in M: λ(I + ηM) − G.
	gradient *mat.Dense
	// wanted holds the eigenvectors of the dual solution, the strongest first.
	wanted [][]float64
}

// startAt certifies the diagonal metric.
func (s *solver) startAt(weights []float64) (*iterate, error) {
	factor := mat.NewDense(s.groups, s.groups, nil)
	for group, weight := range weights {
		factor.Set(group, group, math.Sqrt(weight))
	}
	return s.certify(factor)
}

// objective returns the primal value, and the distance of each pair.
func (s *solver) objective(factor *mat.Dense) (float64, []float64) {
	distances := s.distances(factor)
	gram := s.multiply(factor.T(), factor)
	return s.constant + s.Value(distances) + s.lambda*(mat.Trace(gram)+s.eta/2*dot(gram, gram)), distances
}

// forces sets the weight of each pair to minus the slope of the loss in its
// distance, and returns the loss's part of the dual value.
func (s *solver) forces(weights, distances []float64) float64 {
	clear(weights)
	dual := s.constant
	for _, t := range s.Terms {
		if slack := t.Slack(distances); slack > 0 {
			dual += t.Count * slack * (2*t.Target - slack)
			addToPairs(weights, t, 2*t.Count*slack, -2*t.Count*slack)
		}
	}
	return dual
}

func addToPairs(weights []float64, t loss.Term, far, near float64) {
	if t.Far != loss.None {
		weights[t.Far] += far
	}
	if t.Near != loss.None {
		weights[t.Near] += near
	}
}

func (s *solver) certify(factor *mat.Dense) (*iterate, error) {
	at := &iterate{factor: factor}
	at.primal, at.distances = s.objective(factor)
	weights := make([]float64, len(s.Pairs))
	at.dual = s.forces(weights, at.distances)
	pull := s.scatter(weights)
	values, vectors, err := eigen(pull)
	if err != nil {
		return nil, err
	}
	for k := s.groups - 1; k >= 0 && values[k] > s.lambda; k-- {
		excess := values[k] - s.lambda
		at.dual -= excess * excess / (2 * s.lambda * s.eta)
		at.wanted = append(at.wanted, mat.Col(nil, k, vectors))
	}
	at.gradient = s.multiply(factor, mat.DenseCopyOf(factor.T()))
	floats.Scale(s.lambda*s.eta, cells(at.gradient))
	floats.Sub(cells(at.gradient), cells(pull))
	addToDiagonal(at.gradient, s.lambda)
	return at, nil
}
