package format

import (
	"regexp"
	"strings"

	"graphmetric/igml/dataset"
)

var libsvmLine = regexp.MustCompile(`^([^\s:]+\s+)?(qid:\d+\s+)?\d+:[-+.\deE]+(\s+\d+:[-+.\deE]+|\s*$|\s+#)`)

func looksLikeLIBSVM(head []string) bool {
	matches := count(head, libsvmLine.MatchString)
	return matches > 0 && 2*(matches+count(head, isNumber)) > len(head)
}

// readLIBSVM reads "class index:value …" lines. An index is an item unless its value is 0.
func (r *reader) readLIBSVM(s *source) error {
	if err := r.setKind(s, dataset.Itemsets, false); err != nil {
		return err
	}
	l := r.lines(s)
	for l.next() {
		if isComment(l.text) {
			continue
		}
		e := &entry{source: s, line: l.number}
		for i, word := range l.fields() {
			index, text, paired := strings.Cut(word, ":")
			if i > 0 && strings.HasPrefix(word, "#") {
				break
			}
			switch value, ok := parseNumber(text); {
			case i == 0 && !paired:
				e.Class = r.intern(word)
			case index == "qid":
			case !ok || !isDigits(index):
				e.fail(l.number, `%q is not "index:value"`, clip(word))
			case value != 0:
				if value != 1 {
					r.tally("values other than 0 and 1, read as the item being present", s.name, l.number)
				}
				e.Items = append(e.Items, r.intern(index))
			}
		}
		if err := r.add(e); err != nil {
			return err
		}
	}
	return l.err
}
