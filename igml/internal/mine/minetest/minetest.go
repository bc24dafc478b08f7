// Package minetest makes small random problems, and lists their patterns by
// brute force, for the tests of the miner and of the path.
package minetest

import (
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strconv"

	"graphmetric/igml/dataset"
	"graphmetric/igml/internal/feature"
	"graphmetric/igml/internal/loss"
)

// Records returns n small records in two or three classes. They have few
// labels, so that symmetric patterns and equal columns are common.
func Records(rng *rand.Rand, kind dataset.Kind, n int) []dataset.Record {
	labels, edgeLabels, classes := 1+rng.IntN(3), 1+rng.IntN(2), 2+rng.IntN(2)
	records := make([]dataset.Record, n)
	for i := range records {
		r := &records[i]
		r.Class = strconv.Itoa(i % classes)
		switch kind {
		case dataset.Graphs:
			r.Graph = graph(rng, labels, edgeLabels)
		case dataset.Itemsets:
			for _, item := range rng.Perm(7)[:rng.IntN(7)] {
				r.Items = append(r.Items, strconv.Itoa(item))
			}
		case dataset.Sequences:
			for range rng.IntN(9) {
				r.Items = append(r.Items, strconv.Itoa(rng.IntN(labels+1)))
			}
		}
	}
	return records
}

func graph(rng *rand.Rand, labels, edgeLabels int) (g dataset.Graph) {
	for range 1 + rng.IntN(7) {
		g.Vertices = append(g.Vertices, strconv.Itoa(8+rng.IntN(labels))) // 10 sorts after 9 only as a number
	}
	n, edges := len(g.Vertices), rng.IntN(11)
	for _, at := range rng.Perm(n * n) {
		if u, v := at/n, at%n; u < v && len(g.Edges) < edges {
			g.Edges = append(g.Edges, dataset.Edge{U: u, V: v, Label: strconv.Itoa(rng.IntN(edgeLabels))})
		}
	}
	return g
}

// Neighbors picks up to k random neighbours of each sort for each record.
func Neighbors(rng *rand.Rand, records []dataset.Record, k int) []loss.Neighbors {
	neighbors := make([]loss.Neighbors, len(records))
	for i := range records {
		for _, j := range rng.Perm(len(records)) {
			list := &neighbors[i].Different
			if records[j].Class == records[i].Class {
				list = &neighbors[i].Same
			}
			if j != i && len(*list) < k {
				*list = append(*list, int32(j))
			}
		}
	}
	return neighbors
}

// Supports returns the rows that contain each pattern, under its Key.
func Supports(records []dataset.Record, spec feature.Spec, positional bool, maxSize int) map[string][]int32 {
	supports := map[string][]int32{}
	for row, r := range records {
		var patterns []feature.Pattern
		if spec.Kind == dataset.Graphs {
			patterns = subgraphs(r.Graph, maxSize, !spec.Relaxed())
		} else {
			patterns = sublists(r.Items, spec, positional, maxSize)
		}
		for _, p := range patterns {
			key := Key(p)
			if !slices.Contains(supports[key], int32(row)) {
				supports[key] = append(supports[key], int32(row))
			}
		}
	}
	return supports
}

func sublists(items []string, spec feature.Spec, positional bool, maxSize int) (patterns []feature.Pattern) {
	for set := uint(1); set < 1<<len(items); set++ {
		first, size := bits.TrailingZeros(set), bits.OnesCount(set)
		if size > maxSize || spec.Kind == dataset.Sequences && !spec.Gapped && bits.Len(set)-first != size {
			continue
		}
		var p feature.Pattern
		for at, item := range items {
			if set>>at&1 != 0 {
				p.Items = append(p.Items, item)
			}
		}
		if spec.Kind == dataset.Itemsets {
			slices.Sort(p.Items)
		} else if positional {
			p.Position = first + 1
		}
		patterns = append(patterns, p)
	}
	return patterns
}

func subgraphs(g dataset.Graph, maxSize int, singles bool) (patterns []feature.Pattern) {
	for _, label := range g.Vertices {
		if singles {
			patterns = append(patterns, feature.Pattern{Graph: dataset.Graph{Vertices: []string{label}}})
		}
	}
	for set := uint(1); set < 1<<len(g.Edges); set++ {
		if sub, connected := subgraph(g, set); connected && len(sub.Vertices) <= maxSize {
			patterns = append(patterns, feature.Pattern{Graph: sub})
		}
	}
	return patterns
}

// subgraph returns the part of g that the first of a set of edges reaches within the set.
func subgraph(g dataset.Graph, set uint) (sub dataset.Graph, whole bool) {
	var reached []int
	number := func(v int) int {
		if !slices.Contains(reached, v) {
			reached, sub.Vertices = append(reached, v), append(sub.Vertices, g.Vertices[v])
		}
		return slices.Index(reached, v)
	}
	for before := uint(0); set != before; {
		before = set
		for at, e := range g.Edges {
			if set>>at&1 != 0 && (reached == nil || slices.Contains(reached, e.U) || slices.Contains(reached, e.V)) {
				sub.Edges = append(sub.Edges, dataset.Edge{U: number(e.U), V: number(e.V), Label: e.Label})
				set &^= 1 << at
			}
		}
	}
	return sub, set == 0
}

// Key returns a string that two patterns share exactly when they are isomorphic:
// for a graph, the least spelling of its adjacency matrix in any vertex order.
// Each label must end in a byte of its own.
func Key(p feature.Pattern) string {
	n := len(p.Graph.Vertices)
	if n == 0 {
		return fmt.Sprint(p.Position, p.Items)
	}
	matrix := make([]byte, n*n)
	for v, label := range p.Graph.Vertices {
		matrix[v*n+v] = label[len(label)-1]
	}
	for _, e := range p.Graph.Edges {
		matrix[e.U*n+e.V], matrix[e.V*n+e.U] = e.Label[0], e.Label[0]
	}
	var least []byte
	var try func(order []int, spelled []byte)
	try = func(order []int, spelled []byte) {
		if least != nil && slices.Compare(spelled, least) >= 0 {
			return
		}
		if len(order) == n {
			least = slices.Clone(spelled)
		}
		for v := range n {
			if !slices.Contains(order, v) {
				next := spelled
				for _, u := range append(order, v) {
					next = append(next, matrix[u*n+v])
				}
				try(append(order, v), next)
			}
		}
	}
	try(make([]int, 0, n), make([]byte, 0, n*n))
	return string(least)
}
