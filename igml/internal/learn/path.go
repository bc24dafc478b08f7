package learn

import (
	"context"
	"math"
	"time"

	"graphmetric/igml/internal/mine"
	"graphmetric/igml/internal/screen"
	"graphmetric/igml/internal/solve"
)

// Path solves the problem at each λ in turn, and gives each step to each once
// it is certified. It returns early with the cause of ctx, ErrMemory,
// ErrNoSignal, ErrPrecision or the error of each.
func Path(ctx context.Context, p Problem, each func(Step) error) error {
	began := time.Now()
	r, err := newRun(ctx, p)
	if err != nil {
		return err
	}
	first := 0
	if p.Resume != nil {
		first, err = p.Resume.Index+1, r.resume(ctx, p.Resume)
	} else {
		err = r.findLambdaMax(ctx)
	}
	if err != nil {
		return err
	}
	r.search.SetFloor(r.lambda(p.Steps - 1))
	since := uint32(1)
	for index := first; index < p.Steps; index++ {
		if index > 0 {
			if err := r.solveAt(ctx, r.lambda(index)); err != nil {
				return err
			}
		}
		step, err := r.report(index, since)
		if err != nil {
			return err
		}
		step.Solving, step.Traversal = r.solving, time.Since(began)-r.solving
		if err := each(step); err != nil {
			return err
		}
		began, r.solving, since = time.Now(), 0, r.search.Epoch()+1
	}
	return nil
}

// run is the state of a path between steps.
type run struct {
	Problem
	budget    *mine.Budget
	search    *screen.Search
	solver    *solve.Solver
	lambdaMax float64
	// solved is the λ of the latest step, and gap its duality gap.
	solved, gap float64

	// candidates is the columns that the latest scan left to the solver. Only
	// those that have wanted weight are its variables.
	candidates []mine.ID
	variables  []variable // by the solver's numbering
	numbers    map[mine.ID]int
	scores     map[mine.ID]float64 // at the Cut
	groups     map[mine.ID]*Group

	solving     time.Duration
	solverBytes int64
}

func newRun(ctx context.Context, p Problem) (*run, error) {
	r := &run{
		Problem: p, budget: mine.NewBudget(p.MaxMemory), solver: solve.New(p.Loss, p.Eta, p.Threads),
		numbers: map[mine.ID]int{}, scores: map[mine.ID]float64{}, groups: map[mine.ID]*Group{},
	}
	var err error
	options := mine.Options{Feature: p.Feature, Positional: p.Positional, MaxSize: p.MaxSize}
	r.search, err = screen.NewSearch(ctx, p.Records, options, p.Loss, p.Strategy.rules(), p.Threads, r.budget)
	return r, err
}

func (r *run) lambda(index int) float64 {
	if index == 0 {
		return r.lambdaMax
	}
	return r.lambdaMax * math.Pow(r.MinRatio, float64(index)/float64(r.Steps-1))
}

// advance shows the solver's dual point, which is for the given λ, to the search.
func (r *run) advance(lambda float64) {
	r.search.Advance(lambda, 2*math.Sqrt(r.solver.Loss()))
}

func (r *run) findLambdaMax(ctx context.Context) (err error) {
	r.moveCut()
	if r.lambdaMax, r.candidates, err = r.search.Highest(ctx, r.MinRatio); err != nil {
		return err
	}
	if r.lambdaMax == 0 {
		return ErrNoSignal
	}
	r.solved = r.lambdaMax
	return nil
}

// solveAt moves from the latest step's optimum to that at λ.
func (r *run) solveAt(ctx context.Context, lambda float64) (err error) {
	if r.Strategy.rules().WorkingSet {
		err = r.solveWorkingSet(ctx, lambda)
	} else {
		err = r.solveSafely(ctx, lambda)
	}
	r.solved = lambda
	return err
}

// solveSafely searches once, around the previous optimum, for all that can have weight at λ.
func (r *run) solveSafely(ctx context.Context, lambda float64) (err error) {
	r.advance(r.solved)
	r.search.Certify(r.gap)
	if r.candidates, err = r.search.Complete(ctx, lambda); err != nil {
		return err
	}
	r.extrapolate(lambda)
	return r.optimize(ctx, lambda)
}

// solveWorkingSet solves over the columns that are likely to matter, and then
// looks for others that want weight: first among the columns already built, and
// only then in new parts of the tree, which a poor α would make far too large.
func (r *run) solveWorkingSet(ctx context.Context, lambda float64) error {
	r.extrapolate(lambda)
	for {
		if err := r.optimize(ctx, lambda); err != nil {
			return err
		}
		r.advance(lambda)
		for {
			found, err := r.search.Scan(ctx, lambda)
			if err != nil {
				return err
			}
			r.candidates = found.Candidates
			if _, err := r.measure(ctx, lambda); err != nil {
				return err
			}
			if r.gap > r.Tolerance*r.solver.Objective(lambda) {
				break
			}
			if len(found.Promising) == 0 {
				r.search.Certify(r.gap)
				return nil
			}
			if err := r.search.Expand(ctx, found.Promising); err != nil {
				return err
			}
		}
	}
}
