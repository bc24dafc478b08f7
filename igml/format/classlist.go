package format

import (
	"path"
	"regexp"
	"slices"
	"strings"
)

var classListName = regexp.MustCompile(`(?i)label|class|target`)

// classList picks the list of classes from the plain files beside the graphs.
func (r *reader) classList() *source {
	lists := r.classLists
	if len(lists) == 0 || r.opts.ClassColumn == noColumn || r.opts.ClassColumn == fileColumn {
		return nil
	}
	chosen := lists[max(0, slices.IndexFunc(lists, func(s *source) bool { return classListName.MatchString(s.stem()) }))]
	for _, s := range lists {
		if s != chosen {
			r.warn("%s was ignored: it is neither graphs nor their list of classes", s.name)
		}
	}
	r.note("the classes are taken from %s", chosen.name)
	return chosen
}

// readClassList reads a class a line, in the graphs' order, or "name,class" lines
// in any order.
func (r *reader) readClassList(s *source, entries []*entry) error {
	byName := map[string]*entry{}
	for _, e := range entries {
		for _, name := range []string{e.ID, e.fallbackID, unlessZero(e.fallbackID, path.Base(e.source.name))} {
			byName[name] = e
		}
	}
	delete(byName, "")
	rows, err := r.classListRows(s, byName)
	if err != nil {
		return err
	}
	if len(rows) == 1 && len(rows[0]) == len(entries) { // all on one line
		rows = slices.Collect(slices.Chunk(rows[0], 1))
	}
	var keys column
	for _, row := range rows {
		keys.observe(row[0])
	}
	keyed := keys.unique() && most(rows, func(row []string) bool { return len(row) > 1 && byName[row[0]] != nil })
	var header []string
	if keyed && byName[rows[0][0]] == nil || !keyed && len(rows) == len(entries)+1 && !slices.ContainsFunc(rows[0], isNumber) && keys.values[rows[0][0]] == 1 {
		header, rows = rows[0], rows[1:]
	}
	if !keyed && len(rows) != len(entries) {
		return errorAt(s.name, 0, "the file lists %d classes for %d graphs", len(rows), len(entries))
	}
	var table fieldTable
	for i, row := range rows {
		e, cells := byName[row[0]], row[1:]
		if !keyed {
			e, cells = entries[i], row
		}
		if e == nil {
			r.warn("%s names %q, which is not among the graphs", s.name, clip(row[0]))
		} else if err := table.addCells(r, e, cells); err != nil {
			return err
		}
	}
	if names := header[max(0, len(header)-len(table.columns)):]; len(names) == len(table.columns) {
		for i, c := range table.columns {
			c.name = names[i]
		}
	}
	return r.classesFromList(s.name, &table)
}

func (r *reader) classListRows(s *source, byName map[string]*entry) ([][]string, error) {
	var rows [][]string
	l := r.lines(s)
	for l.next() {
		row := splitList(strings.NewReplacer("\t", ",", ";", ",").Replace(l.text), ",")
		if words := l.fields(); len(row) <= 1 && (len(row) == 0 || all(words, isNumber) || byName[words[0]] != nil) {
			row = words
		}
		if rows = append(rows, row); len(rows) > maxRecords+1 {
			return nil, pastLimit(s.name, l.number, maxRecords, "records")
		}
		if err := r.spend(s.name, l.number, len(row)); err != nil {
			return nil, err
		}
	}
	return rows, l.err
}
