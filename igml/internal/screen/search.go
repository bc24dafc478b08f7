package screen

import (
	"context"
	"math"
	"slices"
	"sync/atomic"

	"graphmetric/igml/dataset"
	"graphmetric/igml/internal/feature"
	"graphmetric/igml/internal/loss"
	"graphmetric/igml/internal/mine"
	"graphmetric/igml/internal/parallel"
)

const (
	// margin shrinks every limit, to cover the rounding of remembered values.
	margin = 1 - 1e-4
	// nearMiss is the share of λ above which a score makes a column a candidate
	// for the working set: it is likely to be needed at the next step.
	nearMiss = 0.9
)

// Rules says how a Search decides.
type Rules struct {
	// WorkingSet drops what scores below λ at the current α, which must be
	// checked again whenever α moves. Without it only the safe rules apply.
	WorkingSet bool
	// Remember lets old scores and bounds answer for as long as they can: by
	// the range rules and, for a working set, by the drift of α since.
	Remember bool
}

// Search is a pattern tree with what is known of its columns' scores.
type Search struct {
	*mine.Tree[Note]
	// Cut is the dual point at which Scan and Grow work, once Advance has seen it.
	Cut   *Cut
	Rules Rules

	threads int
	workers []worker
	history history
	lambda  float64
	// floor is a λ below which the search will never go.
	floor float64

	// terms is the number of loss terms that each record takes part in, and
	// mostTerms[k] the sum of the k largest.
	terms, mostTerms []float32
	// capacity is the most that each record can add to a score at any α; nil if unbounded.
	capacity []float64
}

// Note is what a Search remembers of a column.
type Note struct{ score, bound memo }

// memo is a value with the epoch at which it was computed.
type memo struct{ bits atomic.Uint64 }

func (m *memo) load() (value float64, epoch uint32) {
	bits := m.bits.Load()
	return float64(math.Float32frombits(uint32(bits))), uint32(bits >> 32)
}

func (m *memo) store(value float32, epoch uint32) {
	m.bits.Store(uint64(epoch)<<32 | uint64(math.Float32bits(value)))
}

type worker struct {
	*Scorer
	column feature.Column
	loaded mine.ID
	found  Found
	_      [64]byte // keeps workers off each other's cache lines
}

// NewSearch returns a search with only the roots of the tree built.
func NewSearch(ctx context.Context, records []dataset.Record, o mine.Options, l *loss.Loss, rules Rules, threads int, budget *mine.Budget) (*Search, error) {
	s := &Search{
		Tree: mine.NewTree[Note](records, o, threads, budget), Cut: NewCut(l),
		Rules: rules, threads: threads, workers: make([]worker, parallel.Threads(threads)),
	}
	for i := range s.workers {
		s.workers[i].Scorer, s.workers[i].loaded = s.Cut.NewScorer(), -1
	}
	s.countTerms(l)
	return s, s.Plant(ctx)
}

func (s *Search) countTerms(l *loss.Loss) {
	s.terms, s.capacity = make([]float32, l.N), make([]float64, l.N)
	bounded := true
	for _, t := range l.Terms {
		var ends []int32
		for _, at := range [...]int32{t.Far, t.Near} {
			if at != loss.None {
				ends = append(ends, l.Pairs[at].I, l.Pairs[at].J)
			}
		}
		slices.Sort(ends)
		for _, i := range slices.Compact(ends) {
			s.terms[i] += float32(t.Count)
			if t.Far != loss.None {
				s.capacity[i] += 2 * t.Count * t.Target // distances are never negative
			}
		}
		bounded = bounded && (t.Far == loss.None || t.Near == loss.None)
	}
	if s.mostTerms = largestSums(s.terms); !bounded {
		s.capacity = nil
	}
}

// SetFloor promises that no λ below floor will be asked about, so that patterns
// too rare to reach it at any α need not be kept.
func (s *Search) SetFloor(floor float64) { s.floor = floor }

// Advance takes note that the Cut now holds an α for the given λ, of the given norm.
func (s *Search) Advance(lambda, norm float64) { s.history.advance(s.Cut, lambda, norm) }

// Certify records the duality gap of the latest α, which the safe rules need.
func (s *Search) Certify(gap float64) {
	s.history.at(s.history.now).epsilon = 2 * math.Sqrt(max(0, gap))
}

// Epoch returns the number of calls to Advance.
func (s *Search) Epoch() uint32 { return s.history.now }

// Visited returns the number of patterns whose score or bound was computed at or after an epoch.
func (s *Search) Visited(since uint32) (patterns int) {
	for id := range mine.ID(s.Columns()) {
		_, scored := s.Note(id).score.load()
		_, bounded := s.Note(id).bound.load()
		if max(scored, bounded) >= since {
			patterns += s.Members(id)
		}
	}
	return patterns
}

// Found is the result of a Scan.
type Found struct {
	// Candidates is the columns that the rules could not drop, in the order of Compare.
	Candidates []mine.ID
	// Promising is the columns with unexpanded patterns that the rules could not prune.
	Promising []mine.ID
}

// scanBlock is the number of columns that a worker takes at a time.
const scanBlock = 512

// Scan applies the rules for λ to every column built. Where it finds none
// promising, the candidates are all that can have weight among all patterns.
func (s *Search) Scan(ctx context.Context, lambda float64) (Found, error) {
	s.lambda = lambda
	n := s.Columns()
	err := parallel.For(ctx, s.threads, (n+scanBlock-1)/scanBlock, func(i, block int) error {
		w := &s.workers[i]
		for id := mine.ID(block * scanBlock); id < mine.ID(min(n, (block+1)*scanBlock)); id++ {
			if s.Waiting(id) {
				if s.prunes(ctx, w, id) {
					continue
				}
				w.found.Promising = append(w.found.Promising, id)
			}
			if !s.drops(w, id) {
				w.found.Candidates = append(w.found.Candidates, id)
			}
		}
		return nil
	})
	var all Found
	for i := range s.workers {
		found := &s.workers[i].found
		all.Candidates, all.Promising = append(all.Candidates, found.Candidates...), append(all.Promising, found.Promising...)
		found.Candidates, found.Promising = found.Candidates[:0], found.Promising[:0]
	}
	slices.SortFunc(all.Candidates, s.Compare)
	return all, err
}

// Expand grows the tree below the promising columns of the latest Scan, as far as the rules fail to prune.
func (s *Search) Expand(ctx context.Context, promising []mine.ID) error {
	return s.Grow(ctx, promising, guide{s})
}

// Scores returns the exact score of each column at the Cut.
func (s *Search) Scores(ctx context.Context, ids []mine.ID) ([]float64, error) {
	const block = 16
	scores := make([]float64, len(ids))
	err := parallel.For(ctx, s.threads, (len(ids)+block-1)/block, func(i, b int) error {
		w := &s.workers[i]
		for k := b * block; k < min(len(ids), (b+1)*block); k++ {
			scores[k] = w.Score(s.load(w, ids[k]))
		}
		return nil
	})
	return scores, err
}

func (s *Search) load(w *worker, id mine.ID) feature.Column {
	if w.loaded != id {
		s.Load(id, &w.column)
		w.loaded = id
	}
	return w.column
}
