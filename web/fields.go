package web

import (
	"cmp"
	"slices"

	"graphmetric/igml"
	"graphmetric/igml/dataset"
	"graphmetric/igml/format"
)

// Form is what a user sent, and what was wrong with it.
type Form struct {
	Values map[string]string
	// Problem is empty unless the form was refused. Culprit names the field at fault, if one is.
	Problem, Culprit string
}

// Choice is one entry of a menu.
type Choice struct {
	Value, Text string
}

// field is one input of a form.
type field struct {
	Name, Label, Help string
	// Type is "string", "int", "float", "bool" or "file".
	Type               string
	Value, Placeholder string
	Choices            []Choice
	Invalid            bool
}

func (f Form) fill(in field) field {
	in.Value, in.Invalid = f.Values[in.Name], f.Culprit == in.Name
	return in
}

// KeptPrefix starts the name of the hidden field that carries the content of a
// file option from one showing of a form to the next.
const KeptPrefix = "kept_"

// touched reports whether a folded part of a form holds something to see.
func touched(fields []field) bool {
	return slices.ContainsFunc(fields, func(f field) bool {
		return f.Invalid || f.Value != "" && f.Value != f.Placeholder
	})
}

// readFields returns the read options.
func (f Form) readFields() []field {
	var fields []field
	for _, o := range format.OptionList() {
		fields = append(fields, f.fill(field{Name: o.Name, Label: o.Label, Help: o.Help, Type: o.Type, Choices: menu("Detect", o.Choices)}))
	}
	return fields
}

// fitFields returns the plain or the advanced fit options for a kind of data.
// Defaults are placeholders, not values, since a value would override the preset.
func (f Form) fitFields(kind dataset.Kind, advanced bool) []field {
	var fields []field
	for _, o := range igml.OptionList() {
		if o.Advanced != advanced || o.Name == "preset" || !applies(o, kind) {
			continue
		}
		if o.Type == "bool" && f.Values[o.Name] == "false" { // a switch cannot overrule a preset that turns it on
			o.Type, o.Default, o.Choices = "string", "by preset", []string{"true", "false"}
		}
		fields = append(fields, f.fill(field{
			Name: o.Name, Label: o.Label, Help: o.Help, Type: o.Type, Placeholder: o.Default,
			Choices: menu("Default ("+cmp.Or(o.Default, "automatic")+")", o.Choices),
		}))
	}
	return fields
}

// planFields returns the options that only an evaluation has.
func (f Form) planFields() []field {
	return []field{
		f.fill(field{Name: "repeats", Label: "Repeats", Type: "int", Help: "How many times to split at random, train and test. By default 10, or once with folds."}),
		f.fill(field{Name: "folds", Label: "Folds", Type: "int", Help: "Cross-validate with this many folds, so that every record is tested once."}),
		f.fill(field{Name: "clustered", Label: "Test on unlike records", Type: "bool", Help: "Cluster the records in two by their labels, and test on the smaller cluster."}),
	}
}

// menu returns the choices after an entry that leaves the option unset, or nil for none.
func menu(unset string, values []string) []Choice {
	if len(values) == 0 {
		return nil
	}
	choices := []Choice{{Text: unset}}
	for _, value := range values {
		choices = append(choices, Choice{value, value})
	}
	return choices
}

// setting is one option of a run, in words.
type setting struct {
	igml.OptionInfo
	Value   string
	Changed bool
}

// settings lists the options that have a value.
func settings(c igml.Config) []setting {
	values := c.Values()
	var list []setting
	for _, o := range igml.OptionList() {
		s := setting{o, values[o.Name], values[o.Name] != o.Default}
		switch {
		case s.Value == "":
			continue
		case o.Type == "file":
			s.Value = "from a file"
		case o.Type == "bool":
			s.Value = map[string]string{"true": "yes", "false": "no"}[s.Value]
		}
		list = append(list, s)
	}
	return list
}

func applies(o igml.OptionInfo, kind dataset.Kind) bool {
	return o.Kinds == nil || slices.Contains(o.Kinds, kind)
}

func optionLabel(name string) string {
	for _, o := range format.OptionList() {
		if o.Name == name {
			return o.Label
		}
	}
	return name
}
