package format

import (
	"fmt"

	"graphmetric/igml/dataset"
)

// Summary describes a dataset and how it was read. Its maps and lists are never nil.
type Summary struct {
	Kind       dataset.Kind   `json:"kind"`
	Format     string         `json:"format"`
	Molecules  bool           `json:"molecules"`
	Records    int            `json:"records"`
	Classes    map[string]int `json:"classes"`
	Unlabelled int            `json:"unlabelled"`
	// Vertices, Edges and Items are totals over the records.
	Vertices     int            `json:"vertices"`
	Edges        int            `json:"edges"`
	Items        int            `json:"items"`
	VertexLabels map[string]int `json:"vertex_labels"`
	// EdgeLabels leaves out the edges that have no label.
	EdgeLabels map[string]int `json:"edge_labels"`
	ItemLabels map[string]int `json:"item_labels"`
	Skipped    []Skip         `json:"skipped"`
	Conflicts  []Conflict     `json:"conflicts"`
	// SmallClasses lists the classes with too few records to train and test on.
	SmallClasses []string `json:"small_classes"`
	// Warnings holds the Report's, and one each for conflicts and small classes.
	Warnings []string `json:"warnings"`
	Notes    []string `json:"notes"`
}

// Conflict is a set of equal records that do not all have the same class.
// Graphs are equal where they are isomorphic, labels included.
type Conflict struct {
	// Records holds positions in the dataset, from 0. IDs and Classes run beside it.
	Records []int    `json:"records"`
	IDs     []string `json:"ids"`
	Classes []string `json:"classes"`
}

// smallClass is the fewest records that give each part of a 60/20/20 split one.
const smallClass = 5

// Summarize describes a dataset. The report is nil for one that was not read from files.
func Summarize(d *dataset.Dataset, r *Report) Summary {
	if r == nil {
		r = &Report{}
	}
	s := Summary{
		Kind: d.Kind, Format: r.Format, Molecules: d.Molecules, Records: len(d.Records),
		Classes: map[string]int{}, VertexLabels: map[string]int{}, EdgeLabels: map[string]int{}, ItemLabels: map[string]int{},
		Skipped: append([]Skip{}, r.Skipped...), Conflicts: findConflicts(d), SmallClasses: []string{},
		Warnings: append([]string{}, r.Warnings...), Notes: append([]string{}, r.Notes...),
	}
	for _, record := range d.Records {
		s.Classes[record.Class]++
		s.Vertices += len(record.Graph.Vertices)
		s.Edges += len(record.Graph.Edges)
		s.Items += len(record.Items)
		for _, label := range record.Graph.Vertices {
			s.VertexLabels[label]++
		}
		for _, edge := range record.Graph.Edges {
			s.EdgeLabels[edge.Label]++
		}
		for _, item := range record.Items {
			s.ItemLabels[item]++
		}
	}
	s.Unlabelled = s.Classes[""]
	delete(s.Classes, "")
	delete(s.EdgeLabels, "")
	for class, n := range s.Classes {
		if n < smallClass {
			s.SmallClasses = append(s.SmallClasses, class)
		}
	}
	dataset.SortLabels(s.SmallClasses)
	s.addWarnings()
	return s
}

func (s *Summary) addWarnings() {
	warn := func(format string, args ...any) { s.Warnings = append(s.Warnings, fmt.Sprintf(format, args...)) }
	switch len(s.Classes) {
	case 0:
		warn("no record has a class, so the data can be predicted but not trained on")
	case 1:
		warn("there is only one class, and training needs at least two")
	}
	if len(s.SmallClasses) > 0 {
		warn("classes with fewer than %d records, too small to train and test on: %s", smallClass, list(s.SmallClasses))
	}
	if len(s.Conflicts) > 0 {
		warn("sets of duplicate records with conflicting classes, all kept: %d (the first is %s)", len(s.Conflicts), list(s.Conflicts[0].IDs))
	}
}
