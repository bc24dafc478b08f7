package format

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"graphmetric/igml/dataset"
)

func looksLikeFASTA(head []string) bool {
	first := slices.IndexFunc(head, func(line string) bool { return strings.HasPrefix(line, ">") })
	// A title may stand above the first header. Classes such as ">50K" start no FASTA record.
	return first >= 0 && (first < 3 || strings.HasPrefix(head[0], ";")) && slices.ContainsFunc(head[first:], func(line string) bool {
		return strings.TrimFunc(line, unicode.IsLetter) == "" || first == 0 && !strings.HasPrefix(line, ">") && !strings.ContainsAny(line, ",;\t0123456789")
	})
}

// readFASTA reads sequences under ">" headers. The class is a field of the header,
// or else the file's name.
func (r *reader) readFASTA(sources []*source) error {
	var fields fieldTable
	for _, s := range sources {
		if err := r.setKind(s, dataset.Sequences, false); err != nil {
			return err
		}
		if err := r.readFASTAFile(s, &fields); err != nil {
			return err
		}
	}
	// A description is no class, nor is a database's tag, as in ">sp|P69905|HBA_HUMAN".
	free := filter(fields.columns, func(c *column) bool {
		values := sortedKeys(c.values)
		prose := len(sources) > 1 && slices.ContainsFunc(values, func(v string) bool { return strings.Contains(v, " ") })
		constant := len(sources) > 1 && len(values) == 1
		return !isDigits(c.name) || !prose && !constant && !all(values, databaseTag.MatchString) && (c.few() || c.numeric() || c.flags())
	})
	class, err := r.classColumn(classSearch{file: sources[0].name, columns: fields.columns, free: free, optional: true, preview: fields.preview})
	if err != nil {
		return err
	}
	if class != nil && r.opts.ClassColumn == "" && r.opts.Threshold == nil && len(sources) > 1 && isDigits(class.name) && !class.flags() && !oneValueAFile(&fields, class) {
		err := question(sources[0].name, "class_column", "the class could be a field of the headers, or the file", []string{class.name, fileColumn})
		err.Preview = fields.preview()
		return err
	}
	fields.setClasses(class)
	// The name is the first field that tells the records apart. Without one, it is the whole header.
	id, err := r.idColumn(sources[0].name, nil, fields.columns)
	if names := filter(without(fields.columns, class), (*column).unique); id == nil && len(names) > 0 {
		id = names[0]
	}
	for f := range fields.of(id) {
		f.entry.ID = f.value
	}
	return err
}

func oneValueAFile(fields *fieldTable, c *column) bool {
	first := map[*source]string{}
	for f := range fields.of(c) {
		if value, seen := first[f.entry.source]; seen && value != f.value {
			return false
		}
		first[f.entry.source] = f.value
	}
	return true
}

var databaseTag = regexp.MustCompile(`^(sp|tr|gi|gb|ref|emb|dbj|pdb|pir|prf|lcl|gnl)$`)

func (r *reader) readFASTAFile(s *source, fields *fieldTable) error {
	var e *entry
	flush := func() error {
		if e == nil {
			return nil
		}
		e.Items = slices.Clone(trimStop(e.Items))
		return r.add(e)
	}
	l := r.lines(s)
	for l.next() {
		var err error
		switch header, isHeader := strings.CutPrefix(l.text, ">"); {
		case isHeader:
			err = flush()
			e = &entry{source: s, line: l.number, Record: dataset.Record{ID: strings.TrimSpace(header)}}
			err = cmp.Or(err, r.addFASTAFields(e, fields))
		case strings.HasPrefix(l.text, ";") || isComment(l.text):
		case e == nil:
			r.tally(`lines ignored above the first ">" line`, s.name, l.number)
		default:
			if r.addLetters(e, l.number, l.text, false); e.Size() > maxRecordSize {
				err = pastRecordSize(s.name, e.line)
			}
		}
		if err != nil {
			return err
		}
	}
	return cmp.Or(l.err, flush())
}

var fastaClass = regexp.MustCompile(`(?i)(?:^|[\s|;,\[])(class|label|target)\s*[=:]\s*([^\s|;,\]]+)\]?`)

// addFASTAFields splits a header at "|" or tabs, or else after its first word.
// A part such as "class=1" is a field by that name.
func (r *reader) addFASTAFields(e *entry, fields *fieldTable) error {
	header := e.ID
	named := fastaClass.FindStringSubmatch(header)
	if named != nil {
		header = strings.Replace(header, named[0], "", 1)
	}
	parts := strings.SplitN(strings.ReplaceAll(header, "\t", "|"), "|", maxColumns+1)
	if len(parts) == 1 {
		parts = strings.SplitN(strings.TrimSpace(header), " ", 2)
	}
	for i := range parts {
		parts[i] = strings.TrimSpace(parts[i])
	}
	if err := fields.addCells(r, e, parts); err != nil || named == nil {
		return err
	}
	return fields.add(r, e, named[1], named[2])
}

// addLetters appends each letter of a sequence as an item, in upper case. The
// gaps of an alignment are items too.
func (r *reader) addLetters(e *entry, line int, text string, digits bool) {
	const letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
	for _, c := range text {
		switch c = unicode.ToUpper(c); {
		case e.Size() > maxRecordSize:
			return
		case 'A' <= c && c <= 'Z':
			e.Items = append(e.Items, letters[c-'A':c-'A'+1])
		case unicode.IsSpace(c):
		case unicode.IsLetter(c) || strings.ContainsRune("-.*", c) || digits && unicode.IsDigit(c):
			e.Items = append(e.Items, r.intern(string(c)))
		default:
			e.fail(line, "%q is not a letter of a sequence", c)
		}
	}
}

// trimStop drops the "*" that may end a protein.
func trimStop(items []string) []string {
	if n := len(items); n > 0 && items[n-1] == "*" {
		return items[:n-1]
	}
	return items
}
