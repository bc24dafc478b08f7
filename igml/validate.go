package igml

import (
	"slices"
	"strings"

	"graphmetric/igml/dataset"
	"graphmetric/igml/internal/learn"
)

// Validate reports the first option that is out of range or makes no sense
// beside the others, as an *Error with CodeOption.
func (c Config) Validate() error {
	for _, o := range options {
		if err := o.check(c); err != nil {
			return err
		}
	}
	return c.checkCombination()
}

// ValidateFor is Validate for a given dataset: it also reports what Fit would
// refuse at once, such as options of another kind of data or a single class.
func (c Config) ValidateFor(d *dataset.Dataset) error {
	if err := c.Validate(); err != nil {
		return err
	}
	if err := c.checkKind(d.Kind); err != nil {
		return err
	}
	if c.Neighbors != "" {
		if _, err := parsePairs(c.Neighbors, len(d.Records)); err != nil {
			return err
		}
	}
	if c.Dissimilarity != "" {
		if _, err := c.dissimilarity(); err != nil {
			return err
		}
	}
	switch classes := d.Classes(); len(classes) {
	case 0:
		return dataError("no record has a class, and learning needs at least two classes")
	case 1:
		return dataError("every labelled record is of class %q, and learning needs at least two classes", classes[0])
	}
	return nil
}

// check puts a field that Go code may have set through the checks that text gets.
func (o option) check(c Config) error {
	text := o.value.text(c)
	if text == "" && !o.differs(c, DefaultConfig()) {
		return nil
	}
	if o.Choices != nil && !slices.Contains(o.Choices, text) {
		return optionError(o.Name, "must be one of %s, not %.40q", strings.Join(o.Choices, ", "), text)
	}
	if err := o.value.parse(&c, text); err != nil {
		return optionError(o.Name, "%v, not %.40q", err, text)
	}
	return nil
}

// changed reports whether an option differs from what the preset alone gives it.
// Only then is it refused where it does not apply, so that a form may send every field.
func (c Config) changed(name string) bool {
	base := DefaultConfig()
	base.Preset = c.Preset
	o := options[optionIndex(name)]
	return o.differs(c, base) && o.differs(c, base.withPreset())
}

func (c Config) relaxed() bool { return c.Feature == "asif" || c.Feature == "sim-asif" }

func (c Config) counts() bool { return strings.HasSuffix(c.Feature, "count") }

func (c Config) checkCombination() error {
	for _, name := range []string{"rho", "match_threshold", "dissimilarity"} {
		if c.Feature != "sim-asif" && c.changed(name) {
			return optionError(name, "applies only to feature sim-asif, which compares unequal labels")
		}
	}
	switch {
	case !c.relaxed() && c.changed("levels"):
		return optionError("levels", "applies only to the features asif and sim-asif")
	case c.relaxed() && c.MaxSize < 2:
		return optionError("max_size", "must be at least 2 for feature %s, whose patterns have an edge", c.Feature)
	case c.Gapped && c.Positional:
		return optionError("positional", "cannot be combined with gapped: a pattern with gaps has no fixed place")
	case c.Positional && c.counts():
		return optionError("positional", "cannot be combined with feature %s: a pattern occurs at most once at one place", c.Feature)
	case c.Step != nil && *c.Step >= c.Steps:
		return optionError("step", "must be from 0 to %d on a path of %d steps, not %d", c.Steps-1, c.Steps, *c.Step)
	case c.Preset == PresetBest && c.Split.Validation == 0:
		return optionError("split", "needs a validation share for preset best, which chooses on validation records")
	}
	return nil
}

func (c Config) checkKind(kind dataset.Kind) error {
	for _, o := range options {
		if o.Kinds != nil && !slices.Contains(o.Kinds, kind) && c.changed(o.Name) {
			return optionError(o.Name, "applies only to %ss, and these records are %ss", o.Kinds[0], kind)
		}
	}
	switch {
	case kind == dataset.Graphs && c.MaxSize > learn.MaxGraphSize:
		return optionError("max_size", "must be at most %d for graphs, not %d", learn.MaxGraphSize, c.MaxSize)
	case c.relaxed() && kind != dataset.Graphs:
		return optionError("feature", "%s compares the surroundings of vertices, so it needs graphs, not %ss", c.Feature, kind)
	case c.counts() && kind == dataset.Itemsets:
		return optionError("feature", "%s makes no sense for itemsets, which hold a pattern at most once: use presence", c.Feature)
	}
	return nil
}
