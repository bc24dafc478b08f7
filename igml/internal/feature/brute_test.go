package feature

import (
	"math"
	"math/bits"
	"slices"

	"graphmetric/igml/dataset"
)

// This file states each feature by its definition, with no thought for speed.

// bruteValue returns the feature of p in r.
func bruteValue(s Spec, p Pattern, r dataset.Record) float64 {
	if s.Relaxed() {
		return bruteRelaxed(s, p.Graph, r.Graph)
	}
	matches := bruteMatches(s, p, r)
	switch {
	case len(matches) == 0:
		return 0
	case s.Name == Presence:
		return 1
	}
	masks := map[uint]bool{}
	for _, match := range matches {
		switch {
		case s.Exact():
		case len(p.Graph.Edges) > 0:
			match = match[:2]
		default:
			match = match[:1]
		}
		var mask uint
		for _, v := range match {
			mask |= 1 << v
		}
		masks[mask] = true
	}
	count := len(masks)
	if s.Exact() {
		count = brutePacking(masks, 1<<r.Size()-1, map[uint]int{})
	}
	if s.Name == LogCount || s.Name == ExactLogCount {
		return math.Log1p(float64(count))
	}
	return float64(count)
}

// brutePacking returns the most disjoint masks within free.
func brutePacking(masks map[uint]bool, free uint, memo map[uint]int) int {
	best, ok := memo[free]
	if ok || free == 0 {
		return best
	}
	lowest := uint(1) << bits.TrailingZeros(free)
	best = brutePacking(masks, free^lowest, memo)
	for mask := range masks {
		if mask&lowest != 0 && mask&^free == 0 {
			best = max(best, 1+brutePacking(masks, free^mask, memo))
		}
	}
	memo[free] = best
	return best
}

func bruteMatches(s Spec, p Pattern, r dataset.Record) [][]int {
	var matches [][]int
	var extend func(match []int)
	extend = func(match []int) {
		if len(match) == len(p.Items)+len(p.Graph.Vertices) {
			matches = append(matches, slices.Clone(match))
			return
		}
		for v := range r.Size() {
			if canFollow(s, p, r, match, v) {
				extend(append(match, v))
			}
		}
	}
	extend(nil)
	return matches
}

// canFollow reports whether v can stand for the next vertex or item of a partial match.
func canFollow(s Spec, p Pattern, r dataset.Record, match []int, v int) bool {
	n := len(match)
	switch {
	case slices.Contains(match, v):
		return false
	case s.Kind == dataset.Graphs:
		return p.Graph.Vertices[n] == r.Graph.Vertices[v] && !slices.ContainsFunc(p.Graph.Edges, func(e dataset.Edge) bool {
			if max(e.U, e.V) != n {
				return false
			}
			u := match[min(e.U, e.V)]
			return !slices.ContainsFunc(r.Graph.Edges, func(f dataset.Edge) bool {
				return (f.U == u && f.V == v || f.U == v && f.V == u) && f.Label == e.Label
			})
		})
	case p.Items[n] != r.Items[v]:
		return false
	case s.Kind == dataset.Itemsets:
		return true
	case n == 0:
		return p.Position == 0 || p.Position == v+1
	default:
		return v == match[n-1]+1 || s.Gapped && v > match[n-1]
	}
}

// bruteRelaxed follows the paper's recursion for the graph transportation cost.
func bruteRelaxed(s Spec, p, g dataset.Graph) float64 {
	ours, theirs := neighborsOf(nil, p, s.Subdivide), neighborsOf(nil, g, s.Subdivide)
	var costs [][]float64
	for _, a := range symbolsOf(p, s.Subdivide) {
		var row []float64
		for _, b := range symbolsOf(g, s.Subdivide) {
			row = append(row, bruteDissimilarity(s, a, b, g))
		}
		costs = append(costs, row)
	}
	for range s.Levels - 1 {
		next := make([][]float64, len(ours))
		for u := range ours {
			for v := range theirs {
				next[u] = append(next[u], costs[u][v]+bruteTransport(costs, ours[u], theirs[v]))
			}
		}
		costs = next
	}
	value := math.Exp(-s.Rho * bruteTransport(costs, upTo(len(ours)), upTo(len(theirs))))
	if value <= s.Threshold {
		return 0
	}
	return value
}

func upTo(n int) []int32 {
	all := make([]int32, n)
	for i := range all {
		all[i] = int32(i)
	}
	return all
}

// bruteTransport tries every injection, sharing the work of equal subsets.
func bruteTransport(costs [][]float64, from, to []int32) float64 {
	best := map[uint]float64{0: 0}
	for _, u := range from {
		next := map[uint]float64{}
		for used, sum := range best {
			for _, v := range to {
				old, ok := next[used|1<<v]
				if c := sum + costs[u][v]; used>>v&1 == 0 && !math.IsInf(c, 1) && (!ok || c < old) {
					next[used|1<<v] = c
				}
			}
		}
		best = next
	}
	least := math.Inf(1)
	for _, sum := range best {
		least = min(least, sum)
	}
	return least
}

func bruteDissimilarity(s Spec, a, b symbol, g dataset.Graph) float64 {
	switch {
	case a == b:
		return 0
	case s.Name == ASIF || a.edge || b.edge:
		return math.Inf(1)
	case s.Labels.Table != nil:
		if d, ok := s.Labels.Table[a.name][b.name]; ok {
			return d
		}
		return math.Inf(1)
	}
	theirs := s.Labels.Vectors[b.name]
	if theirs == nil {
		theirs = Adjacency([]dataset.Record{{Graph: g}}).Vectors[b.name]
	}
	difference := map[string]float64{}
	for sign, vector := range map[float64]map[string]int{1: s.Labels.Vectors[a.name], -1: theirs} {
		for name, count := range vector {
			difference[name] += sign * float64(count) / math.Sqrt(squaredLength(vector))
		}
	}
	var distance float64
	for _, d := range difference {
		distance = math.Hypot(distance, d)
	}
	return distance
}
