package neighbor

import (
	"fmt"

	"graphmetric/igml/dataset"
	"graphmetric/igml/internal/digest"
)

// StartingKernel returns the kernels that suit the training records.
// Positional says that they are aligned sequences.
func StartingKernel(kind dataset.Kind, positional bool, training []dataset.Record) *Kernel {
	var size int64
	for _, r := range training {
		size += int64(r.Size())
	}
	switch {
	case kind == dataset.Graphs:
		return weisfeilerLehman(size)
	case kind == dataset.Itemsets:
		return &Kernel{Names: []string{"Jaccard"}, Bytes: size * bytesPerTerm, layers: itemTerms, distance: jaccard}
	case positional:
		return alignedRuns(size)
	}
	if k := mismatch(size, training); k != nil {
		return k
	}
	return spectrum(size)
}

func variantNames(format string, from, to int) []string {
	var names []string
	for i := from; i <= to; i++ {
		names = append(names, fmt.Sprintf(format, i))
	}
	return names
}

// weisfeilerLehman is the subtree kernel at depths 0 to 10. Layer h counts the
// labels after h rounds of hashing each vertex with its edges and neighbours.
func weisfeilerLehman(vertices int64) *Kernel {
	names := variantNames("Weisfeiler-Lehman, depth %d", 0, 10)
	return &Kernel{Names: names, Default: 3, Bytes: vertices * int64(len(names)) * bytesPerTerm, cumulative: true, layers: subtreeTerms}
}

func subtreeTerms(r dataset.Record, _, end int) [][]term {
	g := r.Graph
	layers := make([][]term, end)
	layers[0] = labelTerms(g.Vertices)
	edges := make([]uint64, len(g.Edges))
	for i, e := range g.Edges {
		edges[i] = digest.Mix(digest.Text(e.Label)) // mixed, to differ from a vertex label of the same text
	}
	for h := 1; h < end; h++ {
		last, next := layers[h-1], make([]term, len(g.Vertices))
		for i, e := range g.Edges {
			next[e.U].key += digest.Mix(edges[i] + last[e.V].key)
			next[e.V].key += digest.Mix(edges[i] + last[e.U].key)
		}
		for v := range next {
			next[v] = term{digest.Pair(last[v].key, next[v].key), 1, 1}
		}
		layers[h] = next
	}
	return layers
}

func labelTerms(labels []string) []term {
	terms := make([]term, len(labels))
	for i, label := range labels {
		terms[i] = term{digest.Text(label), 1, 1}
	}
	return terms
}

func itemTerms(r dataset.Record, _, _ int) [][]term { return [][]term{labelTerms(r.Items)} }
