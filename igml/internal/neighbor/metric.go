package neighbor

import (
	"math"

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

// mostlyOnes marks the columns that become sparse when they are shifted by 1, which changes no distance.
func (v Vectors) mostlyOnes() []bool {
	marks := make([]bool, len(v.Columns))
	for j, column := range v.Columns {
		marks[j] = column.Values == nil && 2*len(column.Rows) > v.Len
	}
	return marks
}

// sparse returns the vector of each merged row, less 1 in the shifted columns.
func (v Vectors) sparse(m merged, shifted []bool) [][]entry {
	columns := make([][]entry, len(v.Columns)) // an entry's column is its merged row here
	values := make([]float64, len(m.first))
	for j, column := range v.Columns {
		if !shifted[j] {
			columns[j] = make([]entry, 0, min(len(column.Rows), len(m.first)))
			for k, row := range column.Rows {
				if at := m.of[row]; m.first[at] == row {
					columns[j] = append(columns[j], entry{at, column.Value(k)})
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
				columns[j] = append(columns[j], entry{int32(at), value - 1})
			}
		}
	}
	return transpose(columns, len(m.first))
}

// transpose turns the rows of a sparse matrix into its n columns.
func transpose(rows [][]entry, n int) [][]entry {
	start := make([]int, n+2)
	for _, row := range rows {
		for _, e := range row {
			start[e.column+2]++
		}
	}
	for j := range n {
		start[j+2] += start[j+1]
	}
	all := make([]entry, start[n+1])
	for i, row := range rows {
		for _, e := range row {
			all[start[e.column+1]] = entry{int32(i), e.value}
			start[e.column+1]++
		}
	}
	columns := make([][]entry, n)
	for j := range columns {
		columns[j] = all[start[j]:start[j+1]]
	}
	return columns
}

// Space indexes the references, whose vectors are given, for the queries.
func (m Metric) Space(refs References, vectors, queries Vectors) *Space {
	shifted := vectors.mostlyOnes()
	s := &Space{points: newPoints(refs, vectors.hashes()), queries: merge(queries.hashes(), ascending(queries.Len)), variants: 1}
	xs, ys := vectors.sparse(s.points.merged, shifted), queries.sparse(s.queries, shifted)
	norms := m.norms(ys)
	index := newMetricIndex(xs, m.norms(xs), len(shifted))
	if m.Factor == nil {
		index.pack(m, ys)
	}
	s.newScanner = func() scanner {
		sieve := &sieve{metricIndex: index, words: make([]uint64, len(index.roughNorms)), factors: make([]float64, len(shifted))}
		var factors []entry
		return func(query int, visit func(int, distances)) {
			factors = m.appendFactors(factors[:0], ys[query])
			d := distances{sieve: sieve, offset: norms[query], slack: roundingError * (norms[query] + index.largest)}
			if queries.Extra != nil {
				d.offset += queries.Extra[s.queries.first[query]]
			}
			sieve.aim(factors, norms[query])
			visit(0, d)
		}
	}
	return s
}

// norms returns xᵀ·M·x for each vector x.
func (m Metric) norms(vectors [][]entry) []float64 {
	norms := make([]float64, len(vectors))
	for i, x := range vectors {
		if m.Factor == nil {
			for _, e := range x {
				norms[i] += m.Diagonal[e.column] * e.value * e.value
			}
		}
		for _, row := range m.Factor {
			image := dot(row, x)
			norms[i] += image * image
		}
	}
	return norms
}

// appendFactors appends the non-zero entries of −2·M·y. The distance from y to x is
// their product with x, plus the two norms.
func (m Metric) appendFactors(factors, y []entry) []entry {
	if m.Factor == nil {
		for _, e := range y {
			factors = append(factors, entry{e.column, -2 * m.Diagonal[e.column] * e.value})
		}
		return factors
	}
	for r, row := range m.Factor {
		image := dot(row, y)
		for j, f := range row {
			if r == 0 {
				factors = append(factors, entry{column: int32(j)})
			}
			factors[j].value -= 2 * image * f
		}
	}
	return factors
}

func dot(dense []float64, sparse []entry) float64 {
	var sum float64
	for _, e := range sparse {
		sum += dense[e.column] * e.value
	}
	return sum
}
