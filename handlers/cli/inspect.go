package cli

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"graphmetric/handlers/export"
	"graphmetric/igml/dataset"
	"graphmetric/igml/format"
)

// maxLabelsShown bounds a line of labels. The JSON has them all.
const maxLabelsShown = 12

type inspectCommand struct {
	input
	JSON bool `name:"json" help:"Write the summary as JSON."`
}

func (c *inspectCommand) Run(ctx context.Context, con console) error {
	opts, err := c.options()
	if err != nil {
		return err
	}
	d, report, err := c.read(ctx, con, opts)
	if err != nil {
		return err
	}
	summary := format.Summarize(d, report)
	con.warn(summary.Warnings)
	if c.JSON {
		return writeJSON(con.out, summary)
	}
	return summaryTable(summary, d.Names).write(con.out)
}

func summaryTable(s format.Summary, names dataset.Names) table {
	var t table
	kind := string(s.Kind)
	if s.Molecules {
		kind += " (molecules)"
	}
	t.add("Kind", kind)
	t.add("Format", s.Format)
	t.add("Records", count(s.Records))
	t.add("Classes", tally(s.Classes, names.Class))
	if s.Unlabelled > 0 {
		t.add("Unlabelled", count(s.Unlabelled))
	}
	total := func(name string, n int) {
		t.add(name, fmt.Sprintf("%s (%.1f a record)", count(n), float64(n)/float64(max(s.Records, 1))))
	}
	if s.Kind == dataset.Graphs {
		total("Vertices", s.Vertices)
		total("Edges", s.Edges)
		t.add("Vertex labels", tally(s.VertexLabels, names.Label))
		t.add("Edge labels", tally(s.EdgeLabels, names.EdgeLabel))
	} else {
		total("Items", s.Items)
		t.add("Item labels", tally(s.ItemLabels, names.Label))
	}
	for _, note := range s.Notes {
		t.add("Note", note)
	}
	for _, conflict := range s.Conflicts {
		t.add("Conflict", fmt.Sprintf("%s are equal but have the classes %s", strings.Join(conflict.IDs, ", "), strings.Join(conflict.Classes, ", ")))
	}
	for _, skip := range s.Skipped {
		t.add("Skipped", export.SkipText(skip))
	}
	return t
}

// tally lists the commonest labels with their counts.
func tally(counts map[string]int, display func(string) string) string {
	if len(counts) == 0 {
		return "none"
	}
	labels := slices.SortedFunc(maps.Keys(counts), func(a, b string) int {
		return cmp.Or(cmp.Compare(counts[b], counts[a]), cmp.Compare(a, b))
	})
	var terms []string
	for _, label := range labels[:min(len(labels), maxLabelsShown)] {
		terms = append(terms, fmt.Sprintf("%s (%s)", display(label), count(counts[label])))
	}
	if more := len(labels) - len(terms); more > 0 {
		terms = append(terms, "and "+count(more)+" more")
	}
	return strings.Join(terms, ", ")
}
