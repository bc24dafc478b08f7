package format

import (
	"cmp"
	"slices"
	"strconv"

	"graphmetric/igml/dataset"
)

const (
	// constantLabel is given to all vertices where none has a label, and
	// unknownLabel to the few that lack one.
	constantLabel = "0"
	unknownLabel  = "?"
)

// settleLabels makes graphs simple and labels every vertex, and removes the
// repeats from itemsets.
func (r *reader) settleLabels() error {
	entries := r.sound()
	if r.data.Kind != dataset.Graphs {
		if r.opts.DegreeLabels || r.opts.AttributeBins != 0 {
			return optionError(cmp.Or(unlessZero(r.opts.DegreeLabels, "degree_labels"), "attribute_bins"),
				"degree_labels and attribute_bins are for graphs, and the file holds %ss", r.data.Kind)
		}
		if r.data.Kind == dataset.Itemsets {
			r.dropRepeatedItems(entries)
		}
		return nil
	}
	labelled := false
	for _, e := range entries {
		if !r.data.Molecules {
			r.simplify(e)
		}
		labelled = labelled || slices.ContainsFunc(e.Graph.Vertices, func(label string) bool { return label != "" })
	}
	switch {
	case r.opts.DegreeLabels:
		r.labelByDegree(entries, labelled)
	case labelled:
		r.fillLabels(entries, unknownLabel)
	case !r.binning() && len(entries) > 0:
		r.warn("the vertices have no labels, so all are labelled %s; set degree_labels to label them by degree", constantLabel)
		r.fillLabels(entries, constantLabel)
	}
	if r.binning() && len(entries) > 0 {
		return r.binAttributes(entries)
	}
	return nil
}

func (r *reader) dropRepeatedItems(entries []*entry) {
	lastSeen := map[string]*entry{}
	for _, e := range entries {
		e.Items = slices.DeleteFunc(e.Items, func(item string) bool {
			repeated := lastSeen[item] == e
			if lastSeen[item] = e; repeated {
				r.tally("items listed again in an itemset and counted once", e.source.name, e.line)
			}
			return repeated
		})
	}
}

func (r *reader) fillLabels(entries []*entry, filler string) {
	for _, e := range entries {
		for v, label := range e.Graph.Vertices {
			if label != "" {
				continue
			}
			if e.Graph.Vertices[v] = filler; filler == unknownLabel {
				r.tally("vertices without a label, which are labelled "+unknownLabel, e.source.name, e.line)
			}
		}
	}
}

func (r *reader) labelByDegree(entries []*entry, labelled bool) {
	if labelled {
		r.warn("degree_labels replaced the vertices' own labels")
	}
	r.data.Molecules, r.data.Names.Labels, r.reading[keptDegree] = false, nil, "true"
	for _, e := range entries {
		degrees := make([]int, len(e.Graph.Vertices))
		for _, edge := range e.Graph.Edges {
			degrees[edge.U]++
			degrees[edge.V]++
		}
		for v, degree := range degrees {
			e.Graph.Vertices[v] = r.intern(strconv.Itoa(degree))
		}
	}
}
