package neighbor

// Rows is for a caller that needs every distance, not just the least. Each call
// of its result makes a function for one goroutine, which gives the distances
// from a query to all the references, valid until its next call.
func (m Metric) Rows(references, queries Vectors) func() func(query int) []float64 {
	shifted := references.mostlyOnes()
	unmerged := func(v Vectors) [][]entry { return v.sparse(merged{ascending(v.Len), ascending(v.Len)}, shifted) }
	xs, ys := unmerged(references), unmerged(queries)
	postings, xNorms, yNorms := transpose(xs, len(shifted)), m.norms(xs), m.norms(ys)
	for query, extra := range queries.Extra {
		yNorms[query] += extra
	}
	return func() func(int) []float64 {
		row := make([]float64, len(xs))
		var factors []entry
		return func(query int) []float64 {
			for i, norm := range xNorms {
				row[i] = norm + yNorms[query]
			}
			factors = m.appendFactors(factors[:0], ys[query])
			for _, f := range factors {
				for _, p := range postings[f.column] {
					row[p.column] += f.value * p.value
				}
			}
			return row
		}
	}
}
