package screen

import (
	"context"
	"math"

	"graphmetric/igml/internal/mine"
)

// Complete scans and expands until nothing is promising, and returns the candidates among all patterns.
func (s *Search) Complete(ctx context.Context, lambda float64) ([]mine.ID, error) {
	for {
		found, err := s.Scan(ctx, lambda)
		if err != nil || len(found.Promising) == 0 {
			return found.Candidates, err
		}
		if err := s.Expand(ctx, found.Promising); err != nil {
			return nil, err
		}
	}
}

// Highest returns the highest score of any pattern at the Cut, which at zero
// weights is λmax, and the columns that come near it. It returns 0 where no
// score is positive. The search will later go no lower than ratio times the result.
//
// It asks for the patterns above a falling limit, until the best score so far
// reaches that limit. A depth-first search with a rising limit would visit a
// tree that depends on its order, and may start with a limit near zero.
func (s *Search) Highest(ctx context.Context, ratio float64) (best float64, near []mine.ID, err error) {
	const fall, negligible = 0.75, 1e-9
	rules := s.Rules
	defer func() { s.Rules = rules }()
	s.Rules = Rules{WorkingSet: true, Remember: true}

	var top float64
	w := &s.workers[0]
	for id := range mine.ID(s.Columns()) {
		best = max(best, w.Score(s.load(w, id)))
		top = max(top, best, w.Bound(w.column, math.Inf(1)))
	}
	for limit := max(best, fall*top); limit > negligible*top; limit = max(best, fall*limit) {
		s.SetFloor(ratio * best)
		s.Advance(limit, 0)
		if near, err = s.Complete(ctx, limit); err != nil {
			return 0, nil, err
		}
		scores, err := s.Scores(ctx, near)
		if err != nil {
			return 0, nil, err
		}
		for _, score := range scores {
			best = max(best, score)
		}
		if best >= limit {
			return best, near, nil
		}
	}
	return 0, nil, nil
}
