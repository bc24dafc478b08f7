package mahalanobis

import (
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"math"
	"slices"

	"graphmetric/igml/internal/loss"
)

// An entry is one non-zero coordinate of a sparse vector over the groups.
type entry struct {
	group int32
	value float64
}

// reduced is the loss with all that repeats taken out. Records with equal
// features are one point, pairs with equal or opposite differences are one
// pair, and terms that no metric can change are one constant.
type reduced struct {
	loss.Loss
	constant float64
	groups   int
	// tree has a link for each point, parents first. Neighbours differ in few
	// features, so a point costs less as a step from a neighbour than by itself.
	tree []link
}

// A link gives a point as its parent plus a step. Only differences matter, so
// a root, whose parent is loss.None, stands at the origin.
type link struct {
	parent int32
	step   []entry
}

// reduce scales each group's column by the root of its size, which makes one
// coordinate stand for all its members under the same penalty.
func reduce(p Problem) *reduced {
	records := make([][]entry, p.Loss.N)
	for group, c := range p.Columns {
		scale := math.Sqrt(float64(p.Sizes[group]))
		for k, row := range c.Rows {
			records[row] = append(records[row], entry{int32(group), scale * c.Value(k)})
		}
	}
	var points vectorSet
	pointOf := make([]int32, len(records))
	var vectors [][]entry
	for i, record := range records {
		var fresh bool
		if pointOf[i], fresh = points.add(record); fresh {
			vectors = append(vectors, record)
		}
	}

	r := &reduced{groups: len(p.Columns)}
	var differences vectorSet
	var scratch []entry
	var lengths []int
	pairOf := map[int32]int32{}
	for i, pair := range p.Loss.Pairs {
		a, b := pointOf[pair.I], pointOf[pair.J]
		if a == b {
			continue
		}
		if scratch = subtract(scratch, vectors[a], vectors[b]); scratch[0].value < 0 {
			scratch = subtract(scratch, vectors[b], vectors[a])
		}
		at, fresh := differences.add(scratch)
		if fresh {
			r.Pairs, lengths = append(r.Pairs, loss.Pair{I: a, J: b}), append(lengths, len(scratch))
		}
		pairOf[int32(i)] = at
	}
	r.mergeTerms(p.Loss.Terms, pairOf)
	r.span(vectors, lengths)
	return r
}

func (r *reduced) mergeTerms(terms []loss.Term, pairOf map[int32]int32) {
	merged := func(pair int32) int32 {
		if at, ok := pairOf[pair]; ok {
			return at
		}
		return loss.None
	}
	position := map[loss.Term]int{}
	for _, t := range terms {
		key := loss.Term{Far: merged(t.Far), Near: merged(t.Near), Target: t.Target}
		if key.Far == key.Near {
			slack := max(0, t.Target)
			r.constant += t.Count * slack * slack
			continue
		}
		at, ok := position[key]
		if !ok {
			at, position[key] = len(r.Terms), len(r.Terms)
			r.Terms = append(r.Terms, key)
		}
		r.Terms[at].Count += t.Count
	}
}

// span builds the forest of pairs with the fewest non-zeros in all, by
// Kruskal's method, and numbers the points in its order.
func (r *reduced) span(vectors [][]entry, lengths []int) {
	order := make([]int, len(r.Pairs))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(i, j int) int { return cmp.Or(lengths[i]-lengths[j], i-j) })
	leader := slices.Repeat([]int32{loss.None}, len(vectors))
	find := func(a int32) int32 {
		for leader[a] != loss.None {
			if above := leader[leader[a]]; above != loss.None {
				leader[a] = above
			}
			a = leader[a]
		}
		return a
	}
	neighbors := make([][]int32, len(vectors))
	for _, i := range order {
		pair := r.Pairs[i]
		if a, b := find(pair.I), find(pair.J); a != b {
			leader[a] = b
			neighbors[pair.I], neighbors[pair.J] = append(neighbors[pair.I], pair.J), append(neighbors[pair.J], pair.I)
		}
	}
	number := slices.Repeat([]int32{loss.None}, len(vectors))
	var visit func(point int32, from link)
	visit = func(point int32, from link) {
		number[point], r.tree = int32(len(r.tree)), append(r.tree, from)
		for _, next := range neighbors[point] {
			if number[next] == loss.None {
				visit(next, link{number[point], subtract(nil, vectors[next], vectors[point])})
			}
		}
	}
	for point := range vectors {
		if number[point] == loss.None && neighbors[point] != nil {
			visit(int32(point), link{parent: loss.None})
		}
	}
	r.N = len(r.tree)
	for i, pair := range r.Pairs {
		a, b := number[pair.I], number[pair.J]
		r.Pairs[i] = loss.Pair{I: min(a, b), J: max(a, b)}
	}
}

// subtract returns a − b in the memory of out.
func subtract(out, a, b []entry) []entry {
	out = out[:0]
	for len(a) > 0 || len(b) > 0 {
		switch {
		case len(b) == 0 || len(a) > 0 && a[0].group < b[0].group:
			out, a = append(out, a[0]), a[1:]
		case len(a) == 0 || b[0].group < a[0].group:
			out, b = append(out, entry{b[0].group, -b[0].value}), b[1:]
		default:
			if a[0].value != b[0].value {
				out = append(out, entry{a[0].group, a[0].value - b[0].value})
			}
			a, b = a[1:], b[1:]
		}
	}
	return out
}

// A vectorSet numbers distinct sparse vectors by their digests.
type vectorSet struct {
	numbers map[[sha256.Size]byte]int32
	bytes   []byte
}

func (s *vectorSet) add(vector []entry) (number int32, fresh bool) {
	s.bytes = s.bytes[:0]
	for _, e := range vector {
		s.bytes = binary.LittleEndian.AppendUint32(s.bytes, uint32(e.group))
		s.bytes = binary.LittleEndian.AppendUint64(s.bytes, math.Float64bits(e.value))
	}
	if s.numbers == nil {
		s.numbers = map[[sha256.Size]byte]int32{}
	}
	key := sha256.Sum256(s.bytes)
	number, known := s.numbers[key]
	if !known {
		number = int32(len(s.numbers))
		s.numbers[key] = number
	}
	return number, !known
}
