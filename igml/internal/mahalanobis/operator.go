package mahalanobis

import (
	"context"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"graphmetric/igml/internal/loss"
	"graphmetric/igml/internal/parallel"
)

// An operator applies the pairs' differences Δ to matrices with a row for each
// group. Threads take separate parts of a result, each of which is summed in
// one order, so results do not depend on their number.
type operator struct {
	*reduced
	threads int
}

// minParallelWork is about the fewest multiplications worth a second thread.
const minParallelWork = 1 << 16

// split calls do on ranges that together make up [0, n), where each index costs the given work.
func (o operator) split(n, work int, do func(from, to int)) {
	parts := min(parallel.Threads(o.threads), n, 1+n*work/minParallelWork)
	if parts <= 1 {
		do(0, n)
		return
	}
	// A part is brief and cannot fail. The callers' loops watch the context.
	_ = parallel.For(context.Background(), parts, parts, func(_, i int) error {
		do(i*n/parts, (i+1)*n/parts)
		return nil
	})
}

// embed sets each row of points to that point's image under the factor.
func (o operator) embed(points, factor *mat.Dense) {
	_, rank := factor.Dims()
	o.split(rank, 4*o.N, func(from, to int) {
		for i, l := range o.tree {
			row := points.RawRowView(i)[from:to]
			if l.parent == loss.None {
				clear(row)
				continue
			}
			copy(row, points.RawRowView(int(l.parent))[from:to])
			for _, e := range l.step {
				floats.AddScaled(row, e.value, factor.RawRowView(int(e.group))[from:to])
			}
		}
	})
}

// products sets, for each pair, cross to the inner product of its differences
// in a and in b, and square to the squared length of that in b.
func (o operator) products(cross, square []float64, a, b *mat.Dense) {
	_, rank := a.Dims()
	o.split(len(o.Pairs), rank, func(from, to int) {
		for k := from; k < to; k++ {
			i, j := int(o.Pairs[k].I), int(o.Pairs[k].J)
			cross[k], square[k] = differenceProducts(a.RawRowView(i), a.RawRowView(j), b.RawRowView(i), b.RawRowView(j))
		}
	})
}

func differenceProducts(a1, a2, b1, b2 []float64) (cross, square float64) {
	a2, b1, b2 = a2[:len(a1)], b1[:len(a1)], b2[:len(a1)]
	for k := range a1 {
		d := b1[k] - b2[k]
		cross += (a1[k] - a2[k]) * d
		square += d * d
	}
	return cross, square
}

// pull adds to out Σ weight·ΔΔᵀ times the factor that gave the points. It
// overwrites forces, which has their shape.
func (o operator) pull(out *mat.Dense, weights []float64, points, forces *mat.Dense) {
	_, rank := points.Dims()
	forces.Zero()
	o.split(rank, len(o.Pairs), func(from, to int) {
		row := func(m *mat.Dense, i int32) []float64 { return m.RawRowView(int(i))[from:to] }
		for k, pair := range o.Pairs {
			if weights[k] != 0 {
				spring(row(forces, pair.I), row(forces, pair.J), weights[k], row(points, pair.I), row(points, pair.J))
			}
		}
		for i := int32(o.N - 1); i >= 0; i-- {
			if l := o.tree[i]; l.parent != loss.None {
				force := row(forces, i)
				floats.AddScaled(row(forces, l.parent), 1, force)
				for _, e := range l.step {
					floats.AddScaled(row(out, e.group), e.value, force)
				}
			}
		}
	})
}

// spring adds weight·(a − b) to fa and takes it from fb.
func spring(fa, fb []float64, weight float64, a, b []float64) {
	fb, a, b = fb[:len(fa)], a[:len(fa)], b[:len(fa)]
	for k := range fa {
		f := weight * (a[k] - b[k])
		fa[k] += f
		fb[k] -= f
	}
}

// width is how many columns of a wide factor are embedded at a time, to keep memory small.
const width = 64

// eachSlab embeds a factor slab by slab, and calls do with the range of columns and their points.
func (o operator) eachSlab(factor *mat.Dense, do func(from, to int, points *mat.Dense)) {
	_, rank := factor.Dims()
	buffer := make([]float64, o.N*min(rank, width))
	for from := 0; from < rank; from += width {
		to := min(from+width, rank)
		points := mat.NewDense(o.N, to-from, buffer[:o.N*(to-from)])
		o.embed(points, o.columns(factor, from, to))
		do(from, to, points)
	}
}

func (o operator) columns(a *mat.Dense, from, to int) *mat.Dense {
	return a.Slice(0, o.groups, from, to).(*mat.Dense)
}

// distances returns the squared length of each pair's difference under the factor.
func (o operator) distances(factor *mat.Dense) []float64 {
	sum, part := make([]float64, len(o.Pairs)), make([]float64, len(o.Pairs))
	o.eachSlab(factor, func(_, _ int, points *mat.Dense) {
		o.products(part, part, points, points)
		floats.Add(sum, part)
	})
	return sum
}

// scatter returns Σ weight·ΔΔᵀ.
func (o operator) scatter(weights []float64) *mat.Dense {
	sum, identity := mat.NewDense(o.groups, o.groups, nil), mat.NewDense(o.groups, o.groups, nil)
	addToDiagonal(identity, 1)
	forces := make([]float64, o.N*min(o.groups, width))
	o.eachSlab(identity, func(from, to int, points *mat.Dense) {
		o.pull(o.columns(sum, from, to), weights, points, mat.NewDense(o.N, to-from, forces[:o.N*(to-from)]))
	})
	return sum
}
