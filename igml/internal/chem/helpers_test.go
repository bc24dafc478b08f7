package chem

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"graphmetric/igml/dataset"
)

func mustParse(tb testing.TB, smiles string) dataset.Graph {
	tb.Helper()
	g, err := ParseSMILES(smiles)
	if err != nil {
		tb.Fatalf("%s: %v", smiles, err)
	}
	return g
}

// describe writes a graph as "C C O | 0-1:1 1-2:2".
func describe(g dataset.Graph) string {
	words := append(slices.Clone(g.Vertices), "|")
	for _, e := range g.Edges {
		words = append(words, fmt.Sprintf("%d-%d:%s", e.U, e.V, e.Label))
	}
	return strings.Join(words, " ")
}

func countAromatic(g dataset.Graph) int {
	n := 0
	for _, e := range g.Edges {
		if e.Label == "ar" {
			n++
		}
	}
	return n
}

func neighbours(g dataset.Graph) []map[int]string {
	next := make([]map[int]string, len(g.Vertices))
	for v := range next {
		next[v] = map[int]string{}
	}
	for _, e := range g.Edges {
		next[e.U][e.V], next[e.V][e.U] = e.Label, e.Label
	}
	return next
}

// refine colours each vertex by its surroundings, with numbers that graphs share through names.
func refine(g dataset.Graph, next []map[int]string, names map[string]int) []int {
	colours := make([]int, len(next))
	for range 5 {
		previous := slices.Clone(colours)
		for v := range next {
			around := []string{g.Vertices[v]}
			for w, bond := range next[v] {
				around = append(around, fmt.Sprint(bond, " ", previous[w]))
			}
			slices.Sort(around)
			key := strings.Join(around, ",")
			if names[key] == 0 {
				names[key] = len(names) + 1
			}
			colours[v] = names[key]
		}
	}
	return colours
}

// isomorphic searches for a bijection that keeps every label and edge.
func isomorphic(a, b dataset.Graph) bool {
	nextA, nextB, names := neighbours(a), neighbours(b), map[string]int{}
	colourA, colourB := refine(a, nextA, names), refine(b, nextB, names)
	if len(a.Edges) != len(b.Edges) || !slices.Equal(slices.Sorted(slices.Values(colourA)), slices.Sorted(slices.Values(colourB))) {
		return false
	}
	var extend func(image []int) bool
	extend = func(image []int) bool {
		v := len(image)
		for w := 0; w < len(colourB) && v < len(colourA); w++ {
			fits := colourA[v] == colourB[w] && !slices.Contains(image, w)
			for u := 0; u < v && fits; u++ {
				fits = nextA[v][u] == nextB[w][image[u]]
			}
			if fits && extend(append(image, w)) {
				return true
			}
		}
		return v == len(colourA)
	}
	return extend(nil)
}

// checkGraph fails unless the graph is simple and can be written as SMARTS.
func checkGraph(t *testing.T, g dataset.Graph) {
	t.Helper()
	ends := 0
	for _, next := range neighbours(g) {
		ends += len(next)
	}
	if ends != 2*len(g.Edges) || slices.Contains(g.Vertices, "H") || SMARTS(g) == "" {
		t.Fatalf("not a molecule's graph: %s", describe(g))
	}
}
