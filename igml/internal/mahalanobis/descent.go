package mahalanobis

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// memory is the number of past steps that L-BFGS keeps.
const memory = 10

// A descent improves a factor in place by L-BFGS. It is written out here
// because the points and distances move along with the factor, so that an
// iteration passes over the pairs only twice, line search included.
type descent struct {
	*solver
	factor       *mat.Dense
	precondition func(*mat.Dense) *mat.Dense
	// points is the image of the factor. spare has its shape.
	points, spare *mat.Dense
	// By pair. After a move by t, a distance has grown by 2t·cross + t²·square.
	distance, weight, cross, square []float64
	history                         []correction
}

// A correction is a step, with the change that it made in the gradient and in
// the preconditioned gradient.
type correction struct {
	step, change, scaled []float64
	curvature            float64 // step·change
}

func (s *solver) newDescent(factor *mat.Dense, precondition func(*mat.Dense) *mat.Dense) *descent {
	_, rank := factor.Dims()
	byPair := func() []float64 { return make([]float64, len(s.Pairs)) }
	d := &descent{
		solver: s, factor: factor, precondition: precondition,
		points: mat.NewDense(s.N, rank, nil), spare: mat.NewDense(s.N, rank, nil),
		distance: byPair(), weight: byPair(), cross: byPair(), square: byPair(),
	}
	s.embed(d.points, factor)
	s.products(d.cross, d.distance, d.points, d.points)
	return d
}

// run stops early once the squared gradient has fallen by the given factor.
func (d *descent) run(ctx context.Context, iterations int, reduction float64) {
	var last correction
	var goal float64
	for i := 0; i < iterations && ctx.Err() == nil; i++ {
		gram := d.multiply(d.factor.T(), d.factor)
		gradient := d.gradient(gram)
		scaled := d.precondition(gradient)
		if size := dot(gradient, scaled); i == 0 {
			goal = reduction * size
		} else if size < goal {
			return
		} else {
			floats.SubTo(last.change, cells(gradient), last.change)
			floats.SubTo(last.scaled, cells(scaled), last.scaled)
			d.remember(last)
		}
		direction := d.direction(gradient, scaled)
		slope := dot(gradient, direction)
		if !(slope < 0) {
			return
		}
		d.move(direction, gram, slope)
		last = correction{step: cells(direction), change: cells(gradient), scaled: cells(scaled)}
	}
}

// gradient returns 2(λ(L + ηL·LᵀL) − G·L), given LᵀL.
func (d *descent) gradient(gram *mat.Dense) *mat.Dense {
	d.forces(d.weight, d.distance)
	gradient := d.multiply(d.factor, gram)
	floats.Scale(d.eta, cells(gradient))
	floats.Add(cells(gradient), cells(d.factor))
	floats.Scale(-d.lambda, cells(gradient))
	d.pull(gradient, d.weight, d.points, d.spare)
	floats.Scale(-2, cells(gradient))
	return gradient
}

func (d *descent) remember(c correction) {
	if c.curvature = floats.Dot(c.step, c.change); c.curvature > 0 {
		d.history = append(d.history[max(0, len(d.history)+1-memory):], c)
	}
}

// direction is the two-loop recursion, with the preconditioner for its first guess.
func (d *descent) direction(gradient, scaled *mat.Dense) *mat.Dense {
	rest, direction := slices.Clone(cells(gradient)), mat.DenseCopyOf(scaled)
	shares := make([]float64, len(d.history))
	for k, c := range slices.Backward(d.history) {
		shares[k] = floats.Dot(c.step, rest) / c.curvature
		floats.AddScaled(rest, -shares[k], c.change)
		floats.AddScaled(cells(direction), -shares[k], c.scaled)
	}
	if n := len(d.history); n > 0 {
		c := d.history[n-1]
		floats.Scale(c.curvature/floats.Dot(c.change, c.scaled), cells(direction))
	}
	for k, c := range d.history {
		floats.AddScaled(cells(direction), shares[k]-floats.Dot(c.change, cells(direction))/c.curvature, c.step)
	}
	floats.Scale(-1, cells(direction))
	return direction
}

// move goes to the lowest point along a direction, which it scales to the step taken.
func (d *descent) move(direction, gram *mat.Dense, slope float64) {
	d.embed(d.spare, direction)
	d.products(d.cross, d.square, d.points, d.spare)
	t := d.lineAlong(direction, gram).minimum(slope)
	floats.Scale(t, cells(direction))
	floats.Add(cells(d.factor), cells(direction))
	floats.AddScaled(cells(d.points), t, cells(d.spare))
	for k := range d.distance {
		d.distance[k] += t * (2*d.cross[k] + t*d.square[k])
	}
}
