package format

import (
	"cmp"
	"strings"

	"graphmetric/igml/dataset"
)

func looksLikeDGCNN(head []string) bool {
	if len(head) < 3 || !isDigits(head[0]) {
		return false
	}
	title := strings.Fields(head[1])
	return len(title) == 2 && isDigits(title[0]) && most(head[2:], func(line string) bool {
		words := strings.Fields(line)
		if len(words) < 2 {
			return false
		}
		degree, ok := parseInt(words[1])
		return len(words) == 2 || ok && len(words) >= 2+degree
	})
}

// readDGCNN reads a count of graphs and then, for each, a line "n class" and n
// lines "label degree neighbours… [attributes…]".
func (r *reader) readDGCNN(s *source) error {
	if err := r.setKind(s, dataset.Graphs, false); err != nil {
		return err
	}
	l := r.lines(s)
	for l.next() && isComment(l.text) {
		continue
	}
	claimed, ok := parseInt(l.text)
	switch {
	case l.err != nil:
		return l.err
	case !ok || claimed < 0:
		return l.errorf("%q is not the number of graphs", clip(l.text))
	case claimed > maxRecords:
		return pastLimit(s.name, l.number, maxRecords, "records")
	}
	found := 0
	for more := l.next(); more; found++ {
		var err error
		if more, err = r.readDGCNNGraph(s, l); err != nil {
			return cmp.Or(l.err, err)
		}
	}
	if found != claimed {
		r.warn("%s announces %d graphs and holds %d", s.name, claimed, found)
	}
	return l.err
}

// readDGCNNGraph reads the graph whose first line is the current one, and reports
// whether another follows. Nothing but the counts marks where a graph starts, so
// where they fail the whole file is refused.
func (r *reader) readDGCNNGraph(s *source, l *lines) (more bool, err error) {
	title := l.fields()
	n, ok := parseInt(title[0])
	switch {
	case !ok || n < 0 || len(title) > 2:
		return false, l.errorf(`%q should be "n class" and start a graph: the graph before it has more or fewer lines than it says`, clip(l.text))
	case n > maxRecordSize:
		return false, pastRecordSize(s.name, l.number)
	}
	e := &entry{source: s, line: l.number}
	if len(title) == 2 {
		e.Class = r.intern(title[1])
	}
	for more = l.next(); more && e.Size() < n; more = l.next() {
		words := l.fields()
		if len(words) == 2 && isDigits(words[0]) && words[1] != "0" {
			break // no vertex has a degree and no neighbours, so this starts the next graph
		}
		r.addDGCNNVertex(e, n, l, words)
		if len(e.Graph.Edges)+len(e.attributes) > maxElements-r.elements {
			return false, r.measure(e)
		}
	}
	if e.Size() < n {
		e.fail(e.line, "the graph has %d of the %d vertex lines that it announces", e.Size(), n)
	}
	return more, r.add(e)
}

func (r *reader) addDGCNNVertex(e *entry, n int, l *lines, words []string) {
	v := len(e.Graph.Vertices)
	e.Graph.Vertices = append(e.Graph.Vertices, r.intern(words[0]))
	degree, ok := parseInt(words[min(1, len(words)-1)])
	if !ok || degree < 0 || degree > len(words)-2 {
		e.fail(l.number, `%q is not "label degree neighbours…"`, clip(l.text))
		return
	}
	for _, word := range words[2 : 2+degree] {
		w, ok := parseInt(word)
		if !ok || w < 0 || w >= n {
			e.fail(l.number, "%q is not a vertex: they are numbered from 0 to %d", clip(word), n-1)
			return
		}
		e.Graph.Edges = append(e.Graph.Edges, dataset.Edge{U: v, V: w})
	}
	switch attributes := words[2+degree:]; {
	case r.binning():
		r.addAttributes(e, l.number, attributes)
	case len(attributes) > 0:
		r.tally("vertices with numbers after their neighbours, ignored as attributes that attribute_bins can bin", l.file, l.number)
	}
}
