package neighbor

import (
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
	// blur, if set, turns terms into the several each that the dot product is really over.
	blur func(terms []term) []term
	// distance turns a dot product and the two squared norms into a distance
	// from 0 to 2. Nil means the squared Euclidean distance.
	distance func(dot, a, b float64) float64
}

// Space indexes the references, whose records are given, for the queries, in
// the variants from first up to end.
func (k *Kernel) Space(ctx context.Context, first, end int, refs References, records, queries []dataset.Record, threads int) (*Space, error) {
	all := ascending(len(queries))
	s := &Space{queries: merged{all, all}, variants: end - first}
	if k.cumulative {
		first = 0
	}
	var layers []layer
	var err error
	if s.points, layers, err = k.index(ctx, first, end, refs, records, threads); err != nil {
		return nil, err
	}
	skipped := len(layers) - s.variants // layers that only lead up to a variant
	s.newScanner = func() scanner {
		dots, to := make([]float64, s.points.len()), make([]float64, s.points.len())
		return func(query int, visit func(int, distances)) {
			var norm float64
			for l, terms := range k.layers(queries[query], first, end) {
				if l == 0 || !k.cumulative {
					clear(dots)
					norm = 0
				}
				terms = k.blurred(distinct(terms))
				norm += squaredNorm(terms)
				layers[l].addProducts(dots, terms)
				if l >= skipped {
					visit(l-skipped, k.distances(to, dots, norm, &layers[l]))
				}
			}
		}
	}
	return s, nil
}

func (k *Kernel) blurred(terms []term) []term {
	if k.blur == nil {
		return terms
	}
	return distinct(k.blur(terms))
}

// layer is one layer of all points.
type layer struct {
	terms termIndex
	// blurs is set where the kernel blurs. Its points are the keys of terms, so a
	// query meets each distinct term once, however many records have it.
	blurs *termIndex
	// norms holds each point's squared norm, and largest the greatest of them.
	norms   []float64
	largest float64
}

// index merges the references and indexes their layers from first up to end.
func (k *Kernel) index(ctx context.Context, first, end int, refs References, records []dataset.Record, threads int) (*points, []layer, error) {
	terms, norms := make([][][]term, len(records)), make([][]float64, len(records))
	hashes := make([]uint64, len(records))
	err := parallel.For(ctx, threads, len(records), func(_, row int) error {
		terms[row] = k.layers(records[row], first, end)
		for l := range terms[row] {
			terms[row][l] = distinct(terms[row][l])
			norms[row] = append(norms[row], squaredNorm(k.blurred(terms[row][l])))
			if k.cumulative && l > 0 {
				norms[row][l] += norms[row][l-1]
			}
			for _, t := range terms[row][l] {
				hashes[row] += digest.Pair(t.key, uint64(t.count))
			}
		}
		return nil
	})
	if err != nil {
		return nil, nil, err
	}
	p, layers := newPoints(refs, hashes), make([]layer, end-first)
	err = parallel.For(ctx, threads, len(layers), func(_, l int) error {
		byPoint, pointNorms := make([][]term, p.len()), make([]float64, p.len())
		for point, row := range p.first {
			byPoint[point], pointNorms[point] = terms[row][l], norms[row][l]
			terms[row][l] = nil // to be freed as soon as it is indexed
		}
		layers[l] = k.newLayer(byPoint, pointNorms)
		return nil
	})
	return p, layers, err
}

func (k *Kernel) newLayer(points [][]term, norms []float64) layer {
	l := layer{terms: newTermIndex(points), norms: norms, largest: slices.Max(norms)}
	if k.blur != nil {
		blurs := make([][]term, len(l.terms.keys))
		for i, key := range l.terms.keys {
			blurs[i] = k.blur([]term{{key, 1, 1}})
		}
		l.blurs = new(newTermIndex(blurs))
	}
	return l
}

// addProducts adds each point's dot product with a query's terms, already blurred, to its sum.
func (l *layer) addProducts(sums []float64, terms []term) {
	if l.blurs == nil {
		l.terms.addProducts(sums, terms)
		return
	}
	products := make([]float64, len(l.terms.keys))
	l.blurs.addProducts(products, terms)
	for i, product := range products {
		if product != 0 {
			l.terms.addCounts(sums, i, product)
		}
	}
}

func (k *Kernel) distances(to, dots []float64, norm float64, l *layer) distances {
	dots, norms := dots[:len(to)], l.norms[:len(to)]
	if k.distance == nil {
		for p := range to {
			to[p] = norms[p] - 2*dots[p]
		}
		return distances{to: to, offset: norm, slack: roundingError * (norm + l.largest)}
	}
	for p := range to {
		to[p] = k.distance(dots[p], norm, norms[p])
	}
	return distances{to: to, slack: roundingError}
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
