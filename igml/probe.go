package igml

import (
	"context"
	"math"
	"slices"

	"graphmetric/igml/dataset"
	"graphmetric/igml/internal/digest"
	"graphmetric/igml/internal/feature"
	"graphmetric/igml/internal/neighbor"
)

// group is the patterns that share a training column.
type group struct {
	column   feature.Column
	patterns []feature.Pattern
}

// probe finds groups in records other than the training ones, where their
// members can differ, and remembers what it found.
type probe struct {
	spec    feature.Spec
	records []dataset.Record
	threads int
	index   *feature.Index
	found   map[*group]*sighting
}

// sighting is one group in the records of a probe.
type sighting struct {
	// axes are the distinct columns of the members, that of the smallest first,
	// and axisOf holds each member's index among them.
	axes   []axis
	axisOf []int32
	byHash map[uint64]int32
	// mean is the members' mean feature, and variance their variance about it.
	// As all members are equal in a training record, these two give the distance to it.
	mean, variance feature.Column
}

// axis is the members of a group that have one column.
type axis struct {
	column         feature.Column
	first, members int
}

func newProbe(spec feature.Spec, records []dataset.Record, threads int) *probe {
	return &probe{spec: spec, records: records, threads: threads, found: map[*group]*sighting{}}
}

func (p *probe) indexed() *feature.Index {
	if p.index == nil {
		p.index = feature.NewIndex(p.spec, p.records)
	}
	return p.index
}

// batchCells bounds patterns × records in one search, and so its memory.
const batchCells = 1 << 24

// find returns the sighting of each group.
func (p *probe) find(ctx context.Context, groups []*group) ([]*sighting, error) {
	sightings := make([]*sighting, len(groups))
	var patterns []feature.Pattern
	var owners []*sighting
	for i, g := range groups {
		if sightings[i] = p.found[g]; sightings[i] == nil {
			sightings[i] = &sighting{byHash: map[uint64]int32{}}
			patterns = append(patterns, g.patterns...)
			owners = append(owners, slices.Repeat(sightings[i:i+1], len(g.patterns))...)
		}
	}
	for batch := range slices.Chunk(patterns, max(1, batchCells/(1+len(p.records)))) {
		columns, err := p.indexed().Columns(ctx, batch, p.threads)
		if err != nil {
			return nil, err
		}
		for i, column := range columns {
			owners[i].add(column)
		}
		owners = owners[len(batch):]
	}
	for i, g := range groups {
		if p.found[g] == nil {
			sightings[i].summarize(len(p.records))
			p.found[g] = sightings[i]
		}
	}
	return sightings, nil
}

// vectors returns the records as queries in a model's space.
func (p *probe) vectors(ctx context.Context, m *Model) (neighbor.Vectors, error) {
	sightings, err := p.find(ctx, m.activeGroups())
	if err != nil {
		return neighbor.Vectors{}, err
	}
	v := neighbor.Vectors{Len: len(p.records), Extra: make([]float64, len(p.records))}
	for i, s := range sightings {
		v.Columns = append(v.Columns, s.mean)
		if m.Full != nil {
			continue // the full metric sees only the sum of a group's members
		}
		for k, row := range s.variance.Rows {
			v.Extra[row] += m.weights()[i].Weight * s.variance.Values[k]
		}
	}
	return v, nil
}

// add takes the column of the next member.
func (s *sighting) add(column feature.Column) {
	hash := hashColumn(column)
	at, ok := s.byHash[hash]
	if !ok {
		at = int32(len(s.axes))
		s.byHash[hash] = at
		s.axes = append(s.axes, axis{column: column, first: len(s.axisOf)})
	}
	s.axes[at].members++
	s.axisOf = append(s.axisOf, at)
}

func (s *sighting) summarize(records int) {
	s.byHash = nil
	if len(s.axes) == 1 {
		s.mean = s.axes[0].column
		return
	}
	sums, squares := make([]float64, records), make([]float64, records)
	for _, a := range s.axes {
		for k, row := range a.column.Rows {
			x := a.column.Value(k)
			sums[row] += float64(a.members) * x
			squares[row] += float64(a.members) * x * x
		}
	}
	members := float64(len(s.axisOf))
	for row, sum := range sums {
		if mean := sum / members; mean > 0 {
			s.mean.Rows, s.mean.Values = append(s.mean.Rows, int32(row)), append(s.mean.Values, mean)
			s.variance.Values = append(s.variance.Values, max(0, squares[row]/members-mean*mean))
		}
	}
	s.variance.Rows = s.mean.Rows
}

func hashColumn(c feature.Column) uint64 {
	var h uint64
	for k, row := range c.Rows {
		h += digest.Pair(uint64(row), math.Float64bits(c.Value(k)))
	}
	return h
}
