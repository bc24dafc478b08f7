package format

import (
	"cmp"
	"strconv"
)

// fieldTable collects the fields that records carry beside their data, such as an
// SD file's data fields, until the class can be chosen among them.
type fieldTable struct {
	columns []*column
	byName  map[string]*column
	fields  []field
}

type field struct {
	entry  *entry
	column *column
	value  string
}

// add gives a record a field. Names that differ only in spelling are one field.
func (t *fieldTable) add(r *reader, e *entry, name, value string) error {
	key := cmp.Or(nameKey(name), name)
	c := t.byName[key]
	if c == nil {
		if len(t.columns) == maxColumns {
			return pastLimit(e.source.name, e.line, maxColumns, "columns or fields")
		}
		if t.byName == nil {
			t.byName = map[string]*column{}
		}
		c = &column{name: r.intern(name), position: len(t.columns)}
		t.byName[key], t.columns = c, append(t.columns, c)
	}
	// No class or name is this long, and a spectrum in every record would fill the memory.
	const longest = 200
	if len(value) > longest {
		value = clip(value)
	}
	value = r.intern(value)
	c.observe(value)
	t.fields = append(t.fields, field{e, c, value})
	return r.spend(e.source.name, e.line, 1)
}

// addCells gives a record fields that are named by their position.
func (t *fieldTable) addCells(r *reader, e *entry, cells []string) error {
	for i, cell := range cells {
		if err := t.add(r, e, strconv.Itoa(i+1), cell); err != nil {
			return err
		}
	}
	return nil
}

// each passes on the values of one column, which may be nil.
func (t *fieldTable) each(c *column, do func(e *entry, value string)) {
	for _, f := range t.fields {
		if f.column == c {
			do(f.entry, f.value)
		}
	}
}

func (t *fieldTable) preview() *Preview {
	p := &Preview{Columns: titles(t.columns, t.columns)}
	var last *entry
	for _, f := range t.fields {
		if f.entry != last {
			if last = f.entry; len(p.Rows) == previewRows {
				break
			}
			p.Rows = append(p.Rows, make([]string, len(t.columns)))
		}
		p.Rows[len(p.Rows)-1][f.column.position] = clip(f.value)
	}
	return p
}

// classesFromFields finds the class among the free fields, and names the records
// that have no name yet.
func (r *reader) classesFromFields(file string, t *fieldTable, free []*column) error {
	class, err := r.classColumn(classSearch{file: file, columns: t.columns, free: free, optional: true, preview: t.preview})
	if err != nil {
		return err
	}
	t.each(class, func(e *entry, value string) { e.Class = value })
	id, err := r.idColumn(file, without(t.columns, class), t.columns)
	t.each(id, func(e *entry, value string) {
		if e.ID == "" || r.opts.IDColumn != "" {
			e.ID = value
		}
	})
	return err
}

// classesFromList takes the classes from a file that holds nothing else, in one
// column or with one for each task.
func (r *reader) classesFromList(file string, t *fieldTable) (err error) {
	var class *column
	if len(t.columns) == 1 {
		class = t.columns[0]
	} else {
		class, err = r.classColumn(classSearch{file: file, columns: t.columns, free: t.columns, preview: t.preview})
	}
	t.each(class, func(e *entry, value string) { e.Class = value })
	return err
}
