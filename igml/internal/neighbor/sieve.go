package neighbor

import (
	"math"
	"math/bits"
	"slices"
)

// A sieve finds the few points that can be near a query from rough distances,
// so that only those need exact ones. Rough distances are 15-bit integers, four
// to a word, and one addition serves four points. Each is within a known margin
// of the truth, so the result is the same as if all distances were exact.
type sieve struct {
	*metricIndex
	// words holds the rough distances, less the query's norm.
	words []uint64
	// margin bounds the rounding error of each, in units.
	margin float64
	// factors holds −2·M·y for the query y, by column.
	factors []float64

	batch      [][]uint64
	candidates []uint64
}

const (
	lanes    = 4
	laneBits = 16
	laneTop  = 1<<(laneBits-1) - 1
	// everyLane has 1 in each lane of a word.
	everyLane = 0x0001_0001_0001_0001
	// Rough distances span laneSpan units from laneFloor, which leaves room for their errors at both ends.
	laneFloor = 2048
	laneSpan  = laneTop - 2*laneFloor
	// packedBytes bounds the memory of an index's packed vectors.
	packedBytes = 64 << 20
)

// metricIndex is what the sieves of one space share.
type metricIndex struct {
	// vectors and norms are by point. postings holds the same by column.
	vectors, postings [][]entry
	norms             []float64
	largest           float64
	// A rough distance r stands for (r − laneFloor)·unit − largest. For a query
	// whose norm is at most largest, a distance less that norm lies from −largest to 3·largest.
	unit       float64
	roughNorms []uint64
	// packed holds, for the factors that many queries have, their rough product with each point.
	packed map[entry][]uint64
}

func newMetricIndex(vectors [][]entry, norms []float64, columns int) *metricIndex {
	x := &metricIndex{vectors: vectors, postings: transpose(vectors, columns), norms: norms, largest: slices.Max(norms)}
	x.unit = max(4*x.largest/laneSpan, 1e-200)
	x.roughNorms = make([]uint64, (len(norms)+lanes-1)/lanes)
	for point, norm := range norms {
		addLane(x.roughNorms, int32(point), laneFloor+(norm+x.largest)/x.unit)
	}
	return x
}

// scatter adds a factor's rough product with each point to words.
func (x *metricIndex) scatter(words []uint64, factor entry) {
	scale := factor.value / x.unit
	for _, p := range x.postings[factor.column] {
		addLane(words, p.column, scale*p.value)
	}
}

// pack prepares the factors for which adding whole words beats scattering.
func (x *metricIndex) pack(m Metric, queries [][]entry) {
	const (
		scatterCost = 12 // of one point, in additions of a word
		mostValues  = 16 // of one column
	)
	words := len(x.roughNorms)
	x.packed = map[entry][]uint64{}
	seen := make([][]float64, len(x.postings)) // the first few factors of each column
	var factors []entry
	for _, y := range queries {
		factors = m.appendFactors(factors[:0], y)
		for _, f := range factors {
			known := seen[f.column]
			if len(known) == mostValues || slices.Contains(known, f.value) ||
				scatterCost*len(x.postings[f.column]) < words || 8*words*len(x.packed) > packedBytes {
				continue
			}
			seen[f.column], x.packed[f] = append(known, f.value), make([]uint64, words)
			x.scatter(x.packed[f], f)
		}
	}
}

// addLane adds x, rounded, to a point's lane. A lane may go negative for a
// while: what it borrows from the next one comes back with later additions.
func addLane(words []uint64, point int32, x float64) {
	words[point/lanes] += uint64(int64(math.Floor(x+0.5))) << (laneBits * (uint32(point) % lanes))
}

func lane(word uint64, i int) uint64 {
	return word >> (laneBits * (uint(i) % lanes)) & (1<<laneBits - 1)
}

// addWords adds each of the vectors to sum, four at a time to save stores.
func addWords(sum []uint64, vectors [][]uint64) {
	for ; len(vectors) >= 4; vectors = vectors[4:] {
		a, b, c, d := vectors[0][:len(sum)], vectors[1][:len(sum)], vectors[2][:len(sum)], vectors[3][:len(sum)]
		for i := range sum {
			sum[i] += a[i] + b[i] + c[i] + d[i]
		}
	}
	for _, v := range vectors {
		for i, x := range v[:len(sum)] {
			sum[i] += x
		}
	}
}

// aim computes the rough distances of a query, given its non-zero factors and its norm.
func (s *sieve) aim(factors []entry, norm float64) {
	clear(s.factors)
	for _, f := range factors {
		s.factors[f.column] = f.value
	}
	if s.margin = float64(len(factors)+2) / 2; s.margin > laneFloor || norm > s.largest {
		// The distances or their errors could overflow a lane, so let every point through.
		clear(s.words)
		s.margin = math.Inf(1)
		return
	}
	copy(s.words, s.roughNorms)
	s.batch = s.batch[:0]
	for _, f := range factors {
		if packed := s.packed[f]; packed != nil {
			s.batch = append(s.batch, packed)
		} else {
			s.scatter(s.words, f)
		}
	}
	addWords(s.words, s.batch)
}

// offer gives n those points from one number up to another that may be among its nearest.
func (s *sieve) offer(n *nearest, from, to int) {
	limit := uint64(min(laneTop, float64(s.roughBound(n.k, from, to))+2*s.margin+1))
	words := s.words[:(to+lanes-1)/lanes]
	s.candidates = s.candidates[:0]
	for w, within := nextWithin(words, from/lanes, limit); within != 0; w, within = nextWithin(words, w+1, limit) {
		for ; within != 0; within &= within - 1 {
			i := bits.TrailingZeros64(within) / laneBits
			if point := w*lanes + i; point >= from && point < to {
				s.candidates = append(s.candidates, lane(words[w], i)<<32|uint64(point))
			}
		}
	}
	slices.Sort(s.candidates)
	for _, c := range s.candidates {
		if (float64(c>>32)-s.margin-laneFloor)*s.unit-s.largest > n.bound {
			return
		}
		point := int32(uint32(c))
		if exact := s.norms[point] + dot(s.factors, s.vectors[point]); exact <= n.bound {
			n.insert(point, exact)
		}
	}
}

// nextWithin returns the first word from w on that has lanes of at most limit,
// and the top bits of those lanes, which are 0 if there is no such word.
func nextWithin(words []uint64, w int, limit uint64) (int, uint64) {
	const topBits = (laneTop + 1) * everyLane
	limits := limit*everyLane | topBits
	for i, word := range words[w:] {
		if within := (limits - word) & topBits; within != 0 {
			return w + i, within
		}
	}
	return len(words), 0
}

// roughBound returns a rough distance that at least k of the points are within,
// or the greatest possible. Among many points it looks only at a sample.
func (s *sieve) roughBound(k, from, to int) int {
	const bucketBits, sampled = 7, 1024
	var counts [1 << (laneBits - bucketBits)]int32
	first, end := (from+lanes-1)/lanes, to/lanes
	for w, stride := first, 1+(end-first)/sampled; w < end; w += stride {
		word := s.words[w]
		counts[lane(word, 0)>>bucketBits]++
		counts[lane(word, 1)>>bucketBits]++
		counts[lane(word, 2)>>bucketBits]++
		counts[lane(word, 3)>>bucketBits]++
	}
	for bucket, count := range counts {
		if k -= int(count); k <= 0 {
			return (bucket + 1) << bucketBits
		}
	}
	return laneTop
}
