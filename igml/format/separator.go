package format

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"graphmetric/igml/dataset"
)

// Excel takes a first line such as "sep=;" as naming the separator.
var separatorLine = regexp.MustCompile(`^"?sep=([,;|\t ])"?[,;\t]*\s*$`)

// sniffSeparator finds what separates the cells of a table that starts with these
// lines. ok is false where they look more like "class item item …" lines.
func (r *reader) sniffSeparator(head []string) (separator byte, ok bool) {
	if given, ok := separators[r.opts.Separator]; ok {
		return given, true
	}
	if m := separatorLine.FindStringSubmatch(head[0]); m != nil {
		return m[1][0], true
	}
	bestRows := 0
	for _, candidate := range []byte("\t;,|") {
		if rows := rowsOfUsualWidth(head, candidate); rows > bestRows {
			separator, bestRows = candidate, rows
		}
	}
	words := r.newSample(splitAll(head, ' '))
	// Names after a SMILES may have commas, and its CXSMILES block has bars.
	smilesFirst := words.holds(0, molecules) && most(words.rows, func(w row) bool {
		return len(w.cells) > 1 && !strings.ContainsAny(w.cells[1][:min(1, len(w.cells[1]))], ",;") && w.cells[1] != "|"
	})
	cells := r.newSample(splitAll(head, cmp.Or(separator, ' ')))
	unmarked := cells.namedHeader() <= 0 && !cells.holdsAny()
	switch {
	case unmarked && len(words.rows[0].cells) == 1 && len(cells.rows[0].cells) == 1 && namedContent(head[0]) != categories:
		return '\t', true // one named column, whose cells are lists
	case cells.namedHeader() < 0 && r.listSeparator(head) != "":
		return '\t', false
	case separator == '\t':
		return separator, !r.tabbedItems(cells, bestRows)
	case separator != 0 && (!smilesFirst || cells.namedHeader() >= 0):
		return separator, true
	case r.opts.Kind == dataset.Graphs || words.holds(0, molecules):
		return ' ', true
	case most(words.rows, func(w row) bool { return len(w.cells) == 1 }):
		return '\t', r.singleColumn(words)
	}
	return ' ', r.spacedTable(words)
}

// spacedTable reports whether lines of words are a table, and not lists of items.
func (r *reader) spacedTable(words *sample) bool {
	if r.opts.DataColumn != "" || words.startsWithNames() {
		return true
	}
	if r.opts.Kind == dataset.Itemsets && !r.opts.Unlabelled {
		return false
	}
	holding := func(what content) int {
		return count([]int{0, 1, 2, 3}, func(j int) bool { return words.holds(j, what) })
	}
	widest := 0
	for _, w := range words.from(1).rows { // the first may be a title
		widest = max(widest, len(w.cells))
	}
	// Sequences of one item are pointless, so a class and one word are a class and letters.
	pairs := widest == 2 && len(words.rows[0].cells) == 2 && r.opts.Kind == dataset.Sequences && !r.opts.Unlabelled
	return holding(molecules) > 0 || holding(sequences) == 1 && widest <= min(3, words.width) || pairs
}

// listSeparator returns what separates the items on lines that are lists, or "" for
// spaces. Lists for prediction may be written as the training table's cells were.
func (r *reader) listSeparator(head []string) string {
	if given, ok := separators[r.opts.Separator]; ok {
		return strings.Trim(string(given), " ")
	}
	trained := strings.TrimSpace(r.opts.trained[keptList])
	others := strings.ReplaceAll(",;\t\"", trained, "")
	if trained == "" || slices.ContainsFunc(head, func(line string) bool { return strings.ContainsAny(line, others) }) {
		return ""
	}
	return trained
}

func splitAll(lines []string, separator byte) []row {
	rows := make([]row, len(lines))
	for i, line := range lines {
		rows[i].cells, _ = splitCells(line, separator)
	}
	return rows
}

// rowsOfUsualWidth counts the lines that a separator cuts into the most common
// number of cells. It is 0 where too few lines, after any title, have the separator.
func rowsOfUsualWidth(head []string, separator byte) int {
	widths := map[int]int{}
	split, usual, below := 0, 0, 0
	for _, row := range splitAll(head, separator) {
		if n := len(row.cells); n > 1 {
			widths[n]++
			split, usual = split+1, max(usual, widths[n])
		}
		if split > 0 {
			below++
		}
	}
	if 2*split <= below && (split < 2 || 3*split < below) || 3*split < len(head) || split == 1 && len(head) > 2 {
		return 0
	}
	return usual
}

// tabbedItems reports whether lines with tabs are "class item item …" lines all the same.
func (r *reader) tabbedItems(s *sample, usualRows int) bool {
	if s.holdsAny() || s.namedHeader() >= 0 || r.opts.ClassColumn != "" || r.opts.DataColumn != "" || r.opts.trained[keptColumns] != "" {
		return false
	}
	ragged := 5*usualRows < 4*len(s.rows)
	spaced := most(s.rows, func(w row) bool { return len(w.cells) == 2 && strings.Contains(w.cells[1], " ") })
	return ragged || spaced || r.opts.Kind == dataset.Sequences || r.opts.trained != nil && r.opts.Kind == dataset.Itemsets
}

// singleColumn reports whether lines of one word are a table of molecules or sequences.
func (r *reader) singleColumn(words *sample) bool {
	return r.opts.Kind == dataset.Sequences || words.holdsAny() || words.namedHeader() >= 0
}
