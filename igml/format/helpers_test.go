package format

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"graphmetric/igml/dataset"
)

// files lists names and contents in turn.
type files []string

func one(content string) files { return files{"input", content} }

func (f files) open() []File {
	var opened []File
	for pair := range slices.Chunk(f, 2) {
		opened = append(opened, File{Name: pair[0], Reader: strings.NewReader(pair[1])})
	}
	return opened
}

func zipped(f files) string {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for pair := range slices.Chunk(f, 2) {
		w, _ := archive.Create(pair[0])
		_, _ = io.WriteString(w, pair[1]) // into memory
	}
	archive.Close()
	return out.String()
}

func gzipped(content string) string {
	var out bytes.Buffer
	w, _ := gzip.NewWriterLevel(&out, gzip.BestSpeed)
	_, _ = io.WriteString(w, content) // into memory
	w.Close()
	return out.String()
}

// options parses "name=value name=value".
func options(tb testing.TB, text string) Options {
	tb.Helper()
	values := map[string]string{}
	for _, pair := range strings.Fields(text) {
		name, value, _ := strings.Cut(pair, "=")
		values[name] = value
	}
	opts, err := ParseOptions(values)
	if err != nil {
		tb.Fatal(err)
	}
	return opts
}

func mustRead(tb testing.TB, f files, opts Options) (*dataset.Dataset, *Report) {
	tb.Helper()
	d, report, err := Read(tb.Context(), f.open(), opts)
	if err != nil {
		tb.Fatal(err)
	}
	return d, report
}

func mustFail(tb testing.TB, f []File, opts Options) *Error {
	tb.Helper()
	d, _, err := Read(tb.Context(), f, opts)
	known, ok := errors.AsType[*Error](err)
	if !ok {
		tb.Fatalf("got %q and the error %v, want an *Error", show(d), err)
	}
	return known
}

// show spells records as "class: labels edges; …", with an edge as "u-v/label".
func show(d *dataset.Dataset) string {
	if d == nil {
		return ""
	}
	var records []string
	for _, r := range d.Records {
		words := slices.Concat([]string{r.Class + ":"}, r.Items, r.Graph.Vertices)
		for _, e := range r.Graph.Edges {
			words = append(words, strings.TrimSuffix(fmt.Sprintf("%d-%d/%s", e.U, e.V, e.Label), "/"))
		}
		records = append(records, strings.Join(words, " "))
	}
	return strings.Join(records, "; ")
}

// quirk is one oddity of real input, and how it must be read.
type quirk struct {
	name    string
	files   files
	options string
	// train, if set, is read with the options, and files is then read for prediction.
	train files

	want    string
	kind    dataset.Kind
	ids     string
	skipped []int // lines
	warning string

	// For input that is refused: part of the message, or the question's option and choices.
	refusal string
	asks    string
}

func runQuirks(t *testing.T, quirks []quirk) {
	t.Helper()
	for _, q := range quirks {
		t.Run(q.name, func(t *testing.T) {
			opts := options(t, q.options)
			if q.train != nil {
				trained, _ := mustRead(t, q.train, opts)
				opts = Options{}.ForPrediction(trained.Kind, trained.Reading)
			}
			if q.refusal != "" || q.asks != "" {
				q.checkRefusal(t, mustFail(t, q.files.open(), opts))
			} else {
				d, report := mustRead(t, q.files, opts)
				q.checkDataset(t, d, report)
			}
		})
	}
}

func (q quirk) checkRefusal(t *testing.T, err *Error) {
	if !strings.Contains(err.Error(), q.refusal) {
		t.Errorf("the error is %q, want %q in it", err, q.refusal)
	}
	if asked := err.Option + ": " + strings.Join(err.Choices, " "); q.asks != "" && asked != q.asks {
		t.Errorf("asks %q (%v), want %q", asked, err, q.asks)
	}
}

func (q quirk) checkDataset(t *testing.T, d *dataset.Dataset, report *Report) {
	if got := show(d); got != q.want {
		t.Errorf("records\n got %s\nwant %s\n%+v", got, q.want, report)
	}
	if q.kind != "" && d.Kind != q.kind {
		t.Errorf("the kind is %s, want %s", d.Kind, q.kind)
	}
	var ids []string
	for _, r := range d.Records {
		ids = append(ids, r.ID)
	}
	if got := strings.Join(ids, ","); q.ids != "" && got != q.ids {
		t.Errorf("the IDs are %s, want %s", got, q.ids)
	}
	var lines []int
	for _, skip := range report.Skipped {
		lines = append(lines, skip.Line)
	}
	if !slices.Equal(lines, q.skipped) {
		t.Errorf("skipped %+v, want lines %v", report.Skipped, q.skipped)
	}
	if !strings.Contains(strings.Join(report.Warnings, "\n"), q.warning) {
		t.Errorf("the warnings are %q, want %q in them", report.Warnings, q.warning)
	}
}
