package screen

import (
	"math"
	"math/rand/v2"
	"testing"

	"graphmetric/igml/dataset"
	"graphmetric/igml/internal/feature"
	"graphmetric/igml/internal/loss"
	"graphmetric/igml/internal/mine/minetest"
)

const records = 9

func randomLoss(rng *rand.Rand) *loss.Loss {
	neighbors := minetest.Neighbors(rng, minetest.Records(rng, dataset.Itemsets, records), 1+rng.IntN(4))
	if rng.IntN(2) == 0 {
		return loss.Triplet(neighbors)
	}
	return loss.Pairwise(neighbors)
}

func randomSlack(rng *rand.Rand, l *loss.Loss) []float64 {
	slack := make([]float64, len(l.Terms))
	for at := range slack {
		slack[at] = 2*rng.Float64() - 0.5
	}
	return slack
}

// eachBelow visits every column with the values 0, x/2 and x where x has them, or 0 and 1 for presence.
func eachBelow(column feature.Column, visit func(y []float64)) {
	y := make([]float64, records)
	var choose func(k int)
	choose = func(k int) {
		if k == len(column.Rows) {
			visit(y)
			return
		}
		for _, share := range []float64{0, 0.5, 1} {
			if share != 0.5 || column.Values != nil {
				y[column.Rows[k]] = share * column.Value(k)
				choose(k + 1)
			}
		}
	}
	choose(0)
}

func randomColumn(rng *rand.Rand, valued bool) (column feature.Column) {
	for i := range int32(records) {
		if i == 0 || rng.IntN(3) > 0 {
			column.Rows = append(column.Rows, i)
			if valued {
				column.Values = append(column.Values, 0.1+3*rng.Float64())
			}
		}
	}
	return column
}

// definition returns C_k·α and ‖C_k‖ term by term, as the paper writes them.
func definition(l *loss.Loss, slack, y []float64) (score, norm float64) {
	squared := func(pair int32) float64 {
		if pair == loss.None {
			return 0
		}
		d := y[l.Pairs[pair].I] - y[l.Pairs[pair].J]
		return d * d
	}
	for at, t := range l.Terms {
		c := squared(t.Far) - squared(t.Near)
		score += t.Count * c * 2 * max(0, slack[at])
		norm += t.Count * c * c
	}
	return score, math.Sqrt(norm)
}

func TestNoBoundIsBelowADescendantsScore(t *testing.T) {
	for seed := range uint64(300) {
		rng := rand.New(rand.NewPCG(seed, 3))
		l := randomLoss(rng)
		slack, column := randomSlack(rng, l), randomColumn(rng, seed%3 == 0)
		search := &Search{Cut: NewCut(l)}
		search.countTerms(l)
		search.Cut.Set(slack)
		var highest, own, longest float64
		eachBelow(column, func(y []float64) {
			var norm float64
			own, norm = definition(l, slack, y) // the column itself comes last
			highest, longest = max(highest, own), max(longest, norm)
		})
		scorer := search.Cut.NewScorer()
		if score, ceiling := scorer.Score(column), scorer.ceiling(column); math.Abs(score-own) > 1e-9 || ceiling < own-1e-9 || ceiling > own+1e-4 {
			t.Fatalf("seed %d: score %v and ceiling %v, want %v", seed, score, ceiling, own)
		}
		for _, limit := range []float64{0, highest * 0.99, highest * 1.1, math.Inf(1)} {
			if bound := scorer.Bound(column, limit); bound < highest-1e-9 {
				t.Fatalf("seed %d: the bound %v is below the score %v", seed, bound, highest)
			}
		}
		if norm := search.norm(column); norm < longest-1e-9 {
			t.Fatalf("seed %d: the bound %v on the norm is below %v", seed, norm, longest)
		}
	}
}

func TestDriftCoversTheRiseOfEveryScore(t *testing.T) {
	for seed := range uint64(100) {
		rng := rand.New(rand.NewPCG(seed, 4))
		l := randomLoss(rng)
		cut, column := NewCut(l), randomColumn(rng, seed%3 == 0)
		var h history
		var slacks [][]float64
		for range 3 {
			slacks = append(slacks, randomSlack(rng, l))
			cut.Set(slacks[len(slacks)-1])
			h.advance(cut, 1, 1)
		}
		drift := h.at(1).driftOver(column)
		if worst := float64(h.at(1).worst[len(column.Rows)]); column.Values == nil && worst < drift*margin {
			t.Fatalf("seed %d: the worst drift %v is below %v", seed, worst, drift)
		}
		eachBelow(column, func(y []float64) {
			before, _ := definition(l, slacks[0], y)
			if after, _ := definition(l, slacks[2], y); (after-before)*margin > drift {
				t.Fatalf("seed %d: a score rose from %v to %v, by more than the drift %v", seed, before, after, drift)
			}
		})
	}
}
