package igml

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"graphmetric/igml/dataset"
	"graphmetric/igml/internal/feature"
	"graphmetric/igml/internal/neighbor"
)

// task is one fit: its options, and the records of each part as those options
// see them. Only baselines and test read the test records. It serves one
// goroutine at a time.
type task struct {
	data   *dataset.Dataset
	config Config
	split  dataset.Split
	spec   feature.Spec
	// labels are those of the training records.
	labels vocabulary

	training, validation *part
	warnings             []string
	// kernel is the starting kernel, once chosen.
	kernel *startingKernel
}

// part is some labelled records.
type part struct {
	records []dataset.Record
	// classes lists the training classes, then any other that these records have.
	classes []string
	// truth holds each record's index in classes.
	truth []int
	// probe finds patterns in the records; it is nil for the training part.
	probe *probe
}

// prepare sets up a fit on input that has passed checkInput.
func prepare(d *dataset.Dataset, c Config, split dataset.Split) (*task, error) {
	t := &task{data: d, config: c.withPreset(), split: split}
	training := dataset.Dataset{Records: t.config.view(pick(d.Records, split.Train))}
	classes := training.Classes()
	if len(classes) < 2 {
		return nil, dataError("the training part has fewer than two classes: add records or give training a larger share")
	}
	t.training = newPart(training.Records, classes)
	t.labels = newVocabulary(training.Records)

	spec := t.config.spec(d.Kind)
	if t.config.Dissimilarity != "" {
		var err error
		if spec.Labels, err = t.config.dissimilarity(); err != nil {
			return nil, err
		}
		if missing := spec.Labels.Missing(training.Records); len(missing) > 0 {
			t.warn("the dissimilarity table lacks the labels %s, which match only themselves", quoteSome(missing))
		}
	}
	t.spec = spec.Trained(training.Records)
	t.validation = t.heldOut(split.Validation)

	if n := len(d.Records) - len(split.Train) - len(split.Validation) - len(split.Test); n > 0 {
		t.warn("left out %d of %d records, which have no class", n, len(d.Records))
	}
	if len(split.Validation) == 0 && c.Split.Validation > 0 {
		t.warn("there are too few records to validate on, so the step is not chosen by its score")
	}
	return t, nil
}

func (t *task) warn(format string, args ...any) {
	t.warnings = append(t.warnings, fmt.Sprintf(format, args...))
}

// heldOut returns the records at some positions as a part to be scored.
func (t *task) heldOut(positions []int) *part {
	p := newPart(t.labels.view(t.config, pick(t.data.Records, positions)), t.training.classes)
	p.probe = newProbe(t.spec, p.records, t.config.Threads)
	return p
}

func newPart(records []dataset.Record, classes []string) *part {
	p := &part{records: records, classes: slices.Clone(classes), truth: make([]int, len(records))}
	index := indexOf(classes)
	for i, r := range records {
		if _, ok := index[r.Class]; !ok {
			index[r.Class] = len(p.classes)
			p.classes = append(p.classes, r.Class)
		}
		p.truth[i] = index[r.Class]
	}
	return p
}

func (p *part) references() neighbor.References {
	return neighbor.References{Class: p.truth, Classes: len(p.classes)}
}

func (p *part) classSizes() []int {
	sizes := make([]int, len(p.classes))
	for _, class := range p.truth {
		sizes[class]++
	}
	return sizes
}

func (c Config) spec(kind dataset.Kind) feature.Spec {
	return feature.Spec{Kind: kind, Name: feature.Name(c.Feature), Gapped: c.Gapped, Levels: c.Levels, Rho: c.Rho, Threshold: c.MatchThreshold}
}

func (c Config) dissimilarity() (*feature.Dissimilarity, error) {
	table, err := feature.ParseDissimilarity(c.Dissimilarity)
	if err != nil {
		return nil, optionError("dissimilarity", "cannot be read: %v", err)
	}
	return table, nil
}

// view returns copies of the records as the options see them.
func (c Config) view(records []dataset.Record) []dataset.Record {
	records = slices.Clone(records)
	for i := range records {
		g := &records[i].Graph
		if c.IgnoreEdgeLabels && slices.ContainsFunc(g.Edges, func(e dataset.Edge) bool { return e.Label != "" }) {
			g.Edges = slices.Clone(g.Edges)
			for j := range g.Edges {
				g.Edges[j].Label = ""
			}
		}
		if c.LargestComponent {
			*g = g.LargestComponent()
		}
	}
	return records
}

// vocabulary lists the labels that occur in the training records, sorted by bytes.
type vocabulary struct {
	// Labels holds vertex labels or items.
	Labels     []string `json:"labels"`
	EdgeLabels []string `json:"edge_labels"`
}

func newVocabulary(records []dataset.Record) vocabulary {
	labels, edges := map[string]bool{}, map[string]bool{}
	for _, r := range records {
		for _, label := range slices.Concat(r.Graph.Vertices, r.Items) {
			labels[label] = true
		}
		for _, e := range r.Graph.Edges {
			edges[e.Label] = true
		}
	}
	delete(edges, "")
	return vocabulary{orEmpty(slices.Sorted(maps.Keys(labels))), orEmpty(slices.Sorted(maps.Keys(edges)))}
}

// view is Config.view for records other than the training ones. Where those had
// no edge labels it drops these records' too, or no edge would ever match.
func (v vocabulary) view(c Config, records []dataset.Record) []dataset.Record {
	c.IgnoreEdgeLabels = len(v.EdgeLabels) == 0
	return c.view(records)
}

func (v vocabulary) knows(label string) bool {
	_, ok := slices.BinarySearch(v.Labels, label)
	return ok
}

// unseen returns the labels of a viewed record that no training record has.
func (v vocabulary) unseen(r dataset.Record) []string {
	unseen := []string{}
	for _, label := range slices.Concat(r.Graph.Vertices, r.Items) {
		if !v.knows(label) {
			unseen = append(unseen, label)
		}
	}
	for _, e := range r.Graph.Edges {
		if _, known := slices.BinarySearch(v.EdgeLabels, e.Label); !known && e.Label != "" {
			unseen = append(unseen, e.Label)
		}
	}
	slices.Sort(unseen)
	return slices.Compact(unseen)
}

// quoteSome lists the first few of some labels for a message.
func quoteSome(labels []string) string {
	const most = 5
	quoted := make([]string, min(len(labels), most))
	for i := range quoted {
		quoted[i] = fmt.Sprintf("%.40q", labels[i])
	}
	text := strings.Join(quoted, ", ")
	if len(labels) > most {
		text += fmt.Sprintf(" and %d more", len(labels)-most)
	}
	return text
}

func pick[T any](all []T, positions []int) []T {
	picked := make([]T, len(positions))
	for i, at := range positions {
		picked[i] = all[at]
	}
	return picked
}

func indexOf[T comparable](list []T) map[T]int {
	index := make(map[T]int, len(list))
	for i, item := range list {
		index[item] = i
	}
	return index
}

// orEmpty makes sure that a list is written to JSON as [] and not as null.
func orEmpty[T any](list []T) []T {
	if list == nil {
		return []T{}
	}
	return list
}
