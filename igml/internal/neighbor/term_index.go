package neighbor

import (
	"cmp"
	"slices"
)

// term is a feature of a record, named by a key. It adds weight times the two counts to a dot product.
type term struct {
	key           uint64
	count, weight float32
}

// bytesPerTerm is what a term takes in an index, while that is built.
const bytesPerTerm = 24

// distinct sorts terms by key and adds up the repeats, in place.
func distinct(terms []term) []term {
	slices.SortFunc(terms, func(a, b term) int { return cmp.Compare(a.key, b.key) })
	merged := terms[:0]
	for _, t := range terms {
		if n := len(merged); n > 0 && merged[n-1].key == t.key {
			merged[n-1].count += t.count
		} else {
			merged = append(merged, t)
		}
	}
	return merged
}

func squaredNorm(terms []term) float64 {
	var sum float64
	for _, t := range terms {
		sum += float64(t.weight) * float64(t.count) * float64(t.count)
	}
	return sum
}

// termIndex is an inverted index of the terms of some points.
type termIndex struct {
	// The points that have keys[i], and their counts, run from start[i] to start[i+1].
	keys   []uint64
	start  []int32
	points []int32
	counts []float32
}

func newTermIndex(points [][]term) termIndex {
	type occurrence struct {
		key   uint64
		point int32
		count float32
	}
	size := 0
	for _, terms := range points {
		size += len(terms)
	}
	all := make([]occurrence, 0, size)
	for point, terms := range points {
		for _, t := range terms {
			all = append(all, occurrence{t.key, int32(point), t.count})
		}
	}
	slices.SortFunc(all, func(a, b occurrence) int {
		if a.key != b.key {
			return cmp.Compare(a.key, b.key)
		}
		return int(a.point - b.point)
	})
	x := termIndex{points: make([]int32, size), counts: make([]float32, size)}
	for i, o := range all {
		if i == 0 || o.key != all[i-1].key {
			x.keys, x.start = append(x.keys, o.key), append(x.start, int32(i))
		}
		x.points[i], x.counts[i] = o.point, o.count
	}
	x.start = append(x.start, int32(size))
	return x
}

// addProducts adds each point's dot product with the terms to its sum.
func (x *termIndex) addProducts(sums []float64, terms []term) {
	for _, t := range terms {
		if i, ok := slices.BinarySearch(x.keys, t.key); ok {
			x.addCounts(sums, i, float64(t.weight)*float64(t.count))
		}
	}
}

// addCounts adds scale times each point's count of keys[i] to its sum.
func (x *termIndex) addCounts(sums []float64, i int, scale float64) {
	points := x.points[x.start[i]:x.start[i+1]]
	counts := x.counts[x.start[i]:][:len(points)]
	for k, point := range points {
		sums[point] += scale * float64(counts[k])
	}
}
