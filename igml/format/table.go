package format

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"graphmetric/igml/dataset"
	"graphmetric/igml/internal/chem"
)

// table is read in three passes: a sample gives its layout, a pass over all rows
// describes its columns, from which the class is chosen, and the last makes the records.
type table struct {
	source *source
	rows   rowSource
	// separator is 0 for a workbook.
	separator byte

	// body is the sample below the header, and bodyLine its first line.
	body     *sample
	bodyLine int
	header   []string
	hasUnits bool
	columns  []*column
	// loose takes up the extra words where spaces both separate cells and occur in them.
	loose *column

	content content
	// listSeparator splits the data column's cells. Where it is empty, each letter is an item.
	listSeparator   string
	data, class, id *column
	// features are the columns that give the items, where there is no data column.
	features []feature
}

func (r *reader) readTable(s *source) error {
	if s.workbook {
		return r.readWorkbook(s)
	}
	_, head, err := r.head(s)
	if err != nil {
		return err
	}
	separator, _ := r.sniffSeparator(head)
	return r.readRows(&table{source: s, separator: separator, rows: r.delimitedRows(s, separator)})
}

func (r *reader) readRows(t *table) error {
	first, err := r.takeSample(t.rows)
	if err != nil || len(first.rows) == 0 {
		return err
	}
	if r.layOut(t, first); len(t.body.rows) == 0 {
		r.warn("%s has a header and no rows", t.source.name)
		return nil
	}
	for _, step := range []func(*table) error{r.chooseData, r.describeColumns, r.chooseRoles, r.addRows} {
		if err := step(t); err != nil {
			return err
		}
	}
	return nil
}

// value returns a cell that is not the data, with a number in plain spelling.
func (t *table) value(w row, c *column) string {
	return plainNumber(w.cell(c.position), t.separator == ';')
}

// eachRecord passes on the rows below the header, with a fault on those that are no records.
func (t *table) eachRecord(do func(row) error) error {
	var failed error
	err := t.rows(func(w row) bool {
		if w.line < t.bodyLine || slices.Equal(w.cells, t.header) {
			return true
		}
		w = t.joinLoose(w)
		w.fault = cmp.Or(w.fault, t.fault(w))
		failed = do(w)
		return failed == nil
	})
	return cmp.Or(failed, err)
}

func (t *table) fault(w row) string {
	noData := t.data != nil && isMissing(w.cell(t.data.position)) && (t.content != baskets || w.cell(t.data.position) != "")
	switch short := t.separator != 0 && t.data == nil && len(w.cells) < len(t.columns); {
	case t.hasUnits && w.line == t.bodyLine:
		return "the row looks like units, not a record"
	case t.body.isTotal(w):
		return "the row looks like a total, not a record"
	case short || t.separator != 0 && w.width() > len(t.columns):
		return fmt.Sprintf("the row has %d cells, and the table %d columns", len(w.cells), len(t.columns))
	case noData:
		return fmt.Sprintf("column %q is empty", clip(t.data.title()))
	}
	return ""
}

func (r *reader) describeColumns(t *table) error {
	rows, sound := 0, 0
	others := without(t.columns, t.data)
	err := t.eachRecord(func(w row) error {
		if rows++; len(r.entries)+rows > maxRecords {
			return pastLimit(t.source.name, w.line, maxRecords, "records")
		}
		if w.fault == "" {
			sound++
			for _, c := range others {
				c.observe(t.value(w, c))
			}
		}
		return nil
	})
	if err == nil && t.data == nil && t.header == nil && 3*sound < 2*rows {
		err := errorAt(t.source.name, 0, `the rows differ in length, so they are no table; if they are "class item item …" lists, set format to items, and separator`)
		err.Option = "format"
		return err
	}
	return err
}

func (t *table) preview() *Preview {
	p := &Preview{Columns: titles(t.columns, t.columns)}
	for _, w := range t.body.rows[:min(len(t.body.rows), previewRows)] {
		cells := make([]string, len(t.columns))
		for j := range cells {
			cells[j] = clip(w.cell(j))
		}
		p.Rows = append(p.Rows, cells)
	}
	return p
}

func (r *reader) addRows(t *table) error {
	first := len(r.entries)
	err := t.eachRecord(func(w row) error {
		e := &entry{source: t.source, line: w.line, fault: w.fault}
		if t.id != nil {
			e.ID = strings.Clone(w.cell(t.id.position))
		}
		if t.class != nil {
			e.Class = r.intern(t.value(w, t.class))
		}
		if w.fault != "" {
			return r.add(e)
		}
		if t.separator != 0 && len(w.cells) < len(t.columns) && t.class != nil {
			r.tally("rows with too few cells, read as if the last were empty", t.source.name, w.line)
		}
		if t.content == molecules {
			smiles := w.cell(t.data.position)
			if i := strings.IndexAny(smiles, " \t\n"); i >= 0 && !strings.HasPrefix(smiles[i+1:], "|") {
				r.tally("SMILES followed by a space and more text, which is ignored", t.source.name, w.line)
			}
			return r.addMolecule(e, len(smiles), func() (dataset.Graph, error) { return chem.ParseSMILES(smiles) })
		}
		r.addItems(t, e, w)
		return r.add(e)
	})
	if err != nil {
		return err
	}
	kind, err := r.tableKind(t, r.entries[first:])
	return cmp.Or(err, r.setKind(t.source, kind, t.content == molecules))
}

func (r *reader) addItems(t *table, e *entry, w row) {
	if t.data == nil {
		for _, f := range t.features {
			if value := t.value(w, f.column); !isMissing(value) {
				e.Items = append(e.Items, r.intern(f.prefix+canonical(value)))
			}
		}
		return
	}
	cell := w.cell(t.data.position)
	if t.listSeparator == "" {
		r.addLetters(e, w.line, cell, true)
		e.Items = trimStop(e.Items)
		return
	}
	if n := len(cell); n > 1 && slices.Contains([]string{"[]", "{}", "()"}, cell[:1]+cell[n-1:]) {
		cell = cell[1 : n-1] // a list as Python or PostgreSQL prints it
	}
	if t.listSeparator == " " {
		cell = strings.NewReplacer("\t", " ", "\n", " ").Replace(cell)
	}
	for _, item := range splitList(cell, t.listSeparator) {
		e.Items = append(e.Items, r.intern(item))
	}
}

func (r *reader) tableKind(t *table, entries []*entry) (dataset.Kind, error) {
	switch {
	case t.content == molecules:
		return dataset.Graphs, nil
	case t.content == sequences:
		return dataset.Sequences, nil
	case t.content == baskets && namedContent(t.data.name) != baskets && (t.listSeparator == " " || repeatsAnItem(entries) != nil):
		return r.kindOfLists(t.source, entries)
	}
	return dataset.Itemsets, nil
}
