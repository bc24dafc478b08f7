package format

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"graphmetric/igml/dataset"
)

// attributedReader reads JSON and GraphML, where graphs, vertices and edges carry
// named attributes. Which are labels and classes is settled once all are known.
type attributedReader struct {
	*reader
	graphFields, vertexFields, edgeFields fieldTable
}

func (r *reader) readAttributed(format string, sources []*source) error {
	a := &attributedReader{reader: r}
	read := a.readJSON
	if format == formatGraphML {
		read = a.readGraphML
	}
	if format == formatGraphML || len(r.classLists) > 0 {
		sortByName(sources)
	}
	first := len(r.entries)
	for _, s := range sources {
		before := len(r.entries)
		if err := cmp.Or(r.setKind(s, dataset.Graphs, false), read(s)); err != nil {
			return err
		}
		if len(sources) > 1 && len(r.entries) == before+1 {
			r.entries[before].fallbackID = s.stem()
		}
	}
	entries, file := r.entries[first:], sources[0].name
	if err := cmp.Or(a.labelVertices(file, entries), a.labelEdges(file)); err != nil {
		return err
	}
	fields := &a.graphFields
	if list := r.classList(); list != nil && fields.byName[nameKey(r.opts.ClassColumn)] == nil {
		if slices.ContainsFunc(fields.columns, func(c *column) bool { return namedLikeClass(c.name) }) {
			r.warn("the classes are taken from %s, though the graphs have their own; set class_column to use those", list.name)
		}
		return cmp.Or(r.namesFromFields(file, fields, nil), r.readClassList(list, entries))
	}
	return r.classesFromFields(file, fields, fields.columns)
}

// The names of attributes that are labels, the best first, and of those that never are.
var (
	vertexLabelNames = []string{"nodelabel", "vertexlabel", "label", "nodelabels", "labels", "element", "symbol", "atomsymbol", "atom", "atomtype", "atomicnum", "nodetype", "type", "tag", "nodefeat"}
	edgeLabelNames   = []string{"edgelabel", "label", "edgelabels", "labels", "bondtype", "bond", "bondorder", "order", "edgetype", "type", "edgeattr"}
	neverLabel       = regexp.MustCompile(`^(id|edgeid|key|name|index|weight|x|y|z|pos|position|size|r|g|b)$`)
)

// vector returns the parts of a list of numbers such as "[0,1,0]", or nil.
func vector(value string) []string {
	if len(value) < 2 || value[0] != '[' || value[len(value)-1] != ']' {
		return nil
	}
	if cells := tuCells(value[1 : len(value)-1]); slices.ContainsFunc(cells, isNumber) {
		return cells
	}
	return nil
}

// measured returns the attributes that hold measurements, alone or in lists.
func measured(t *fieldTable) map[*column]bool {
	found := map[*column]bool{}
	for _, c := range t.columns {
		found[c] = c.continuous()
	}
	for _, f := range t.fields {
		found[f.column] = found[f.column] || strings.Contains(f.value, ".") && slices.ContainsFunc(vector(f.value), func(cell string) bool {
			x, _ := parseNumber(cell)
			return x != math.Trunc(x)
		})
	}
	return found
}

// labelSearch describes the attributes among which a label is sought.
type labelSearch struct {
	file, option, given string
	fields              *fieldTable
	names               []string
	// namedOnly passes over attributes that are not named like a label.
	namedOnly bool
}

// labelColumn returns the attribute that the option gives, else the model's, else
// the one best named like a label, else the only one that could be a label.
func (a *attributedReader) labelColumn(s labelSearch) (*column, error) {
	trained := a.opts.trained[s.option]
	switch {
	case cmp.Or(s.given, trained) == noColumn:
		return nil, nil
	case s.given != "":
		return findColumn(s.file, s.option, s.given, s.fields.columns)
	case trained != "" && s.fields.byName[nameKey(trained)] != nil:
		return s.fields.byName[nameKey(trained)], nil
	}
	numbers := measured(s.fields)
	for _, name := range s.names {
		if c := s.fields.byName[name]; c != nil && !numbers[c] {
			return c, nil
		}
	}
	fits := filter(s.fields.columns, func(c *column) bool {
		return !s.namedOnly && !numbers[c] && c.filled > 0 && !neverLabel.MatchString(nameKey(c.name))
	})
	switch len(fits) {
	case 0:
		return nil, nil
	case 1:
		return fits[0], nil
	}
	return nil, question(s.file, s.option, "more than one attribute could be the label", titles(fits, s.fields.columns))
}

