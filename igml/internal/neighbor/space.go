// Package neighbor finds nearest records: under a starting kernel, to choose
// the pairs that a metric learns from, and under a learned metric, to classify.
//
// Every search takes one query at a time and adds up its distance to all
// references through an inverted index, so memory stays linear in the data.
// References with equal features and class are merged into one point first.
// No result depends on the number of threads or on the order of the records.
package neighbor

import "graphmetric/igml/internal/digest"

// References are the records among which neighbours are found.
type References struct {
	// Class holds each record's class, an index below Classes.
	Class   []int
	Classes int
}

// Space gives the distances from some queries to the references, in one or
// more variants, such as the depths of a kernel.
type Space struct {
	points   *points
	queries  merged
	variants int
	// newScanner makes the scanner of one worker.
	newScanner func() scanner
}

// scanner calls visit with the distances from one merged query, once for each variant.
type scanner func(query int, visit func(variant int, d distances))

// distances are those from one query: to point p it is offset + to[p].
type distances struct {
	to []float64
	// sieve, if set, stands in for to.
	sieve  *sieve
	offset float64
	// slack is the rounding error within which two distances count as equal.
	slack float64
}

// roundingError is the slack of distances, relative to the terms that they are summed from.
const roundingError = 1e-12

// merged numbers the distinct ones among some rows.
type merged struct {
	// of holds each row's number, and first each number's first row.
	of, first []int32
}

// merge numbers the distinct hashes, taking the rows in the given order.
func merge(hashes []uint64, order []int32) merged {
	m := merged{of: make([]int32, len(hashes))}
	numbers := make(map[uint64]int32, len(hashes))
	for _, row := range order {
		number, ok := numbers[hashes[row]]
		if !ok {
			number = int32(len(m.first))
			numbers[hashes[row]] = number
			m.first = append(m.first, row)
		}
		m.of[row] = number
	}
	return m
}

func ascending(n int) []int32 {
	rows := make([]int32, n)
	for i := range rows {
		rows[i] = int32(i)
	}
	return rows
}

// points are the references, merged where features and class are equal and ordered by class.
type points struct {
	merged
	rows  buckets
	class []int32
	// classStart[c] is the first point of class c, and classSizes[c] its number of rows.
	classStart, classSizes []int
}

// newPoints merges references, given a hash of each one's features.
func newPoints(refs References, hashes []uint64) *points {
	classes := make([]int32, len(hashes))
	keys := make([]uint64, len(hashes))
	p := &points{classStart: make([]int, refs.Classes+1), classSizes: make([]int, refs.Classes)}
	for row, class := range refs.Class {
		classes[row], keys[row] = int32(class), digest.Pair(hashes[row], uint64(class))
		p.classSizes[class]++
	}
	p.merged = merge(keys, newBuckets(classes, refs.Classes).rows)
	p.rows = newBuckets(p.of, len(p.first))
	p.class = make([]int32, len(p.first))
	for point, row := range p.first {
		p.class[point] = classes[row]
		p.classStart[classes[row]+1]++
	}
	for c := range refs.Classes {
		p.classStart[c+1] += p.classStart[c]
	}
	return p
}

func (p *points) len() int { return len(p.first) }

// buckets lists rows by a number that each has.
type buckets struct{ start, rows []int32 }

func newBuckets(of []int32, n int) buckets {
	b := buckets{start: make([]int32, n+2), rows: make([]int32, len(of))}
	for _, number := range of {
		b.start[number+2]++
	}
	for i := range n {
		b.start[i+2] += b.start[i+1]
	}
	for row, number := range of {
		b.rows[b.start[number+1]] = int32(row)
		b.start[number+1]++
	}
	return b
}

func (b buckets) at(number int32) []int32 { return b.rows[b.start[number]:b.start[number+1]] }

func (b buckets) size(number int32) int { return int(b.start[number+1] - b.start[number]) }
