package solve

import "graphmetric/igml/internal/loss"

// gram is the loss over the active terms, those with positive slack, as the
// quadratic uᵀGu − 2bᵀu + constant. It is kept current as terms and variables
// come and go, and never built from nothing.
type gram struct {
	// lower[k][j] is G_kj = Σ count·a_tk·a_tj, for j ≤ k.
	lower [][]float64
	// linear[k] is b_k = Σ count·target·a_tk.
	linear []float64
}

func (g *gram) widen(variables int) {
	for k := len(g.lower); k < variables; k++ {
		g.lower, g.linear = append(g.lower, make([]float64, k+1)), append(g.linear, 0)
	}
}

func (g *gram) at(k, j int) float64 { return g.lower[max(k, j)][min(k, j)] }

// addTerm adds sign times a term, whose row of A is given.
func (g *gram) addTerm(t loss.Term, row []cell, sign float64) {
	for n, c := range row {
		scaled, lower := sign*t.Count*c.entry, g.lower[c.variable]
		g.linear[c.variable] += scaled * t.Target
		for _, other := range row[:n+1] {
			lower[other.variable] += scaled * other.entry
		}
	}
}

// setRow sets row and column k of G.
func (g *gram) setRow(k int, row []float64) {
	for j, v := range row {
		g.lower[max(k, j)][min(k, j)] = v
	}
}

// apply sets y to Gx.
func (g *gram) apply(y, x []float64) {
	for k, lower := range g.lower {
		sum := lower[k] * x[k]
		for j, v := range lower[:k] {
			sum += v * x[j]
			y[j] += v * x[k]
		}
		y[k] = sum
	}
}
