// Package export writes a model's results as CSV that is safe to open in a
// spreadsheet. The commands, the REST routes and the pages all use it.
package export

import (
	"encoding/csv"
	"io"
	"regexp"
	"strconv"
	"strings"
)

// harmless matches what starts like a formula but is none: numbers such as -1, and bare signs.
var harmless = regexp.MustCompile(`^([+-]+|[+-](\d+\.?\d*|\.\d+)([eE][+-]?\d+)?)$`)

// text puts an apostrophe before a cell that a spreadsheet would run as a formula.
func text(cell string) string {
	start := strings.TrimLeft(cell, " \t\r\n")
	if start == "" || !strings.ContainsRune("=+-@", rune(start[0])) || harmless.MatchString(cell) {
		return cell
	}
	return "'" + cell
}

// number is the shortest spelling that reads back as x.
func number(x float64) string {
	if x == 0 {
		return "0" // most cells of a vector, and never "-0"
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}

func appendNumbers(cells []string, xs []float64) []string {
	for _, x := range xs {
		cells = append(cells, number(x))
	}
	return cells
}

// writeTable writes a header and n rows. row appends the cells of row i to an
// empty slice. Every cell passes through text, so no caller can forget it.
func writeTable(w io.Writer, header []string, n int, row func(i int, cells []string) []string) error {
	out := csv.NewWriter(w)
	cells := header
	for i := 0; ; i++ {
		for j, cell := range cells {
			cells[j] = text(cell)
		}
		if err := out.Write(cells); err != nil {
			return err
		}
		if i == n {
			out.Flush()
			return out.Error()
		}
		cells = row(i, cells[:0])
	}
}
