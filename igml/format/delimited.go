package format

import (
	"slices"
	"strings"
)

var separators = map[string]byte{"comma": ',', "semicolon": ';', "tab": '\t', "pipe": '|', "space": ' '}

// row is a table's row that is not empty. Its cells are trimmed.
type row struct {
	cells []string
	line  int
	// fault says why the row cannot be a record.
	fault string
}

func (r row) cell(i int) string {
	if i < len(r.cells) {
		return r.cells[i]
	}
	return ""
}

func (r row) filled() int { return count(r.cells, func(cell string) bool { return cell != "" }) }

// width counts the cells up to the last one that is filled.
func (r row) width() int {
	n := len(r.cells)
	for n > 0 && r.cells[n-1] == "" {
		n--
	}
	return n
}

// rowSource passes a table's rows to do, from the start, until do returns false.
type rowSource func(do func(row) bool) error

// splitCells splits a line at a separator. A cell may be in double quotes, inside
// which "" is a quote. open reports that the last cell's quote is not closed. It
// stops one cell past the limit.
//
// encoding/csv is of no use here: after one stray quote it takes the rest of the
// file for a cell, and so loses the records that follow.
func splitCells(line string, separator byte) (cells []string, open bool) {
	padding, ends := " ", string(separator)
	if separator == ' ' {
		line, padding, ends = strings.TrimSpace(line), " \t", " \t"
	}
	for len(cells) <= maxColumns {
		line = strings.TrimLeft(line, padding)
		cell, rest, quoted := "", line, false
		if strings.HasPrefix(line, `"`) {
			if cell, rest, quoted = cutQuoted(line); !quoted {
				return append(cells, line), true
			}
		}
		end := strings.IndexAny(rest, ends)
		if end < 0 {
			end = len(rest)
		}
		if !quoted || !isBlank(rest[:end]) { // quotes that do not enclose the whole cell are part of it
			cell = line[:len(line)-len(rest)+end]
		}
		if cells = append(cells, strings.TrimSpace(cell)); end == len(rest) {
			break
		}
		line = rest[end+1:]
	}
	return cells, false
}

// cutQuoted takes a quoted text off the start of s.
func cutQuoted(s string) (text, rest string, closed bool) {
	for i := 1; i < len(s); i++ {
		if s[i] != '"' {
			continue
		}
		if !strings.HasPrefix(s[i+1:], `"`) {
			return strings.ReplaceAll(s[1:i], `""`, `"`), s[i+1:], true
		}
		i++
	}
	return "", "", false
}

// delimitedRows returns the rows of a text table.
func (r *reader) delimitedRows(s *source, separator byte) rowSource {
	return func(do func(row) bool) error {
		d := &delimited{lines: r.lines(s), separator: separator}
		for d.fill(1) {
			row := d.row()
			if len(row.cells) > maxColumns {
				return pastLimit(s.name, row.line, maxColumns, "columns or fields")
			}
			if row.filled() > 0 && !do(row) {
				return nil
			}
		}
		return d.lines.err
	}
}

// delimited reads rows, and looks ahead where a quoted cell runs over several lines.
type delimited struct {
	lines     *lines
	separator byte
	ahead     []numberedLine
}

type numberedLine struct {
	text   string
	number int
}

// fill reports whether n lines can be had.
func (d *delimited) fill(n int) bool {
	for len(d.ahead) < n && d.lines.nextRaw() {
		if d.lines.number > 1 || !separatorLine.MatchString(d.lines.text) {
			d.ahead = append(d.ahead, numberedLine{d.lines.text, d.lines.number})
		}
	}
	return len(d.ahead) >= n
}

func (d *delimited) row() row {
	const maxCellLines, maxCellBytes = 200, 64 << 10
	first := d.ahead[0]
	cells, open := splitCells(first.text, d.separator)
	text, used := first.text, 1
	for open && used < maxCellLines && len(text) < maxCellBytes && d.fill(used+1) {
		next := d.ahead[used].text
		text, used = text+"\n"+next, used+1
		if _, rest, closed := cutQuoted(`"` + next); closed {
			if rest = strings.TrimLeft(rest, " "); rest != "" && rest[0] != d.separator {
				break // this quote opens a cell of a later row
			}
			if whole, stillOpen := splitCells(text, d.separator); !stillOpen {
				cells, open = whole, false
			}
		}
	}
	result := row{cells: cells, line: first.number}
	if open {
		used, result.fault = 1, "a quote is not closed"
	}
	d.ahead = slices.Delete(d.ahead, 0, used)
	return result
}
