// Package format reads files into datasets: graphs, molecules, itemsets and
// sequences, in the formats that docs/inputs.md describes.
//
// Read detects the format from the content. It skips a broken record and lists
// it in the Report, and where a file has more than one sensible reading it
// returns an *Error that names the option to set.
package format

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"graphmetric/igml/dataset"
	"graphmetric/igml/internal/chem"
	"graphmetric/igml/internal/parallel"
)

// File is one input: a data file or an archive of them.
type File struct {
	// Name appears in messages. It also identifies the parts of a TUDataset,
	// orders GraphML files, and is the class where there is one file a class.
	Name string
	// Reader is read in place if it is also an io.ReaderAt and an io.Seeker. A
	// large stream is copied to a temporary file first.
	Reader io.Reader
}

// Read reads the files as one dataset. Anything wrong with the input or the
// options is an *Error; other errors come from ctx or from a File's Reader.
func Read(ctx context.Context, files []File, opts Options) (*dataset.Dataset, *Report, error) {
	if err := opts.validate(); err != nil {
		return nil, nil, err
	}
	if len(files) == 0 {
		return nil, nil, errorAt("", 0, "no file was given")
	}
	u := &unpacker{ctx: ctx}
	defer u.close()
	r := &reader{
		ctx: ctx, opts: opts, labels: map[string]string{}, tallies: map[string]*tally{}, reading: map[string]string{},
		report: Report{Skipped: []Skip{}, Warnings: []string{}, Notes: []string{}},
	}
	err := u.addFiles(files)
	if err == nil {
		err = r.readSources(u.sources)
	}
	if err == nil {
		err = r.finish()
	}
	if err = cmp.Or(context.Cause(ctx), err); err != nil {
		return nil, nil, err
	}
	data, report := r.data, r.report // copies, so that the reader's scratch can be freed
	return &data, &report, nil
}

// reader is the state of one Read. Each format adds entries, and finish turns
// them into records.
type reader struct {
	ctx     context.Context
	opts    Options
	data    dataset.Dataset
	report  Report
	reading map[string]string

	classLists []*source // plain files beside GraphML or JSON
	entries    []*entry
	unparsed   []*entry
	backlog    int // bytes of text that the unparsed entries hold
	elements   int
	attributes []string // names of the entries' numeric vertex attributes
	labels     map[string]string
	tallies    map[string]*tally
	legacyText bool
}

// entry is an input record, sound or broken. Its class is as the file spells it.
type entry struct {
	dataset.Record
	source *source
	line   int
	// fallbackID names the record where nothing better does.
	fallbackID string
	// fault says why the record is skipped.
	fault string
	// attributes holds each vertex's numbers in turn, where they are to be binned.
	attributes []float64
	// parse makes the graph of a molecule, on any thread.
	parse func() (dataset.Graph, error)
}

// fail marks the record as broken at a line. The first fault stands.
func (e *entry) fail(line int, format string, args ...any) {
	if e.fault == "" {
		e.line, e.fault = line, fmt.Sprintf(format, args...)
	}
}

// add takes the next input record.
func (r *reader) add(e *entry) error {
	if len(r.entries) == maxRecords {
		return pastLimit(e.source.name, e.line, maxRecords, "records")
	}
	r.entries = append(r.entries, e)
	return r.measure(e)
}

func (r *reader) measure(e *entry) error {
	if e.Size() > maxRecordSize {
		return pastRecordSize(e.source.name, e.line)
	}
	return r.spend(e.source.name, e.line, e.Size()+len(e.Graph.Edges)+len(e.attributes))
}

func pastRecordSize(file string, line int) *Error {
	return pastLimit(file, line, maxRecordSize, "vertices or items in a record")
}

// spend counts values that are kept in memory.
func (r *reader) spend(file string, line, elements int) error {
	if r.elements += elements; r.elements > maxElements {
		return pastLimit(file, line, maxElements, "vertices, edges, items and attribute values")
	}
	return nil
}

