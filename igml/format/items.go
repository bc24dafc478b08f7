package format

import (
	"cmp"
	"slices"
	"strings"

	"graphmetric/igml/dataset"
)

// readItems reads "class item item …" lines, which are itemsets or sequences.
func (r *reader) readItems(sources []*source) error {
	start := len(r.entries)
	for _, s := range sources {
		if err := r.readItemLines(s); err != nil {
			return err
		}
	}
	entries := r.entries[start:]
	if r.startWithClass(entries) {
		if err := r.checkFirstWords(entries); err != nil {
			return err
		}
		for _, e := range entries {
			e.Class, e.Items = e.Items[0], e.Items[1:]
		}
	}
	kind, err := r.kindOfLists(sources[0], entries)
	if err != nil {
		return err
	}
	return r.setKind(sources[0], kind, false)
}

func (r *reader) readItemLines(s *source) error {
	_, head, err := r.head(s)
	if err != nil {
		return err
	}
	separator := r.listSeparator(head)
	l := r.lines(s)
	for l.next() {
		if isComment(l.text) {
			r.tally("comment lines ignored", s.name, l.number)
			continue
		}
		words := l.fields()
		if separator != "" {
			words = splitList(l.text, separator)
		}
		if len(words) == 0 {
			continue
		}
		for i, word := range words {
			words[i] = r.intern(word)
		}
		if err := r.add(&entry{source: s, line: l.number, Record: dataset.Record{Items: words}}); err != nil {
			return err
		}
	}
	return l.err
}

// startWithClass reports whether the lines' first words are classes. In a file
// for prediction they need not be, and the training data has to tell.
func (r *reader) startWithClass(entries []*entry) bool {
	if given := r.opts.ClassColumn; given != "" || !r.opts.Unlabelled {
		return given != noColumn && given != fileColumn
	}
	if length, ok := parseInt(r.opts.trained[keptLength]); ok {
		for extra := range 2 {
			if all(entries, func(e *entry) bool { return len(e.Items) == length+extra }) {
				return extra == 1
			}
		}
	}
	classes := strings.Split(r.opts.trained[keptClasses], "\t")
	isClass := func(e *entry) bool { return isMissing(e.Items[0]) || slices.Contains(classes, canonical(e.Items[0])) }
	isFiller := func(e *entry) bool { return e.Items[0] == "0" }
	if classes[0] != "" && 10*count(entries, isClass) < 9*len(entries) && (len(entries) == 1 || !all(entries, isFiller)) {
		r.warn("the lines do not start with the model's classes, so every word is read as an item; set class_column to 1 if the first is a class")
		return false
	}
	r.warn(`the first word of each line is read as its class, not as an item; set class_column to "none" if the lines have no class`)
	return true
}

// checkFirstWords refuses text that only happens to be lines of words.
func (r *reader) checkFirstWords(entries []*entry) error {
	if given := r.opts.ClassColumn; given != "" && given != "1" {
		return optionError("class_column", `in "class item item …" lines the class comes first; set format to table to take it from column %q`, clip(given))
	}
	if r.opts.Unlabelled || r.opts.ClassColumn != "" || r.opts.Format != "" || len(entries) == 0 {
		return nil
	}
	var first column
	for _, e := range entries {
		first.observe(e.Items[0])
	}
	prose := first.unique() && !first.numeric() && !first.flags() && (r.opts.Kind == "" && first.filled != 2 || first.filled > 4)
	if prose || !slices.ContainsFunc(entries, func(e *entry) bool { return len(e.Items) > 1 }) {
		err := errorAt(entries[0].source.name, entries[0].line, "the format is not recognized: the file starts with %q. "+
			`If its lines are items without a class, set class_column to "none"; otherwise set format to one of %s`,
			clip(strings.Join(entries[0].Items, " ")), list(formatNames))
		err.Option = "format"
		return err
	}
	return nil
}

// kindOfLists tells sequences from itemsets by a repeated item, and otherwise asks.
func (r *reader) kindOfLists(s *source, entries []*entry) (dataset.Kind, error) {
	if kind := cmp.Or(r.opts.Kind, r.data.Kind); kind == dataset.Itemsets || kind == dataset.Sequences {
		return kind, nil
	}
	if e := repeatsAnItem(entries); e != nil {
		r.note("read as sequences, since %s repeats an item; set kind to itemset if order does not matter", place(e.source.name, e.line))
		return dataset.Sequences, nil
	}
	if r.opts.Kind == dataset.Graphs || len(entries) == 0 {
		return dataset.Itemsets, nil // the caller refuses both
	}
	err := question(s.name, "kind", "no record repeats an item, so they could be itemsets or sequences",
		[]string{string(dataset.Itemsets), string(dataset.Sequences)})
	err.Suggested, err.Preview = string(dataset.Itemsets), &Preview{Columns: []string{"class", "items"}}
	for _, e := range entries[:min(len(entries), previewRows)] {
		err.Preview.Rows = append(err.Preview.Rows, []string{clip(e.Class), clip(strings.Join(e.Items, " "))})
	}
	return "", err
}

// repeatsAnItem returns the first record that has an item twice, or nil.
func repeatsAnItem(entries []*entry) *entry {
	lastSeen := map[string]*entry{}
	for _, e := range entries {
		for _, item := range e.Items {
			if lastSeen[item] == e {
				return e
			}
			lastSeen[item] = e
		}
	}
	return nil
}

// splitList splits a list at a separator, and trims its items of spaces and quotes.
func splitList(text, separator string) []string {
	var items []string
	for item := range strings.SplitSeq(text, separator) {
		item = strings.TrimSpace(item)
		if n := len(item); n >= 2 && item[0] == item[n-1] && (item[0] == '"' || item[0] == '\'') {
			item = item[1 : n-1]
		}
		if item != "" && len(items) <= maxRecordSize { // one too many is enough to be refused
			items = append(items, item)
		}
	}
	return items
}
