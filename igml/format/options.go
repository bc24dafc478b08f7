package format

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/encoding/htmlindex"

	"graphmetric/igml/dataset"
)

// Options settle what Read cannot detect. The zero value detects everything.
// OptionList describes each of them.
type Options struct {
	Kind          dataset.Kind `json:"kind,omitempty"`
	Format        string       `json:"format,omitempty"`
	ClassColumn   string       `json:"class_column,omitempty"`
	DataColumn    string       `json:"data_column,omitempty"`
	IDColumn      string       `json:"id_column,omitempty"`
	Threshold     *float64     `json:"threshold,omitempty"`
	Header        string       `json:"header,omitempty"`
	Separator     string       `json:"separator,omitempty"`
	Sheet         string       `json:"sheet,omitempty"`
	Encoding      string       `json:"encoding,omitempty"`
	VertexLabel   string       `json:"vertex_label,omitempty"`
	EdgeLabel     string       `json:"edge_label,omitempty"`
	DegreeLabels  bool         `json:"degree_labels,omitempty"`
	AttributeBins int          `json:"attribute_bins,omitempty"`
	Attributes    string       `json:"attributes,omitempty"`

	// Unlabelled marks files for prediction. They need no classes, so Read never
	// asks for any, and they may consist of broken records alone.
	Unlabelled bool `json:"-"`
	// trained is how the model's training data was read.
	trained map[string]string
}

// Values of the column options that name no column.
const (
	noColumn   = "none"
	fileColumn = "file"
)

const maxBins = 100

// OptionInfo describes a read option, for flags, forms and API documents.
type OptionInfo struct {
	// Name is the JSON and form name. Label is a short caption.
	Name, Label, Help string
	// Type is "string", "int", "float" or "bool".
	Type string
	// Choices lists the values allowed, where they are fixed.
	Choices []string
}

// option ties a description to its field.
type option struct {
	OptionInfo
	get func() string
	set func(string) bool
}

func textOption(field *string, name, label, help string, choices ...string) option {
	return option{
		OptionInfo{name, label, help, "string", choices},
		func() string { return *field },
		func(v string) bool { *field = v; return true },
	}
}

func (o *Options) fields() []option {
	return []option{
		textOption((*string)(&o.Kind), "kind", "Kind of data", "What the records are. Detected unless the file is ambiguous.",
			string(dataset.Graphs), string(dataset.Itemsets), string(dataset.Sequences)),
		textOption(&o.Format, "format", "File format", "Detected from the content.", formatNames...),
		textOption(&o.ClassColumn, "class_column", "Class column",
			`The column, field or graph attribute with the class, by name or 1-based position; "file" for one file a class; "none" for no classes.`),
		textOption(&o.DataColumn, "data_column", "Data column", "The column with the SMILES, sequence or basket, by name or 1-based position."),
		textOption(&o.IDColumn, "id_column", "Name column", `The column or field that names the records; "none" numbers them.`),
		{
			OptionInfo{"threshold", "Class threshold", "Cut a numeric class column: class 1 at or above this value, class 0 below it.", "float", nil},
			func() string {
				if o.Threshold == nil {
					return ""
				}
				return formatNumber(*o.Threshold)
			},
			func(v string) bool { x, ok := parseNumber(v); o.Threshold = &x; return ok },
		},
		textOption(&o.Header, "header", "Header row", "Whether a table has a row of column names.", "yes", "no"),
		textOption(&o.Separator, "separator", "Separator", "What separates a table's cells.", slices.Sorted(maps.Keys(separators))...),
		textOption(&o.Sheet, "sheet", "Sheet", "The sheet of a workbook, by name or 1-based position."),
		textOption(&o.Encoding, "encoding", "Text encoding", "For text that is not UTF-8, UTF-16 or Windows-1252, such as windows-1251 or shift_jis."),
		textOption(&o.VertexLabel, "vertex_label", "Vertex label attribute", `The JSON or GraphML attribute that labels the vertices, or "none".`),
		textOption(&o.EdgeLabel, "edge_label", "Edge label attribute", `The JSON or GraphML attribute that labels the edges, or "none".`),
		{
			OptionInfo{"degree_labels", "Label vertices by degree", "Label each vertex with its number of neighbours, for graphs without labels.", "bool", nil},
			func() string { return unlessZero(o.DegreeLabels, "true") },
			func(v string) (ok bool) { o.DegreeLabels, ok = parseSwitch(v); return ok },
		},
		{
			OptionInfo{"attribute_bins", "Attribute bins", "Cut numeric vertex attributes into this many equally full bins, and add the bins to the labels.", "int", nil},
			func() string { return unlessZero(o.AttributeBins, strconv.Itoa(o.AttributeBins)) },
			func(v string) (ok bool) { o.AttributeBins, ok = parseInt(v); return ok },
		},
		textOption(&o.Attributes, "attributes", "Attributes to bin", "The attributes to bin, by name or 1-based position, with commas between. All by default."),
	}
}

func unlessZero[T comparable](value T, text string) string {
	var zero T
	if value == zero {
		return ""
	}
	return text
}

func parseSwitch(v string) (on, ok bool) {
	v = strings.ToLower(v)
	on = slices.Contains([]string{"true", "on", "yes", "1"}, v)
	return on, on || slices.Contains([]string{"false", "off", "no", "0"}, v)
}

// OptionList describes the read options, the most used first.
func OptionList() []OptionInfo {
	var infos []OptionInfo
	for _, f := range new(Options).fields() {
		f.Choices = slices.Clone(f.Choices)
		infos = append(infos, f.OptionInfo)
	}
	return infos
}

// ParseOptions reads options by their names. An empty value leaves an option
// unset, and an unknown name is an *Error.
func ParseOptions(values map[string]string) (Options, error) {
	wanted := map[string]string{"int": "a whole number", "float": "a number", "bool": "true or false"}
	var o Options
	fields := o.fields()
	for _, name := range slices.Sorted(maps.Keys(values)) {
		i := slices.IndexFunc(fields, func(f option) bool { return f.Name == name })
		if i < 0 {
			return Options{}, optionError(name, "%q is not a read option", clip(name))
		}
		if v := strings.TrimSpace(values[name]); v != "" && !fields[i].set(v) {
			return Options{}, optionError(name, "%s must be %s, not %q", name, wanted[fields[i].Type], clip(v))
		}
	}
	return o, o.validate()
}

// Values returns the options that are set, as ParseOptions takes them.
func (o Options) Values() map[string]string {
	values := map[string]string{}
	for _, f := range o.fields() {
		if v := f.get(); v != "" {
			values[f.Name] = v
		}
	}
	return values
}

func (o Options) validate() error {
	for _, f := range o.fields() {
		if v := f.get(); v != "" && f.Choices != nil && !slices.Contains(f.Choices, v) {
			return optionError(f.Name, "%s must be one of %s, not %q", f.Name, list(f.Choices), clip(v))
		}
	}
	if _, err := htmlindex.Get(o.Encoding); o.Encoding != "" && err != nil {
		return optionError("encoding", "%q is not a known encoding; use a name such as windows-1251, gbk or shift_jis", clip(o.Encoding))
	}
	switch {
	case o.Threshold != nil && !finite(*o.Threshold):
		return optionError("threshold", "threshold must be a finite number")
	case o.AttributeBins != 0 && (o.AttributeBins < 2 || o.AttributeBins > maxBins):
		return optionError("attribute_bins", "attribute_bins must be from 2 to %d", maxBins)
	case o.Attributes != "" && o.AttributeBins == 0:
		return optionError("attribute_bins", "attributes names what to bin, so it needs attribute_bins")
	}
	return nil
}
