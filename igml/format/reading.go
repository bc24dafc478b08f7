package format

import (
	"cmp"
	"strconv"
	"strings"
	"unicode/utf8"

	"graphmetric/igml/dataset"
)

// ForPrediction returns the options for files that a model is to predict, given
// the model's kind and the Reading of its training data. The records then get
// their labels and items in the same way as the training records did.
func (o Options) ForPrediction(kind dataset.Kind, reading map[string]string) Options {
	o.Unlabelled, o.trained = true, reading
	if o.Kind == "" {
		o.Kind = kind
	}
	o.DegreeLabels = o.DegreeLabels || reading[keptDegree] != ""
	return o
}

// The keys of a dataset's Reading, which model files store. Lists have tabs between their values.
const (
	keptDegree = "degree_labels"
	// A line for each binned attribute: its name, then its cuts.
	keptCuts        = "attribute_cuts"
	keptVertexLabel = "vertex_label"
	keptEdgeLabel   = "edge_label"
	// A categorical table's columns, with no name for those that give no items, and
	// the class's position among them, from 1.
	keptColumns     = "columns"
	keptClassColumn = "class_position"
	// What separates items that are longer than a character.
	keptList = "list_separator"
	// The classes, and the records' length if they share one, tell whether a line starts with a class.
	keptClasses = "classes"
	keptLength  = "record_length"
)

// keepReading stores in the dataset what files for prediction will need.
func (r *reader) keepReading() {
	if r.opts.Unlabelled {
		return
	}
	if records := r.data.Records; r.data.Kind != dataset.Graphs {
		var classes column
		words := false
		for _, record := range records {
			classes.observe(record.Class)
			words = words || !all(record.Items, isCharacter)
		}
		if r.reading[keptList] = cmp.Or(r.reading[keptList], " "); !words {
			delete(r.reading, keptList)
		}
		r.reading[keptClasses] = strings.Join(sortedKeys(classes.values), "\t")
		if all(records, func(record dataset.Record) bool { return record.Size() == records[0].Size() }) {
			r.reading[keptLength] = strconv.Itoa(records[0].Size())
		}
	}
	if len(r.reading) > 0 {
		r.data.Reading = r.reading
	}
}

func isCharacter(s string) bool { return utf8.RuneCountInString(s) == 1 }
