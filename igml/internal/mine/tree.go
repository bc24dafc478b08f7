package mine

import (
	"bytes"
	"hash/maphash"
	"slices"
	"sync"
	"sync/atomic"

	"graphmetric/igml/dataset"
	"graphmetric/igml/internal/feature"
	"graphmetric/igml/internal/parallel"
)

// ID numbers the distinct columns of a Tree from 0. The numbering depends on
// how threads happen to interleave: use Compare for an order that does not.
type ID int32

// Tree is the explored part of a Space. Patterns with equal columns share one
// entry, since every score and bound depends on the column alone. A search
// therefore scans the columns, never the nodes, and calls Grow for those whose
// descendants might matter. Each column carries a Note of the caller's.
//
// A node takes 12 bytes, and a column about one byte for each of its rows.
type Tree[Note any] struct {
	space   Space
	records int
	codec   codec
	budget  *Budget
	growers []*grower[Note]
	busy    atomic.Int64 // the unfinished batches of a wave

	mu      sync.Mutex // held while nodes and columns are added
	nodes   slab[node]
	columns slab[entry[Note]]
	pages   slab[[]byte] // packed columns
	filled  int          // bytes in use on the last page
	seed    maphash.Seed
	table   []tableSlot // open addressing, from packed bytes to column
}

// none is the parent of a root pattern, and the end of a list of nodes.
const none = -1

type node struct {
	parent int32
	move   Move
	// link is twice the next node with the same column, plus 1 while this one
	// is waiting: it may have children, and has not been expanded.
	link int32
}

type entry[Note any] struct {
	note         Note
	page, offset int32
	rows         int32
	first        int32 // the newest node with this column
	members      int32
	peak         uint16 // the greatest stored value, rounded up
	waiting      bool   // some member is
}

type tableSlot struct {
	hash uint32
	id   ID // plus 1, so that 0 is an empty slot
}

const pageSize = 1 << 18

// NewTree returns an empty tree, to be grown by so many threads. Plant gives it its roots.
func NewTree[Note any](records []dataset.Record, o Options, threads int, budget *Budget) *Tree[Note] {
	name := o.Feature.Name
	t := &Tree[Note]{
		space:   NewSpace(records, o),
		records: len(records),
		codec:   codec{valued: !o.Feature.Binary(), logarithm: name == feature.LogCount || name == feature.ExactLogCount},
		budget:  budget,
		seed:    maphash.MakeSeed(),
		table:   make([]tableSlot, 1024),
	}
	for worker := range parallel.Threads(threads) {
		t.growers = append(t.growers, &grower[Note]{tree: t, worker: worker, walker: t.space.NewWalker(budget)})
	}
	return t
}

// Nodes returns the number of patterns built.
func (t *Tree[Note]) Nodes() int { return int(t.nodes.len) }

// Columns returns the number of distinct columns.
func (t *Tree[Note]) Columns() int { return int(t.columns.len) }

// Note returns the caller's note on a column.
func (t *Tree[Note]) Note(id ID) *Note { return &t.columns.at(int32(id)).note }

// Rows returns the number of records in which a column is not zero.
func (t *Tree[Note]) Rows(id ID) int { return int(t.columns.at(int32(id)).rows) }

// Peak returns a bound on the values of a column.
func (t *Tree[Note]) Peak(id ID) float64 { return t.codec.bound(t.columns.at(int32(id)).peak) }

// Members returns the number of patterns built that have this column.
func (t *Tree[Note]) Members(id ID) int { return int(t.columns.at(int32(id)).members) }

// Waiting reports whether a pattern with this column is still to be expanded.
func (t *Tree[Note]) Waiting(id ID) bool { return t.columns.at(int32(id)).waiting }

// Load reads a column into dst, reusing its slices.
func (t *Tree[Note]) Load(id ID, dst *feature.Column) {
	e := t.columns.at(int32(id))
	t.codec.unpack(dst, t.packed(e), int(e.rows))
}

// packed returns the bytes from the start of a column to the end of its page.
func (t *Tree[Note]) packed(e *entry[Note]) []byte { return (*t.pages.at(e.page))[e.offset:] }

