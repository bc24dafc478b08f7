package dataset

import (
	"cmp"
	"math"
	"slices"
	"strconv"
)

// SortLabels sorts labels or classes in place: by value where all of them are
// numbers, and otherwise by bytes.
func SortLabels(labels []string) {
	values := make(map[string]float64, len(labels))
	for _, label := range labels {
		v, err := strconv.ParseFloat(label, 64)
		if err != nil || math.IsNaN(v) {
			slices.Sort(labels)
			return
		}
		values[label] = v
	}
	slices.SortFunc(labels, func(a, b string) int {
		return cmp.Or(cmp.Compare(values[a], values[b]), cmp.Compare(a, b))
	})
}
