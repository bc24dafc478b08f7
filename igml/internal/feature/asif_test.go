package feature

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"graphmetric/igml/dataset"
)

func TestAssignerAgreesWithBruteForce(t *testing.T) {
	var a assigner
	for seed := range uint64(2000) {
		rng := rand.New(rand.NewPCG(seed, 6))
		costs, targets := make([][]float64, 1+rng.IntN(6)), 1+rng.IntN(8)
		a.offers = make([][]offer, len(costs))
		for i := range costs {
			costs[i] = slices.Repeat([]float64{math.Inf(1)}, targets)
			for j := range targets {
				if c := rng.IntN(12); c < 9 {
					costs[i][j], a.offers[i] = float64(c), append(a.offers[i], offer{cost(c), int32(j)})
				}
			}
			slices.SortFunc(a.offers[i], byCost)
		}
		limit, want := cost(rng.IntN(30)), never
		if least := bruteTransport(costs, upTo(len(costs)), upTo(targets)); least <= float64(limit) {
			want = cost(least)
		}
		if got := a.solve(targets, limit); got != want {
			t.Fatalf("%v within %d: got %d, want %d", costs, limit, got, want)
		}
	}
}

func TestASIFAcceptsWhatLooksAlikeNearEachVertex(t *testing.T) {
	triangle, hexagon := path(3, true), path(6, true)
	if exact, relaxed := valueOf(t, Presence, triangle, hexagon), valueOf(t, ASIF, triangle, hexagon); exact != 0 || relaxed != 1 {
		t.Errorf("a triangle in a hexagon has presence %g and ASIF %g, want 0 and 1", exact, relaxed)
	}
}

func TestUnseenLabelTakesItsVectorFromItsOwnGraph(t *testing.T) {
	bond := func(labels ...string) dataset.Record {
		return dataset.Record{Graph: dataset.Graph{Vertices: labels, Edges: path(len(labels), false).Edges}}
	}
	training := []dataset.Record{bond("C", "Cl")}
	spec := Spec{Kind: dataset.Graphs, Name: SimASIF, Levels: 2, Rho: 0.1}.Trained(training)
	x := NewIndex(spec, []dataset.Record{bond("C", "Br"), bond("C", "Br", "Cl")})
	got := dense(columnOf(t, x, Pattern{Graph: training[0].Graph}, nil), 2)
	// Br stands for Cl, once as itself and once as a neighbour. Beside C alone
	// it has the vector of Cl. Beside C and Cl it is 45° from it.
	want := []float64{1, math.Exp(-0.1 * 2 * math.Sqrt(2-math.Sqrt2))}
	if got[0] != want[0] || math.Abs(got[1]-want[1]) > 1e-11 {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestChangeAtTheEndOfAChainCostsFiveTimes(t *testing.T) {
	chain := func(end string) dataset.Graph {
		return dataset.Graph{Vertices: []string{end, "C", "N", "O"}, Edges: path(4, false).Edges}
	}
	table, err := ParseDissimilarity("Cl,Br,0.05\nCl,I,0.1")
	if err != nil {
		t.Fatal(err)
	}
	spec := Spec{Kind: dataset.Graphs, Name: SimASIF, Levels: DefaultLevels, Rho: DefaultRho, Threshold: DefaultThreshold, Labels: table}
	x := NewIndex(spec, []dataset.Record{{Graph: chain("Br")}, {Graph: chain("I")}, {Graph: chain("F")}})
	got := dense(columnOf(t, x, Pattern{Graph: chain("Cl")}, nil), 3)
	if want := math.Exp(-5 * 0.05); math.Abs(got[0]-want) > 1e-11 || got[1] != 0 || got[2] != 0 {
		t.Errorf("got %v, want %g, then 0 past the threshold and 0 outside the table", got, want)
	}
}

func TestSmallCacheChangesNoValue(t *testing.T) {
	const budget = 4000
	for seed := range uint64(20) {
		s := scenario{Spec: Spec{Kind: dataset.Graphs, Name: SimASIF}}.sample(seed)
		patterns := slices.Concat(s.chains...)
		small := NewIndex(s.spec, s.records)
		small.hierarchy.value.Store(newHierarchy(newWatch(t.Context()), s.spec, s.records))
		cache := &small.hierarchy.value.Load().cache
		cache.budget = budget
		got, err := small.Columns(t.Context(), patterns, 4)
		if err != nil {
			t.Fatal(err)
		}
		x := NewIndex(s.spec, s.records)
		for i, p := range patterns {
			if want := columnOf(t, x, p, nil); !reflect.DeepEqual(got[i], want) {
				t.Fatalf("%v is %v, want %v", p, got[i], want)
			}
		}
		if held := len(cache.young) + len(cache.old); held*(&patternLabel{}).bytes() > budget {
			t.Fatalf("the cache holds %d labels", held)
		}
	}
}
