// Package feature gives the value φ of a pattern in a record: presence, counts,
// and the approximate matches ASIF and sim-ASIF. Every feature is non-negative
// and never grows when the pattern does, which is what makes pruning sound.
package feature

import "graphmetric/igml/dataset"

// Pattern is a connected graph, a set of items or a run of items.
type Pattern struct {
	// Graph is in the order of its minimum DFS code: the first edge joins
	// vertices 0 and 1, and each later edge touches a vertex already reached.
	Graph dataset.Graph
	Items []string
	// Position is the 1-based place at which a positional sequence pattern
	// starts, and 0 for any other pattern.
	Position int
}

// Column is the feature of one pattern over a list of records, without its zeros.
type Column struct {
	// Rows lists the records with a non-zero value, in ascending order.
	Rows []int32
	// Values has one entry a row, or is nil where all of them are 1.
	Values []float64
}

// Value returns the value in the k-th of c.Rows.
func (c Column) Value(k int) float64 {
	if c.Values == nil {
		return 1
	}
	return c.Values[k]
}
