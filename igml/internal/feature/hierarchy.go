package feature

import (
	"encoding/binary"
	"slices"
	"sync"

	"graphmetric/igml/dataset"
)

// A hierarchy holds the records' hierarchical labels for ASIF and sim-ASIF. A
// label above the first level is a vertex's label one level down, with the
// multiset of its neighbours'. Each distinct label is kept once, however many
// vertices of however many records have it.
type hierarchy struct {
	alphabet  *alphabet
	subdivide bool
	// levels[h] describes the labels that h + 1 relabellings give.
	levels []level
	// sites lists the vertices that have each label of the top level.
	sites [][]site
	// sizes counts each record's vertices, subdivided edges included.
	sizes   []int32
	cache   labelCache
	queries sync.Pool
}

type level struct {
	// around holds each label's multiset, in labels of the level below.
	around [][]int32
	// above lists the labels that grow from each label of the level below.
	above [][]int32
}

type site struct{ row, vertex int32 }

func newHierarchy(w *watch, s Spec, records []dataset.Record) *hierarchy {
	h := &hierarchy{alphabet: newAlphabet(s), subdivide: s.Subdivide, levels: make([]level, max(s.Levels-1, 0))}
	h.cache.budget = maxCacheBytes
	h.queries.New = func() any { return &relaxedQuery{hierarchy: h} }
	numbers := make([]map[string]int32, len(h.levels))
	for i := range numbers {
		numbers[i] = map[string]int32{}
	}
	var neighbors [][]int32
	for row, r := range records {
		if w.spend(r.Size()) {
			return nil
		}
		labels := h.alphabet.add(r.Graph, h.subdivide)
		neighbors = neighborsOf(neighbors, r.Graph, h.subdivide)
		for i := range h.levels {
			labels = h.levels[i].relabel(numbers[i], labels, neighbors)
		}
		for v, label := range labels {
			h.sites = appendAt(h.sites, label, site{int32(row), int32(v)})
		}
		h.sizes = append(h.sizes, int32(len(labels)))
	}
	return h
}

// neighborsOf lists each vertex's neighbours, in the memory of lists. With
// subdivide, each edge is a further vertex that stands between its ends.
func neighborsOf(lists [][]int32, g dataset.Graph, subdivide bool) [][]int32 {
	n := len(g.Vertices)
	if subdivide {
		n += len(g.Edges)
	}
	lists = resized(lists, n)
	for v := range lists {
		lists[v] = lists[v][:0]
	}
	join := func(u, v int) {
		lists[u], lists[v] = append(lists[u], int32(v)), append(lists[v], int32(u))
	}
	for i, e := range g.Edges {
		if subdivide {
			join(e.U, len(g.Vertices)+i)
			join(e.V, len(g.Vertices)+i)
		} else {
			join(e.U, e.V)
		}
	}
	return lists
}

// relabel returns the labels of a record's vertices at l, given those below.
func (l *level) relabel(numbers map[string]int32, below []int32, neighbors [][]int32) []int32 {
	labels := make([]int32, len(below))
	var around []int32
	var key []byte
	for v, own := range below {
		around = around[:0]
		for _, u := range neighbors[v] {
			around = append(around, below[u])
		}
		slices.Sort(around)
		key = binary.AppendUvarint(key[:0], uint64(own))
		for _, label := range around {
			key = binary.AppendUvarint(key, uint64(label))
		}
		label, ok := numbers[string(key)]
		if !ok {
			label = int32(len(l.around))
			numbers[string(key)] = label
			l.around, l.above = append(l.around, slices.Clone(around)), appendAt(l.above, own, label)
		}
		labels[v] = label
	}
	return labels
}
