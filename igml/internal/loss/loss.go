// Package loss states the pairwise and the triplet loss in one form, a sum of
// squared hinges over the distances of pairs, so that one solver and one set
// of bounds serve both.
package loss

// The thresholds of the losses.
const (
	// Apart is L, the least distance wanted between records of different classes.
	Apart = 1.0
	// Close is U, the greatest distance wanted between records of one class.
	Close = 0.95
	// Margin is how much farther a triplet's other-class record should be.
	Margin = 1.0
)

// None stands in a Term for a pair that it does not have.
const None = -1

// Pair is two records, with I < J.
type Pair struct{ I, J int32 }

// Term is Count·[Target − d(Far) + d(Near)]₊², where Far and Near index the
// pairs of the Loss, and the distance of None is 0.
type Term struct {
	Far, Near int32
	Target    float64
	Count     float64
}

// Slack returns what stands inside the hinge, given the distance of each pair.
func (t Term) Slack(d []float64) float64 {
	s := t.Target
	if t.Far != None {
		s -= d[t.Far]
	}
	if t.Near != None {
		s += d[t.Near]
	}
	return s
}

// Loss is a sum of terms over the distinct pairs of N records.
type Loss struct {
	N     int
	Pairs []Pair
	Terms []Term
}

// Neighbors lists the records that one record is compared with.
type Neighbors struct {
	Same, Different []int32
}

// Pairwise returns the loss that pushes each record's different-class
// neighbours beyond Apart and pulls its same-class neighbours within Close.
// Two records that list each other count twice.
func Pairwise(neighbors []Neighbors) *Loss {
	b := newBuilder(len(neighbors))
	for i, nb := range neighbors {
		for _, l := range nb.Different {
			b.add(b.pair(int32(i), l), None, Apart)
		}
		for _, j := range nb.Same {
			b.add(None, b.pair(int32(i), j), -Close)
		}
	}
	return b.loss
}

// Triplet returns the loss that wants each different-class neighbour of a
// record to be Margin farther than each of its same-class neighbours.
func Triplet(neighbors []Neighbors) *Loss {
	b := newBuilder(len(neighbors))
	for i, nb := range neighbors {
		for _, l := range nb.Different {
			for _, j := range nb.Same {
				b.add(b.pair(int32(i), l), b.pair(int32(i), j), Margin)
			}
		}
	}
	return b.loss
}

// Value returns the loss at the given distance of each pair.
func (l *Loss) Value(d []float64) float64 {
	var sum float64
	for _, t := range l.Terms {
		if s := t.Slack(d); s > 0 {
			sum += t.Count * s * s
		}
	}
	return sum
}

// builder merges repeated pairs and repeated terms.
type builder struct {
	loss  *Loss
	pairs map[Pair]int32
	terms map[[2]int32]int
}

func newBuilder(n int) *builder {
	return &builder{loss: &Loss{N: n}, pairs: map[Pair]int32{}, terms: map[[2]int32]int{}}
}

func (b *builder) pair(i, j int32) int32 {
	p := Pair{min(i, j), max(i, j)}
	at, ok := b.pairs[p]
	if !ok {
		at = int32(len(b.loss.Pairs))
		b.pairs[p] = at
		b.loss.Pairs = append(b.loss.Pairs, p)
	}
	return at
}

func (b *builder) add(far, near int32, target float64) {
	at, ok := b.terms[[2]int32{far, near}]
	if !ok {
		at = len(b.loss.Terms)
		b.terms[[2]int32{far, near}] = at
		b.loss.Terms = append(b.loss.Terms, Term{Far: far, Near: near, Target: target})
	}
	b.loss.Terms[at].Count++
}
