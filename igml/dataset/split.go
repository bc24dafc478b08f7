package dataset

import (
	"cmp"
	"math"
	"slices"

	"graphmetric/igml/internal/digest"
)

// Shares are the relative sizes of the parts of a Split, such as 60, 20 and 20.
type Shares struct {
	Train, Validation, Test float64
}

// Split lists the positions of the records in each part, in ascending order.
// Unlabelled records are in none.
type Split struct {
	Train      []int `json:"train"`
	Validation []int `json:"validation"`
	Test       []int `json:"test"`
}

// Split divides the labelled records at random so that each part has the class
// balance of the whole. Every class keeps at least one training record. Where a
// record goes depends on the seed and on the records' content, not on their order.
func (d *Dataset) Split(shares Shares, seed int64) Split {
	total := shares.Train + shares.Validation + shares.Test
	test, validation := quota{share: shares.Test / total}, quota{share: shares.Validation / total}
	var s Split
	for _, members := range d.shuffledClasses(seed) {
		n := len(members)
		tests := test.take(n, n-1)
		held := tests + validation.take(n, n-1-tests)
		s.add(members[held:], members[tests:held], members[:tests])
	}
	return s.sorted()
}

// Fold returns the fold-th (from 0) of the splits of a stratified k-fold
// cross-validation: with one seed, each labelled record is tested in exactly one
// of them. The other records are divided as shares.Train is to shares.Validation.
func (d *Dataset) Fold(fold, folds int, shares Shares, seed int64) Split {
	validation := quota{share: shares.Validation / (shares.Train + shares.Validation)}
	var s Split
	dealt := 0
	for _, members := range d.shuffledClasses(seed) {
		var test, rest []int
		for _, i := range members {
			if dealt%folds == fold {
				test = append(test, i)
			} else {
				rest = append(rest, i)
			}
			dealt++
		}
		// Each fold validates on another stretch of the class.
		start := len(rest) * fold / folds
		rest = slices.Concat(rest[start:], rest[:start])
		held := validation.take(len(rest), len(rest)-1)
		s.add(rest[held:], rest[:held], test)
	}
	return s.sorted()
}

func (s *Split) add(train, validation, test []int) {
	s.Train = append(s.Train, train...)
	s.Validation = append(s.Validation, validation...)
	s.Test = append(s.Test, test...)
}

func (s Split) sorted() Split {
	ascending := func(part []int) []int {
		slices.Sort(part)
		return append([]int{}, part...)
	}
	return Split{Train: ascending(s.Train), Validation: ascending(s.Validation), Test: ascending(s.Test)}
}

// quota hands a share of each class to one part. It carries rounding errors
// from class to class, so that many small classes still fill the part.
type quota struct{ share, owed float64 }

func (q *quota) take(members, most int) int {
	want := q.owed + q.share*float64(members)
	n := max(0, min(int(math.Floor(want+0.5)), most))
	q.owed = min(want-float64(n), 0.5)
	return n
}

// shuffledClasses returns the positions of each class's records, in a seeded order.
func (d *Dataset) shuffledClasses(seed int64) [][]int {
	byClass := map[string][]int{}
	keys := make([]uint64, len(d.Records))
	copies := map[uint64]uint64{} // equal records draw lots of their own
	for i, r := range d.Records {
		content := digest.Pair(r.Fingerprint(d.Kind), digest.Text(r.Class))
		keys[i] = digest.Pair(digest.Pair(uint64(seed), content), copies[content])
		copies[content]++
		byClass[r.Class] = append(byClass[r.Class], i)
	}
	var classes [][]int
	for _, class := range d.Classes() {
		members := byClass[class]
		slices.SortFunc(members, func(a, b int) int { return cmp.Compare(keys[a], keys[b]) })
		classes = append(classes, members)
	}
	return classes
}
