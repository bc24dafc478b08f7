package format

import (
	"maps"
	"path"
	"slices"
	"strings"

	"golang.org/x/text/width"
)

// classSearch describes the columns or fields among which the class is sought.
type classSearch struct {
	file    string
	columns []*column
	// free are the columns that hold neither the data nor the records' names.
	free []*column
	// optional says that the file is as likely to have no classes, so that it is
	// read without any where no column looks like one.
	optional bool
	preview  func() *Preview
}

// classColumn returns the column with the class, or nil if there is none: the one
// that the option gives, else the one named like a class, else the only one with
// a few distinct values. Otherwise it asks.
func (r *reader) classColumn(s classSearch) (*column, error) {
	switch given := r.opts.ClassColumn; given {
	case "":
	case noColumn, fileColumn:
		return nil, nil
	default:
		c, err := findColumn(s.file, "class_column", given, s.columns)
		if err != nil && r.opts.Unlabelled {
			r.note("%v; it is read without classes", err)
			return nil, nil
		}
		return c, err
	}
	fits := filter(s.free, func(c *column) bool { return namedLikeClass(c.name) })
	if len(fits) == 0 && !r.opts.Unlabelled {
		fits = r.likelyClasses(s.free)
	}
	switch {
	case len(fits) == 1:
		r.note("the class is taken from column %q", clip(fits[0].title()))
		return fits[0], nil
	case r.opts.Unlabelled:
		return nil, nil
	case len(fits) > 1:
		return nil, s.ask("more than one column could be the class", fits)
	}
	possible := filter(s.free, func(c *column) bool { return c.filled > 0 && !namedLikeID(c.name) })
	if len(possible) > 0 && !s.optional {
		return nil, s.ask(`no column looks like a class (a numeric one can be cut with threshold, and "none" reads no classes)`, possible)
	}
	if numeric := filter(possible, (*column).continuous); len(numeric) > 0 {
		r.warn("no field looks like a class; to cut a numeric one into two classes, set threshold, and class_column to one of %s", list(titles(numeric, s.columns)))
	} else if len(possible) > 0 {
		r.note("no field looks like a class; class_column can be one of %s", list(titles(possible, s.columns)))
	}
	return nil, nil
}

// likelyClasses returns the columns whose values look like classes, or like
// something to cut where a threshold is given.
func (r *reader) likelyClasses(columns []*column) []*column {
	if r.opts.Threshold != nil {
		return filter(columns, func(c *column) bool { return c.numeric() && !c.flags() && !namedLikeID(c.name) })
	}
	if few := filter(columns, (*column).few); len(few) > 0 {
		return few
	}
	return filter(columns, (*column).flags)
}

func (s classSearch) ask(doubt string, choices []*column) *Error {
	err := question(s.file, "class_column", doubt, titles(choices, s.columns))
	err.Suggested, err.Preview = err.Choices[len(choices)-1], s.preview()
	if len(choices) > 1 {
		err.Message += " (the last, " + clip(err.Suggested) + ", is the usual place)"
	}
	return err
}

// settleClasses gives the entries' classes their final spelling.
func (r *reader) settleClasses() error {
	entries := r.sound()
	switch r.opts.ClassColumn {
	case noColumn:
		for _, e := range entries {
			e.Class = ""
		}
		return nil
	case fileColumn:
		r.classesFromNames(entries, (*source).stem, "file")
	}
	var classes column
	for _, e := range entries {
		if e.Class != "" && isMissing(e.Class) {
			r.tally("classes such as NA or ? read as unlabelled", e.source.name, e.line)
			e.Class = ""
		}
		classes.observe(e.Class)
		e.Class = r.intern(canonical(e.Class))
	}
	switch {
	case r.opts.Threshold != nil:
		return r.cutClasses(entries, &classes)
	case classes.continuous() && !r.opts.Unlabelled:
		return optionError("threshold", "the classes are measurements, such as %s: set threshold to cut them into two classes",
			list(sortedKeys(classes.values)[:3]))
	}
	r.warnOfSpellings(&classes)
	return nil
}

func hasClass(e *entry) bool { return e.Class != "" }

func sortedKeys[V any](m map[string]V) []string { return slices.Sorted(maps.Keys(m)) }

// cutClasses turns numbers into class 0, below the threshold, and class 1.
func (r *reader) cutClasses(entries []*entry, classes *column) error {
	if classes.numbers == 0 && len(entries) > 0 && !r.opts.Unlabelled {
		return optionError("threshold", "threshold needs numbers to cut, and the records' classes are not numbers: set class_column to a numeric column")
	}
	for _, e := range entries {
		switch x, ok := parseNumber(e.Class); {
		case ok && x >= *r.opts.Threshold:
			e.Class = "1"
		case ok:
			e.Class = "0"
		case r.opts.Unlabelled:
			e.Class = ""
		case e.Class != "":
			e.fail(e.line, "the value %q is not a number, so the threshold cannot place it", clip(e.Class))
		}
	}
	cut := formatNumber(*r.opts.Threshold)
	r.data.Names.Classes = map[string]string{"0": "< " + cut, "1": "≥ " + cut}
	return nil
}

// warnOfSpellings points out classes that are probably slips of the pen.
func (r *reader) warnOfSpellings(classes *column) {
	seen := map[string]string{}
	for _, class := range sortedKeys(classes.values) {
		key := strings.TrimSuffix(strings.ToLower(width.Narrow.String(class)), ".")
		if other, ok := seen[key]; ok {
			r.warn("the classes %q and %q differ only in letter case or form, and are kept apart", other, class)
		}
		seen[key] = class
		if 5*classes.numbers > 4*classes.filled && !isNumber(class) {
			r.warn("most classes are numbers, but %q is not; it is a class of its own", class)
		}
	}
}

// classesFromFiles takes the classes of records that have none from their files'
// names, or from their folders' where each file holds one record.
func (r *reader) classesFromFiles() {
	if r.opts.ClassColumn != "" || r.opts.Unlabelled || slices.ContainsFunc(r.entries, hasClass) {
		return
	}
	folder := func(s *source) string { return path.Base(path.Dir(s.name)) }
	files, stems, folders := map[*source]bool{}, map[string]bool{}, map[string]bool{}
	for _, e := range r.entries {
		files[e.source], stems[e.source.stem()], folders[folder(e.source)] = true, true, true
	}
	oneEach := len(files) == len(r.entries)
	switch {
	case len(folders) > 1 && len(folders) <= fewValues && (len(folders) < len(files) && oneEach || len(stems) == 1):
		r.classesFromNames(r.entries, folder, "folder")
	case len(stems) > 1 && len(stems) <= fewValues && (!oneEach || r.report.Format == formatFASTA && len(files) == 2):
		r.classesFromNames(r.entries, (*source).stem, "file")
	}
}

func (r *reader) classesFromNames(entries []*entry, name func(*source) string, what string) {
	for _, e := range entries {
		e.Class = name(e.source)
	}
	r.note("each record's class is the name of its %s", what)
}
