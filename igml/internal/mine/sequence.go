package mine

import (
	"context"

	"graphmetric/igml/dataset"
	"graphmetric/igml/internal/feature"
)

// sequenceSpace lists the runs of items in sequences or, when gapped, their
// subsequences as PrefixSpan does. A Move is the rank of the item appended.
// The first move of a positional pattern is instead a place in s.starts.
type sequenceSpace struct {
	items   alphabet
	records [][]int32
	maxSize int
	gapped  bool
	// roots holds the first move of the pattern that starts at each position of each record.
	roots  [][]int32
	starts []start // nil unless positional
}

type start struct{ position, item int32 }

func newSequenceSpace(records []dataset.Record, o Options) *sequenceSpace {
	s := &sequenceSpace{items: newAlphabet(countItems(records), false), maxSize: o.MaxSize, gapped: o.Feature.Gapped}
	for _, r := range records {
		ranks := make([]int32, len(r.Items))
		for i, item := range r.Items {
			ranks[i] = s.items.rank[item]
		}
		s.records = append(s.records, ranks)
	}
	s.roots = s.records
	if o.Positional {
		s.numberStarts()
	}
	return s
}

func (s *sequenceSpace) numberStarts() {
	numbers := map[start]int32{}
	s.roots = make([][]int32, len(s.records))
	for row, items := range s.records {
		for position, item := range items {
			at := start{int32(position), item}
			if _, ok := numbers[at]; !ok {
				numbers[at] = int32(len(s.starts))
				s.starts = append(s.starts, at)
			}
			s.roots[row] = append(s.roots[row], numbers[at])
		}
	}
}

func (s *sequenceSpace) Pattern(path []Move) feature.Pattern {
	p := feature.Pattern{Items: make([]string, len(path))}
	for i, m := range path {
		item := int32(m)
		if i == 0 && s.starts != nil {
			item, p.Position = s.starts[m].item, int(s.starts[m].position)+1
		}
		p.Items[i] = s.items.names[item]
	}
	return p
}

func (s *sequenceSpace) NewWalker(budget *Budget) Walker {
	return &sequenceWalker{space: s, budget: budget}
}

// ending is an occurrence in a row, whose last item stands just before next.
type ending struct{ row, next int32 }

type sequenceWalker struct {
	space  *sequenceSpace
	budget *Budget
	// levels holds the occurrences of each pattern on the path, in row order. A
	// gapped pattern keeps only its earliest in a row, which any later one could replace.
	levels [][]ending
	depth  int
	tally  tally
}

// following returns the moves that can come after an occurrence.
func (w *sequenceWalker) following(e ending, depth int) []int32 {
	if depth == 0 {
		return w.space.roots[e.row]
	}
	rest := w.space.records[e.row][e.next:]
	if !w.space.gapped && len(rest) > 1 {
		return rest[:1]
	}
	return rest
}

// occurrences returns those of the pattern at a depth. The empty one occurs once in each row.
func (w *sequenceWalker) occurrences(depth int) []ending {
	if w.levels == nil {
		empty := make([]ending, len(w.space.records))
		for row := range empty {
			empty[row].row = int32(row)
		}
		w.levels = append(w.levels, empty)
	}
	if depth == len(w.levels) {
		w.levels = append(w.levels, nil)
	}
	return w.levels[depth]
}

func (w *sequenceWalker) Push(_ context.Context, m Move, rows RowSet) (err error) {
	parents := w.occurrences(w.depth)
	w.depth++
	found := w.occurrences(w.depth)[:0]
	for _, e := range parents {
		if !rows.Has(e.row) {
			continue
		}
		for skipped, move := range w.following(e, w.depth-1) {
			if Move(move) != m {
				continue
			}
			if found, err = reserve(w.budget, found, 1); err != nil {
				return err
			}
			found = append(found, ending{e.row, e.next + int32(skipped) + 1})
			if w.space.gapped {
				break
			}
		}
	}
	w.levels[w.depth] = found
	return nil
}

func (w *sequenceWalker) Pop() { w.depth-- }

func (w *sequenceWalker) Children(ctx context.Context, _ []int32, viable func(feature.Column) bool, visit func(Child)) error {
	w.tally.reset(max(len(w.space.items.names), len(w.space.starts)))
	row := int32(none)
	for _, e := range w.occurrences(w.depth) {
		if e.row != row {
			row = e.row
			w.tally.next()
		}
		for _, move := range w.following(e, w.depth) {
			w.tally.add(int(move), row)
		}
	}
	for _, b := range w.tally.bins {
		if viable(b.column) {
			visit(Child{Move: Move(b.key), Column: b.column, Leaf: w.depth+1 == w.space.maxSize})
		}
	}
	return context.Cause(ctx)
}
