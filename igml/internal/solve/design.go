package solve

import (
	"math/bits"

	"graphmetric/igml/internal/feature"
	"graphmetric/igml/internal/loss"
)

// design is the matrix A whose entry a_tk is what variable k adds to the far
// distance of term t, less what it adds to the near one. It is read by rows and
// by columns, and is sparse both ways.
type design struct {
	// terms gives each term as records (i, l, j), with a = (x_i − x_l)² − (x_i − x_j)².
	// A missing pair has i at both ends.
	terms [][3]int32
	// present has a row of words for each record, with a bit for each variable that is not zero there.
	present []uint64
	words   int
	records int
	columns []designColumn
	// valued is set once any column has values other than 1.
	valued bool
}

type designColumn struct {
	// values is the column by record; it is kept for valued features only.
	values []float64
	// plus and minus list the terms with the entries 1 and −1, and others the rest.
	plus, minus, others []int32
	entries             []float64 // of others
}

func newDesign(l *loss.Loss) design {
	d := design{records: l.N, terms: make([][3]int32, len(l.Terms))}
	for at, t := range l.Terms {
		switch {
		case t.Near == loss.None:
			far := l.Pairs[t.Far]
			d.terms[at] = [3]int32{far.I, far.J, far.I}
		case t.Far == loss.None:
			near := l.Pairs[t.Near]
			d.terms[at] = [3]int32{near.I, near.I, near.J}
		default:
			far, near := l.Pairs[t.Far], l.Pairs[t.Near]
			i := far.I
			if i != near.I && i != near.J {
				i = far.J
			}
			d.terms[at] = [3]int32{i, far.I + far.J - i, near.I + near.J - i}
		}
	}
	return d
}

// widen makes room for so many variables.
func (d *design) widen(variables int) {
	for len(d.columns) < variables {
		d.columns = append(d.columns, designColumn{})
	}
	words := (variables + 63) / 64
	if words <= d.words {
		return
	}
	present := make([]uint64, words*d.records)
	for i := range d.records {
		copy(present[i*words:], d.presentIn(int32(i)))
	}
	d.present, d.words = present, words
}

func (d *design) presentIn(record int32) []uint64 {
	return d.present[int(record)*d.words:][:d.words]
}

// mark enters a column in the rows of A.
func (d *design) mark(k int, column feature.Column) {
	d.valued = d.valued || column.Values != nil
	for _, i := range column.Rows {
		d.presentIn(i)[k/64] |= 1 << (k % 64)
	}
}

// fill builds column k of A. Different columns can be filled at the same time.
func (d *design) fill(k int, column feature.Column) {
	x := make([]float64, d.records)
	for at, i := range column.Rows {
		x[i] = column.Value(at)
	}
	var c designColumn
	for t, r := range d.terms {
		if x[r[1]] == x[r[2]] {
			continue
		}
		switch a := entry(x, r); a {
		case 0:
		case 1:
			c.plus = append(c.plus, int32(t))
		case -1:
			c.minus = append(c.minus, int32(t))
		default:
			c.others, c.entries = append(c.others, int32(t)), append(c.entries, a)
		}
	}
	if d.valued {
		c.values = x
	}
	d.columns[k] = c
}

func entry(x []float64, r [3]int32) float64 {
	far, near := x[r[0]]-x[r[1]], x[r[0]]-x[r[2]]
	return far*far - near*near
}

func (d *design) erase(k int) {
	for i := range d.records {
		d.present[i*d.words+k/64] &^= 1 << (k % 64)
	}
	d.columns[k] = designColumn{}
}

// cell is an entry in a row of A.
type cell struct {
	variable int
	entry    float64
}

// row appends the non-zero entries of a term to dst, by ascending variable.
func (d *design) row(dst []cell, term int32) []cell {
	r := d.terms[term]
	anchor, far, near := d.presentIn(r[0]), d.presentIn(r[1]), d.presentIn(r[2])
	for w := range anchor {
		if !d.valued {
			apart := anchor[w] ^ far[w]
			for set := far[w] ^ near[w]; set != 0; set &= set - 1 {
				bit := bits.TrailingZeros64(set)
				dst = append(dst, cell{64*w + bit, float64(int64(apart>>(bit&63)&1)*2 - 1)})
			}
			continue
		}
		for set := far[w] | near[w]; set != 0; set &= set - 1 {
			k := 64*w + bits.TrailingZeros64(set)
			if a := entry(d.columns[k].values, r); a != 0 {
				dst = append(dst, cell{k, a})
			}
		}
	}
	return dst
}

// addTo adds scale times the column to y, which has an element for each term.
func (c *designColumn) addTo(y []float64, scale float64) {
	for _, t := range c.plus {
		y[t] += scale
	}
	for _, t := range c.minus {
		y[t] -= scale
	}
	for at, t := range c.others {
		y[t] += scale * c.entries[at]
	}
}

// each visits the non-zero entries of the column.
func (c *designColumn) each(visit func(term int32, entry float64)) {
	for _, t := range c.plus {
		visit(t, 1)
	}
	for _, t := range c.minus {
		visit(t, -1)
	}
	for at, t := range c.others {
		visit(t, c.entries[at])
	}
}

func (c *designColumn) bytes() int64 {
	return int64(4*(cap(c.plus)+cap(c.minus)+cap(c.others)) + 8*(cap(c.entries)+cap(c.values)))
}
