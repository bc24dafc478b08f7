package layout

import (
	"math"
	"slices"
)

// distortion turns a limb about its pivot and scales the bond that holds it, at a price.
type distortion struct{ degrees, scale, price float64 }

var distortions = []distortion{
	{10, 1, 0.1}, {20, 1, 0.3}, {30, 1, 0.6}, {45, 1, 1.3}, {60, 1, 2}, {90, 1, 2}, {120, 1, 1.5}, {150, 1, 2}, {180, 1, 1.5},
	{120, 0.8, 1.1}, {180, 0.8, 1.1},
	{0, 0.75, 0.6}, {0, 1.3, 0.9}, {0, 1.6, 2}, {0, 2, 3.5}, {20, 1.4, 1.6}, {40, 1.5, 3}, {30, 2, 4.5},
}

// distort makes the one distortion that pays best, and reports whether any paid.
func (t *tangle) distort() bool {
	saved := slices.Clone(t.pos)
	var best []Point
	bestGain := 0.01
	for _, l := range t.troubled() {
		before, axis, pivot := t.cost(l), t.axis(l), t.pos[l.pivot]
		if l.methyl {
			before -= 0.1 // a bare stroke is easier to misread out of place than a letter
		}
		for _, d := range distortions {
			if t.budget <= 0 || before-d.price < bestGain || (d.scale != 1 && (!l.bond || !t.hasUsualLength(l))) {
				continue
			}
			for _, side := range [...]float64{1, -1} {
				turn := heading(side * d.degrees * degree)
				for v := l.first; v < l.end; v++ {
					t.pos[v] = pivot + (saved[v]-pivot+Scale(axis, d.scale-1))*turn
				}
				if gain := before - t.cost(l) - d.price; gain > bestGain {
					best, bestGain = append(best[:0], t.pos...), gain
				}
			}
			copy(t.pos, saved)
		}
	}
	copy(t.pos, best)
	return best != nil
}

func (t *tangle) hasUsualLength(l limb) bool {
	return math.Abs(square(t.pos[l.first]-t.pos[l.pivot])-1) < 1e-6
}
