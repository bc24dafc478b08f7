package feature

import (
	"cmp"
	"slices"
)

// A plan is the order in which a search places a pattern's vertices. A vertex
// is known by its depth in that order.
type plan struct {
	pattern *graph
	steps   []step
	// quotas is filled by the first call of matcher.room.
	quotas []quota
}

type step struct {
	traits
	vertex int32
	// links are the arcs that reach this vertex from earlier ones, whose depths
	// stand in their to fields. Candidates are drawn along the first.
	links  []arc
	linked depths
	// twin is the depth of the last earlier twin, or -1.
	twin int
}

// depths is a set of depths. Those from 64 on are left out.
type depths uint64

func only(depth int) depths { return 1 << uint(depth) }

// newPlan starts with the pinned vertices, if any. It goes on with the vertex
// that is hardest to place, so that a hopeless search fails early: rings close
// as soon as they can, rare labels come first and leaves come last.
func newPlan(pattern *graph, labelTotal []int, pinned ...int32) *plan {
	n := len(pattern.vertices)
	p := &plan{pattern: pattern, steps: make([]step, 0, n)}
	placed := make([]bool, n)
	placedAround := make([]int, n)
	harder := func(u, v int32) bool {
		a, b := pattern.vertices[u], pattern.vertices[v]
		return cmp.Or(
			cmp.Compare(placedAround[u], placedAround[v]),
			cmp.Compare(min(a.degree, 2), min(b.degree, 2)),
			cmp.Compare(labelTotal[b.label], labelTotal[a.label]),
			cmp.Compare(a.core, b.core),
			cmp.Compare(a.degree, b.degree),
		) > 0
	}
	links := make([]arc, 0, len(pattern.arcs)/2)
	for depth := range n {
		next := int32(-1)
		for v := range int32(n) {
			if !placed[v] && (next < 0 || harder(v, next)) {
				next = v
			}
		}
		if depth < len(pinned) {
			next = pinned[depth]
		}
		v := pattern.vertices[next]
		s := step{traits: v.traits, vertex: next, twin: -1}
		first := len(links)
		for earlier, other := range p.steps {
			for _, a := range pattern.from(other.vertex) {
				if a.to == next {
					links = append(links, arc{int32(earlier), a.kind})
					s.linked |= only(earlier)
				}
			}
			if earlier >= len(pinned) && other.traits == s.traits && pattern.swappable(other.vertex, next) {
				s.twin = earlier
			}
		}
		s.links = links[first:]
		for _, a := range pattern.from(next) {
			placedAround[a.to]++
		}
		placed[next] = true
		p.steps = append(p.steps, s)
	}
	return p
}

// A quota says that each occurrence takes count vertices with some traits.
type quota struct {
	traits
	count int
}

func quotasOf(pattern *graph) []quota {
	var quotas []quota
	for _, v := range pattern.vertices {
		for _, d := range []traits{{label: v.label}, v.traits} {
			q := quota{traits: d}
			for u := range pattern.vertices {
				if d.metBy(&pattern.vertices[u]) {
					q.count++
				}
			}
			if !slices.Contains(quotas, q) {
				quotas = append(quotas, q)
			}
		}
	}
	return quotas
}
