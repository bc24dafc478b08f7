package score

import (
	"math"
	"math/rand/v2"
	"testing"
)

func near(t *testing.T, name string, got, want float64) {
	t.Helper()
	if math.IsNaN(got) || math.Abs(got-want) > 1e-12 {
		t.Errorf("%s = %v, want %v", name, got, want)
	}
}

func TestScoresOfAWorkedExample(t *testing.T) {
	// Class 2 is predicted once and never occurs; class 3 takes no part.
	c := NewConfusion(4, []int{0, 0, 0, 0, 1, 1}, []int{0, 0, 0, 1, 1, 2})
	near(t, "micro-F1", c.MicroF1(), 4.0/6)
	near(t, "macro-F1", c.MacroF1(), (6.0/7+2.0/4+0)/3)
	near(t, "balanced accuracy", c.BalancedAccuracy(), (3.0/4+1.0/2)/2)
}

func TestNoRecordsGiveFiniteScores(t *testing.T) {
	c := NewConfusion(2, nil, nil)
	near(t, "the sum of the scores", c.MicroF1()+c.MacroF1()+c.BalancedAccuracy(), 0)
	near(t, "AUC", AUC(nil, nil), 0.5)
	near(t, "AUC of one class", AUC([]int{1, 1}, [][]float64{{0, 1}, {1, 0}}), 0.5)
}

func TestAUCEqualsTheCountOfOrderedPairs(t *testing.T) {
	const classes = 3
	rng := rand.New(rand.NewPCG(1, 2))
	truth := make([]int, 60)
	support := make([][]float64, len(truth))
	for i := range truth {
		truth[i] = i % classes
		for range classes {
			support[i] = append(support[i], float64(rng.IntN(4)))
		}
		support[i][truth[i]]++
	}
	var want float64
	for i, class := range truth {
		for j, other := range truth {
			switch a, b := support[i][class], support[j][class]; {
			case class == other:
			case a > b:
				want++
			case a == b:
				want += 0.5
			}
		}
	}
	near(t, "AUC", AUC(truth, support), want/(classes*20*40))
}
