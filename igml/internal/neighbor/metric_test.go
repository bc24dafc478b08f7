package neighbor

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"graphmetric/igml/internal/feature"
)

// randomRows returns vectors over some values, with columns from rare to nearly full.
func randomRows(rng *rand.Rand, n, columns int, values []float64) [][]float64 {
	rows := make([][]float64, n)
	for i := range rows {
		rows[i] = make([]float64, columns)
		for j := range columns {
			if share := float64(j+1) / float64(columns+1); rng.Float64() < share*share {
				rows[i][j] = values[rng.IntN(len(values))]
			}
		}
	}
	return rows
}

func vectorsOf(rows [][]float64) Vectors {
	v := Vectors{Len: len(rows), Columns: make([]feature.Column, len(rows[0]))}
	for j := range v.Columns {
		c := &v.Columns[j]
		for i, row := range rows {
			if row[j] != 0 {
				c.Rows, c.Values = append(c.Rows, int32(i)), append(c.Values, row[j])
			}
		}
		if !slices.ContainsFunc(c.Values, func(x float64) bool { return x != 1 }) {
			c.Values = nil
		}
	}
	return v
}

func randomClasses(rng *rand.Rand, n int) References {
	refs := References{Classes: 3}
	for range n {
		refs.Class = append(refs.Class, rng.IntN(refs.Classes))
	}
	return refs
}

// randomMetric has weights of very different sizes, or a full matrix.
func randomMetric(rng *rand.Rand, columns int, full bool) Metric {
	var m Metric
	for range columns {
		m.Diagonal = append(m.Diagonal, math.Pow(10, -6*rng.Float64()))
	}
	if full {
		m.Factor = randomRows(rng, 1+columns/2, columns, []float64{-1.3, 0.2, 0.7})
	}
	return m
}

func (m Metric) between(x, y []float64) float64 {
	var sum float64
	if m.Factor == nil {
		for j, w := range m.Diagonal {
			sum += w * (x[j] - y[j]) * (x[j] - y[j])
		}
	}
	for _, row := range m.Factor {
		var image float64
		for j, f := range row {
			image += f * (x[j] - y[j])
		}
		sum += image * image
	}
	return sum
}

// checkHits compares hits with the distances to all references.
func checkHits(t *testing.T, hits []Hit, all []float64, k int) {
	t.Helper()
	want := slices.Sorted(slices.Values(all))[:min(k, len(all))]
	if len(hits) != len(want) {
		t.Fatalf("got %d hits, want %d", len(hits), len(want))
	}
	for i, hit := range hits {
		if math.Abs(hit.Distance-want[i]) > 1e-8 || math.Abs(hit.Distance-all[hit.Row]) > 1e-8 {
			t.Fatalf("hit %d is %v, which is at %v; want one at %v", i, hit, all[hit.Row], want[i])
		}
	}
}

func TestMetricFindsWhatBruteForceDoes(t *testing.T) {
	binary, counts, means := []float64{1}, []float64{1, 1, 2, 3, 7}, []float64{1, 1, 0.5, 0.25, 9}
	for seed := range uint64(90) {
		rng := rand.New(rand.NewPCG(seed, 1))
		n, columns, k := 1+rng.IntN(300), rng.IntN(40), 1+rng.IntN(49)
		if seed%20 == 0 {
			n = 6000 // enough for the sieve to sample
		}
		values := [][2][]float64{{binary, binary}, {binary, means}, {counts, counts}}[seed%3]
		xs, ys := randomRows(rng, n, columns, values[0]), randomRows(rng, 20, columns, values[1])
		m := randomMetric(rng, columns, seed%4 == 3)
		queries := vectorsOf(ys)
		for range ys {
			queries.Extra = append(queries.Extra, float64(rng.IntN(2)))
		}
		polls, err := m.Space(randomClasses(rng, n), vectorsOf(xs), queries).Polls(t.Context(), k, k, 2)
		if err != nil {
			t.Fatal(err)
		}
		for q, y := range ys {
			all := make([]float64, n)
			for i, x := range xs {
				all[i] = m.between(x, y) + queries.Extra[q]
			}
			checkHits(t, polls[0].Hits(q), all, k)
		}
	}
}

func TestPairsAreTheNearestOfEachSort(t *testing.T) {
	for seed := range uint64(30) {
		rng := rand.New(rand.NewPCG(seed, 2))
		n, columns, k := 2+rng.IntN(120), 1+rng.IntN(20), 1+rng.IntN(10)
		xs, refs, m := randomRows(rng, n, columns, []float64{1}), randomClasses(rng, n), randomMetric(rng, columns, false)
		keys := make([]uint64, n)
		for i := range keys {
			keys[i] = rng.Uint64()
		}
		neighbors, err := m.Space(refs, vectorsOf(xs), vectorsOf(xs)).Pairs(t.Context(), k, keys, 2)
		if err != nil {
			t.Fatal(err)
		}
		for i, nb := range neighbors {
			for same, rows := range map[bool][]int32{true: nb.Same, false: nb.Different} {
				all, eligible := slices.Repeat([]float64{math.Inf(1)}, n), 0
				for j := range xs {
					if j != i && (refs.Class[i] == refs.Class[j]) == same {
						all[j] = m.between(xs[i], xs[j])
						eligible++
					}
				}
				var hits []Hit
				for _, row := range rows {
					hits = append(hits, Hit{int(row), m.between(xs[i], xs[row])})
				}
				checkHits(t, hits, all, min(k, eligible))
			}
		}
	}
}
