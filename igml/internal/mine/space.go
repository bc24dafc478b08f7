// Package mine grows the tree of patterns that occur in a set of records:
// connected subgraphs by gSpan, itemsets, and sequences.
//
// A Space says which patterns there are and where they occur. A Tree keeps the
// part of a space that has been explored, as small nodes that share their
// feature columns. Occurrences are never stored: a Walker rebuilds them along
// the path to the node that it is about to expand.
package mine

import (
	"context"

	"graphmetric/igml/dataset"
	"graphmetric/igml/internal/feature"
)

// Move says how a pattern extends its parent. Only its Space can read it.
type Move uint32

// Space is a tree of patterns in which each pattern stands once, and no
// feature value grows from a parent to its child.
type Space interface {
	// Pattern returns the pattern that the moves lead to from the empty root.
	Pattern(path []Move) feature.Pattern
	// NewWalker returns a walker at the root, whose memory counts against budget.
	NewWalker(budget *Budget) Walker
}

// Walker moves up and down a Space. It is for one goroutine.
type Walker interface {
	// Push descends to a child, and keeps track of its occurrences in the given rows only.
	Push(ctx context.Context, m Move, rows RowSet) error
	// Pop undoes the latest Push, even one that failed.
	Pop()
	// Children visits the children of the current pattern, whose column has the
	// given rows. It leaves out those whose column fails viable.
	Children(ctx context.Context, rows []int32, viable func(feature.Column) bool, visit func(Child)) error
}

// Child is one extension of a pattern. Its column is only valid during the visit.
type Child struct {
	Move   Move
	Column feature.Column
	// Leaf is set where the child is known to have no children.
	Leaf bool
}

// Options choose a Space.
type Options struct {
	Feature feature.Spec
	// Positional ties sequence patterns to the place where they start.
	Positional bool
	// MaxSize is the greatest number of vertices or items in a pattern.
	MaxSize int
	// Crowd is the most embeddings to list for one graph, or 0 for the default. It affects only speed and memory.
	Crowd int
}

// NewSpace returns the patterns of the records. Its columns hold raw counts
// where the feature is their logarithm, since those pack better; a Tree takes
// the logarithm.
func NewSpace(records []dataset.Record, o Options) Space {
	spec := o.Feature
	switch spec.Name {
	case feature.LogCount:
		spec.Name = feature.Count
	case feature.ExactLogCount:
		spec.Name = feature.ExactCount
	}
	var space Space
	switch spec.Kind {
	case dataset.Itemsets:
		return newItemsetSpace(records, o.MaxSize)
	case dataset.Sequences:
		space = newSequenceSpace(records, o)
		if spec.Name == feature.Presence {
			return space
		}
	default:
		space = newGraphSpace(records, o)
		if spec.Name == feature.Presence || spec.Name == feature.Count {
			return space
		}
	}
	return &measuredSpace{Space: space, index: feature.NewIndex(spec, records), relaxed: spec.Relaxed()}
}

// RowSet is a set of records, one bit each.
type RowSet []uint64

func newRowSet(n int) RowSet { return make(RowSet, (n+63)/64) }

// Has reports whether the record is in the set.
func (s RowSet) Has(row int32) bool { return s[row>>6]&(1<<(row&63)) != 0 }

func (s RowSet) add(rows []int32) {
	for _, row := range rows {
		s[row>>6] |= 1 << (row & 63)
	}
}
