package neighbor

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"graphmetric/igml/dataset"
)

// explicit is a kernel's feature map, written out.
type explicit func(r dataset.Record, variant int) map[string]float64

func product(a, b map[string]float64) (sum float64) {
	for key, x := range a {
		sum += x * b[key]
	}
	return sum
}

// checkKernel compares every variant, searched together and alone, with its feature map.
func checkKernel(t *testing.T, k *Kernel, records []dataset.Record, features explicit, distance func(dot, a, b float64) float64) {
	t.Helper()
	const nearest = 7
	refs, queries := records[10:], records[:10]
	classes := randomClasses(rand.New(rand.NewPCG(1, 1)), len(refs))
	search := func(first, end int) []*Poll {
		space, err := k.Space(t.Context(), first, end, classes, refs, queries, 2)
		if err != nil {
			t.Fatal(err)
		}
		polls, err := space.Polls(t.Context(), nearest, nearest, 2)
		if err != nil {
			t.Fatal(err)
		}
		return polls
	}
	for variant, together := range search(0, len(k.Names)) {
		alone := search(variant, variant+1)[0]
		var maps []map[string]float64
		for _, r := range records {
			maps = append(maps, features(r, variant))
		}
		for q, y := range maps[:len(queries)] {
			var all []float64
			for _, x := range maps[len(queries):] {
				all = append(all, distance(product(x, y), product(x, x), product(y, y)))
			}
			checkHits(t, together.Hits(q), all, nearest)
			checkHits(t, alone.Hits(q), all, nearest)
		}
	}
}

func randomSequences(alphabet string) []dataset.Record {
	rng := rand.New(rand.NewPCG(3, 3))
	records := make([]dataset.Record, 40)
	for i := range records {
		for range 5 + rng.IntN(10) {
			records[i].Items = append(records[i].Items, string(alphabet[rng.IntN(len(alphabet))]))
		}
	}
	return records
}

func cosineDistance(dot, a, b float64) float64 { return 2 - 2*dot/math.Sqrt(a*b) }

// runCounts counts the names that spell gives each run of a length.
func runCounts(counts map[string]float64, r dataset.Record, length int, spell func(at int, run string) []string) map[string]float64 {
	text := strings.Join(r.Items, "")
	for at := 0; at+length <= len(text); at++ {
		for _, name := range spell(at, text[at:at+length]) {
			counts[name]++
		}
	}
	return counts
}

func TestWeisfeilerLehmanAtEveryDepth(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	records := make([]dataset.Record, 50)
	for i := range records {
		g := &records[i].Graph
		for v := range rng.IntN(8) {
			g.Vertices = append(g.Vertices, fmt.Sprint(rng.IntN(2)))
			if v > 0 {
				g.Edges = append(g.Edges, dataset.Edge{U: rng.IntN(v), V: v, Label: fmt.Sprint(rng.IntN(5) / 4)})
			}
		}
	}
	dictionary := map[string]string{}
	subtrees := func(r dataset.Record, depth int) map[string]float64 {
		counts, labels := map[string]float64{}, slices.Clone(r.Graph.Vertices)
		for range depth + 1 {
			around := make([][]string, len(labels))
			for _, e := range r.Graph.Edges {
				around[e.U], around[e.V] = append(around[e.U], e.Label+labels[e.V]), append(around[e.V], e.Label+labels[e.U])
			}
			for v, label := range labels {
				counts[label]++
				long := fmt.Sprint(label, slices.Sorted(slices.Values(around[v])))
				if dictionary[long] == "" {
					dictionary[long] = fmt.Sprint("#", len(dictionary))
				}
				labels[v] = dictionary[long]
			}
		}
		return counts
	}
	checkKernel(t, StartingKernel(dataset.Graphs, false, records), records, subtrees, func(dot, a, b float64) float64 { return a + b - 2*dot })
}

func TestJaccard(t *testing.T) {
	records := randomSequences("abcdefghijkl")
	for i, r := range records {
		records[i].Items = slices.Compact(slices.Sorted(slices.Values(r.Items)))
	}
	items := func(r dataset.Record, _ int) map[string]float64 {
		return runCounts(map[string]float64{}, r, 1, func(_ int, item string) []string { return []string{item} })
	}
	checkKernel(t, StartingKernel(dataset.Itemsets, false, records), records, items, func(both, a, b float64) float64 { return (a + b - 2*both) / (a + b - both) })
}

func TestMismatchKernelEqualsItsDefinition(t *testing.T) {
	for _, alphabet := range []string{"ab", "ACGT", "abcdefghij"} {
		withinOne := func(r dataset.Record, variant int) map[string]float64 {
			return runCounts(map[string]float64{}, r, 3+variant, func(_ int, run string) []string {
				near := []string{run}
				for i := range run {
					for _, letter := range strings.ReplaceAll(alphabet, run[i:i+1], "") {
						near = append(near, run[:i]+string(letter)+run[i+1:])
					}
				}
				return near
			})
		}
		records := randomSequences(alphabet)
		checkKernel(t, StartingKernel(dataset.Sequences, false, records), records, withinOne, cosineDistance)
	}
}

func TestSpectrumKernelServesLargeAlphabets(t *testing.T) {
	runs := func(r dataset.Record, variant int) map[string]float64 {
		return runCounts(map[string]float64{}, r, 3+variant, func(_ int, run string) []string { return []string{run} })
	}
	var wordy dataset.Record
	for word := range unseenLetter {
		wordy.Items = append(wordy.Items, fmt.Sprint(word))
	}
	checkKernel(t, StartingKernel(dataset.Sequences, false, []dataset.Record{wordy}), randomSequences("ab"), runs, cosineDistance)
}

func TestAlignedRuns(t *testing.T) {
	placedRuns := func(r dataset.Record, variant int) map[string]float64 {
		counts := map[string]float64{}
		for length := 1; length <= variant+1; length++ {
			runCounts(counts, r, length, func(at int, run string) []string { return []string{fmt.Sprint(at, run)} })
		}
		return counts
	}
	records := randomSequences("ACGT")
	checkKernel(t, StartingKernel(dataset.Sequences, true, records), records, placedRuns, cosineDistance)
}
