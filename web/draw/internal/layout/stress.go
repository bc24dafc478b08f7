package layout

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/mat"
)

const (
	// allPairsUpTo is the size up to which the stress has a term for every pair.
	allPairsUpTo = 100
	// A larger graph has terms for each vertex's nearest others, and for pivots
	// that stand in for the rest.
	nearest = 24
	pivots  = 24
	// stressBudget is the number of terms that one layout may evaluate.
	stressBudget = 12_000_000
)

// term wants a vertex at the given distance from the vertex `to`.
type term struct {
	to               int32
	distance, weight float32
}

// stress places a connected graph so that distances in the plane follow distances
// along its edges, by stress majorization from a start found by pivot MDS. For
// large graphs it uses the sparse stress model, so time and memory are linear.
func stress(g graph) []Point {
	n := g.size()
	if n == 1 {
		return []Point{0}
	}
	hubs, distances := choosePivots(g)
	pos := pivotMDS(distances)
	scaleEdges(g, pos)
	for v := range pos { // part the vertices that the pivots cannot tell apart
		pos[v] += cmplx.Rect(0.1, 2.39996*float64(v))
	}
	terms := stressTerms(g, hubs, distances)
	passes := min(max(stressBudget/(n*(nearest+pivots)+2*len(g.Edges)), 3), 20+6000/n, 200)
	for range passes {
		if majorize(pos, terms) < 1e-3 {
			break
		}
	}
	scaleEdges(g, pos)
	if n <= allPairsUpTo {
		separate(g, pos)
	}
	rotate(pos, heading(-cmplx.Phase(longAxis(pos))/2))
	return pos
}

// choosePivots picks vertices far from each other, and returns all distances from each.
func choosePivots(g graph) (hubs []int, distances [][]int) {
	nearestHub := slices.Repeat([]int{math.MaxInt}, g.size())
	for range min(pivots, g.size()) {
		hub := slices.Index(nearestHub, slices.Max(nearestHub))
		_, depth := g.distances(hub)
		for v, d := range depth {
			nearestHub[v] = min(nearestHub[v], d)
		}
		hubs, distances = append(hubs, hub), append(distances, depth)
	}
	return hubs, distances
}

// pivotMDS projects the doubly centred squared distances on their two main axes.
func pivotMDS(distances [][]int) []Point {
	k, n := len(distances), len(distances[0])
	c, columnMeans := mat.NewDense(k, n, nil), make([]float64, n)
	for i, depth := range distances {
		row, rowMean := c.RawRowView(i), 0.0
		for v, d := range depth {
			row[v] = float64(d * d)
			rowMean += row[v] / float64(n)
		}
		for v := range row {
			row[v] -= rowMean
			columnMeans[v] += row[v] / float64(k)
		}
	}
	c.Apply(func(_, v int, x float64) float64 { return x - columnMeans[v] }, c)

	var gram mat.SymDense
	gram.SymOuterK(1, c)
	pos := make([]Point, n)
	var eigen mat.EigenSym
	if !eigen.Factorize(&gram, true) {
		return pos // majorization can start from anywhere
	}
	var axes mat.Dense
	eigen.VectorsTo(&axes)
	values := eigen.Values(nil)
	// The projection stretches each axis by the square of its true extent.
	aspect := math.Pow(max(values[k-1], 1e-9)/max(values[k-2], 1e-3*values[k-1], 1e-9), 0.25)
	for i := range k {
		axis := complex(axes.At(i, k-1), aspect*axes.At(i, k-2))
		for v, x := range c.RawRowView(i) {
			pos[v] += Scale(axis, x)
		}
	}
	return pos
}

func stressTerms(g graph, hubs []int, distances [][]int) [][]term {
	n, near := g.size(), nearest
	if n <= allPairsUpTo {
		near, hubs = n, nil
	}
	terms, depth := make([][]term, n), unreached(n)
	for v := range terms {
		around := g.walk(v, depth, 1+max(near, len(g.next[v])))
		terms[v] = make([]term, 0, len(around)+len(hubs))
		for _, w := range around[1:] {
			d := float32(depth[w])
			terms[v] = append(terms[v], term{int32(w), d, 1 / (d * d)})
		}
		for i, hub := range hubs {
			if d := float32(distances[i][v]); depth[hub] < 0 {
				// A pivot stands for its share of the vertices, or, seen from nearby, for fewer.
				terms[v] = append(terms[v], term{int32(hub), d, min(float32(n)/pivots, d*d/2) / (d * d)})
			}
		}
		for _, w := range around {
			depth[w] = -1
		}
	}
	return terms
}

// majorize moves each vertex in turn to the minimum of its majorant, and returns the longest move.
func majorize(pos []Point, terms [][]term) float64 {
	longest := 0.0
	for v, list := range terms {
		var sum Point
		total := 0.0
		for _, t := range list {
			apart := pos[v] - pos[t.to]
			sum += Scale(pos[t.to]+Scale(apart, float64(t.distance)/(Length(apart)+1e-9)), float64(t.weight))
			total += float64(t.weight)
		}
		target := Scale(sum, 1/total)
		longest, pos[v] = max(longest, square(target-pos[v])), target
	}
	return math.Sqrt(longest)
}

// scaleEdges makes the edges' mean length 1.
func scaleEdges(g graph, pos []Point) {
	sum := 1e-9
	for _, e := range g.Edges {
		sum += Length(pos[e.U] - pos[e.V])
	}
	for v := range pos {
		pos[v] = Scale(pos[v], float64(len(g.Edges))/sum)
	}
}

// separate pushes vertices apart until each has room for its label, and, where
// edges are few enough for it to matter, off the edges that are not their own.
func separate(g graph, pos []Point) {
	const room, passes = 0.8, 60
	for pass, moved := 0, true; pass < passes && moved; pass++ {
		moved = false
		for v := range pos {
			if pass < passes/3 && len(g.Edges) <= 3*len(pos) && leaveEdges(g, pos, v) {
				moved = true
			}
			for w := range v {
				if apart := pos[v] - pos[w]; square(apart) < (room-0.01)*(room-0.01) {
					push := Scale(Unit(apart), (room-Length(apart))*0.6)
					pos[v], pos[w], moved = pos[v]+push, pos[w]-push, true
				}
			}
		}
	}
}

// leaveEdges parts v from the edges that graze it, and reports whether any did.
func leaveEdges(g graph, pos []Point, v int) bool {
	const margin = 0.36
	moved := false
	for _, e := range g.Edges {
		a, b := pos[e.U], pos[e.V]
		if v == e.U || v == e.V || square(pos[v]-a) > 4 {
			continue
		}
		if gap := Clearance(pos[v], a, b); gap < margin-0.01 {
			away := Scale(Unit(b-a)*1i, math.Copysign((margin-gap)/2, Cross(b-a, pos[v]-a)))
			pos[v], pos[e.U], pos[e.V], moved = pos[v]+away, a-away/2, b-away/2, true
		}
	}
	return moved
}
