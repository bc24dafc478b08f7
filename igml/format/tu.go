package format

import (
	"cmp"
	"regexp"
	"strings"

	"graphmetric/igml/dataset"
)

// The parts of a TUDataset hold bare numbers, so only their names tell them apart.
var tuPart = regexp.MustCompile(`(?i)^(?:(.*)[_/])?(A|graph_indicator|(?:graph|node|edge)_(?:labels|attributes))(?: ?\(\d+\))?(?:\.txt|\.csv)?$`)

// tuParts maps the parts' names, in lower case, to their files.
type tuParts map[string]*source

// findTU returns the parts of the TUDataset among the sources, if there is one,
// and the other sources.
func findTU(sources []*source, forced bool) (tuParts, []*source, error) {
	parts := tuParts{}
	var rest []*source
	var clash error
	var first *source
	var prefix string
	for _, s := range sources {
		m := tuPart.FindStringSubmatch(s.name)
		if m == nil {
			rest = append(rest, s)
			continue
		}
		part := strings.ToLower(m[2])
		if first == nil {
			first, prefix = s, m[1]
		} else if parts[part] != nil || !strings.EqualFold(lastElement(m[1]), lastElement(prefix)) {
			clash = errorAt(s.name, 0, "this file and %s belong to different TUDatasets: give one at a time", first.name)
		}
		parts[part] = s
	}
	// A lone "group_a.csv" is no adjacency file.
	adjacency := parts["a"] != nil && (len(parts) > 1 || len(sources) == 1 && strings.HasSuffix(parts["a"].name, "_A.txt") && isEdgeList(parts["a"]))
	switch {
	case !forced && !adjacency && parts["graph_indicator"] == nil:
		return nil, sources, nil
	case parts["a"] == nil:
		return nil, nil, errorAt("", 0, "the TUDataset lacks its NAME_A.txt: give all of its files, or its zip")
	case parts["graph_indicator"] == nil:
		return nil, nil, errorAt("", 0, "the TUDataset lacks its NAME_graph_indicator.txt: give all of its files, or its zip")
	}
	return parts, rest, clash
}

func lastElement(name string) string { return name[strings.LastIndex(name, "/")+1:] }

var edgeListStart = regexp.MustCompile(`^\s*\d+,\s*\d+\s`)

func isEdgeList(s *source) bool {
	start := make([]byte, 32)
	r, err := s.open()
	if err != nil {
		return false
	}
	n, _ := r.Read(start)
	return edgeListStart.Match(start[:n])
}

// tuReader holds a TUDataset while its parts are joined. Vertices and graphs are
// numbered from 0 here, and from 1 in the files.
type tuReader struct {
	*reader
	parts    tuParts
	graphs   []*entry
	vertices []tuVertex
}

type tuVertex struct{ graph, position int32 }

func (r *reader) readTU(parts tuParts, rest []*source) error {
	t := &tuReader{reader: r, parts: parts}
	if err := r.setKind(parts["a"], dataset.Graphs, false); err != nil {
		return err
	}
	for _, step := range []func() error{t.readIndicator, t.readClasses, t.readVertexLabels, t.readAttributes, t.readEdges} {
		if err := step(); err != nil {
			return err
		}
	}
	r.elements = 0 // add counts the graphs again
	for _, e := range t.graphs {
		if err := r.add(e); err != nil {
			return err
		}
	}
	if s := parts["edge_attributes"]; s != nil {
		r.warn("%s: edge attributes are ignored", s.name)
	}
	for _, s := range rest {
		if !strings.Contains(strings.ToLower(s.stem()), "readme") {
			r.warn("%s is no part of a TUDataset and was ignored", s.name)
		} else if err := r.readLabelTables(s); err != nil {
			return err
		}
	}
	return nil
}

// tuCells splits a line at commas and spaces.
func tuCells(line string) []string {
	return strings.FieldsFunc(line, func(c rune) bool { return c == ',' || c == ' ' || c == '\t' || c == ';' })
}

// tuple returns a line's label, which is all its cells.
func (t *tuReader) tuple(line string) string {
	if !isDigits(line) {
		line = strings.Join(tuCells(line), ",")
	}
	return t.intern(line)
}

// graph returns the graph at a position, and makes those up to it.
func (t *tuReader) graph(i int, l *lines) *entry {
	for len(t.graphs) <= i {
		t.graphs = append(t.graphs, &entry{source: t.parts["graph_indicator"], line: l.number})
	}
	return t.graphs[i]
}

