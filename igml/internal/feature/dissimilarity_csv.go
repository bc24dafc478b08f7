package feature

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// ParseDissimilarity reads a table of label dissimilarities, separated by
// commas, semicolons or tabs. It is either a matrix, with the labels along its
// first row and down its first column, or a list of "label,label,value" rows
// with an optional header. A pair that is left out or empty takes the value of
// its mirror image; without one, or with "inf", the labels never match.
func ParseDissimilarity(text string) (*Dissimilarity, error) {
	if !utf8.ValidString(text) {
		return nil, errors.New("the table is not UTF-8 text: save it as CSV in that encoding")
	}
	rows, err := readRows(strings.TrimPrefix(text, "\ufeff"))
	if err != nil {
		return nil, err
	}
	table := labelTable{}
	if isMatrix(rows) {
		err = table.readMatrix(rows)
	} else {
		err = table.readList(rows)
	}
	if err != nil {
		return nil, err
	}
	if len(table) == 0 {
		return nil, errors.New("the table has no values: give a matrix with labels along its first row and column, or rows of label,label,value")
	}
	table.complete()
	return &Dissimilarity{Table: table}, nil
}

type tableRow struct {
	line  int
	cells []string
}

func readRows(text string) ([]tableRow, error) {
	reader := csv.NewReader(strings.NewReader(text))
	reader.FieldsPerRecord = -1
	first, _, _ := strings.Cut(strings.TrimLeft(text, "\r\n"), "\n")
	for _, separator := range ";\t" {
		if strings.Count(first, string(separator)) > strings.Count(first, string(reader.Comma)) {
			reader.Comma = separator
		}
	}
	var rows []tableRow
	for {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return rows, nil
		}
		if err != nil {
			return nil, err
		}
		for i, cell := range cells {
			cells[i] = strings.TrimSpace(cell)
		}
		if line, _ := reader.FieldPos(0); slices.Max(cells) != "" {
			rows = append(rows, tableRow{line, cells})
		}
	}
}

// isMatrix tells a matrix from a list. Both have three columns where there are
// two labels: a matrix then has an empty corner, or has those labels down its
// side and one value along its diagonal.
func isMatrix(rows []tableRow) bool {
	if len(rows) == 0 {
		return false
	}
	head := rows[0].cells
	if len(head) != 3 || head[0] == "" {
		return true
	}
	if len(rows) != 3 {
		return false
	}
	a, b := rows[1].cells, rows[2].cells
	return len(a) > 1 && len(b) > 2 && a[0] == head[1] && b[0] == head[2] && a[1] == b[2]
}

type labelTable map[string]map[string]float64

func (t labelTable) readMatrix(rows []tableRow) error {
	labels := rows[0].cells[1:]
	for _, row := range rows[1:] {
		for i, cell := range row.cells[1:] {
			if cell == "" {
				continue
			}
			if i >= len(labels) {
				return fmt.Errorf("line %d: more values than the %d labels of the first row, whose first cell must be empty or a title", row.line, len(labels))
			}
			if err := t.set(row.cells[0], labels[i], cell); err != nil {
				return fmt.Errorf("line %d: %w", row.line, err)
			}
		}
	}
	return nil
}

func (t labelTable) readList(rows []tableRow) error {
	for i, row := range rows {
		if len(row.cells) != 3 {
			return fmt.Errorf("line %d: expected label,label,value but found %d cells", row.line, len(row.cells))
		}
		if _, err := parseValue(row.cells[2]); row.cells[2] == "" || err != nil && i == 0 {
			continue // no value, or the header
		}
		if err := t.set(row.cells[0], row.cells[1], row.cells[2]); err != nil {
			return fmt.Errorf("line %d: %w", row.line, err)
		}
	}
	return nil
}

// parseValue reads a number with a decimal point or a decimal comma.
func parseValue(cell string) (float64, error) {
	return strconv.ParseFloat(strings.Replace(cell, ",", ".", 1), 64)
}

func (t labelTable) set(from, to, cell string) error {
	value, err := parseValue(cell)
	if err != nil {
		return fmt.Errorf("%q, between labels %q and %q, is not a number", cell, from, to)
	}
	if err := checkEntry(from, to, value); err != nil {
		return err
	}
	if old, ok := t[from][to]; ok && old != value {
		return fmt.Errorf("labels %q and %q have two values, %g and %g", from, to, old, value)
	}
	for _, label := range []string{from, to} {
		if t[label] == nil {
			t[label] = map[string]float64{}
		}
	}
	t[from][to] = value
	return nil
}

func checkEntry(from, to string, value float64) error {
	if value < 0 || math.IsNaN(value) {
		return fmt.Errorf("labels %q and %q have the value %g: it must be 0 or more", from, to, value)
	}
	if from == to && value != 0 {
		return fmt.Errorf("label %q is at %g from itself: it must be 0, since these are dissimilarities, not similarities", from, value)
	}
	return nil
}

// complete fills in mirror images, then drops what goes without saying.
func (t labelTable) complete() {
	for from, row := range t {
		for to, value := range row {
			if _, ok := t[to][from]; !ok {
				t[to][from] = value
			}
		}
	}
	for from, row := range t {
		maps.DeleteFunc(row, func(to string, value float64) bool { return to == from || math.IsInf(value, 1) })
	}
}
