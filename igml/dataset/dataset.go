// Package dataset holds labelled records in memory: graphs, itemsets and
// sequences, with their classes and splits. It does no I/O.
package dataset

// Kind says what the records of a dataset are.
type Kind string

// The kinds of data.
const (
	Graphs    Kind = "graph"
	Itemsets  Kind = "itemset"
	Sequences Kind = "sequence"
)

// Dataset is a list of records of one kind. Classes and labels are names, never
// indices. Nothing in the library modifies a Dataset that it is given.
type Dataset struct {
	Kind Kind
	// Molecules marks graphs whose vertex labels are elements with their charge
	// ("C", "N+") and whose edge labels are bonds ("1", "2", "3", "ar").
	Molecules bool
	Records   []Record
	Names     Names
	// Reading records how files became labels and items, such as the cuts between
	// bins. A model keeps it, so that files for prediction are read in the same way.
	Reading map[string]string
}

// Record is one graph, itemset or sequence.
type Record struct {
	// ID is the name that the file gave the record, or else its position. IDs may repeat.
	ID string
	// Class is empty where the record is unlabelled.
	Class string
	// Graph is set for graphs.
	Graph Graph
	// Items is set for itemsets (each item once, in any order) and for sequences.
	Items []string
}

// Size is the number of vertices or items.
func (r Record) Size() int { return len(r.Graph.Vertices) + len(r.Items) }

// Names maps labels and classes to what is shown in their place. It never
// affects learning or matching.
type Names struct {
	// Labels renames vertex labels and items.
	Labels     map[string]string `json:"labels,omitempty"`
	EdgeLabels map[string]string `json:"edge_labels,omitempty"`
	Classes    map[string]string `json:"classes,omitempty"`
}

// Label returns the display name of a vertex label or an item.
func (n Names) Label(label string) string { return display(n.Labels, label) }

// EdgeLabel returns the display name of an edge label.
func (n Names) EdgeLabel(label string) string { return display(n.EdgeLabels, label) }

// Class returns the display name of a class.
func (n Names) Class(class string) string { return display(n.Classes, class) }

func display(names map[string]string, key string) string {
	if name := names[key]; name != "" {
		return name
	}
	return key
}
