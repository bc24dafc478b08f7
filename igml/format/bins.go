package format

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
)

// binning reports whether numeric vertex attributes are to be kept and binned.
func (r *reader) binning() bool { return r.opts.AttributeBins != 0 || r.opts.trained[keptCuts] != "" }

func (r *reader) warnAttributes(which string) {
	r.warn("numeric vertex attributes are ignored (%s); set attribute_bins to bin them into labels", which)
}

// addAttributes appends the next vertex's attributes. Unless a reader has named
// them, the first vertex tells how many there are.
func (r *reader) addAttributes(e *entry, line int, cells []string) {
	if r.attributes == nil {
		r.attributes = make([]string, len(cells))
	}
	if len(cells) != len(r.attributes) {
		e.fail(line, "a vertex has %d attributes, where the first has %d", len(cells), len(r.attributes))
	}
	for _, cell := range cells {
		e.attributes = append(e.attributes, attribute(e, line, cell))
	}
}

// attribute reads one number of a vertex. A missing one is NaN.
func attribute(e *entry, line int, cell string) float64 {
	if x, ok := parseNumber(cell); ok {
		return x
	}
	if !isMissing(cell) {
		e.fail(line, "the vertex attribute %q is not a number", clip(cell))
	}
	return math.NaN()
}

// bins cuts one attribute: bin k holds the values with k cuts at or below them.
type bins struct {
	attribute *column
	cuts      []float64
}

// binAttributes adds the attributes' bins to each label, as in "C:0,2".
func (r *reader) binAttributes(entries []*entry) error {
	width := len(r.attributes)
	if width == 0 || !all(entries, func(e *entry) bool { return len(e.attributes) == width*e.Size() }) {
		return optionError("attribute_bins", "there are no numeric vertex attributes to bin")
	}
	chosen, err := r.chooseBins(entries)
	if err != nil {
		return err
	}
	plain := r.data.Names
	r.data.Names.Labels = nil
	parts := make([]string, len(chosen))
	for _, e := range entries {
		for v, label := range e.Graph.Vertices {
			for i, b := range chosen {
				parts[i] = b.label(e.attributes[v*width+b.attribute.position])
			}
			suffix := unlessZero(label, ":") + strings.Join(parts, ",")
			e.Graph.Vertices[v] = r.intern(label + suffix)
			if name := plain.Label(label); name != label {
				setName(&r.data.Names.Labels, label+suffix, name+suffix)
			}
		}
	}
	var kept []string
	for _, b := range chosen {
		cuts := make([]string, len(b.cuts))
		for i, cut := range b.cuts {
			cuts[i] = formatNumber(cut)
		}
		r.note("attribute %s is cut at %s", b.attribute.title(), cmp.Or(list(cuts), "no value, since it is constant"))
		kept = append(kept, strings.Join(append([]string{b.attribute.title()}, cuts...), "\t"))
	}
	r.reading[keptCuts] = strings.Join(kept, "\n")
	return nil
}

func (b bins) label(x float64) string {
	if math.IsNaN(x) {
		return unknownLabel
	}
	return strconv.Itoa(count(b.cuts, func(cut float64) bool { return cut <= x }))
}

// chooseBins returns the training data's bins for prediction, and otherwise cuts
// the attributes at their quantiles.
func (r *reader) chooseBins(entries []*entry) ([]bins, error) {
	columns := make([]*column, len(r.attributes))
	for i, name := range r.attributes {
		columns[i] = &column{name: name, position: i}
	}
	if r.opts.Unlabelled {
		return trainedBins(r.opts.trained[keptCuts], columns)
	}
	wanted := titles(columns, columns)
	if r.opts.Attributes != "" {
		wanted = strings.Split(r.opts.Attributes, ",")
	}
	var chosen []bins
	for _, name := range wanted {
		c, err := findColumn("", "attributes", strings.TrimSpace(name), columns)
		if err != nil {
			return nil, err
		}
		var values []float64
		for _, e := range entries {
			for i := c.position; i < len(e.attributes); i += len(columns) {
				values = append(values, e.attributes[i])
			}
		}
		chosen = append(chosen, bins{c, quantiles(slices.DeleteFunc(values, math.IsNaN), r.opts.AttributeBins)})
	}
	return chosen, nil
}

// quantiles returns the cuts that part values into at most n bins, none empty.
func quantiles(values []float64, n int) []float64 {
	slices.Sort(values)
	var cuts []float64
	for k := 1; k < n; k++ {
		// Where the lowest value fills a bin and more, the cut moves up to the next.
		rest := values[k*len(values)/n:]
		if i := slices.IndexFunc(rest, func(x float64) bool { return x > values[0] }); i >= 0 {
			cuts = append(cuts, rest[i])
		}
	}
	return slices.Compact(cuts)
}

func trainedBins(kept string, columns []*column) ([]bins, error) {
	if kept == "" {
		return nil, optionError("attribute_bins", "the model was not trained on binned attributes: leave attribute_bins out")
	}
	var chosen []bins
	for line := range strings.SplitSeq(kept, "\n") {
		cells := strings.Split(line, "\t")
		c, err := findColumn("", "an attribute that the model bins", cells[0], columns)
		if err != nil {
			return nil, errorAt("", 0, "%v", err)
		}
		b := bins{attribute: c}
		for _, cell := range cells[1:] {
			cut, ok := parseNumber(cell)
			if !ok {
				return nil, errorAt("", 0, "the model's attribute cut %q is not a number", clip(cell))
			}
			b.cuts = append(b.cuts, cut)
		}
		chosen = append(chosen, b)
	}
	return chosen, nil
}
