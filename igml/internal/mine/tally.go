package mine

import "graphmetric/igml/internal/feature"

// tally collects the columns of a pattern's children while its occurrences go
// by in row order. Children are told apart by a small integer key.
type tally struct {
	// seen holds, for each key, the stamp at which it was last added. Callers
	// test it first, since most occurrences repeat what their row has shown.
	seen  []uint32
	stamp uint32
	start uint32  // the first stamp of this pattern
	slot  []int32 // for each key seen since start, its place in bins
	bins  []bin
}

type bin struct {
	key    int
	column feature.Column
}

// reset starts on a new pattern, whose children have keys below keys.
func (t *tally) reset(keys int) {
	if t.stamp > 1<<31 {
		clear(t.seen)
		t.stamp = 0
	}
	if keys > len(t.seen) {
		t.seen, t.slot = make([]uint32, keys), make([]int32, keys)
	}
	t.start = t.stamp + 1
	t.bins = t.bins[:0]
}

// next starts on the next row or, where rows are counted, the next thing to count.
func (t *tally) next() { t.stamp++ }

// bin returns the column of a key, and marks the key as seen.
func (t *tally) bin(key int) *feature.Column {
	if t.seen[key] < t.start {
		n := len(t.bins)
		t.slot[key] = int32(n)
		if n < cap(t.bins) {
			t.bins = t.bins[:n+1]
		} else {
			t.bins = append(t.bins, bin{})
		}
		b := &t.bins[n]
		b.key, b.column.Rows, b.column.Values = key, b.column.Rows[:0], b.column.Values[:0]
	}
	t.seen[key] = t.stamp
	return &t.bins[t.slot[key]].column
}

// add notes that the key occurs in the row, unless it has been seen there.
func (t *tally) add(key int, row int32) {
	if t.seen[key] != t.stamp {
		c := t.bin(key)
		c.Rows = append(c.Rows, row)
	}
}

// count adds one to the key's value in the row, unless it has been seen since next.
func (t *tally) count(key int, row int32) {
	if t.seen[key] == t.stamp {
		return
	}
	c := t.bin(key)
	if n := len(c.Rows); n > 0 && c.Rows[n-1] == row {
		c.Values[n-1]++
	} else {
		c.Rows, c.Values = append(c.Rows, row), append(c.Values, 1)
	}
}
