package igml

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"graphmetric/igml/dataset"
	"graphmetric/igml/internal/digest"
)

// clusteredSplit tests on the smaller of two k-means clusters of label counts.
// The larger gives validation as many records, but at most half of its own,
// or none where the options have no validation share. Classes take no part in
// the clustering.
func clusteredSplit(d *dataset.Dataset, c Config) (dataset.Split, error) {
	positions := labelledPositions(d)
	rows, labels := labelCounts(d, positions, c.withPreset().LargestComponent)
	var clusters [2][]int
	for i, side := range twoMeans(rows, labels, c.Seed) {
		clusters[side] = append(clusters[side], positions[i])
	}
	kept, test := clusters[0], clusters[1]
	if len(kept) < len(test) {
		kept, test = test, kept
	}
	if len(test) == 0 {
		return dataset.Split{}, optionError("clustered", "needs records that differ in their counts of each label, and these do not")
	}
	rest := &dataset.Dataset{Kind: d.Kind}
	for _, at := range kept {
		rest.Records = append(rest.Records, d.Records[at])
	}
	if len(rest.Classes()) < 2 {
		return dataset.Split{}, optionError("clustered", "leaves only class %q to train on: label counts alone part the classes", rest.Records[0].Class)
	}
	var held int
	if c.Split.Validation > 0 {
		held = min(len(test), len(kept)/2)
	}
	split := rest.Split(dataset.Shares{Train: float64(len(kept) - held), Validation: float64(held)}, c.Seed)
	for _, part := range [][]int{split.Train, split.Validation} {
		for i := range part {
			part[i] = kept[part[i]]
		}
	}
	split.Test = test
	return split, nil
}

// countRow is a sparse vector of label counts, with a hash of its content.
type countRow struct {
	counts map[int]float64
	key    uint64
}

// labelCounts returns a row for each position, and the number of distinct labels.
func labelCounts(d *dataset.Dataset, positions []int, largestComponent bool) ([]countRow, int) {
	columns := map[string]int{}
	rows := make([]countRow, len(positions))
	for i, at := range positions {
		r := d.Records[at]
		if largestComponent && d.Kind == dataset.Graphs {
			r.Graph = r.Graph.LargestComponent()
		}
		rows[i].counts = map[int]float64{}
		for _, label := range slices.Concat(r.Graph.Vertices, r.Items) {
			if _, known := columns[label]; !known {
				columns[label] = len(columns)
			}
			rows[i].counts[columns[label]]++
			rows[i].key += digest.Text(label)
		}
	}
	return rows, len(columns)
}

// centroid is the sum of n rows. Its entries are whole numbers, so sums of
// them are exact, and the clusters do not depend on the order of anything.
type centroid struct {
	sum        []float64
	n, squares float64
}

func newCentroid(labels int, rows ...countRow) centroid {
	c := centroid{sum: make([]float64, labels), n: float64(len(rows))}
	for _, r := range rows {
		for j, count := range r.counts {
			c.sum[j] += count
		}
	}
	c.squares = floats.Dot(c.sum, c.sum)
	return c
}

// distance is the squared distance to a row, less the row's own squared length.
func (c centroid) distance(r countRow) float64 {
	var dot float64
	for j, count := range r.counts {
		dot += count * c.sum[j]
	}
	return c.squares/(c.n*c.n) - 2*dot/c.n
}

// twoMeans returns each row's cluster, 0 or 1, by Lloyd's method from two unequal rows that the seed picks.
func twoMeans(rows []countRow, labels int, seed int64) []int {
	const rounds = 100
	sides := make([]int, len(rows))
	lots := slices.SortedFunc(slices.Values(rows), func(a, b countRow) int { return cmp.Compare(a.key, b.key) })
	rand.New(rand.NewPCG(uint64(seed), 0)).Shuffle(len(lots), func(i, j int) { lots[i], lots[j] = lots[j], lots[i] })
	other := slices.IndexFunc(lots, func(r countRow) bool { return r.key != lots[0].key })
	if other < 0 {
		return sides
	}
	members := [2][]countRow{{lots[0]}, {lots[other]}}
	for round, moved := 0, true; moved && round < rounds; round++ {
		first, second := newCentroid(labels, members[0]...), newCentroid(labels, members[1]...)
		members, moved = [2][]countRow{}, false
		for i, r := range rows {
			side := 0
			if second.distance(r) < first.distance(r) {
				side = 1
			}
			moved = moved || side != sides[i]
			sides[i], members[side] = side, append(members[side], r)
		}
	}
	return sides
}
