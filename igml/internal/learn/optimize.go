package learn

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

	"graphmetric/igml/internal/feature"
	"graphmetric/igml/internal/mine"
	"graphmetric/igml/internal/solve"
)

// variable is a column that the solver holds.
type variable struct {
	id    mine.ID
	inUse bool
	// earlier is its weight one step before the latest.
	earlier float64
}

// measured is a column with its score at the current α.
type measured struct {
	id    mine.ID
	score float64
}

const (
	// minIntake is the number of columns that may join the solver at once,
	// or a quarter of its variables if that is more. Violators are mostly near
	// copies of each other, and the best few satisfy the rest.
	minIntake = 16
	// idleShare is the share of λ below which a score takes a variable with no weight out of the solver.
	idleShare = 0.9
	// overshoot is how much further than the tolerance the solver goes. The
	// last Newton step is exact, so this costs little, and it makes the weights
	// nearly independent of the way to them.
	overshoot = 1e-3
	// maxStalls is how often the solver may fail to close the gap over unchanged variables.
	maxStalls = 5
)

// optimize solves the problem at λ over the candidates, and leaves its α in the Cut.
func (r *run) optimize(ctx context.Context, lambda float64) error {
	defer func(began time.Time) { r.solving += time.Since(began) }(time.Now())
	all := r.candidates
	defer func() { r.candidates = all }()
	for stalls := 0; stalls < maxStalls; {
		r.countMembers()
		allowed := r.Tolerance * r.solver.Objective(lambda)
		if err := r.solver.Solve(ctx, lambda, overshoot*allowed); err != nil {
			return err
		}
		r.moveCut()
		columns, err := r.measure(ctx, lambda)
		if err != nil {
			return err
		}
		wanted := r.screen(columns, lambda)
		if len(wanted) == 0 || r.gap <= overshoot*allowed {
			if r.gap <= r.Tolerance*r.solver.Objective(lambda) {
				return nil
			}
			stalls++
		}
		if err := r.admit(ctx, wanted); err != nil {
			return err
		}
	}
	return ErrPrecision
}

func (r *run) countMembers() {
	for k, v := range r.variables {
		if v.inUse {
			r.solver.SetMembers(k, r.search.Members(v.id))
		}
	}
}

// moveCut puts the solver's α into the Cut.
func (r *run) moveCut() {
	r.search.Cut.Set(r.solver.Slack())
	clear(r.scores)
}

// measure scores the variables and the candidates at the Cut, and sets r.gap to the duality gap over them.
func (r *run) measure(ctx context.Context, lambda float64) ([]measured, error) {
	r.countMembers()
	var ids []mine.ID
	for _, v := range r.variables {
		if v.inUse {
			ids = append(ids, v.id)
		}
	}
	held := len(ids)
	for _, id := range r.candidates {
		if _, ok := r.numbers[id]; !ok {
			ids = append(ids, id)
		}
	}
	unscored := slices.DeleteFunc(slices.Clone(ids), func(id mine.ID) bool { _, ok := r.scores[id]; return ok })
	scores, err := r.search.Scores(ctx, unscored)
	for at, id := range unscored {
		r.scores[id] = scores[at]
	}
	columns := make([]measured, len(ids))
	r.gap = 0
	for at, id := range ids {
		var u float64
		if at < held {
			u = r.solver.Weight(r.numbers[id])
		}
		columns[at] = measured{id, r.scores[id]}
		r.gap += solve.Gap(u, float64(r.search.Members(id)), columns[at].score, lambda, r.Eta)
	}
	return columns, err
}

// screen is dynamic screening: it drops the candidates that the duality gap
// bound proves to have no weight among these columns. It also frees idle
// variables, and returns the candidates that most want weight.
func (r *run) screen(columns []measured, lambda float64) []mine.ID {
	radius := 2 * math.Sqrt(r.gap)
	var violators []measured
	r.candidates = nil
	for _, c := range columns {
		k, held := r.numbers[c.id]
		switch {
		case held && r.solver.Weight(k) == 0 && c.score < idleShare*lambda:
			r.solver.Remove(k)
			r.variables[k] = variable{}
			delete(r.numbers, c.id)
		case !held && c.score > lambda:
			violators = append(violators, c)
		}
		if c.score+radius*r.search.Norm(c.id) > lambda {
			r.candidates = append(r.candidates, c.id)
		}
	}
	slices.SortStableFunc(violators, func(a, b measured) int { return cmp.Compare(b.score, a.score) })
	wanted := make([]mine.ID, min(len(violators), max(minIntake, len(r.numbers)/4)))
	for at := range wanted {
		wanted[at] = violators[at].id
	}
	return wanted
}

// admit makes variables of columns.
func (r *run) admit(ctx context.Context, ids []mine.ID) error {
	columns := make([]feature.Column, len(ids))
	for at, id := range ids {
		r.search.Load(id, &columns[at])
	}
	numbers, err := r.solver.Add(ctx, columns)
	if err != nil {
		return err
	}
	for at, k := range numbers {
		if k == len(r.variables) {
			r.variables = append(r.variables, variable{})
		}
		r.variables[k], r.numbers[ids[at]] = variable{id: ids[at], inUse: true}, k
	}
	before := r.solverBytes
	r.solverBytes = r.solver.Bytes()
	return r.budget.Charge(r.solverBytes - before)
}

// extrapolate is the warm start: it carries the weights on in the direction of their latest change.
func (r *run) extrapolate(lambda float64) {
	defer func(began time.Time) { r.solving += time.Since(began) }(time.Now())
	r.solver.SetWeights(func(k int) float64 {
		v, u := &r.variables[k], r.solver.Weight(k)
		next := max(0, u+(u-v.earlier)*lambda/r.solved)
		v.earlier = u
		return next
	})
}
