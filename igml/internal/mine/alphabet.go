package mine

import (
	"cmp"
	"maps"
	"slices"

	"graphmetric/igml/dataset"
)

// alphabet numbers labels or items.
type alphabet struct {
	names []string
	rank  map[string]int32
}

// newAlphabet numbers the keys of counts in their natural order, or the rarest
// first. A pattern then hangs under its rarest part, where supports are small
// and whole subtrees are pruned early.
func newAlphabet(counts map[string]int, rareFirst bool) alphabet {
	names := slices.Collect(maps.Keys(counts))
	dataset.SortLabels(names)
	if rareFirst {
		slices.SortStableFunc(names, func(a, b string) int { return cmp.Compare(counts[a], counts[b]) })
	}
	rank := make(map[string]int32, len(names))
	for i, name := range names {
		rank[name] = int32(i)
	}
	return alphabet{names: names, rank: rank}
}

func countItems(records []dataset.Record) map[string]int {
	counts := map[string]int{}
	for _, r := range records {
		for _, item := range r.Items {
			counts[item]++
		}
	}
	return counts
}
