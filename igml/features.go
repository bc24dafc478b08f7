package igml

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"graphmetric/igml/dataset"
	"graphmetric/igml/internal/feature"
)

// Features holds the feature of every pattern of a model in every record of a
// dataset, without the zeros. Records go by their position in the dataset. It is
// safe for concurrent use, and worth keeping: finding the patterns is the slow part.
type Features struct {
	model   *Model
	records []dataset.Record
	// axes are the patterns that are equal on this dataset, group by group, and
	// axisOf holds the axis of each of Model.Patterns.
	axes   []weightedAxis
	axisOf []int
	// rows holds each record's features by axis.
	rows [][]cell
	// images holds each record's Vector under a full metric.
	images [][]float64
}

// weightedAxis is an axis whose first counts in Model.Patterns.
type weightedAxis struct {
	axis
	// group is an index in Model.Groups, and weight the total over the axis's members.
	group  int
	weight float64
}

// cell is a non-zero entry of a row.
type cell struct {
	column int
	value  float64
}

func byRow(columns []feature.Column, n int) [][]cell {
	sizes := make([]int, n)
	for _, column := range columns {
		for _, row := range column.Rows {
			sizes[row]++
		}
	}
	rows := make([][]cell, n)
	for row, size := range sizes {
		rows[row] = make([]cell, 0, size)
	}
	for j, column := range columns {
		for k, row := range column.Rows {
			rows[row] = append(rows[row], cell{j, column.Value(k)})
		}
	}
	return rows
}

// Features finds the model's patterns in the records of d.
func (m *Model) Features(ctx context.Context, d *dataset.Dataset) (*Features, error) {
	p, err := m.probe(d)
	if err != nil {
		return nil, err
	}
	sightings, err := p.find(ctx, m.activeGroups())
	if err != nil {
		return nil, err
	}
	f := &Features{model: m, records: d.Records}
	var columns []feature.Column
	for g, s := range sightings {
		axes, patterns := len(f.axes), len(f.axisOf)
		for _, a := range s.axes {
			a.first += patterns
			f.axes = append(f.axes, weightedAxis{a, g, m.weights()[g].Each * float64(a.members)})
			columns = append(columns, a.column)
		}
		for _, at := range s.axisOf {
			f.axisOf = append(f.axisOf, axes+int(at))
		}
	}
	f.rows = byRow(columns, len(d.Records))
	if m.Full != nil {
		for _, row := range f.rows {
			f.images = append(f.images, f.image(row))
		}
	}
	return f, nil
}

// image applies the full metric's transform to a row.
func (f *Features) image(row []cell) []float64 {
	image := make([]float64, f.Dimensions())
	for r, transform := range f.model.Full.Transform {
		for _, c := range row {
			a := &f.axes[c.column]
			image[r] += transform[a.group] * float64(a.members) * c.value
		}
	}
	return image
}

// Transform returns the Vector of each record of d. For many records and patterns, Features takes less memory.
func (m *Model) Transform(ctx context.Context, d *dataset.Dataset) ([][]float64, error) {
	f, err := m.Features(ctx, d)
	if err != nil {
		return nil, err
	}
	vectors := make([][]float64, f.Len())
	for i := range vectors {
		vectors[i] = f.Vector(i)
	}
	return vectors, nil
}

// Len is the number of records.
func (f *Features) Len() int { return len(f.rows) }

// Dimensions is the length of a Vector: the number of patterns, or of rows of the full metric's transform.
func (f *Features) Dimensions() int {
	if f.model.Full != nil {
		return len(f.model.Full.Transform)
	}
	return len(f.axisOf)
}

// Values returns φ of record i for each of Model.Patterns.
func (f *Features) Values(i int) []float64 {
	byAxis := make([]float64, len(f.axes))
	for _, c := range f.rows[i] {
		byAxis[c.column] = c.value
	}
	return pick(byAxis, f.axisOf)
}

// Vector returns record i in the learned space, where the metric is the squared Euclidean distance.
func (f *Features) Vector(i int) []float64 {
	if f.model.Full != nil {
		return slices.Clone(f.images[i])
	}
	vector := f.Values(i)
	for j := range vector {
		vector[j] *= math.Sqrt(f.model.Patterns[j].Weight)
	}
	return vector
}

// Compact is Vector with equal coordinates merged: much shorter, with the same distances within this dataset.
func (f *Features) Compact(i int) []float64 {
	if f.model.Full != nil {
		return f.Vector(i)
	}
	vector := make([]float64, len(f.axes))
	for _, c := range f.rows[i] {
		vector[c.column] = c.value * math.Sqrt(f.axes[c.column].weight)
	}
	return vector
}

