package screen

import (
	"context"
	"math"

	"graphmetric/igml/internal/feature"
	"graphmetric/igml/internal/mine"
)

// drops is the screening rule: it reports whether a column can be left out of the problem.
func (s *Search) drops(w *worker, id mine.ID) bool {
	limit, m := s.lambda*nearMiss, &s.Note(id).score
	if _, epoch := m.load(); epoch != s.history.now {
		if s.stillHolds(w, id, m, limit) {
			return true
		}
		m.store(float32(w.ceiling(s.load(w, id))), s.history.now)
	}
	return s.holds(w, id, m, limit)
}

// prunes is the pruning rule: it reports whether a column and all below it can be left out.
func (s *Search) prunes(ctx context.Context, w *worker, id mine.ID) bool {
	limit, m := s.lambda*margin, &s.Note(id).bound
	if _, epoch := m.load(); epoch != s.history.now {
		if s.stillHolds(w, id, m, limit) {
			return true
		}
		m.store(float32(s.bound(ctx, w, s.load(w, id), limit*margin)), s.history.now)
	}
	return s.holds(w, id, m, limit)
}

// bound bounds the scores of a column and all below it, as tightly as it takes to get under limit.
func (s *Search) bound(ctx context.Context, w *worker, column feature.Column, limit float64) float64 {
	bound := w.Bound(column, limit)
	if bound <= limit {
		return bound
	}
	if core := s.Core(column.Rows); core != nil {
		return min(bound, w.coreBound(ctx, core, limit))
	}
	return bound
}

// holds applies a rule to a value of the current epoch.
func (s *Search) holds(w *worker, id mine.ID, m *memo, limit float64) bool {
	value, epoch := m.load()
	if s.Rules.WorkingSet {
		return value <= limit
	}
	return s.history.at(epoch).safe(value, s.norm(s.load(w, id)), s.lambda)
}

// stillHolds reports whether a value of an earlier epoch is enough for a rule.
// It tries what needs only the column's size before what needs its rows.
func (s *Search) stillHolds(w *worker, id mine.ID, m *memo, limit float64) bool {
	value, number := m.load()
	e := s.history.at(number)
	if e == nil || !s.Rules.Remember || value > limit {
		return false
	}
	if !s.Rules.WorkingSet {
		return e.safe(value, s.norm(s.load(w, id)), s.lambda)
	}
	rows, peak := s.Rows(id), s.Peak(id)
	return value+float64(e.worst[rows])*peak*peak <= limit ||
		e.safe(value, s.Norm(id), s.lambda) ||
		value+e.driftOver(s.load(w, id)) <= limit
}

// Norm bounds ‖C_k‖ from the size of a column alone.
func (s *Search) Norm(id mine.ID) float64 {
	peak := s.Peak(id)
	return math.Sqrt(float64(s.mostTerms[s.Rows(id)])) * peak * peak
}

// norm bounds ‖C_k‖ for a column and all below it: a term's entry is at most
// the greatest x² among its records.
func (s *Search) norm(column feature.Column) float64 {
	var sum float64
	for k, i := range column.Rows {
		x := column.Value(k)
		sum += float64(s.terms[i]) * x * x * x * x
	}
	return math.Sqrt(sum)
}

// guide steers the tree by the rules of a Search.
type guide struct{ *Search }

func (g guide) Promising(ctx context.Context, worker int, id mine.ID) bool {
	return !g.prunes(ctx, &g.workers[worker], id)
}

func (g guide) Viable(column feature.Column) bool {
	if g.capacity == nil {
		return true
	}
	var most float64
	for k, i := range column.Rows {
		x := column.Value(k)
		if most += g.capacity[i] * x * x; most > g.floor*margin {
			return true
		}
	}
	return false
}
