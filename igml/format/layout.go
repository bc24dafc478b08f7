package format

import (
	"slices"
	"strings"
)

// layOut finds the header and the columns.
func (r *reader) layOut(t *table, first *sample) {
	header, body := first.findHeader()
	t.body = r.newSample(first.rows[body:])
	if body < len(first.rows) {
		t.bodyLine = first.rows[body].line
	}
	switch {
	case header > 0:
		r.note("%s: the header is on line %d, and the lines above it are ignored", t.source.name, first.rows[header].line)
	case header == 0:
		r.note("%s: the header is on line %d", t.source.name, first.rows[header].line)
	case header < 0 && body > 0:
		r.warn("%s: the lines above line %d are ignored as a title", t.source.name, t.bodyLine)
	case header < 0:
		r.note("%s has no header, so its columns go by their positions", t.source.name)
	}
	if header >= 0 {
		t.header, t.hasUnits = first.rows[header].cells, t.body.isUnits()
	}
	names := slices.Clone(t.header)
	// R writes no name for the column of row names.
	if t.separator != 0 && len(names) > 0 && all(t.body.rows, func(w row) bool { return w.width() == len(names)+1 }) && t.body.column(0).unique() &&
		!t.body.holds(0, molecules) && !t.body.holds(0, sequences) {
		names = slices.Insert(names, 0, "row")
	}
	width, loose := t.width(names), 0
	if t.separator == ' ' {
		width, loose = t.spacedLayout(names)
	}
	for j := range width {
		t.columns = append(t.columns, &column{name: strings.Join(strings.Fields(row{cells: names}.cell(j)), " "), position: j})
	}
	if loose > 0 {
		t.loose = t.columns[loose]
	}
	for i, w := range t.body.rows {
		t.body.rows[i] = t.joinLoose(w)
	}
}

// rowWidths returns the sample's row widths in rising order, or one 0 if it has no rows.
func (t *table) rowWidths() []int {
	widths := make([]int, max(1, len(t.body.rows)))
	for i, w := range t.body.rows {
		widths[i] = t.withoutExtension(w).width()
	}
	slices.Sort(widths)
	return widths
}

// width returns the number of columns.
func (t *table) width(names []string) int {
	switch named, widths := (row{cells: names}).width(), t.rowWidths(); {
	case t.separator == 0:
		return max(named, widths[len(widths)-1])
	case named == 0 && slices.Contains(widths, t.body.width):
		return t.body.width
	default: // a last column without a name counts only if the rows fill it
		return max(named, widths[len(widths)/2])
	}
}

// spacedLayout returns the number of columns where spaces separate them, and the
// position of the loose one, or 0. That is the first, after column 0, to hold free text.
func (t *table) spacedLayout(names []string) (width, loose int) {
	widths := t.rowWidths()
	widest := widths[len(widths)-1]
	// coded reports whether the words at a place, which counts from the end if it
	// is negative, are numbers or classes.
	coded := func(place int) bool {
		var c column
		for _, w := range t.body.rows {
			if w = t.withoutExtension(w); place >= 0 {
				c.observe(w.cell(place))
			} else if j := len(w.cells) + place; j > loose {
				c.observe(w.cells[j])
			}
		}
		return (place >= 0 || 2*c.filled > len(t.body.rows)) && (c.numeric() || c.few() || c.flags())
	}
	oneWord := func(j int) bool { return coded(j) || t.body.holds(j, molecules) || t.body.holds(j, sequences) }
	if len(names) > 0 {
		for j := 1; j < len(names); j++ {
			what := namedContent(names[j])
			if what == baskets || what == sequences || what == categories && !namedLikeClass(names[j]) && !oneWord(j) {
				return len(names), j
			}
		}
		return len(names), 0
	}
	for loose = 1; loose < widest && oneWord(loose); {
		loose++
	}
	if loose >= widest || loose > max(1, widths[len(widths)/2]-1) {
		return max(widths[len(widths)/2], min(2, widest)), 0
	}
	trailing := 0
	for coded(-1 - trailing) {
		trailing++
	}
	return loose + 1 + trailing, loose
}

// withoutExtension drops the "|…|" that follows a SMILES in CXSMILES.
func (t *table) withoutExtension(w row) row {
	if block := w.cell(1); t.separator == ' ' && len(block) > 1 && block[0] == '|' && block[len(block)-1] == '|' {
		w.cells = slices.Concat(w.cells[:1], w.cells[2:])
	}
	return w
}

func (t *table) joinLoose(w row) row {
	w = t.withoutExtension(w)
	if extra := len(w.cells) - len(t.columns); extra > 0 && t.loose != nil {
		j := t.loose.position
		w.cells = slices.Concat(w.cells[:j], []string{strings.Join(w.cells[j:j+extra+1], " ")}, w.cells[j+extra+1:])
	}
	return w
}
