package format

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"graphmetric/igml/dataset"
)

// feature is a column whose cells are items, each with a prefix such as "colour=".
type feature struct {
	column *column
	prefix string
}

// chooseData finds the column with the molecules, sequences or baskets. A table
// without one is categorical.
func (r *reader) chooseData(t *table) (err error) {
	if r.opts.DataColumn != "" {
		if t.data, err = findColumn(t.source.name, "data_column", r.opts.DataColumn, t.columns); err != nil {
			return err
		}
	} else if t.data, err = r.detectData(t); err != nil {
		return err
	}
	if t.data == nil {
		if r.opts.Kind == dataset.Sequences {
			t.content = sequences
		}
		return nil
	}
	r.note("the data is taken from column %q", clip(t.data.title()))
	switch t.content = cmp.Or(t.contentOf(t.data), baskets); r.opts.Kind {
	case dataset.Graphs:
		t.content = molecules
	case dataset.Sequences:
		t.content = sequences
	case dataset.Itemsets:
		t.content = baskets
	}
	if t.content == molecules {
		return nil
	}
	t.listSeparator = t.body.listSeparator(t.data.position)
	if trained := r.opts.trained[keptList]; t.listSeparator == "" || t.listSeparator == " " && trained != "" && trained != " " {
		t.listSeparator = trained // "whole milk" alone in its basket is still one item
	}
	if t.content == baskets {
		t.listSeparator = cmp.Or(t.listSeparator, ",")
	}
	r.reading[keptList] = t.listSeparator
	return nil
}

// namedFor returns what a column's name says it holds, unless its values deny it.
func (t *table) namedFor(c *column) content {
	values := t.body.values(c.position)
	switch what := namedContent(c.name); {
	case what == molecules && nameKey(c.name) != "smiles" && !slices.ContainsFunc(values, func(cell string) bool { return t.body.fits(cell, molecules) }):
	case what != molecules && len(t.columns) > 2 && len(values) > 0 && all(values, isNumber):
	default:
		return what
	}
	return categories
}

func (t *table) contentOf(c *column) content {
	switch named := t.namedFor(c); {
	case named != categories:
		return named
	case t.body.holds(c.position, molecules):
		return molecules
	case t.body.holds(c.position, sequences):
		return sequences
	}
	return categories
}

// detectData tries ever weaker signs of a data column, and asks where the first
// that applies fits several.
func (r *reader) detectData(t *table) (*column, error) {
	if r.opts.trained[keptColumns] != "" {
		return nil, nil
	}
	kind := r.opts.Kind
	wanted := func(what content) bool {
		return what != categories && (kind == "" || (what == molecules) == (kind == dataset.Graphs))
	}
	free := filter(without(t.columns, r.givenColumns(t)...), func(c *column) bool { return !namedLikeClass(c.name) })
	signs := []func(*column) bool{
		func(c *column) bool { return wanted(t.namedFor(c)) },
		func(c *column) bool { return wanted(molecules) && t.body.holds(c.position, molecules) },
		func(c *column) bool {
			return wanted(sequences) && kind != dataset.Itemsets && t.body.holds(c.position, sequences)
		},
		func(c *column) bool {
			return wanted(baskets) && len(t.columns) <= 3 && !namedLikeID(c.name) && t.body.holdsLists(c.position)
		},
		func(c *column) bool { return t.expected(c, kind) },
	}
	for _, sign := range signs {
		switch fits := filter(free, sign); len(fits) {
		case 0:
		case 1:
			return fits[0], nil
		default:
			err := question(t.source.name, "data_column", "more than one column could hold the data", titles(fits, t.columns))
			err.Suggested, err.Preview = err.Choices[0], t.preview()
			return nil, err
		}
	}
	return nil, r.refuseOtherKind(t)
}

// expected reports whether a column could hold the kind of data that is asked for.
func (t *table) expected(c *column, kind dataset.Kind) bool {
	values := t.body.values(c.position)
	switch {
	case kind == dataset.Graphs:
		return len(t.columns) == 1 || slices.ContainsFunc(values, func(cell string) bool { return t.body.fits(cell, molecules) }) && !t.body.column(c.position).few()
	case kind != dataset.Sequences || t.body.holds(c.position, molecules):
		return false
	}
	return len(t.columns) == 1 || len(t.columns) <= 3 && !namedLikeID(c.name) && !t.body.column(c.position).few() &&
		most(values, func(cell string) bool { return len(cell) > 1 && t.body.fits(cell, sequences) })
}

// refuseOtherKind stops a table of one kind from being read as categories of another.
func (r *reader) refuseOtherKind(t *table) error {
	if r.opts.Kind == dataset.Graphs {
		err := errorAt(t.source.name, 0, "graphs are expected, but no column holds SMILES: set data_column to one of %s", list(titles(t.columns, t.columns)))
		err.Option = "data_column"
		return err
	}
	for _, c := range t.columns {
		switch what := t.contentOf(c); {
		case what == molecules && r.opts.Kind != "" && (r.opts.Unlabelled || len(t.columns) <= 4):
			return r.setKind(t.source, dataset.Graphs, true)
		case what == sequences && r.opts.Kind == dataset.Itemsets && (r.opts.Unlabelled || len(t.columns) <= 4):
			return r.setKind(t.source, dataset.Sequences, false)
		}
	}
	return nil
}

