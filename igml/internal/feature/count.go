package feature

import (
	"math"
	"slices"
)

// countFirstEdges returns the approximate count: the number of edges of g that
// stand for the pattern's first edge in some match. The plan starts with that edge.
func (m *matcher) countFirstEdges(p *plan, g *graph) int {
	m.use(p, g)
	kind := p.steps[1].links[0].kind
	reversible := p.steps[0].label == p.steps[1].label
	m.counted = resized(m.counted, len(g.arcs))
	count := 0
	for u := range int32(len(g.vertices)) {
		for i, a := range g.from(u) {
			if a.kind != kind || reversible && a.to < u {
				continue
			}
			at := int(g.vertices[u].first) + i
			if like := g.twinArc(u, a); like >= 0 {
				m.counted[at] = m.counted[like]
			} else {
				m.counted[at] = m.startsWith(u, a.to) || reversible && m.startsWith(a.to, u)
			}
			if m.counted[at] {
				count++
			}
		}
	}
	return count
}

// twinArc returns the place of an earlier arc that an exchange of twins turns
// into the arc a from u, or -1. If a leads upwards, so does that arc.
func (g *graph) twinArc(u int32, a arc) int {
	if twin := g.vertices[u].twin; twin >= 0 && twin != a.to {
		u = twin
	} else if twin := g.vertices[a.to].twin; twin >= 0 && (twin > u || a.to < u) {
		a.to = twin
	} else {
		return -1
	}
	return int(g.vertices[u].first) + slices.Index(g.from(u), a)
}

func (m *matcher) startsWith(u, v int32) bool {
	if !m.plan.steps[0].metBy(&m.graph.vertices[u]) || !m.plan.steps[1].metBy(&m.graph.vertices[v]) {
		return false
	}
	m.image[0], m.owner[u], m.fuel = u, 1, math.MaxInt
	result, _ := m.place(1, v)
	m.owner[u] = vacant
	return result == found
}

// countDisjoint returns the exact count, given one match in m.image. Most
// records are settled by taking matches until they fill the room there is.
// The rest need all occurrences listed and packed.
func (m *matcher) countDisjoint() int {
	most, count := m.room(), 1
	for ; count < most; count++ {
		for _, v := range m.image {
			m.owner[v] = blocked
		}
		if !m.find(m.plan, m.graph) {
			break
		}
	}
	clear(m.owner[:len(m.graph.vertices)])
	if count == most {
		return count
	}
	m.listOccurrences()
	if m.err != nil {
		return 0
	}
	return max(count, m.packer.most(m.packer.all(), count+1))
}

// listOccurrences gives the packer each occurrence, as the classes of twins
// that it draws on. Leaves of the record are left out: two occurrences that
// share one also share its neighbour.
func (m *matcher) listOccurrences() {
	g, p := m.graph, &m.packer
	class := resized(m.queue, len(g.vertices))
	p.reset(m.watch, len(g.vertices))
	for v, at := range g.vertices {
		switch {
		case at.degree == 1 && g.vertices[g.arcs[at.first].to].degree > 1:
			class[v] = -1
			continue
		case at.twin >= 0:
			class[v] = class[at.twin]
		default:
			class[v] = int32(v)
		}
		p.stock[class[v]]++
	}
	set := make([]int32, 0, len(m.image))
	m.each = func() {
		set = set[:0]
		for _, v := range m.image {
			if class[v] >= 0 {
				set = append(set, class[v])
			}
		}
		p.add(set)
	}
	for v := range int32(len(g.vertices)) {
		if m.canStart(v) {
			m.start(v, math.MaxInt)
		}
	}
	m.each = nil
}
