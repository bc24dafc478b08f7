package format

import (
	"regexp"
	"strings"
)

var (
	readmeHeading   = regexp.MustCompile(`(?i)^(node|vertex|edge|class|graph) labels?\b.*:`)
	readmeComponent = regexp.MustCompile(`(?i)^component \d+:`)
	readmeRow       = regexp.MustCompile(`^([-+]?\d+)(?:\s*[:=]\s*|\s+)(\S.*)$`)
)

// labelTable holds display names by label, for each column of a label file.
type labelTable []map[string]string

// readLabelTables takes display names from a TUDataset's README, where rows such
// as "0  C" follow a heading such as "Node labels:".
func (r *reader) readLabelTables(s *source) error {
	var vertices, edges, classes labelTable
	tables := map[string]*labelTable{"node": &vertices, "vertex": &vertices, "edge": &edges, "class": &classes, "graph": &classes}
	var table *labelTable
	l := r.lines(s)
	for l.next() {
		if m := readmeHeading.FindStringSubmatch(l.text); m != nil {
			table = tables[strings.ToLower(m[1])]
			continue
		}
		if table == nil {
			continue
		}
		switch row := readmeRow.FindStringSubmatch(l.text); {
		case readmeComponent.MatchString(l.text):
			*table = append(*table, map[string]string{})
		case row == nil:
			table = nil
		case len(*table) == 0:
			*table = labelTable{{canonical(row[1]): row[2]}}
		default:
			(*table)[len(*table)-1][canonical(row[1])] = row[2]
		}
	}
	names := &r.data.Names
	for _, e := range r.entries {
		for _, label := range e.Graph.Vertices {
			vertices.name(&names.Labels, label)
		}
		for _, edge := range e.Graph.Edges {
			edges.name(&names.EdgeLabels, edge.Label)
		}
		classes.name(&names.Classes, canonical(e.Class))
	}
	return l.err
}

// name adds a label's display name to names, if the table has one.
func (t labelTable) name(names *map[string]string, label string) {
	if _, done := (*names)[label]; done || len(t) == 0 {
		return
	}
	parts := strings.Split(label, ",")
	for i := range min(len(parts), len(t)) {
		if name, ok := t[i][canonical(parts[i])]; ok {
			parts[i] = name
		}
	}
	if name := strings.Join(parts, ","); name != label {
		setName(names, label, name)
	}
}

func setName(names *map[string]string, label, name string) {
	if *names == nil {
		*names = map[string]string{}
	}
	(*names)[label] = name
}
