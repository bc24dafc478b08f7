package screen

import (
	"context"
	"math"
	"slices"

	"graphmetric/igml/internal/feature"
	"graphmetric/igml/internal/mine"
)

// maxParts is the most sets of rows that coreBound looks at.
const maxParts = 4096

// coreBound is Bound for a column with a core. Bound allows a descendant any
// subset of the rows, and one that no pattern has can keep all of the core from
// being pruned. This scores only the subsets that the kinds of edge cut out. It
// returns +Inf where it cannot get under limit.
func (s *Scorer) coreBound(ctx context.Context, core *mine.Core, limit float64) (highest float64) {
	stack, seen := []uint64{core.All()}, map[uint64]bool{core.All(): true}
	var scored []uint64
	var part feature.Column
	for len(stack) > 0 {
		set := stack[len(stack)-1]
		stack, part.Rows = stack[:len(stack)-1], core.AppendRows(part.Rows[:0], set)
		if bound := s.Bound(part, limit); bound <= limit {
			highest = max(highest, bound)
			continue
		}
		if highest = max(highest, s.Score(part)); highest > limit || len(seen) > maxParts {
			return math.Inf(1)
		}
		scored = append(scored, set)
		for _, other := range core.Sets {
			if smaller := set & other; !seen[smaller] {
				stack, seen[smaller] = append(stack, smaller), true
			}
		}
	}
	if slices.ContainsFunc(scored, func(set uint64) bool { return !core.Indivisible(ctx, set) }) {
		return math.Inf(1)
	}
	return highest
}
