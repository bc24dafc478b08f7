package neighbor

import (
	"cmp"
	"context"
	"math"
	"slices"

	"graphmetric/igml/dataset"
	"graphmetric/igml/internal/digest"
	"graphmetric/igml/internal/parallel"
)

// Kernel is a family of starting kernels, such as Weisfeiler-Lehman at each
// depth. Each is a weighted dot product of the counts of some terms.
type Kernel struct {
	// Names describes each variant, and Default is the one to use without validation.
	Names   []string
	Default int
	// Bytes estimates the memory that an index of all variants takes.
	Bytes int64

	// layers returns a record's terms in the layers from first up to end, in any order.
	layers func(r dataset.Record, first, end int) [][]term
	// cumulative is set where variant v has the layers up to v, and not layer v alone.
	cumulative bool
	// distance turns a dot product and the two squared norms into a distance
	// from 0 to 2. Nil means the squared Euclidean distance.
	distance func(dot, a, b float64) float64
}

// term is a feature of a record, named by a hash. It adds weight times the two counts to a dot product.
type term struct {
	key           uint64
	count, weight float32
}

// bytesPerTerm is what a term takes in an index, while that is built.
const bytesPerTerm = 24

// Space indexes the references, whose records are given, for the queries, in
// the variants from first up to end.
func (k *Kernel) Space(ctx context.Context, first, end int, refs References, records, queries []dataset.Record, threads int) (*Space, error) {
	skipped := 0 // layers that are no variant of their own here
	if k.cumulative {
		skipped, first = first, 0
	}
	terms := make([][][]term, len(records))
	hashes := make([]uint64, len(records))
	err := parallel.For(ctx, threads, len(records), func(_, row int) error {
		terms[row] = k.counted(records[row], first, end)
		for _, layer := range terms[row] {
			for _, t := range layer {
				hashes[row] += digest.Pair(t.key, uint64(t.count))
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	all := ascending(len(queries))
	s := &Space{points: newPoints(refs, hashes), queries: merged{all, all}, variants: end - first - skipped}
	layers := make([]termIndex, end-first)
	err = parallel.For(ctx, threads, len(layers), func(_, l int) error {
		layers[l] = newTermIndex(s.points.first, func(row int32) (layer []term) {
			layer, terms[row][l] = terms[row][l], nil
			return layer
		})
		return nil
	})
	if err != nil {
		return nil, err
	}
	for l := range layers {
		if k.cumulative && l > 0 {
			for point, norm := range layers[l-1].norms {
				layers[l].norms[point] += norm
			}
		}
		layers[l].largest = slices.Max(layers[l].norms)
	}
	s.newScanner = func() scanner {
		dots, to := make([]float64, s.points.len()), make([]float64, s.points.len())
		return func(query int, visit func(int, distances)) {
			var norm float64
			for l, layer := range k.counted(queries[query], first, end) {
				if l == 0 || !k.cumulative {
					clear(dots)
					norm = 0
				}
				norm += squaredNorm(layer)
				layers[l].addProducts(dots, layer)
				if l >= skipped {
					visit(l-skipped, k.distances(to, dots, norm, &layers[l]))
				}
			}
		}
	}
	return s, nil
}

// counted returns a record's layers, each sorted by key with its repeats added up.
func (k *Kernel) counted(r dataset.Record, first, end int) [][]term {
	layers := k.layers(r, first, end)
	for l, layer := range layers {
		slices.SortFunc(layer, func(a, b term) int { return cmp.Compare(a.key, b.key) })
		distinct := layer[:0]
		for _, t := range layer {
			if n := len(distinct); n > 0 && distinct[n-1].key == t.key {
				distinct[n-1].count += t.count
			} else {
				distinct = append(distinct, t)
			}
		}
		layers[l] = distinct
	}
	return layers
}

func (k *Kernel) distances(to, dots []float64, norm float64, x *termIndex) distances {
	dots, norms := dots[:len(to)], x.norms[:len(to)]
	if k.distance == nil {
		for p := range to {
			to[p] = norms[p] - 2*dots[p]
		}
		return distances{to: to, offset: norm, slack: roundingError * (norm + x.largest)}
	}
	for p := range to {
		to[p] = k.distance(dots[p], norm, norms[p])
	}
	return distances{to: to, slack: roundingError}
}

func squaredNorm(terms []term) float64 {
	var sum float64
	for _, t := range terms {
		sum += float64(t.weight) * float64(t.count) * float64(t.count)
	}
	return sum
}

// jaccard is one less the share of their items that two sets have in common.
func jaccard(dot, a, b float64) float64 {
	if a+b == 0 {
		return 0
	}
	return 1 - dot/(a+b-dot)
}

// normalized is the squared distance between two vectors scaled to length 1, so
// that long records are not far from everything. An empty record stays at the origin.
func normalized(dot, a, b float64) float64 {
	if a == 0 || b == 0 {
		return min(a+b, 1)
	}
	return 2 - 2*dot/math.Sqrt(a*b)
}

// termIndex is an inverted index of one layer.
type termIndex struct {
	// The points that have keys[i], and their counts, run from start[i] to start[i+1].
	keys   []uint64
	start  []int32
	points []int32
	counts []float32
	// norms holds each point's squared norm, and largest the greatest of them.
	norms   []float64
	largest float64
}

// newTermIndex indexes the terms of the given rows, one for each point.
func newTermIndex(rows []int32, terms func(row int32) []term) termIndex {
	type occurrence struct {
		key   uint64
		point int32
		count float32
	}
	var all []occurrence
	x := termIndex{norms: make([]float64, len(rows))}
	for point, row := range rows {
		layer := terms(row)
		x.norms[point] = squaredNorm(layer)
		for _, t := range layer {
			all = append(all, occurrence{t.key, int32(point), t.count})
		}
	}
	slices.SortFunc(all, func(a, b occurrence) int {
		if a.key != b.key {
			return cmp.Compare(a.key, b.key)
		}
		return int(a.point - b.point)
	})
	x.points, x.counts = make([]int32, len(all)), make([]float32, len(all))
	for i, o := range all {
		if i == 0 || o.key != all[i-1].key {
			x.keys, x.start = append(x.keys, o.key), append(x.start, int32(i))
		}
		x.points[i], x.counts[i] = o.point, o.count
	}
	x.start = append(x.start, int32(len(all)))
	return x
}

// addProducts adds each point's dot product with the terms to its sum.
func (x *termIndex) addProducts(sums []float64, terms []term) {
	for _, t := range terms {
		if i, ok := slices.BinarySearch(x.keys, t.key); ok {
			from, to := x.start[i], x.start[i+1]
			scale, counts := float64(t.weight)*float64(t.count), x.counts[from:to]
			for k, point := range x.points[from:to] {
				sums[point] += scale * float64(counts[k])
			}
		}
	}
}