func (t *tuReader) readIndicator() error {
	l := t.lines(t.parts["graph_indicator"])
	for l.next() {
		id, ok := parseInt(l.text)
		switch {
		case !ok || id < 1:
			return l.errorf("%q is not a graph's number; graphs count from 1", clip(l.text))
		case id > maxRecords:
			return pastLimit(l.file, l.number, maxRecords, "records")
		}
		g := &t.graph(id-1, l).Graph
		t.vertices = append(t.vertices, tuVertex{int32(id - 1), int32(len(g.Vertices))})
		if g.Vertices = append(g.Vertices, ""); len(g.Vertices) > maxRecordSize {
			return pastRecordSize(l.file, l.number)
		}
		if err := t.spend(l.file, l.number, 1); err != nil {
			return err
		}
	}
	return l.err
}

// eachLine passes on the lines of a part that has one for each of n things.
func (t *tuReader) eachLine(s *source, n int, things string, do func(i int, l *lines) error) error {
	l, read := t.lines(s), 0
	for ; l.next(); read++ {
		if read >= n {
			continue
		}
		if err := do(read, l); err != nil {
			return err
		}
	}
	if l.err == nil && read != n {
		return errorAt(s.name, 0, "the file has %d lines for %d %s", read, n, things)
	}
	return l.err
}

func (t *tuReader) readClasses() error {
	s, values := t.parts["graph_labels"], t.parts["graph_attributes"]
	switch {
	case values != nil && t.opts.Threshold != nil:
		s = values
		t.note("the classes are cut from %s", s.name)
	case values != nil:
		t.warn("%s: graph attributes are ignored; set threshold to cut them into classes", values.name)
	}
	if s == nil || t.opts.ClassColumn == noColumn {
		return nil
	}
	var table fieldTable
	err := t.eachLine(s, len(t.graphs), "graphs", func(i int, l *lines) error {
		return table.addCells(t.reader, t.graphs[i], tuCells(l.text))
	})
	if err != nil {
		return err
	}
	return t.classesFromList(s.name, &table)
}

func (t *tuReader) readVertexLabels() error {
	s := t.parts["node_labels"]
	if s == nil {
		return nil
	}
	return t.eachLine(s, len(t.vertices), "vertices", func(i int, l *lines) error {
		v := t.vertices[i]
		t.graphs[v.graph].Graph.Vertices[v.position] = t.tuple(l.text)
		return nil
	})
}

func (t *tuReader) readAttributes() error {
	s := t.parts["node_attributes"]
	if s == nil {
		return nil
	}
	if !t.binning() {
		t.warnAttributes(s.name)
		return nil
	}
	return t.eachLine(s, len(t.vertices), "vertices", func(i int, l *lines) error {
		cells := tuCells(l.text)
		t.addAttributes(t.graphs[t.vertices[i].graph], l.number, cells)
		return t.spend(l.file, l.number, len(cells))
	})
}

func (t *tuReader) readEdges() error {
	l := t.lines(t.parts["a"])
	var labels *lines
	if s := t.parts["edge_labels"]; s != nil {
		labels = t.lines(s)
	}
	for l.next() {
		u, v, err := t.edgeEnds(l)
		if err != nil {
			return err
		}
		edge := dataset.Edge{U: int(u.position), V: int(v.position)}
		if labels != nil {
			if !labels.next() {
				return cmp.Or[error](labels.err, errorAt(labels.file, 0, "the file has fewer lines than %s", l.file))
			}
			edge.Label = t.tuple(labels.text)
		}
		if u == v {
			t.tally(selfLoops, l.file, l.number)
			continue
		}
		g := &t.graphs[u.graph].Graph
		g.Edges = append(g.Edges, edge)
		if err := t.spend(l.file, l.number, 1); err != nil {
			return err
		}
	}
	if l.err != nil || labels == nil {
		return l.err
	}
	if labels.next() {
		return labels.errorf("the file has more lines than %s", l.file)
	}
	return labels.err
}

func (t *tuReader) edgeEnds(l *lines) (u, v tuVertex, err error) {
	// The usual "1, 2" is cut without a list of cells, since there are millions of them.
	from, to, _ := strings.Cut(l.text, ",")
	cells := []string{from, strings.TrimSpace(to)}
	if !isDigits(cells[0]) || !isDigits(cells[1]) {
		cells = tuCells(l.text)
	}
	if len(cells) != 2 {
		return u, v, l.errorf("%q is not a pair of vertex numbers", clip(l.text))
	}
	var ends [2]tuVertex
	for i, cell := range cells {
		id, ok := parseInt(cell)
		if !ok || id < 1 || id > len(t.vertices) {
			return u, v, l.errorf("%q is not a vertex: they are numbered from 1 to %d", clip(cell), len(t.vertices))
		}
		ends[i] = t.vertices[id-1]
	}
	if u, v = ends[0], ends[1]; u.graph != v.graph {
		return u, v, l.errorf("the edge %s joins two graphs, %d and %d", clip(l.text), u.graph+1, v.graph+1)
	}
	return u, v, nil
}
