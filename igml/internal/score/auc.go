package score

import "slices"

// AUC is the area under the ROC curve: the chance that a member of a class has
// more support for it than a record of another class, a tie counting half.
// It is the mean over the classes that occur, each against the rest.
// support[i][c] is record i's support for class c, such as its share of a vote.
// Where fewer than two classes occur nothing can be ranked, and the result is 0.5.
func AUC(truth []int, support [][]float64) float64 {
	if len(truth) == 0 {
		return 0.5
	}
	var area mean
	for class := range support[0] {
		var members, others []float64
		for i, t := range truth {
			if t == class {
				members = append(members, support[i][class])
			} else {
				others = append(others, support[i][class])
			}
		}
		if len(members) > 0 && len(others) > 0 {
			area.add(chanceAbove(members, others))
		}
	}
	if area.n == 0 {
		return 0.5
	}
	return area.value()
}

// chanceAbove returns P(a > b) + P(a = b)/2 over all pairs. It sorts its arguments.
func chanceAbove(a, b []float64) float64 {
	slices.Sort(a)
	slices.Sort(b)
	var below, atMost, halves int
	for _, v := range a {
		for below < len(b) && b[below] < v {
			below++
		}
		for atMost < len(b) && b[atMost] <= v {
			atMost++
		}
		halves += below + atMost
	}
	return float64(halves) / (2 * float64(len(a)) * float64(len(b)))
}
