package web

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"graphmetric/igml/dataset"
	"graphmetric/igml/format"
)

// Dataset is what all pages about one dataset show of it.
type Dataset struct {
	Name    string
	Address Address
	Created time.Time
	Look    Look
	Summary format.Summary
}

func (d Dataset) frame(title string) Frame {
	return Frame{Title: title, Crumbs: []Link{{d.Name, d.Address.String()}}}.showing(d.Look)
}

// labels counts the vertex labels or the items.
func (d Dataset) labels() map[string]int {
	if d.Look.Kind == dataset.Graphs {
		return d.Summary.VertexLabels
	}
	return d.Summary.ItemLabels
}

// commonest returns the keys of a tally, the most frequent first.
func commonest(tally map[string]int) []string {
	return slices.SortedFunc(maps.Keys(tally), func(a, b string) int {
		if order := cmp.Compare(tally[b], tally[a]); order != 0 {
			return order
		}
		return cmp.Compare(a, b)
	})
}

// The most rows of a list that a page shows.
const (
	mostBars    = 8
	mostClasses = 24
	mostSkips   = 100
	mostNames   = 120
)

// The fields for display names are called by one of these and then the label or class.
const (
	ClassNamePrefix = "class:"
	LabelNamePrefix = "label:"
	EdgeNamePrefix  = "edge:"
)
