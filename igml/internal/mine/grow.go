package mine

import (
	"context"
	"hash/maphash"
	"slices"
	"time"

	"graphmetric/igml/internal/feature"
	"graphmetric/igml/internal/parallel"
)

// Guide steers the growth of a Tree. It is called from several workers at once.
// The tree that results is the same at any number of threads, provided that the
// answers depend on the column alone.
type Guide interface {
	// Viable reports whether a pattern with this column, or a descendant, could
	// ever matter. Other patterns are not kept. Its values may be raw counts
	// where the feature is their logarithm, which errs on the safe side.
	Viable(column feature.Column) bool
	// Promising reports whether the descendants of this column might matter now.
	Promising(ctx context.Context, worker int, id ID) bool
}

// bud is a node that is due to be expanded.
type bud struct {
	node   int32
	column ID
	path   []Move
}

const (
	// maxBatch is the most buds that share one walk down from the root.
	maxBatch = 256
	// maxWave bounds the buds whose paths are held at once.
	maxWave = 1 << 17
	// timeSlice is the least time that a worker follows promising children while others
	// are idle. It then hands the rest back, to be shared out in the next wave.
	timeSlice = 20 * time.Millisecond
)

// Plant builds the children of the empty pattern, and expands none of them.
func (t *Tree[Note]) Plant(ctx context.Context) error {
	g := t.growers[0]
	sprouts, err := g.sprout(ctx, none, nil, func(feature.Column) bool { return true })
	if err != nil {
		return err
	}
	t.keepWaiting(sprouts)
	g.sprouts, g.packed = nil, nil
	return nil
}

// Grow expands the waiting patterns of the given columns, and then every new
// pattern that the guide finds promising.
func (t *Tree[Note]) Grow(ctx context.Context, columns []ID, guide Guide) error {
	var buds []bud
	for _, id := range columns {
		e := t.columns.at(int32(id))
		e.waiting = false
		for n := e.first; n != none; n = t.nodes.at(n).link >> 1 {
			if link := &t.nodes.at(n).link; *link&1 != 0 {
				*link--
				buds = append(buds, bud{node: n, column: id})
			}
		}
	}
	for len(buds) > 0 {
		rest := max(0, len(buds)-maxWave)
		if err := t.wave(ctx, buds[rest:], guide); err != nil {
			return err
		}
		clear(buds[rest:])
		buds = buds[:rest]
		for _, g := range t.growers {
			buds = append(buds, g.deferred...)
			g.deferred = g.deferred[:0]
		}
	}
	return nil
}

// wave expands buds in tree order, so that neighbours share the work of
// rebuilding their ancestors' occurrences.
func (t *Tree[Note]) wave(ctx context.Context, buds []bud, guide Guide) error {
	var moves []Move
	for i := range buds {
		if cap(moves)-len(moves) < 64 {
			moves = make([]Move, 0, 1024)
		}
		start := len(moves)
		moves = t.appendPath(moves, buds[i].node)
		buds[i].path = moves[start:]
	}
	slices.SortFunc(buds, func(a, b bud) int { return slices.Compare(a.path, b.path) })
	threads := len(t.growers)
	batch := min(maxBatch, max(1, len(buds)/(4*threads)))
	batches := (len(buds) + batch - 1) / batch
	t.busy.Store(int64(batches))
	return parallel.For(ctx, threads, batches, func(worker, i int) error {
		defer t.busy.Add(-1)
		g := t.growers[worker]
		g.guide, g.began = guide, time.Now()
		return g.reach(ctx, buds[i*batch:min(len(buds), (i+1)*batch)])
	})
}

// keepWaiting marks for later the sprouts that are not leaves.
func (t *Tree[Note]) keepWaiting(sprouts []sprout) {
	t.mu.Lock()
	defer t.mu.Unlock()
	for _, c := range sprouts {
		if !c.leaf && !c.promising {
			t.nodes.at(c.node).link |= 1
			t.columns.at(int32(c.column)).waiting = true
		}
	}
}

// sprout is a child on its way into the tree.
type sprout struct {
	move            Move
	leaf, promising bool
	peak            uint16
	hash            uint32
	rows            int32
	end             int // of its bytes in grower.packed
	node            int32
	column          ID
}

