package format

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"graphmetric/igml/dataset"
)

var (
	gspanTitle  = regexp.MustCompile(`^t(\s+#.*|#.*|\s+\d+)$`)
	gspanMember = regexp.MustCompile(`^(v\s+\S+|e\s+\S+\s+\S+)`)
)

func looksLikeGSpan(head []string) bool {
	titles, members := count(head, gspanTitle.MatchString), count(head, gspanMember.MatchString)
	return titles > 0 && (2*(titles+members) > len(head) || strings.HasPrefix(head[0], "t #"))
}

// readGSpan reads "t # ID [CLASS [NAME]]" lines, each followed by the graph's
// "v ID LABEL" and "e ID ID LABEL" lines.
func (r *reader) readGSpan(s *source) error {
	if err := r.setKind(s, dataset.Graphs, false); err != nil {
		return err
	}
	var g *namedGraph
	flush := func() error {
		if g == nil {
			return nil
		}
		return r.add(g.connect())
	}
	l := r.lines(s)
	for l.next() {
		if isComment(l.text) {
			continue
		}
		words := l.fields()
		var err error
		switch {
		case words[0] == "t" || strings.HasPrefix(words[0], "t#"):
			title := strings.Fields(strings.TrimPrefix(strings.TrimSpace(l.text[1:]), "#"))
			if slices.Equal(title, []string{"-1"}) {
				if l.next() {
					r.warn(`%s: ignored from here on, since "t # -1" ends the file`, place(s.name, l.number))
				}
				return cmp.Or(l.err, flush())
			}
			err = flush()
			g = r.startGSpan(s, l.number, title)
		case g != nil:
			r.addGSpanLine(g, l, words)
			err = g.checkSize(l.number)
		case gspanMember.MatchString(l.text):
			g = newNamedGraph(s, l.number)
			g.fail(l.number, `the graph has no "t" line`)
		default:
			r.tally(`lines ignored above the first "t" line`, s.name, l.number)
		}
		if err != nil {
			return err
		}
	}
	return cmp.Or(l.err, flush())
}

func (r *reader) startGSpan(s *source, line int, title []string) *namedGraph {
	g := newNamedGraph(s, line)
	if len(title) > 0 {
		g.ID = strings.Clone(title[0])
	}
	if len(title) > 1 && title[1] != "*" { // miners write "t # 0 * SUPPORT"
		g.Class = r.intern(title[1])
	}
	return g
}

func (r *reader) addGSpanLine(g *namedGraph, l *lines, words []string) {
	label := func(from int) string { return r.intern(strings.Join(words[from:], " ")) }
	switch {
	case words[0] == "v" && len(words) >= 2:
		g.addVertex(l.number, canonical(words[1]), label(2))
	case words[0] == "e" && len(words) >= 3:
		g.edges = append(g.edges, namedEdge{canonical(words[1]), canonical(words[2]), label(3), l.number})
	default:
		g.fail(l.number, `%q is neither "v ID LABEL" nor "e ID ID LABEL"`, clip(l.text))
	}
}
