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
	case size > mismatchLetters:
		return spectrum(size)
	}
	return mismatch(size, training)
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

const (
	// The mismatch and spectrum kernels compare runs of these lengths.
	shortestRun, longestRun = 3, 5
	// mismatchTerms is the number of terms for each letter, over all three lengths.
	mismatchTerms = 7 + 11 + 16
	// mismatchLetters is the most training letters for which that index is built.
	mismatchLetters = 400_000
)

// runLayers gives layer l the terms that add makes of each run of shortest + l
// letters. It passes the run's place, and a hash of each letter with its place in the run.
func runLayers(shortest int, add func(terms []term, at int, run []uint64) []term) func(dataset.Record, int, int) [][]term {
	return func(r dataset.Record, first, end int) [][]term {
		letters := labelTerms(r.Items)
		layers := make([][]term, end-first)
		for l := range layers {
			run := make([]uint64, shortest+first+l)
			for at := 0; at+len(run) <= len(letters); at++ {
				for i := range run {
					run[i] = digest.Pair(letters[at+i].key, uint64(i))
				}
				layers[l] = add(layers[l], at, run)
			}
		}
		return layers
	}
}

func runKey(run []uint64) uint64 {
	key := uint64(len(run))
	for _, letter := range run {
		key += letter
	}
	return key
}

// mismatch is the kernel with one mismatch: two runs of k letters score the
// number of runs within one letter of both. For an alphabet of A letters that is
// 1 + k(A − 1) if they are equal, A if they differ in one place and 2 if in two.
// The same numbers come from matching the runs whole, with one letter blanked
// and with two, under the weights below, at a cost that does not grow with A.
func mismatch(letters int64, training []dataset.Record) *Kernel {
	alphabet := map[string]bool{}
	for _, r := range training {
		for _, item := range r.Items {
			alphabet[item] = true
		}
	}
	a := max(2, len(alphabet))
	return &Kernel{
		Names: variantNames("mismatch, runs of %d", shortestRun, longestRun), Default: 1,
		Bytes: letters * mismatchTerms * bytesPerTerm, distance: normalized,
		layers: runLayers(shortestRun, func(terms []term, _ int, run []uint64) []term {
			k, key := len(run), runKey(run)
			terms = append(terms, term{key, 1, float32((k - 1) * (k - 1))})
			for i := range run {
				terms = append(terms, term{key - run[i], 1, float32(a - 2*(k-1))})
				for j := range i {
					terms = append(terms, term{key - run[i] - run[j], 1, 2})
				}
			}
			return terms
		}),
	}
}

// spectrum counts the runs that two sequences share exactly.
func spectrum(letters int64) *Kernel {
	names := variantNames("spectrum, runs of %d", shortestRun, longestRun)
	return &Kernel{
		Names: names, Default: 1, Bytes: letters * int64(len(names)) * bytesPerTerm, distance: normalized,
		layers: runLayers(shortestRun, func(terms []term, _ int, run []uint64) []term {
			return append(terms, term{runKey(run), 1, 1})
		}),
	}
}

// alignedRuns counts the runs, up to some length, that two sequences share at the same place.
func alignedRuns(letters int64) *Kernel {
	names := variantNames("aligned runs of up to %d", 1, longestRun)
	return &Kernel{
		Names: names, Default: 2, Bytes: letters * int64(len(names)) * bytesPerTerm, cumulative: true, distance: normalized,
		layers: runLayers(1, func(terms []term, at int, run []uint64) []term {
			return append(terms, term{digest.Pair(runKey(run), uint64(at)), 1, 1})
		}),
	}
}