// grower is one worker's state.
type grower[Note any] struct {
	tree   *Tree[Note]
	worker int
	walker Walker
	guide  Guide
	// began is the start of the batch.
	began, deadline time.Time
	deferred        []bud

	column  feature.Column
	sets    []uint64 // the rows of each bud in the batch
	union   RowSet
	sprouts []sprout // a stack, one run for each node being expanded
	packed  []byte
}

// reach walks from the root to each of the buds, which are in tree order, and expands it.
func (g *grower[Note]) reach(ctx context.Context, buds []bud) error {
	if g.union == nil {
		g.union = newRowSet(g.tree.records)
	}
	words := len(g.union)
	g.sets = append(g.sets[:0], make([]uint64, words*len(buds))...)
	for i, b := range buds {
		g.tree.Load(b.column, &g.column)
		RowSet(g.sets[i*words:]).add(g.column.Rows)
	}
	return g.descend(ctx, buds, g.sets, 0)
}

// descend serves the buds whose first depth moves the walker has made. On the
// way to a bud only its own rows matter, which are far fewer than its ancestors'.
func (g *grower[Note]) descend(ctx context.Context, buds []bud, sets []uint64, depth int) error {
	words := len(g.union)
	for len(buds) > 0 {
		move, n := buds[0].path[depth], 0
		clear(g.union)
		for ; n < len(buds) && buds[n].path[depth] == move; n++ {
			for k, word := range sets[n*words : (n+1)*words] {
				g.union[k] |= word
			}
		}
		err := g.walker.Push(ctx, move, g.union)
		if err == nil && len(buds[0].path) == depth+1 {
			// Handing a bud back means walking to it again, which the wait must be worth.
			g.deadline = time.Now().Add(timeSlice + 4*time.Since(g.began))
			g.tree.Load(buds[0].column, &g.column)
			err = g.expand(ctx, buds[0].node)
		} else if err == nil {
			err = g.descend(ctx, buds[:n], sets, depth+1)
		}
		g.walker.Pop()
		if err != nil {
			return err
		}
		buds, sets = buds[n:], sets[n*words:]
	}
	return nil
}

// expand builds the children of the node at which the walker stands, whose
// column is in g.column, and goes on into the promising ones.
func (g *grower[Note]) expand(ctx context.Context, parent int32) error {
	base := len(g.sprouts)
	defer func() { g.sprouts = g.sprouts[:base] }()
	sprouts, err := g.sprout(ctx, parent, g.column.Rows, g.guide.Viable)
	if err != nil {
		return err
	}
	for i := range sprouts {
		sprouts[i].promising = !sprouts[i].leaf && g.guide.Promising(ctx, g.worker, sprouts[i].column)
	}
	g.tree.keepWaiting(sprouts)
	for _, c := range sprouts {
		if !c.promising {
			continue
		}
		if g.tree.busy.Load() < int64(len(g.tree.growers)) && time.Now().After(g.deadline) {
			g.deferred = append(g.deferred, bud{node: c.node, column: c.column})
			continue
		}
		g.tree.Load(c.column, &g.column)
		clear(g.union)
		g.union.add(g.column.Rows)
		if err = g.walker.Push(ctx, c.move, g.union); err == nil {
			err = g.expand(ctx, c.node)
		}
		g.walker.Pop()
		if err != nil {
			return err
		}
	}
	return nil
}

// sprout adds the children of the walker's pattern to the tree and to g.sprouts, and returns them.
func (g *grower[Note]) sprout(ctx context.Context, parent int32, rows []int32, viable func(feature.Column) bool) ([]sprout, error) {
	t, base := g.tree, len(g.sprouts)
	g.packed = g.packed[:0]
	err := g.walker.Children(ctx, rows, viable, func(c Child) {
		start := len(g.packed)
		g.packed = t.codec.pack(g.packed, c.Column)
		g.sprouts = append(g.sprouts, sprout{
			move: c.Move, leaf: c.Leaf, rows: int32(len(c.Column.Rows)), peak: peakOf(c.Column),
			hash: uint32(maphash.Bytes(t.seed, g.packed[start:])), end: len(g.packed),
		})
	})
	if err != nil {
		return nil, err
	}
	sprouts, start := g.sprouts[base:], 0
	t.mu.Lock()
	defer t.mu.Unlock()
	for i := range sprouts {
		if err := t.attach(parent, &sprouts[i], g.packed[start:sprouts[i].end]); err != nil {
			return nil, err
		}
		start = sprouts[i].end
	}
	return sprouts, nil
}
