package dataset_test

import (
	"maps"
	"slices"
	"strconv"
	"testing"

	"graphmetric/igml/dataset"
)

var usualShares = dataset.Shares{Train: 60, Validation: 20, Test: 20}

// numbered has one distinct itemset for each member of classes of the given sizes.
func numbered(sizes map[string]int) *dataset.Dataset {
	d := &dataset.Dataset{Kind: dataset.Itemsets}
	for _, class := range slices.Sorted(maps.Keys(sizes)) {
		for range sizes[class] {
			id := strconv.Itoa(len(d.Records))
			d.Records = append(d.Records, dataset.Record{ID: id, Class: class, Items: []string{id}})
		}
	}
	return d
}

func classCounts(d *dataset.Dataset, part []int) map[string]int {
	counts := map[string]int{}
	for _, i := range part {
		counts[d.Records[i].Class]++
	}
	return counts
}

func sortedIDs(d *dataset.Dataset, part []int) []string {
	var ids []string
	for _, i := range part {
		ids = append(ids, d.Records[i].ID)
	}
	slices.Sort(ids)
	return ids
}

func TestSplitIsStratifiedAndLeavesOutUnlabelledRecords(t *testing.T) {
	d := numbered(map[string]int{"a": 100, "b": 30, "": 7})
	s := d.Split(usualShares, 1)
	for i, part := range [][]int{s.Train, s.Validation, s.Test} {
		want := []map[string]int{{"a": 60, "b": 18}, {"a": 20, "b": 6}, {"a": 20, "b": 6}}[i]
		if got := classCounts(d, part); !maps.Equal(got, want) || !slices.IsSorted(part) {
			t.Errorf("part %d has %v, want %v in ascending order", i, got, want)
		}
	}
	if n := len(slices.Compact(sortedIDs(d, slices.Concat(s.Train, s.Validation, s.Test)))); n != 130 {
		t.Errorf("the parts hold %d distinct records, want 130", n)
	}
}

func TestSplitTrainsOnEveryClassAndFillsThePartsFromSmallClasses(t *testing.T) {
	sizes := map[string]int{"alone": 1}
	for i := range 20 {
		sizes[strconv.Itoa(i)] = 2
	}
	d := numbered(sizes)
	s := d.Split(usualShares, 1)
	if n := len(classCounts(d, s.Train)); n != len(sizes) || len(s.Test) != 8 || len(s.Validation) == 0 {
		t.Errorf("%d classes in training, %d validation and %d test records", n, len(s.Validation), len(s.Test))
	}
}

func TestSplitDependsOnTheSeedAndNotOnFileOrder(t *testing.T) {
	d := numbered(map[string]int{"a": 40, "b": 40})
	want := sortedIDs(d, d.Split(usualShares, 1).Test)
	if slices.Equal(want, sortedIDs(d, d.Split(usualShares, 2).Test)) {
		t.Error("two seeds give the same test records")
	}
	slices.Reverse(d.Records)
	if got := sortedIDs(d, d.Split(usualShares, 1).Test); !slices.Equal(got, want) {
		t.Errorf("reversed, the test records are %v, want %v", got, want)
	}
}

func TestFoldsTestEachRecordOnce(t *testing.T) {
	d := numbered(map[string]int{"a": 50, "b": 25})
	var tested []int
	for fold := range 5 {
		s := d.Fold(fold, 5, usualShares, 3)
		if got := classCounts(d, s.Test); got["a"] != 10 || got["b"] != 5 || len(s.Validation) != 15 || len(s.Train) != 45 {
			t.Errorf("fold %d tests %v, validates on %d and trains on %d", fold, got, len(s.Validation), len(s.Train))
		}
		tested = append(tested, s.Test...)
	}
	if n := len(slices.Compact(sortedIDs(d, tested))); n != 75 {
		t.Errorf("%d distinct records were tested, want 75", n)
	}
}
