package feature

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"

	"graphmetric/igml/dataset"
)

// A relaxedQuery gives sim-ASIF, and ASIF as the case where only equal labels
// match. Patterns share most of their hierarchical labels, so each is priced
// once against all the records' labels and cached. What is left for one pattern
// and one record is to assign the pattern's few vertices.
type relaxedQuery struct {
	*hierarchy
	*watch
	assigner assigner
	// labels has the top label of each pattern vertex, and cursors how far the
	// rows asked for have come in each.
	labels   []*patternLabel
	cursors  []int
	vertices int // before subdivision

	neighbors     [][]int32
	below, around []*patternLabel
	key           []byte
	// costs[i][label] is 1 + the cost from the i-th distinct neighbour to a
	// label of the records, or 0 where they do not match.
	costs  [][]cost
	offers []offer
	// counts is all zeros between uses.
	counts []int32
}

// The first byte of a key in the cache.
const (
	vertexKey byte = iota
	edgeKey
	relabelledKey
)

func (h *hierarchy) query(w *watch, p dataset.Graph) query {
	q := h.queries.Get().(*relaxedQuery)
	q.watch, q.vertices = w, len(p.Vertices)
	if !q.label(p) {
		q.release()
		return nil
	}
	q.cursors = resized(q.cursors, len(q.labels))
	clear(q.cursors)
	return q
}

func (q *relaxedQuery) release() {
	q.watch = nil
	q.queries.Put(q)
}

// label finds the top label of each vertex, and reports whether all match something.
func (q *relaxedQuery) label(p dataset.Graph) bool {
	q.labels = q.labels[:0]
	for _, s := range symbolsOf(p, q.subdivide) {
		q.key = append(q.key[:0], vertexKey)
		if s.edge {
			q.key[0] = edgeKey
		}
		q.key = append(q.key, s.name...)
		if !q.intern(0, func() []offer { return q.alphabet.offers(s) }) {
			return false
		}
	}
	q.neighbors = neighborsOf(q.neighbors, p, q.subdivide)
	for height := range q.levels {
		q.labels, q.below = q.below[:0], q.labels
		for v, own := range q.below {
			q.around = q.around[:0]
			for _, u := range q.neighbors[v] {
				q.around = append(q.around, q.below[u])
			}
			slices.SortFunc(q.around, func(a, b *patternLabel) int { return cmp.Compare(a.serial, b.serial) })
			q.key = binary.AppendUvarint(append(q.key[:0], relabelledKey), own.serial)
			for _, l := range q.around {
				q.key = binary.AppendUvarint(q.key, l.serial)
			}
			if !q.intern(height+1, func() []offer { return q.price(height, own, q.around) }) {
				return false
			}
		}
	}
	return true
}

// intern appends to q.labels the label named by q.key, which has been
// relabelled height times. It reports whether that matches anything.
func (q *relaxedQuery) intern(height int, price func() []offer) bool {
	l := q.cache.get(q.key)
	if l == nil {
		l = &patternLabel{offers: price()}
		if q.err != nil {
			return false
		}
		if height == len(q.levels) {
			l = q.spread(l.offers)
		}
		l = q.cache.put(q.key, l)
	}
	q.labels = append(q.labels, l)
	return len(l.offers) > 0
}

// price lists the labels of q.levels[height] that match the pattern's label
// made of own and around. Their cost is that from own, plus that of the
// cheapest assignment of around to their neighbours.
func (q *relaxedQuery) price(height int, own *patternLabel, around []*patternLabel) []offer {
	l := &q.levels[height]
	q.tabulate(around, len(l.above), true)
	defer q.tabulate(around, len(l.above), false)
	var offers []offer
	for _, o := range own.offers {
		for _, label := range l.above[o.target] {
			theirs := l.around[label]
			if len(theirs) < len(around) {
				continue
			}
			if q.spend(len(around) * len(theirs)) {
				return nil
			}
			if c := q.transport(around, theirs, q.alphabet.limit-o.cost); c != never {
				offers = append(offers, offer{o.cost + c, label})
			}
		}
	}
	return offers
}

