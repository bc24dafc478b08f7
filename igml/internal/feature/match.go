package feature

import "math"

// A matcher finds a pattern in a graph, as a subgraph that need not be induced,
// by backtracking. Three things keep that from exploding on real data.
//
//   - Twins are interchangeable, so a record's are taken lowest first and a
//     pattern's are placed in ascending order. Leaves and cliques cost one try
//     where they would cost a factorial.
//   - A failure names the depths that caused it, and the search jumps back over
//     the others, rather than rearranging a branch that is not to blame.
//   - Each starting vertex gets little fuel at first and more in later rounds,
//     so a bad start does not hide an easy match elsewhere.
type matcher struct {
	*watch
	plan  *plan
	graph *graph
	// image is the vertex at each depth, and owner is 1 + the depth at each
	// vertex, or else vacant or blocked.
	image, owner []int32
	// blame holds, for each depth, the causes of its failures so far.
	blame []depths
	fuel  int
	// each, where set, gets every match up to twins.
	each func()

	starts, queue []int32
	seen, counted []bool
	met           []int
	packer        packer
}

const (
	vacant  = 0
	blocked = math.MaxInt32
	// firstFuel is how many vertices may be placed from one start in the first round.
	firstFuel = 1 << 10
)

// An outcome is how a search from some partial match ended.
type outcome uint8

const (
	failed outcome = iota
	found
	abandoned // out of fuel, or stopped by the watch
)

func (m *matcher) use(p *plan, g *graph) {
	m.plan, m.graph = p, g
	m.image, m.blame = resized(m.image, len(p.steps)), resized(m.blame, len(p.steps))
	m.blame[0] = 0
}

// find reports whether g holds the pattern, and leaves the match in m.image.
func (m *matcher) find(p *plan, g *graph) bool {
	if len(g.vertices) < len(p.steps) || len(g.arcs) < len(p.pattern.arcs) || p.pattern.kinds&^g.kinds != 0 {
		return false
	}
	m.use(p, g)
	m.starts = m.starts[:0]
	m.spend(len(g.vertices))
	for v := range int32(len(g.vertices)) {
		if !m.canStart(v) {
			continue
		}
		switch m.start(v, firstFuel) {
		case found:
			return true
		case abandoned:
			m.starts = append(m.starts, v)
		}
	}
	return len(m.starts) > 0 && m.room() > 0 && m.retry()
}

// retry takes up the abandoned starts, with more fuel in each round.
func (m *matcher) retry() bool {
	for fuel := firstFuel; len(m.starts) > 0 && m.err == nil; {
		fuel = min(fuel, math.MaxInt/8) * 8
		left := m.starts[:0]
		for _, v := range m.starts {
			switch m.start(v, fuel) {
			case found:
				return true
			case abandoned:
				left = append(left, v)
			}
		}
		m.starts = left
	}
	return false
}

func (m *matcher) canStart(v int32) bool {
	return m.plan.steps[0].metBy(&m.graph.vertices[v]) && m.owner[v] == vacant && !m.hasVacantTwin(v)
}

func (m *matcher) hasVacantTwin(v int32) bool {
	twin := m.graph.vertices[v].twin
	return twin >= 0 && m.owner[twin] == vacant
}

func (m *matcher) start(v int32, fuel int) outcome {
	m.fuel = fuel
	result, _ := m.place(0, v)
	return result
}

// place puts v at the given depth and looks for the rest of a match. Where
// there is none, it returns the depths whose vertices rule one out.
func (m *matcher) place(depth int, v int32) (outcome, depths) {
	m.image[depth] = v
	if depth+1 == len(m.image) {
		if m.each == nil {
			return found, 0
		}
		m.each()
		return failed, 0
	}
	if m.fuel--; m.fuel < 0 || m.spend(int(m.graph.vertices[v].degree)) {
		return abandoned, 0
	}
	m.owner[v] = int32(depth + 1)
	result, blame := m.extend(depth + 1)
	m.owner[v] = vacant
	return result, blame
}

// extend tries each candidate for the given depth.
func (m *matcher) extend(depth int) (outcome, depths) {
	s, g := &m.plan.steps[depth], m.graph
	blame := s.linked
	for _, a := range g.from(m.image[s.links[0].to]) {
		v := a.to
		if a.kind != s.links[0].kind || !s.metBy(&g.vertices[v]) || !m.closes(s.links[1:], v) {
			continue
		}
		if owner := m.owner[v]; owner != vacant {
			blame |= only(int(owner - 1))
			continue
		}
		if s.twin >= 0 && v < m.image[s.twin] {
			blame |= m.blame[s.twin] // v failed there, so it would here
			continue
		}
		if m.hasVacantTwin(v) {
			continue
		}
		m.blame[depth] = blame
		result, causes := m.place(depth, v)
		if result != failed || m.each == nil && depth < 64 && causes&only(depth) == 0 {
			return result, causes
		}
		blame |= causes &^ only(depth)
	}
	return failed, blame
}

// closes reports whether the record has all the given arcs into v.
func (m *matcher) closes(links []arc, v int32) bool {
	for _, link := range links {
		if !m.graph.has(m.image[link.to], arc{v, link.kind}) {
			return false
		}
	}
	return true
}

// room bounds the number of disjoint matches among the vacant vertices: each
// lies in one part connected by the pattern's kinds of arc, and takes its
// quotas from that part.
func (m *matcher) room() int {
	p, g := m.plan, m.graph
	if p.quotas == nil {
		p.quotas = quotasOf(p.pattern)
	}
	m.seen, m.met = resized(m.seen, len(g.vertices)), resized(m.met, len(p.quotas))
	clear(m.seen)
	total := 0
	for root := range int32(len(g.vertices)) {
		if m.seen[root] || m.owner[root] != vacant || !p.steps[0].metBy(&g.vertices[root]) {
			continue
		}
		clear(m.met)
		for _, v := range m.flood(root) {
			for i := range p.quotas {
				if p.quotas[i].metBy(&g.vertices[v]) {
					m.met[i]++
				}
			}
		}
		fit := math.MaxInt
		for i, q := range p.quotas {
			fit = min(fit, m.met[i]/q.count)
		}
		total += fit
	}
	return total
}

// flood marks and returns the vacant vertices that root reaches by the pattern's kinds of arc.
func (m *matcher) flood(root int32) []int32 {
	m.queue, m.seen[root] = append(m.queue[:0], root), true
	for i := 0; i < len(m.queue); i++ {
		for _, a := range m.graph.from(m.queue[i]) {
			if !m.seen[a.to] && m.plan.pattern.kinds>>(a.kind%64)&1 != 0 && m.owner[a.to] == vacant {
				m.queue, m.seen[a.to] = append(m.queue, a.to), true
			}
		}
	}
	return m.queue
}
