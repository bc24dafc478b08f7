package neighbor

import (
	"math"
	"slices"

	"graphmetric/igml/internal/digest"
	"graphmetric/igml/internal/feature"
)

// Metric is the distance (x − y)ᵀ·M·(x − y) between feature vectors.
type Metric struct {
	// Diagonal holds the diagonal of M, which is all of it unless Factor is set.
	Diagonal []float64
	// Factor is F in M = FᵀF, by rows.
	Factor [][]float64
}

// Vectors are the feature vectors of some records, by column.
type Vectors struct {
	Len     int
	Columns []feature.Column
	// Extra is nil, or holds an amount to add to all distances of each record.
	Extra []float64
}

// hashes returns a hash of each record's vector.
func (v Vectors) hashes() []uint64 {
	hashes := make([]uint64, v.Len)
	for row, extra := range v.Extra {
		hashes[row] = math.Float64bits(extra)
	}
	for j, column := range v.Columns {
		salt := digest.Mix(uint64(j))
		for k, row := range column.Rows {
			hashes[row] += digest.Mix(salt + math.Float64bits(column.Value(k)))
		}
	}
	return hashes
}

// entry is a non-zero coordinate of a vector.
type entry struct {
	column int32
	value  float64
}

// sparse returns the vector of each merged row, less 1 in the shifted columns.
func (v Vectors) sparse(m merged, shifted []bool) [][]entry {
	vectors := make([][]entry, len(m.first))
	values := make([]float64, len(m.first))
	for j, column := range v.Columns {
		if !shifted[j] {
			for k, row := range column.Rows {
				if at := m.of[row]; m.first[at] == row {
					vectors[at] = append(vectors[at], entry{int32(j), column.Value(k)})
				}
			}
			continue
		}
		clear(values)
		for k, row := range column.Rows {
			values[m.of[row]] = column.Value(k)
		}
		for at, value := range values {
			if value != 1 {
				vectors[at] = append(vectors[at], entry{int32(j), value - 1})
			}
		}
	}
	return vectors
}

// Space indexes the references, whose vectors are given, for the queries.
func (m Metric) Space(refs References, vectors, queries Vectors) *Space {
	// Distances stay the same when a column is shifted, and one that is mostly 1 becomes sparse.
	shifted := make([]bool, len(vectors.Columns))
	for j, column := range vectors.Columns {
		shifted[j] = column.Values == nil && 2*len(column.Rows) > vectors.Len
	}
	s := &Space{points: newPoints(refs, vectors.hashes()), queries: merge(queries.hashes(), ascending(queries.Len)), variants: 1}

	postings := make([]posting, len(vectors.Columns))
	norms := make([]float64, s.points.len())
	scratch := make([]float64, len(m.Factor))
	for point, x := range vectors.sparse(s.points.merged, shifted) {
		norms[point] = m.norm(x, scratch)
		for _, e := range x {
			postings[e.column].add(int32(point), e.value)
		}
	}
	largest := slices.Max(norms)

	ys := queries.sparse(s.queries, shifted)
	s.newScanner = func() scanner {
		to, image := make([]float64, len(norms)), make([]float64, len(m.Factor))
		return func(query int, visit func(int, distances)) {
			norm := m.norm(ys[query], image)
			copy(to, norms)
			m.subtractProducts(to, postings, ys[query], image)
			d := distances{to: to, offset: norm, slack: roundingError * (norm + largest)}
			if queries.Extra != nil {
				d.offset += queries.Extra[s.queries.first[query]]
			}
			visit(0, d)
		}
	}
	return s
}

// norm returns xᵀ·M·x, and leaves F·x in image.
func (m Metric) norm(x []entry, image []float64) float64 {
	var sum float64
	if m.Factor == nil {
		for _, e := range x {
			sum += m.Diagonal[e.column] * e.value * e.value
		}
	}
	for r, row := range m.Factor {
		image[r] = 0
		for _, e := range x {
			image[r] += row[e.column] * e.value
		}
		sum += image[r] * image[r]
	}
	return sum
}

// subtractProducts takes 2·xᵀ·M·y from the distance to each point x, where image is F·y.
func (m Metric) subtractProducts(to []float64, postings []posting, y []entry, image []float64) {
	if m.Factor == nil {
		for _, e := range y {
			postings[e.column].addTo(to, -2*m.Diagonal[e.column]*e.value)
		}
		return
	}
	for j := range postings {
		var product float64
		for r, row := range m.Factor {
			product += row[j] * image[r]
		}
		postings[j].addTo(to, -2*product)
	}
}

// posting lists the points that have one feature, with their values.
type posting struct {
	points []int32
	// values is nil while all of them equal common.
	values []float64
	common float64
}

func (p *posting) add(point int32, value float64) {
	if len(p.points) == 0 {
		p.common = value
	}
	if p.values == nil && value != p.common {
		p.values = slices.Repeat([]float64{p.common}, len(p.points))
	}
	if p.values != nil {
		p.values = append(p.values, value)
	}
	p.points = append(p.points, point)
}

// addTo adds scale times its value to the sum of each point.
func (p *posting) addTo(sums []float64, scale float64) {
	if p.values != nil {
		addScaled(sums, p.points, p.values, scale)
		return
	}
	scale *= p.common
	for _, point := range p.points {
		sums[point] += scale
	}
}

func addScaled[V float32 | float64](sums []float64, points []int32, values []V, scale float64) {
	values = values[:len(points)]
	for k, point := range points {
		sums[point] += scale * float64(values[k])
	}
}