// givenColumns returns the columns that options have made the class and the name.
// A value that names none is reported where the option is used.
func (r *reader) givenColumns(t *table) []*column {
	var given []*column
	for _, value := range []string{r.opts.ClassColumn, r.opts.IDColumn} {
		if c, _ := findColumn("", "", value, t.columns); value != "" && c != nil {
			given = append(given, c)
		}
	}
	return given
}

// chooseRoles finds the columns with the class and the records' names.
func (r *reader) chooseRoles(t *table) (err error) {
	file := t.source.name
	free := filter(t.columns, func(c *column) bool { return c != t.data && (c.filled > 0 || c.name != "") })
	unclaimed := without(free, r.givenColumns(t)...)
	if t.id, err = r.idColumn(file, unclaimed, t.columns); err != nil {
		return err
	}
	// Without a header, a column of distinct texts or rising numbers names the records.
	names := filter(unclaimed, func(c *column) bool {
		return c.name == "" && c.unique() && !c.flags() && (t.data != nil || c.filled >= fewValues && !r.opts.Unlabelled) &&
			(!c.numeric() || c.fractions == 0 && c.position == 0)
	})
	if t.id == nil && len(names) > 0 && r.opts.IDColumn == "" {
		t.id = names[0]
	}
	search := classSearch{file: file, columns: t.columns, free: without(free, append(names, t.id)...), preview: t.preview}
	if t.class, err = r.classColumn(search); err != nil {
		return err
	}
	if t.class != nil && t.class == t.data {
		return optionError("class_column", "column %q holds the data, so it cannot be the class", clip(t.class.title()))
	}
	if t.data != nil {
		return nil
	}
	if r.opts.trained[keptColumns] != "" {
		return r.matchFeatures(t)
	}
	return r.chooseFeatures(t, without(free, t.class, t.id))
}

// itemName returns the name in a column's items. Letter case does not count, so
// that a table saved again with another header gives the same items.
func itemName(c *column) string { return strings.ToLower(c.title()) }

// chooseFeatures makes every column that is left a source of items.
func (r *reader) chooseFeatures(t *table, columns []*column) error {
	names := make([]string, len(t.columns))
	for _, c := range columns {
		switch {
		case t.content == sequences:
			t.features = append(t.features, feature{column: c})
			continue
		case c.continuous():
			r.warn("column %q holds measurements, and each value is an item of its own", clip(c.title()))
		case c.unique() && c.filled >= fewValues && !r.opts.Unlabelled:
			r.warn("column %q is ignored, since its values hardly repeat", clip(c.title()))
			continue
		}
		name := itemName(c)
		if slices.Contains(names, name) {
			name += " " + strconv.Itoa(c.position+1)
		}
		names[c.position] = name
		t.features = append(t.features, feature{c, name + "="})
	}
	if len(t.features) == 0 {
		err := errorAt(t.source.name, 0, "no column holds SMILES, sequences, baskets or categories; if one does, set data_column and kind")
		err.Option = "data_column"
		return err
	}
	if t.content == categories {
		r.note("each cell is an item, as column=value")
		if r.reading[keptColumns] = strings.Join(names, "\t"); t.class != nil {
			r.reading[keptClassColumn] = strconv.Itoa(t.class.position + 1)
		}
	}
	return nil
}

// matchFeatures finds the training table's columns in one for prediction: by name,
// or by position where either has no header. The class column may be left out.
func (r *reader) matchFeatures(t *table) error {
	names := strings.Split(r.opts.trained[keptColumns], "\t")
	byName := map[string]*column{}
	for _, c := range slices.Backward(filter(t.columns, func(c *column) bool { return c.name != "" })) {
		byName[nameKey(c.name)], byName[nameKey(c.name+strconv.Itoa(c.position+1))] = c, c
	}
	named := slices.ContainsFunc(names, func(name string) bool { return name != "" && byName[nameKey(name)] != nil })
	if !named {
		class, known := parseInt(r.opts.trained[keptClassColumn])
		switch width := len(t.columns); {
		case width == len(names)-1 && known && 0 < class && class <= len(names):
			names = slices.Delete(names, class-1, class)
		case width != len(names):
			return errorAt(t.source.name, 0, "the table has %d columns, and the training table had %d with its class", width, len(names))
		}
		r.note("the columns are matched to the training table's by position")
	}
	for j, name := range names {
		c := byName[nameKey(name)]
		if !named {
			c = t.columns[j]
		}
		switch {
		case name == "":
		case c == nil:
			r.warn("%s lacks the training table's column %q", t.source.name, clip(name))
		default:
			t.features = append(t.features, feature{c, name + "="})
		}
	}
	return nil
}
