package feature

import (
	"math/rand/v2"
	"testing"
)

// Random sets make the search branch far more than the occurrences in small graphs do.
func TestPackerAgreesWithBruteForce(t *testing.T) {
	var p packer
	for seed := range uint64(400) {
		rng := rand.New(rand.NewPCG(seed, 5))
		classes := 6 + rng.IntN(12)
		p.reset(newWatch(t.Context()), classes)
		members := make([][]int, classes)
		vertices := 0
		for c := range members {
			for range 1 + rng.IntN(5)/4 {
				members[c], vertices = append(members[c], vertices), vertices+1
				p.stock[c]++
			}
		}
		masks := map[uint]bool{}
		for range classes/2 + rng.IntN(2*classes) {
			set := make([]int32, 2+rng.IntN(3))
			for i := range set {
				set[i] = rng.Int32N(int32(classes))
			}
			p.add(set)
			addChoices(masks, members, set, 0)
		}
		want := brutePacking(masks, 1<<vertices-1, map[uint]int{})
		if got := p.most(p.all(), want+1); got > want {
			t.Fatalf("seed %d: got %d, want at most %d", seed, got, want)
		}
		if got := p.most(p.all(), rng.IntN(want+1)); got != want {
			t.Fatalf("seed %d: got %d, want %d", seed, got, want)
		}
		// The bounds settle most of these, so branch without them too.
		if live := p.all(); want > 0 {
			p.survey(live)
			if got := p.branch(inStock(&p, live), bounds{0, vertices}, 0); got != (bounds{want, want}) {
				t.Fatalf("seed %d: branching gives %v, want %d", seed, got, want)
			}
		}
	}
}

func inStock(p *packer, sets []int32) (live []int32) {
	for _, i := range sets {
		if p.inStock(i) {
			live = append(live, i)
		}
	}
	return live
}

// addChoices adds each way to take a set from the vertices of its classes.
func addChoices(masks map[uint]bool, members [][]int, set []int32, mask uint) {
	if len(set) == 0 {
		masks[mask] = true
		return
	}
	for _, v := range members[set[0]] {
		if mask>>v&1 == 0 {
			addChoices(masks, members, set[1:], mask|1<<v)
		}
	}
}
