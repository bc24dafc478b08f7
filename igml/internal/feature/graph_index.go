package feature

import (
	"sync"

	"graphmetric/igml/dataset"
)

// graphIndex answers presence and counts of subgraphs.
type graphIndex struct {
	graphs             []graph
	labels, edgeLabels interner[string]
	kinds              interner[[3]int32]
	// The rows that have each vertex label and each kind of arc.
	labelRows, kindRows [][]int32
	// labelTotal counts the vertices that have each label.
	labelTotal []int
	matchers   sync.Pool
}

func newGraphIndex(w *watch, records []dataset.Record) *graphIndex {
	x := &graphIndex{labels: interner[string]{}, edgeLabels: interner[string]{}, kinds: interner[[3]int32]{}}
	x.graphs = make([]graph, len(records))
	largest := 0
	var labels []int32
	var kinds [][2]int32
	for row, r := range records {
		if w.spend(r.Size()) {
			return nil
		}
		labels, kinds = labels[:0], kinds[:0]
		for _, name := range r.Graph.Vertices {
			labels = append(labels, x.addLabel(name, int32(row)))
		}
		for _, e := range r.Graph.Edges {
			u, label, v := labels[e.U], x.edgeLabels.id(e.Label), labels[e.V]
			kinds = append(kinds, [2]int32{x.addKind(u, label, v, int32(row)), x.addKind(v, label, u, int32(row))})
		}
		x.graphs[row] = newGraph(labels, r.Graph.Edges, kinds)
		largest = max(largest, len(labels))
	}
	x.matchers.New = func() any { return &matcher{owner: make([]int32, largest)} }
	return x
}

func (x *graphIndex) addLabel(name string, row int32) int32 {
	label := x.labels.id(name)
	if int(label) == len(x.labelRows) {
		x.labelRows, x.labelTotal = append(x.labelRows, nil), append(x.labelTotal, 0)
	}
	x.labelRows[label] = post(x.labelRows[label], row)
	x.labelTotal[label]++
	return label
}

func (x *graphIndex) addKind(from, edge, to, row int32) int32 {
	kind := x.kinds.id([3]int32{from, edge, to})
	if int(kind) == len(x.kindRows) {
		x.kindRows = append(x.kindRows, nil)
	}
	x.kindRows[kind] = post(x.kindRows[kind], row)
	return kind
}

// translate numbers a pattern's labels as the records' are, and reports
// whether the records have them all.
func (x *graphIndex) translate(p dataset.Graph) (graph, bool) {
	labels := make([]int32, len(p.Vertices))
	for v, name := range p.Vertices {
		label, ok := x.labels[name]
		if !ok {
			return graph{}, false
		}
		labels[v] = label
	}
	kinds := make([][2]int32, len(p.Edges))
	for i, e := range p.Edges {
		label, known := x.edgeLabels[e.Label]
		forward, ok := x.kinds[[3]int32{labels[e.U], label, labels[e.V]}]
		if !known || !ok {
			return graph{}, false
		}
		kinds[i] = [2]int32{forward, x.kinds[[3]int32{labels[e.V], label, labels[e.U]}]}
	}
	return newGraph(labels, p.Edges, kinds), true
}

type graphQuery struct {
	index *graphIndex
	spec  Spec
	*matcher
	// free may start anywhere; pinned starts with the pattern's first edge.
	free, pinned *plan
}

func (x *graphIndex) query(w *watch, s Spec, p dataset.Graph) query {
	pattern, ok := x.translate(p)
	if !ok {
		return nil
	}
	q := &graphQuery{index: x, spec: s, matcher: x.matchers.Get().(*matcher)}
	q.watch = w
	q.free = newPlan(&pattern, x.labelTotal)
	if s.Approximate() && len(p.Edges) > 0 {
		q.pinned = newPlan(&pattern, x.labelTotal, int32(p.Edges[0].U), int32(p.Edges[0].V))
	}
	return q
}

func (q *graphQuery) release() {
	q.watch = nil
	q.index.matchers.Put(q.matcher)
}

func (q *graphQuery) candidates() []int32 {
	pattern := q.free.pattern
	rows := q.index.labelRows[pattern.vertices[0].label]
	for _, a := range pattern.arcs {
		if other := q.index.kindRows[a.kind]; len(other) < len(rows) {
			rows = other
		}
	}
	return rows
}

func (q *graphQuery) value(row int32) float64 {
	g := &q.index.graphs[row]
	switch {
	case !q.find(q.free, g):
		return 0
	case q.spec.Binary():
		return 1
	case len(q.free.steps) == 1:
		return q.spec.OfCount(q.room()) // each vertex with the label
	case q.spec.Approximate():
		return q.spec.OfCount(q.countFirstEdges(q.pinned, g))
	default:
		return q.spec.OfCount(q.countDisjoint())
	}
}

func (q *graphQuery) locate(row int32) []int {
	if !q.find(q.free, &q.index.graphs[row]) {
		return nil
	}
	match := make([]int, len(q.free.steps))
	for depth, s := range q.free.steps {
		match[s.vertex] = int(q.image[depth])
	}
	return match
}
