package format

import (
	"regexp"
	"slices"
	"strings"

	"graphmetric/igml/dataset"
)

// maxPreamble is the most rows of titles and export details above a table.
const maxPreamble = 40

// findHeader returns the position in the sample of the header, or -1, and that of the first record.
func (s *sample) findHeader() (header, body int) {
	if named := s.namedHeader(); named >= 0 && s.opts.Header != "no" {
		return named, named + 1
	}
	first := 0
	for first < min(maxPreamble, len(s.rows)-1) && !s.full(first) && !s.isRecord(first) {
		first++
	}
	if !s.full(first) && !s.isRecord(first) {
		first = 0
	}
	if s.opts.Header == "yes" || s.opts.Header == "" && !s.isRecord(first) && s.contrasts(first) {
		return first, first + 1
	}
	if s.opts.Unlabelled && s.opts.Kind == dataset.Graphs {
		return -1, 0 // what looks like a title may be a broken molecule, which is owed a row of output
	}
	return -1, first
}

// full reports whether a row has about as many filled cells as the others, which a title has not.
func (s *sample) full(i int) bool {
	filled := make([]int, len(s.rows)-i)
	for k, w := range s.rows[i:] {
		filled[k] = w.filled()
	}
	own := filled[0]
	slices.Sort(filled)
	usual := filled[len(filled)/2]
	return len(s.rows[i].cells) >= s.width-1 && 2*own > usual && (own > 1 || usual == 1) || own >= usual
}

// recurs reports whether a cell's value comes again lower in its column, other
// than in a repeat of its row, as where two exports were joined.
func (s *sample) recurs(i, j int) bool {
	cell := canonical(s.rows[i].cell(j))
	return cell != "" && slices.ContainsFunc(s.rows[i+1:], func(w row) bool {
		return canonical(w.cell(j)) == cell && !slices.Equal(w.cells, s.rows[i].cells)
	})
}

// isRecord reports whether a row is clearly one of the table's records.
func (s *sample) isRecord(i int) bool {
	recurring, rest := 0, s.from(i)
	for j, cell := range s.rows[i].cells {
		if s.fits(cell, molecules) && rest.holds(j, molecules) {
			return true
		}
		if namedContent(cell) == categories && (len(cell) > 12 || nucleotideRun.MatchString(cell)) && s.fits(cell, sequences) && rest.holds(j, sequences) {
			return true
		}
		if s.recurs(i, j) {
			recurring++
		}
	}
	return 2*recurring > s.rows[i].filled() && s.full(i)
}

// nameScore says how surely a cell is a column's name.
func (s *sample) nameScore(cell string) int {
	key := nameKey(cell)
	known := slices.Concat([]string{s.opts.ClassColumn, s.opts.DataColumn, s.opts.IDColumn}, strings.Split(s.opts.trained[keptColumns], "\t"))
	switch {
	case key == "" || isDigits(key) || len(cell) > 60:
		return 0
	case namedContent(cell) != categories:
		return 4
	case key != noColumn && key != fileColumn && slices.ContainsFunc(known, func(name string) bool { return nameKey(name) == key }):
		return 3
	case namedLikeClass(cell):
		return 2
	case namedLikeID(cell):
		return 1
	}
	return 0
}

// namedHeader returns the row above the records that has the most telling names, or -1.
func (s *sample) namedHeader() int {
	best, bestScore := -1, 1
	for i := range min(maxPreamble, len(s.rows)) {
		if s.full(i) && s.isRecord(i) { // a title such as "BBBP" can be a SMILES, but fills no row
			break
		}
		score := 0
		for j, cell := range s.rows[i].cells {
			if points := s.nameScore(cell); points > 0 && !s.recurs(i, j) && !s.weakName(i, j) {
				score += points
			}
		}
		if score >= bestScore && s.full(i) {
			best, bestScore = i, score
		}
	}
	return best
}

// weakName reports a cell such as "y" or "no", which is as likely a value, in a row with other values.
func (s *sample) weakName(i, j int) bool {
	if len(s.rows[i].cell(j)) > 2 || strings.EqualFold(s.rows[i].cell(j), "id") {
		return false
	}
	return !s.contrasts(i)
}

// contrasts reports whether a row differs from those below it as a header does:
// text above numbers or molecules, or new values above columns of a few.
func (s *sample) contrasts(i int) bool {
	votes, misfits, below := 0, 0, s.from(i+1)
	for j, cell := range s.rows[i].cells {
		switch c := below.column(j); {
		case isMissing(cell):
		case s.recurs(i, j) || c.numeric() && isNumber(cell) || leadingDigits(cell) != "" && !isNumber(cell):
			votes--
		case c.numeric() || c.few():
			votes++
		case !s.fits(cell, molecules) && below.holds(j, molecules):
			misfits++ // one is as likely a broken record
		}
	}
	return votes > 0 || votes == 0 && misfits > 1
}

// startsWithNames reports whether the first of some lines of words is a header.
func (s *sample) startsWithNames() bool {
	first := s.rows[0].cells
	return !slices.ContainsFunc(first, isNumber) && !s.recurs(0, 0) && slices.ContainsFunc(first, func(cell string) bool {
		return len(cell) > 2 && (namedContent(cell) != categories && len(first) <= 4 || s.nameScore(cell) >= 2 && len(first) == s.width)
	})
}

var (
	bracketed = regexp.MustCompile(`^(\(.*\)|\[.*\]|-+)$`)
	totalWord = regexp.MustCompile(`(?i)^((grand |sub)?totals?|sum|mean|average):?$`)
)

// isUnits reports whether the sample's first row holds the columns' units.
func (s *sample) isUnits() bool {
	if len(s.rows) < 3 || s.isRecord(0) {
		return false
	}
	for j, cell := range s.rows[0].cells {
		if cell == "" || bracketed.MatchString(cell) && !s.recurs(0, j) {
			continue
		}
		if isNumber(cell) || s.recurs(0, j) || !s.from(1).column(j).numeric() {
			return false
		}
	}
	return true
}

// isTotal reports whether a row sums up those above it.
func (s *sample) isTotal(w row) bool {
	j := slices.IndexFunc(w.cells, func(cell string) bool { return cell != "" })
	if j < 0 || len(w.cells[j]) > 12 || !totalWord.MatchString(w.cells[j]) {
		return false
	}
	rest := slices.DeleteFunc(slices.Clone(w.cells[j+1:]), isMissing)
	return all(rest, isNumber) && count(s.rows, func(other row) bool { return other.cell(j) == w.cells[j] }) <= 1
}
