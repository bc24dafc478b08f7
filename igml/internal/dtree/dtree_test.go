package dtree

import (
	"math/rand/v2"
	"reflect"
	"testing"

	"graphmetric/igml/internal/feature"
)

// sample returns random records with features from 0 to top, classed by a rule.
func sample(seed uint64, n, top int, class func(x []int, rng *rand.Rand) int) Data {
	rng := rand.New(rand.NewPCG(seed, 0))
	d := Data{Columns: make([]feature.Column, 8)}
	for row := range n {
		x := make([]int, len(d.Columns))
		for j := range x {
			if x[j] = rng.IntN(top + 1); x[j] == 0 {
				continue
			}
			c := &d.Columns[j]
			c.Rows = append(c.Rows, int32(row))
			if top > 1 {
				c.Values = append(c.Values, float64(x[j]))
			}
		}
		d.Classes = append(d.Classes, class(x, rng))
	}
	return d
}

func rulesFor(root *Node, class int) [][]Condition {
	var found [][]Condition
	for _, r := range root.Rules() {
		if r.Leaf.Class == class {
			found = append(found, r.Conditions)
		}
	}
	return found
}

func TestFindsAPlantedRuleThroughNoise(t *testing.T) {
	class := func(x []int, rng *rand.Rand) int {
		if (x[2] == 1 && x[5] == 0) != (rng.IntN(20) == 0) {
			return 1
		}
		return 0
	}
	rules := rulesFor(Grow(2, sample(1, 600, 1, class), sample(2, 200, 1, class)), 1)
	if len(rules) != 1 || len(rules[0]) != 2 {
		t.Fatalf("rules for class 1: %v, want one of two conditions", rules)
	}
	for _, c := range rules[0] {
		if c != (Condition{Column: 2, Above: true}) && c != (Condition{Column: 5}) {
			t.Errorf("unexpected condition %+v", c)
		}
	}
}

func TestCutsCountsAndLeavesOutImpliedConditions(t *testing.T) {
	class := func(x []int, _ *rand.Rand) int { return x[3] }
	d := sample(3, 200, 2, class)
	root := Grow(3, d, Data{})
	for row, want := range d.Classes {
		if got := root.Find(d.Columns, row).Class; got != want {
			t.Fatalf("row %d: class %d, want %d", row, got, want)
		}
	}
	want := map[int][][]Condition{0: {{{Column: 3}}}, 2: {{{Column: 3, Threshold: 1.5, Above: true}}}}
	for class, conditions := range want {
		if got := rulesFor(root, class); !reflect.DeepEqual(got, conditions) {
			t.Errorf("class %d: rules %v, want %v", class, got, conditions)
		}
	}
}

func TestLeavesHoldTheRecordsThatReachThem(t *testing.T) {
	d := sample(4, 300, 3, func(_ []int, rng *rand.Rand) int { return rng.IntN(3) })
	root := Grow(3, d, d)
	reached := map[*Node][3]int{}
	for row, class := range d.Classes {
		leaf := root.Find(d.Columns, row)
		counts := reached[leaf]
		counts[class]++
		reached[leaf] = counts
	}
	if n := len(root.Rules()); n < 2 || n > maxLeaves || n != len(reached) {
		t.Errorf("%d rules for %d leaves reached", n, len(reached))
	}
	for leaf, counts := range reached {
		if [3]int(leaf.Counts) != counts {
			t.Errorf("a leaf counts %v, but %v reach it", leaf.Counts, counts)
		}
	}
}

func TestNoColumnsGiveTheCommonestClass(t *testing.T) {
	root := Grow(2, Data{Classes: []int{1, 0, 1}}, Data{})
	if !root.Leaf() || root.Class != 1 {
		t.Errorf("got %+v, want a leaf of class 1", root)
	}
}
