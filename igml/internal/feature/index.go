package feature

import (
	"context"
	"errors"

	"graphmetric/igml/dataset"
)

// ErrMemory reports a record with too many overlapping occurrences of a
// pattern to count the disjoint ones exactly.
var ErrMemory = errors.New("a pattern has too many overlapping occurrences to count exactly")

// Index holds records in the form that one feature needs. It is safe for concurrent use.
type Index struct{}

// NewIndex indexes the records. Edge labels that are to be ignored must already be "".
func NewIndex(s Spec, records []dataset.Record) *Index { return &Index{} }

// Column returns the feature of p in the rows listed in among, which ascend,
// or in all rows where among is nil.
func (x *Index) Column(ctx context.Context, p Pattern, among []int32) (Column, error) {
	return Column{}, errors.ErrUnsupported
}

// Columns returns the column of each pattern over all rows.
func (x *Index) Columns(ctx context.Context, patterns []Pattern, threads int) ([]Column, error) {
	return nil, errors.ErrUnsupported
}

// Locate returns one match of p in a row: the record's vertex or item position
// for each of the pattern's, or nil where the feature is 0.
func (x *Index) Locate(ctx context.Context, p Pattern, row int) ([]int, error) {
	return nil, errors.ErrUnsupported
}