// Compare orders columns by their content.
func (t *Tree[Note]) Compare(a, b ID) int {
	if a == b {
		return 0
	}
	ea, eb := t.columns.at(int32(a)), t.columns.at(int32(b))
	if ea.rows != eb.rows {
		return int(eb.rows - ea.rows)
	}
	// The packing delimits itself, so two columns differ before either ends.
	return bytes.Compare(t.packed(ea), t.packed(eb))
}

// Patterns returns the patterns built that have this column, smallest first.
func (t *Tree[Note]) Patterns(id ID) []feature.Pattern {
	var paths [][]Move
	for n := t.columns.at(int32(id)).first; n != none; n = t.nodes.at(n).link >> 1 {
		paths = append(paths, t.appendPath(nil, n))
	}
	slices.SortFunc(paths, slices.Compare)
	patterns := make([]feature.Pattern, len(paths))
	for i, path := range paths {
		patterns[i] = t.space.Pattern(path)
	}
	slices.SortStableFunc(patterns, func(a, b feature.Pattern) int {
		if d := len(a.Graph.Vertices) + len(a.Items) - len(b.Graph.Vertices) - len(b.Items); d != 0 {
			return d
		}
		return len(a.Graph.Edges) - len(b.Graph.Edges)
	})
	return patterns
}

func (t *Tree[Note]) appendPath(dst []Move, n int32) []Move {
	start := len(dst)
	for ; n != none; n = t.nodes.at(n).parent {
		dst = append(dst, t.nodes.at(n).move)
	}
	slices.Reverse(dst[start:])
	return dst
}

// attach adds a node with the given packed column. The caller holds t.mu.
func (t *Tree[Note]) attach(parent int32, c *sprout, data []byte) error {
	id, err := t.intern(data, c)
	if err != nil {
		return err
	}
	n, err := t.nodes.add(t.budget)
	if err != nil {
		return err
	}
	e := t.columns.at(int32(id))
	*t.nodes.at(n) = node{parent: parent, move: c.move, link: e.first << 1}
	e.first = n
	e.members++
	c.node, c.column = n, id
	return nil
}

// intern returns the column with these bytes, adding it if it is new.
func (t *Tree[Note]) intern(data []byte, c *sprout) (ID, error) {
	hash, rows := c.hash, c.rows
	if 4*int(t.columns.len) >= 3*len(t.table) {
		if err := t.doubleTable(); err != nil {
			return 0, err
		}
	}
	mask := uint32(len(t.table) - 1)
	at := hash & mask
	for ; t.table[at].id != 0; at = (at + 1) & mask {
		if slot := t.table[at]; slot.hash == hash {
			if e := t.columns.at(int32(slot.id - 1)); e.rows == rows && bytes.HasPrefix(t.packed(e), data) {
				return slot.id - 1, nil
			}
		}
	}
	page, offset, err := t.store(data)
	if err != nil {
		return 0, err
	}
	id, err := t.columns.add(t.budget)
	if err != nil {
		return 0, err
	}
	e := t.columns.at(id)
	e.page, e.offset, e.rows, e.peak, e.first = page, offset, rows, c.peak, none
	t.table[at] = tableSlot{hash: hash, id: ID(id + 1)}
	return ID(id), nil
}

func (t *Tree[Note]) doubleTable() error {
	size := sizeOf[tableSlot]() * int64(len(t.table))
	if err := t.budget.Charge(2 * size); err != nil {
		return err
	}
	table := make([]tableSlot, 2*len(t.table))
	mask := uint32(len(table) - 1)
	for _, slot := range t.table {
		if slot.id == 0 {
			continue
		}
		at := slot.hash & mask
		for table[at].id != 0 {
			at = (at + 1) & mask
		}
		table[at] = slot
	}
	t.table = table
	return t.budget.Charge(-size)
}

func (t *Tree[Note]) store(data []byte) (page, offset int32, err error) {
	if t.pages.len == 0 || t.filled+len(data) > len(*t.pages.at(t.pages.len - 1)) {
		size := max(pageSize, len(data))
		if err := t.budget.Charge(int64(size)); err != nil {
			return 0, 0, err
		}
		if page, err = t.pages.add(t.budget); err != nil {
			return 0, 0, err
		}
		*t.pages.at(page), t.filled = make([]byte, size), 0
	}
	page, offset = t.pages.len-1, int32(t.filled)
	t.filled += copy((*t.pages.at(page))[offset:], data)
	return page, offset, nil
}
