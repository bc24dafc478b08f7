package export

import (
	"fmt"
	"io"
	"strconv"
	"strings"

	"graphmetric/igml"
	"graphmetric/igml/dataset"
)

// Number is what people see for a group of patterns, which the model file counts from 0.
func Number(group int) int { return group + 1 }

// Patterns writes a row for each pattern of m, in the order of the learned
// vector, with the share of each class's training records that has it.
func Patterns(w io.Writer, m *igml.Model) error {
	header := []string{"number", "group", "weight", "group_weight", "size", "pattern", "smarts"}
	for _, class := range m.Classes {
		header = append(header, "share_"+class)
	}
	groups := map[int]igml.Group{}
	for _, g := range m.Groups() {
		groups[g.ID] = g
	}
	return writeTable(w, header, len(m.Patterns), func(i int, cells []string) []string {
		p := m.Patterns[i]
		g := groups[p.Group]
		cells = append(cells, strconv.Itoa(Number(p.Group)), strconv.Itoa(p.Group), number(p.Weight), number(g.Weight),
			strconv.Itoa(p.Record().Size()), PatternText(p, m.Names), p.SMARTS)
		for c, size := range m.ClassSizes {
			cells = append(cells, number(float64(g.Counts[c])/float64(size)))
		}
		return cells
	})
}

// PatternText spells a pattern in one line, with display names: its items, or
// its vertices and then its edges by vertex position, as in "C N O (0-1:single 1-2:double)".
func PatternText(p igml.Pattern, names dataset.Names) string {
	var words, edges []string
	for _, labels := range [][]string{p.Vertices, p.Items} {
		for _, label := range labels {
			words = append(words, names.Label(label))
		}
	}
	for _, e := range p.Edges {
		edge := fmt.Sprintf("%d-%d", e.U, e.V)
		if e.Label != "" {
			edge += ":" + names.EdgeLabel(e.Label)
		}
		edges = append(edges, edge)
	}
	if len(edges) > 0 {
		words = append(words, "("+strings.Join(edges, " ")+")")
	}
	if p.Position > 0 {
		words = append(words, "at", strconv.Itoa(p.Position))
	}
	return strings.Join(words, " ")
}