// chooseLabel finds the label's attribute, and records the choice.
func (a *attributedReader) chooseLabel(s labelSearch) (*column, error) {
	c, err := a.labelColumn(s)
	if a.reading[s.option] = noColumn; c != nil {
		a.reading[s.option] = c.name
		a.note("%s is the attribute %q", s.option, clip(c.name))
	}
	return c, err
}

// label turns an attribute's value into a label. A one-hot list becomes the
// position of its 1, from 0, and any other list is a tuple.
func (a *attributedReader) label(f field) string {
	cells := vector(f.value)
	if cells == nil {
		return f.value
	}
	if !all(cells, isNumber) {
		f.entry.fail(f.entry.line, "%s holds %s, which is not all numbers", clip(f.column.name), clip(f.value))
	}
	for i := range cells {
		cells[i] = canonical(cells[i])
	}
	if hot := slices.Index(cells, "1"); hot >= 0 && len(cells) > 1 && count(cells, func(c string) bool { return c == "0" }) == len(cells)-1 {
		return a.intern(strconv.Itoa(hot))
	}
	return a.intern(strings.Join(cells, ","))
}

func (a *attributedReader) labelEdges(file string) error {
	t := &a.edgeFields
	c, err := a.chooseLabel(labelSearch{file: file, option: keptEdgeLabel, given: a.opts.EdgeLabel, fields: t, names: edgeLabelNames})
	for f := range t.of(c) {
		if f.entry.fault == "" {
			f.entry.Graph.Edges[f.member].Label = a.label(f)
		}
	}
	if rest := without(t.columns, c); len(rest) > 0 {
		a.warn("edge attributes are ignored (%s); edge_label chooses the label", list(titles(rest, t.columns)))
	}
	return err
}

func (a *attributedReader) labelVertices(file string, entries []*entry) error {
	t := &a.vertexFields
	c, err := a.chooseLabel(labelSearch{
		file: file, option: keptVertexLabel, given: a.opts.VertexLabel, fields: t, names: vertexLabelNames,
		namedOnly: a.binning() || a.opts.DegreeLabels,
	})
	if err != nil {
		return err
	}
	for f := range t.of(c) {
		if f.entry.fault == "" {
			f.entry.Graph.Vertices[f.member] = a.label(f)
		}
	}
	widths := map[*column]int{}
	for _, f := range t.fields {
		if f.column != c && widths[f.column] == 0 {
			if widths[f.column] = len(vector(f.value)); f.column.numeric() {
				widths[f.column] = 1
			}
		}
	}
	numeric := filter(t.columns, func(c *column) bool { return widths[c] > 0 })
	if rest := without(without(t.columns, c), numeric...); len(rest) > 0 {
		a.warn("vertex attributes are ignored (%s); vertex_label chooses the label", list(titles(rest, t.columns)))
	}
	if a.binning() {
		return a.collectAttributes(entries, numeric, widths)
	}
	if len(numeric) > 0 {
		a.warnAttributes(list(titles(numeric, t.columns)))
	}
	return nil
}

// collectAttributes lays out the numeric attributes for binning. Each place in a
// list is an attribute of its own.
func (a *attributedReader) collectAttributes(entries []*entry, numeric []*column, widths map[*column]int) error {
	offsets := map[*column]int{}
	a.attributes = nil
	for _, c := range numeric {
		offsets[c] = len(a.attributes)
		for k := range widths[c] {
			a.attributes = append(a.attributes, c.name+unlessZero(widths[c]-1, strconv.Itoa(k+1)))
		}
	}
	for _, e := range entries {
		if err := a.spend(e.source.name, e.line, e.Size()*len(a.attributes)); err != nil {
			return err
		}
		e.attributes = slices.Repeat([]float64{math.NaN()}, e.Size()*len(a.attributes))
	}
	for _, f := range a.vertexFields.fields {
		if widths[f.column] == 0 || f.entry.fault != "" || isMissing(f.value) {
			continue
		}
		cells := vector(f.value)
		if cells == nil {
			cells = []string{f.value}
		}
		if len(cells) != widths[f.column] {
			f.entry.fail(f.entry.line, "%s has %d numbers at one vertex, and %d at the first", clip(f.column.name), len(cells), widths[f.column])
			continue
		}
		for k, cell := range cells {
			f.entry.attributes[f.member*len(a.attributes)+offsets[f.column]+k] = attribute(f.entry, f.entry.line, cell)
		}
	}
	return nil
}
