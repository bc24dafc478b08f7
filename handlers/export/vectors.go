package export

import (
	"io"
	"strconv"

	"graphmetric/igml"
	"graphmetric/igml/dataset"
	"graphmetric/igml/format"
)

// Vectors writes the id and the learned vector of each input record. Only where
// some were skipped is there a last column, "error", that says why.
func Vectors(w io.Writer, d *dataset.Dataset, skipped []format.Skip, f *igml.Features) error {
	header := []string{"id"}
	for j := range f.Dimensions() {
		header = append(header, "x"+strconv.Itoa(j))
	}
	if len(skipped) > 0 {
		header = append(header, "error")
	}
	width := len(header)

	var records []int
	var skips []*format.Skip
	for record, skip := range inputOrder(f.Len(), skipped) {
		records, skips = append(records, record), append(skips, skip)
	}
	return writeTable(w, header, len(records), func(i int, cells []string) []string {
		if skip := skips[i]; skip != nil {
			return failedRow(cells, skip.ID, width, SkipText(*skip))
		}
		cells = appendNumbers(append(cells, d.Records[records[i]].ID), f.Vector(records[i]))
		if len(skipped) > 0 {
			cells = append(cells, "")
		}
		return cells
	})
}

// Distances writes the matrix of learned distances, holding one row of it at a time.
func Distances(w io.Writer, d *dataset.Dataset, f *igml.Features) error {
	header := []string{"id"}
	for _, r := range d.Records {
		header = append(header, r.ID)
	}
	return writeTable(w, header, f.Len(), func(i int, cells []string) []string {
		return appendNumbers(append(cells, d.Records[i].ID), f.Distances(i))
	})
}
