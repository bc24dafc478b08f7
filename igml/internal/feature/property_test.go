package feature

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"graphmetric/igml/dataset"
)

// eachSample runs a check on seeded samples of every scenario.
func eachSample(t *testing.T, seeds uint64, check func(t *testing.T, s sample, x *Index)) {
	t.Helper()
	eachSampleOf(t, scenarios(), seeds, check)
}

func eachSampleOf(t *testing.T, list []scenario, seeds uint64, check func(t *testing.T, s sample, x *Index)) {
	t.Helper()
	for _, sc := range list {
		t.Run(sc.String(), func(t *testing.T) {
			for seed := range seeds {
				s := sc.sample(seed)
				check(t, s, NewIndex(s.spec, s.records))
			}
		})
	}
}

func columnOf(tb testing.TB, x *Index, p Pattern, among []int32) Column {
	tb.Helper()
	c, err := x.Column(tb.Context(), p, among)
	if err != nil {
		tb.Fatal(err)
	}
	return c
}

func TestEveryFeatureAgreesWithBruteForce(t *testing.T) {
	eachSample(t, 25, func(t *testing.T, s sample, x *Index) {
		for _, p := range slices.Concat(s.chains...) {
			for row, got := range dense(columnOf(t, x, p, nil), len(s.records)) {
				if want := bruteValue(s.spec, p, s.records[row]); math.Abs(got-want) > 1e-9*want {
					t.Fatalf("%+v: %v in %v is %g, want %g", s.spec, p, s.records[row], got, want)
				}
			}
		}
	})
}

func TestNoFeatureGrowsWithThePattern(t *testing.T) {
	eachSample(t, 100, func(t *testing.T, s sample, x *Index) {
		for _, chain := range s.chains {
			if s.spec.Approximate() && s.spec.Kind == dataset.Graphs {
				chain = chain[1:] // a lone vertex is a leaf of the tree
			}
			for i := 1; i < len(chain); i++ {
				parent, child := columnOf(t, x, chain[i-1], nil), columnOf(t, x, chain[i], nil)
				before := dense(parent, len(s.records))
				for k, row := range child.Rows {
					if child.Value(k) > before[row] {
						t.Fatalf("in %v, %v has %g but its parent %g", s.records[row], chain[i], child.Value(k), before[row])
					}
				}
				if narrowed := columnOf(t, x, chain[i], parent.Rows); !reflect.DeepEqual(narrowed, child) {
					t.Fatalf("%v among its parent's rows is %v, want %v", chain[i], narrowed, child)
				}
			}
		}
	})
}

func TestColumnsEqualsColumnAtAnyThreadCount(t *testing.T) {
	eachSample(t, 20, func(t *testing.T, s sample, x *Index) {
		var patterns []Pattern
		for i, p := range slices.Concat(slices.Concat(s.chains...), s.chains[0]) {
			if i%3 != 0 { // leave some shared prefixes out
				patterns = append(patterns, p)
			}
		}
		for _, threads := range []int{1, 4} {
			columns, err := NewIndex(s.spec, s.records).Columns(t.Context(), patterns, threads)
			if err != nil {
				t.Fatal(err)
			}
			for i, p := range patterns {
				if want := columnOf(t, x, p, nil); !reflect.DeepEqual(columns[i], want) {
					t.Fatalf("%v on %d threads is %v, want %v", p, threads, columns[i], want)
				}
			}
		}
	})
}

func TestValueDoesNotDependOnTheOtherRecords(t *testing.T) {
	eachSample(t, 10, func(t *testing.T, s sample, x *Index) {
		for row := range s.records {
			alone := NewIndex(s.spec, s.records[row:row+1])
			for _, p := range slices.Concat(s.chains...) {
				got, want := dense(columnOf(t, alone, p, nil), 1)[0], dense(columnOf(t, x, p, nil), len(s.records))[row]
				if got != want {
					t.Fatalf("%v in %v alone is %g, want %g", p, s.records[row], got, want)
				}
			}
		}
	})
}

func TestIsomorphicPatternsGetTheSameBits(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	orderMatters := func(s scenario) bool { return s.Kind != dataset.Graphs || s.Approximate() }
	eachSampleOf(t, slices.DeleteFunc(scenarios(), orderMatters), 30, func(t *testing.T, s sample, x *Index) {
		for _, p := range slices.Concat(s.chains...) {
			if len(p.Graph.Edges) == 0 {
				continue
			}
			chain := subgraphChain(rng, p.Graph, len(p.Graph.Vertices), len(p.Graph.Edges))
			got := columnOf(t, NewIndex(s.spec, s.records), chain[len(chain)-1], nil)
			if want := columnOf(t, x, p, nil); !reflect.DeepEqual(got, want) {
				t.Fatalf("%v renumbered is %v, want %v", p, got, want)
			}
		}
	})
}

func TestLocateGivesAMatchWhereTheFeatureIsPositive(t *testing.T) {
	eachSample(t, 10, func(t *testing.T, s sample, x *Index) {
		for _, p := range slices.Concat(s.chains...) {
			for row, value := range dense(columnOf(t, x, p, nil), len(s.records)) {
				r := s.records[row]
				match, err := x.Locate(t.Context(), p, row)
				if err != nil || (match != nil) != (value > 0) {
					t.Fatalf("%v in %v has the value %g but the match %v, %v", p, r, value, match, err)
				}
				all := bruteMatches(s.spec, p, r)
				valid := slices.ContainsFunc(all, func(m []int) bool { return slices.Equal(m, match) })
				if all == nil && match != nil { // a relaxed match
					valid = slices.Max(match) < r.Size() && len(slices.Compact(slices.Sorted(slices.Values(match)))) == len(p.Graph.Vertices)
				}
				if match != nil && !valid {
					t.Fatalf("%v is no match of %v in %v", match, p, r)
				}
			}
		}
	})
}
