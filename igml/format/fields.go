package format

import (
	"cmp"
	"iter"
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
	// member is the position of the vertex or edge, for a field of one.
	member int
}

// add gives a record a field. Names that differ only in spelling are one field.
func (t *fieldTable) add(r *reader, e *entry, name, value string) error {
	return t.addMember(r, e, 0, name, value)
}

func (t *fieldTable) addMember(r *reader, e *entry, member int, name, value string) error {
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
	value = r.intern(value)
	c.observe(value)
	t.fields = append(t.fields, field{e, c, value, member})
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

// of returns the fields of one column, which may be nil.
func (t *fieldTable) of(c *column) iter.Seq[field] {
	return func(yield func(field) bool) {
		for _, f := range t.fields {
			if f.column == c && !yield(f) {
				return
			}
		}
	}
}

func (t *fieldTable) setClasses(c *column) {
	for f := range t.of(c) {
		f.entry.Class = f.value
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
	t.setClasses(class)
	return r.namesFromFields(file, t, class)
}

func (r *reader) namesFromFields(file string, t *fieldTable, class *column) error {
	id, err := r.idColumn(file, without(t.columns, class), t.columns)
	for f := range t.of(id) {
		if f.entry.ID == "" || r.opts.IDColumn != "" {
			f.entry.ID = f.value
		}
	}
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
	t.setClasses(class)
	return err
}
