package neighbor

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// placed is a reference on a line, on which the query is at 0.
type placed struct {
	at    float64
	class int
}

func voteAmong(t *testing.T, m Metric, rows [][]float64, classes []int, k int, byDistance bool) (int, []float64) {
	t.Helper()
	origin := vectorsOf([][]float64{make([]float64, len(rows[0]))})
	polls, err := m.Space(References{classes, 2}, vectorsOf(rows), origin).Polls(t.Context(), 49, 0, 1)
	if err != nil {
		t.Fatal(err)
	}
	out := polls[0].Vote(k, byDistance)
	return out.Class[0], out.Shares[0]
}

func TestVotesFollowTheTieRulesInAnyOrder(t *testing.T) {
	for name, c := range map[string]struct {
		refs       []placed
		k          int
		byDistance bool
		class      int
		shares     []float64
	}{
		"majority":                     {[]placed{{1, 0}, {2, 1}, {3, 1}, {4, 0}}, 3, false, 1, []float64{1. / 3, 2. / 3}},
		"ties share the last places":   {[]placed{{1, 0}, {2, 1}, {-2, 1}, {2, 1}, {2, 0}}, 2, false, 0, []float64{1.25 / 2, 0.75 / 2}},
		"equal votes go to the nearer": {[]placed{{1, 1}, {2, 0}, {9, 0}}, 2, false, 1, []float64{0.5, 0.5}},
		"then to the larger class":     {[]placed{{1, 0}, {1, 1}, {9, 1}}, 1, false, 1, []float64{0.5, 0.5}},
		"then to the first":            {[]placed{{1, 1}, {1, 0}}, 1, false, 0, []float64{0.5, 0.5}},
		"fewer references than voters": {[]placed{{1, 0}, {2, 1}, {3, 1}}, 9, false, 1, []float64{1. / 3, 2. / 3}},
		"nearer votes count more":      {[]placed{{1, 0}, {3, 1}, {3, 1}}, 3, true, 0, []float64{0.6, 0.4}},
	} {
		for range 2 {
			var rows [][]float64
			var classes []int
			for _, r := range c.refs {
				rows, classes = append(rows, []float64{r.at}), append(classes, r.class)
			}
			class, shares := voteAmong(t, Metric{Diagonal: []float64{1}}, rows, classes, c.k, c.byDistance)
			if class != c.class || !floats.EqualApprox(shares, c.shares, 1e-9) {
				t.Errorf("%s: class %d with %v, want %d with %v", name, class, shares, c.class, c.shares)
			}
			slices.Reverse(c.refs)
		}
	}
}

func TestDistancesThatDifferByRoundingTie(t *testing.T) {
	m := Metric{Diagonal: []float64{0.1, 0.2, 0.3}} // 0.1 + 0.2 > 0.3 in float64
	if _, shares := voteAmong(t, m, [][]float64{{1, 1, 0}, {0, 0, 1}}, []int{0, 1}, 1, false); shares[0] != 0.5 {
		t.Errorf("shares are %v, want a tie", shares)
	}
}