// addMolecule takes a record whose graph is parsed from size bytes of text.
// Molecules are parsed in batches, on all cores.
func (r *reader) addMolecule(e *entry, size int, parse func() (dataset.Graph, error)) error {
	const batchBytes = 256 << 10
	if err := r.add(e); err != nil || e.fault != "" {
		return err
	}
	e.parse = parse
	r.unparsed = append(r.unparsed, e)
	if r.backlog += size; r.backlog < batchBytes {
		return nil
	}
	return r.parseMolecules()
}

func (r *reader) parseMolecules() error {
	batch := r.unparsed
	r.unparsed, r.backlog = nil, 0
	err := parallel.For(r.ctx, 0, len(batch), func(_, i int) error {
		e := batch[i]
		graph, err := e.parse()
		if at, ok := errors.AsType[*chem.Error](err); ok {
			e.fail(e.line+at.Line-1, "%s", at.Message)
		} else if err != nil {
			e.fail(e.line, "%v", err)
		}
		e.Graph, e.parse = graph, nil
		return nil
	})
	for _, e := range batch {
		err = cmp.Or(err, r.measure(e))
	}
	return err
}

// intern returns the one copy of a label, which keeps no line of input alive.
func (r *reader) intern(label string) string {
	kept, ok := r.labels[label]
	if !ok {
		label = strings.Clone(label)
		kept = norm.NFC.String(label)
		r.labels[label] = kept
	}
	return kept
}

// setKind records what a file holds, which must agree with the option and with
// the other files.
func (r *reader) setKind(s *source, kind dataset.Kind, molecules bool) error {
	if r.opts.Kind != "" && r.opts.Kind != kind {
		err := errorAt(s.name, 0, "the file holds %s, but %ss are expected", kindName(kind, molecules), r.opts.Kind)
		err.Option = "kind"
		return err
	}
	if r.data.Kind != "" && (r.data.Kind != kind || r.data.Molecules != molecules) {
		return errorAt(s.name, 0, "the file holds %s, but the files before it hold %s",
			kindName(kind, molecules), kindName(r.data.Kind, r.data.Molecules))
	}
	r.data.Kind, r.data.Molecules = kind, molecules
	return nil
}

func kindName(kind dataset.Kind, molecules bool) string {
	if molecules {
		return "molecules"
	}
	return string(kind) + "s"
}

// finish settles classes and labels, and parts the records from the skipped ones.
func (r *reader) finish() error {
	if err := r.parseMolecules(); err != nil {
		return err
	}
	for i, e := range r.entries {
		if e.ID = cmp.Or(e.ID, e.fallbackID); e.ID == "" || r.opts.IDColumn == noColumn {
			e.ID = strconv.Itoa(i + 1)
		}
		if e.Size() == 0 && r.data.Kind != dataset.Itemsets {
			e.fail(e.line, "the %s is empty", strings.TrimSuffix(kindName(r.data.Kind, r.data.Molecules), "s"))
		}
	}
	if err := cmp.Or(r.settleClasses(), r.settleLabels()); err != nil {
		return err
	}
	for i, e := range r.entries {
		if e.fault == "" {
			r.data.Records = append(r.data.Records, e.Record)
		} else {
			r.report.Skipped = append(r.report.Skipped, Skip{File: e.source.name, Line: e.line, Reason: e.fault, ID: e.ID, Position: i})
		}
	}
	if len(r.data.Records) == 0 && !r.opts.Unlabelled {
		first := r.report.Skipped[0]
		return errorAt(first.File, first.Line, "no record can be read; the first fails because %s", first.Reason)
	}
	r.keepReading()
	r.reportOddities()
	return nil
}

// sound returns the entries that are not broken.
func (r *reader) sound() []*entry {
	return slices.DeleteFunc(slices.Clone(r.entries), func(e *entry) bool { return e.fault != "" })
}