// Containing returns the records in which the pattern-th of Model.Patterns has a non-zero feature.
func (f *Features) Containing(pattern int) []int {
	rows := f.axes[f.axisOf[pattern]].column.Rows
	records := make([]int, len(rows))
	for k, row := range rows {
		records[k] = int(row)
	}
	return records
}

// Present returns, for each group that record i has a member of, the index in
// Model.Patterns of the first such member. The heaviest group comes first.
func (f *Features) Present(i int) []int {
	patterns, last := []int{}, -1
	for _, c := range f.rows[i] {
		if a := f.axes[c.column]; a.group != last {
			patterns, last = append(patterns, a.first), a.group
		}
	}
	return patterns
}

// differences calls each, in order, for the axes on which two records differ.
func (f *Features) differences(i, j int, each func(a *weightedAxis, x, y float64)) {
	xs, ys := f.rows[i], f.rows[j]
	for len(xs) > 0 || len(ys) > 0 {
		switch {
		case len(ys) == 0 || len(xs) > 0 && xs[0].column < ys[0].column:
			each(&f.axes[xs[0].column], xs[0].value, 0)
			xs = xs[1:]
		case len(xs) == 0 || ys[0].column < xs[0].column:
			each(&f.axes[ys[0].column], 0, ys[0].value)
			ys = ys[1:]
		default:
			if xs[0].value != ys[0].value {
				each(&f.axes[xs[0].column], xs[0].value, ys[0].value)
			}
			xs, ys = xs[1:], ys[1:]
		}
	}
}

// Distance returns the learned distance between records i and j.
func (f *Features) Distance(i, j int) float64 {
	var sum float64
	if f.model.Full != nil {
		for r, x := range f.images[i] {
			sum += (x - f.images[j][r]) * (x - f.images[j][r])
		}
		return sum
	}
	f.differences(i, j, func(a *weightedAxis, x, y float64) { sum += a.weight * (x - y) * (x - y) })
	return sum
}

// Distances returns the distance from record i to every record.
func (f *Features) Distances(i int) []float64 {
	distances := make([]float64, f.Len())
	for j := range distances {
		distances[j] = f.Distance(i, j)
	}
	return distances
}

// Nearest returns the k other records nearest to record i, nearest first and then by position.
func (f *Features) Nearest(i, k int) []Neighbor {
	nearest := []Neighbor{}
	for j, d := range f.Distances(i) {
		at := len(nearest)
		for at > 0 && nearest[at-1].Distance > d {
			at--
		}
		if j != i && at < k {
			nearest = slices.Insert(nearest, at, Neighbor{Position: j, ID: f.records[j].ID, Class: f.records[j].Class, Distance: d})
			nearest = nearest[:min(k, len(nearest))]
		}
	}
	return nearest
}

// Contribution is what one group adds to a distance.
type Contribution struct {
	Group int
	// Pattern is the index in Model.Patterns of the first member that differs,
	// and A and B are its features in the two records.
	Pattern int
	A, B    float64
	// Distance can be negative under a full metric, where one pattern can make up for another.
	Distance float64
}

// Explain breaks Distance(i, j) down by group, largest part first.
func (f *Features) Explain(i, j int) []Contribution {
	pull := f.pull(i, j)
	parts, last := []Contribution{}, -1
	f.differences(i, j, func(a *weightedAxis, x, y float64) {
		if a.group != last {
			parts, last = append(parts, Contribution{Group: f.model.weights()[a.group].Group, Pattern: a.first, A: x, B: y}), a.group
		}
		if part := &parts[len(parts)-1]; pull == nil {
			part.Distance += a.weight * (x - y) * (x - y)
		} else {
			part.Distance += float64(a.members) * (x - y) * pull[a.group]
		}
	})
	slices.SortStableFunc(parts, func(a, b Contribution) int { return cmp.Compare(b.Distance, a.Distance) })
	return parts
}

// pull returns M·(φ(i) − φ(j)) for a member of each group, or nil without a full metric M.
func (f *Features) pull(i, j int) []float64 {
	if f.model.Full == nil {
		return nil
	}
	pull := make([]float64, len(f.model.weights()))
	for r, transform := range f.model.Full.Transform {
		floats.AddScaled(pull, f.images[i][r]-f.images[j][r], transform)
	}
	return pull
}