// tabulate enters the offers of each distinct label in q.costs, or erases them.
func (q *relaxedQuery) tabulate(around []*patternLabel, labels int, enter bool) {
	distinct := 0
	for i, l := range around {
		if i > 0 && l == around[i-1] {
			continue
		}
		if distinct == len(q.costs) {
			q.costs = append(q.costs, nil)
		}
		if len(q.costs[distinct]) < labels {
			q.costs[distinct] = make([]cost, labels)
		}
		costs := q.costs[distinct]
		for _, o := range l.offers {
			costs[o.target] = 0
			if enter {
				costs[o.target] = o.cost + 1
			}
		}
		distinct++
	}
}

// transport returns the least cost of giving each tabulated label one of theirs.
func (q *relaxedQuery) transport(around []*patternLabel, theirs []int32, limit cost) cost {
	a := &q.assigner
	a.offers, q.offers = a.offers[:0], q.offers[:0]
	distinct := 0
	for i, l := range around {
		if i > 0 && l == around[i-1] {
			a.offers = append(a.offers, a.offers[i-1])
			continue
		}
		first, costs := len(q.offers), q.costs[distinct]
		for at, label := range theirs {
			if c := costs[label] - 1; c >= 0 && c <= limit {
				q.offers = append(q.offers, offer{c, int32(at)})
			}
		}
		if len(q.offers) == first {
			return never
		}
		slices.SortFunc(q.offers[first:], byCost)
		a.offers = append(a.offers, q.offers[first:])
		distinct++
	}
	return a.solve(len(theirs), limit)
}

// spread turns offers of top labels into offers of vertices, record by record.
func (q *relaxedQuery) spread(labels []offer) *patternLabel {
	slices.SortFunc(labels, byCost)
	if q.counts == nil {
		q.counts = make([]int32, len(q.sizes))
	}
	var rows []int32
	for _, o := range labels {
		for _, s := range q.sites[o.target] {
			if q.counts[s.row]++; q.counts[s.row] == 1 {
				rows = append(rows, s.row)
			}
		}
	}
	slices.Sort(rows)
	l := &patternLabel{rows: rows, ends: make([]int32, len(rows)+1)}
	next := q.counts // now the place of each row's next offer
	for k, row := range rows {
		l.ends[k+1] = l.ends[k] + q.counts[row]
		next[row] = l.ends[k]
	}
	l.offers = make([]offer, l.ends[len(rows)])
	for _, o := range labels {
		for _, s := range q.sites[o.target] {
			l.offers[next[s.row]] = offer{o.cost, s.vertex}
			next[s.row]++
		}
	}
	for _, row := range rows {
		q.counts[row] = 0
	}
	return l
}

// candidates returns the rows that the rarest label matches.
func (q *relaxedQuery) candidates() []int32 {
	return slices.MinFunc(q.labels, func(a, b *patternLabel) int { return len(a.rows) - len(b.rows) }).rows
}

// assign returns the graph transportation cost, and leaves the match in the assigner.
func (q *relaxedQuery) assign(row int32) cost {
	a := &q.assigner
	a.offers = a.offers[:0]
	for v, l := range q.labels {
		k := seek(l.rows, q.cursors[v], row)
		q.cursors[v] = k
		if k == len(l.rows) || l.rows[k] != row {
			return never
		}
		a.offers = append(a.offers, l.offers[l.ends[k]:l.ends[k+1]])
	}
	q.spend(len(q.labels))
	return a.solve(int(q.sizes[row]), q.alphabet.limit)
}

func (q *relaxedQuery) value(row int32) float64 {
	switch c := q.assign(row); c {
	case never:
		return 0
	case 0:
		return 1
	default:
		return math.Exp(-float64(c) / costScale)
	}
}

func (q *relaxedQuery) locate(row int32) []int {
	if q.assign(row) == never {
		return nil
	}
	match := make([]int, q.vertices)
	for v := range match {
		match[v] = int(q.assigner.choice[v])
	}
	return match
}
