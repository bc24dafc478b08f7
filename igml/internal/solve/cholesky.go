package solve

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// cholesky is the lower factor L of a positive definite matrix that gains and
// loses rows one at a time, each at the cost of a triangular solve.
type cholesky struct {
	rows [][]float64
	n    int
	// The rotations of remove.
	cos, sin []float64
}

// next returns a place for the next row of the matrix, diagonal included. Fill it and call push.
func (c *cholesky) next() []float64 {
	if c.n == len(c.rows) {
		c.rows = append(c.rows, make([]float64, c.n+1))
	}
	return c.rows[c.n]
}

// push factors the row that next gave. floor is a known lower bound on the
// matrix's eigenvalues, which keeps rounding from making a pivot negative.
func (c *cholesky) push(floor float64) {
	row := c.rows[c.n]
	c.forward(row[:c.n])
	row[c.n] = math.Sqrt(max(floor, row[c.n]-floats.Dot(row[:c.n], row[:c.n])))
	c.n++
}

// remove deletes row and column k, and restores the triangle by Givens rotations.
func (c *cholesky) remove(k int) {
	c.cos, c.sin = c.cos[:0], c.sin[:0]
	for i := k + 1; i < c.n; i++ {
		from, to := c.rows[i], c.rows[i-1]
		copy(to, from[:k])
		carry := from[k]
		for r, cos := range c.cos {
			v := from[k+r+1]
			to[k+r] = cos*carry + c.sin[r]*v
			carry = cos*v - c.sin[r]*carry
		}
		pivot := math.Sqrt(carry*carry + from[i]*from[i])
		to[i-1] = pivot
		c.cos, c.sin = append(c.cos, carry/pivot), append(c.sin, from[i]/pivot)
	}
	c.n--
}

func (c *cholesky) forward(x []float64) {
	for i := range x {
		row := c.rows[i]
		x[i] = (x[i] - floats.Dot(row[:i], x[:i])) / row[i]
	}
}

// solve replaces x by (LLᵀ)⁻¹x.
func (c *cholesky) solve(x []float64) {
	c.forward(x)
	for i := c.n - 1; i >= 0; i-- {
		row := c.rows[i]
		x[i] /= row[i]
		floats.AddScaled(x[:i], -x[i], row[:i])
	}
}
