package format

import (
	"archive/tar"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"io"
	"maps"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"graphmetric/igml/dataset"
)

func tarred(name, content string) string {
	var out bytes.Buffer
	archive := tar.NewWriter(&out)
	_ = archive.WriteHeader(&tar.Header{Name: name, Size: int64(len(content))}) // into memory
	_, _ = io.WriteString(archive, content)
	archive.Close()
	return out.String()
}

func TestFilesAndArchives(t *testing.T) {
	const a, b = "t # 0 1\nv 0 a\n", "t # 0 0\nv 0 b\n"
	const bzipped = "BZh91AY&SY\x43\x3f\x9d\x27\x00\x00\x01\xd9\x00\x00\x10\x40\x00\x20\x00\x20\x00\x20\x00\x21\x21\xa0\xcd\x34\x47\x27\x17\x72\x45\x38\x50\x90\x43\x3f\x9d\x27"
	runQuirks(t, []quirk{
		{name: "the extension does not count", files: files{"x.csv", a}, want: "1: a"},
		{name: "several files, in the order given", files: files{"2", b, "1", a}, want: "0: b; 1: a"},
		{name: "tar.gz", files: one(gzipped(tarred("d/x", a))), want: "1: a"},
		{name: "bzip2", files: one(bzipped), want: "1: a a"},
		{name: "a zip with a README and a picture", files: one(zipped(files{"README", "Read me", "x", a, "p.png", "\x89PNG\x01\x02\x03"})), want: "1: a", warning: "p.png was ignored"},
		{name: "a Markdown fence", files: one("```\n" + a + "```\n"), want: "1: a"},
		{name: "line ends converted twice", files: one(strings.ReplaceAll(sdRecord("m", "y", "1"), "\n", "\r\r\n")), want: "1:" + methanol},
		{name: "accents as separate characters", files: one("e\u0301 a a\né a\n"), want: "é: a a; é: a"},
		{name: "another code page", files: one("\xe4\xe0 a a\n\xe4\xe0 b\n"), options: "encoding=windows-1251", want: "да: a a; да: b"},
		{name: "Windows-1252 is a guess", files: one("\xe9 a a\n"), options: "kind=sequence", want: "é: a a", warning: "set encoding"},
		{name: "an option of no use", files: one(a), options: "data_column=2", want: "1: a", warning: "data_column has no effect"},
		{name: "a format by option", files: one("1 3:1 3:1\n"), options: "format=items", want: "1: 3:1 3:1"},
		{name: "files of two kinds", files: files{"a", a, "b", ">x\nAC\n"}, refusal: "b: the file holds sequences, but the files before it hold graphs"},
		{name: "empty", files: one(" \n"), refusal: "the file is empty"},
		{name: "prose", files: one("Dear all,\nhere are the data that you asked for.\nYours\nP.\n"), refusal: "not recognized"},
		{name: "binary", files: one("\x01\x02\x03\x04 abc"), refusal: "binary"},
		{name: "a web page", files: one("<!DOCTYPE html><html>"), refusal: "web page"},
		{name: "old Excel", files: one("\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"), refusal: ".xlsx"},
		{name: "OpenDocument", files: one(zipped(files{"META-INF/manifest.xml", "<a/>"})), refusal: ".xlsx"},
		{name: "xz", files: one("\xfd7zXZ\x00"), refusal: "unpack it first"},
		{name: "gzip cut short", files: one(gzipped(a)[:25]), refusal: "cut short"},
		{name: "zip cut short", files: one(zipped(one(a))[:50]), refusal: "cut short"},
		{name: "zip without files", files: one(zipped(nil)), refusal: "no files"},
	})
}

func TestStreamsAreReadLikeFilesAndLeaveNothing(t *testing.T) {
	scratch := t.TempDir()
	t.Setenv("TMPDIR", scratch)
	text := strings.Repeat("é "+strings.Repeat("7", 1000)+" b b\r\n", 1500)
	want, _ := mustRead(t, one(text), Options{})
	got, _, err := Read(t.Context(), []File{{Reader: iotest.HalfReader(strings.NewReader(text))}}, Options{})
	if err != nil || len(got.Records) != 1500 || !reflect.DeepEqual(got, want) {
		t.Errorf("the stream gives another dataset, or the error %v", err)
	}
	if left, _ := os.ReadDir(scratch); len(left) > 0 {
		t.Errorf("temporary files are left: %v", left)
	}
}

func TestFailuresOutsideTheInputKeepTheirCause(t *testing.T) {
	cause := errors.New("stopped")
	if _, _, err := Read(t.Context(), []File{{Reader: iotest.ErrReader(cause)}}, Options{}); !errors.Is(err, cause) {
		t.Errorf("a failing reader gives %v", err)
	}
	ctx, cancel := context.WithCancelCause(t.Context())
	cancel(cause)
	if _, _, err := Read(ctx, one("1 a a").open(), Options{}); !errors.Is(err, cause) {
		t.Errorf("a cancelled read gives %v", err)
	}
}

func TestSkippedRecordsKeepTheirPlace(t *testing.T) {
	d, report := mustRead(t, one("id,smiles\na,C(\nb,CCO\n,\nc,\nd,CCN\n"), Options{Unlabelled: true})
	for i := range report.Skipped {
		report.Skipped[i].Reason = ""
	}
	want := []Skip{{File: "input", Line: 2, ID: "a", Position: 0}, {File: "input", Line: 5, ID: "c", Position: 2}}
	if !slices.Equal(report.Skipped, want) || len(d.Records) != 2 {
		t.Errorf("skipped %+v, want %+v", report.Skipped, want)
	}
}

func TestOptionsGoRoundByOneDefinition(t *testing.T) {
	values := map[string]string{
		"kind": "graph", "format": "table", "class_column": "a", "data_column": "b", "id_column": "c", "threshold": "0",
		"header": "no", "separator": "tab", "sheet": "2", "encoding": "gbk", "vertex_label": "d", "edge_label": "e",
		"degree_labels": "true", "attribute_bins": "4", "attributes": "1,2",
	}
	opts, err := ParseOptions(values)
	if err != nil || !maps.Equal(opts.Values(), values) || len(OptionList()) != len(values) {
		t.Errorf("got %v and %v, want %v", opts.Values(), err, values)
	}
	var document map[string]json.RawMessage
	encoded, _ := json.Marshal(opts)
	if err := json.Unmarshal(encoded, &document); err != nil || !slices.Equal(sortedKeys(document), sortedKeys(values)) {
		t.Errorf("the JSON names are those of %s", encoded)
	}
}

func TestBadOptionsAreNamed(t *testing.T) {
	for name, value := range map[string]string{
		"kind": "tree", "format": "doc", "threshold": "NaN", "attribute_bins": "1", "degree_labels": "maybe", "encoding": "x", "colour": "red",
	} {
		_, err := ParseOptions(map[string]string{name: value})
		if known, ok := errors.AsType[*Error](err); !ok || known.Option != name {
			t.Errorf("%s=%s gives %v", name, value, err)
		}
	}
}

func TestSummaryDocument(t *testing.T) {
	got, err := json.Marshal(Summarize(mustRead(t, one("t # 0 -1\nv 0 a\nv 1 a\ne 0 1 x\nt # 1\nv 0 b\nt # 2 1\n"), Options{})))
	const want = `{"kind":"graph","format":"gspan","molecules":false,"records":2,"classes":{"-1":1},"unlabelled":1,"vertices":3,"edges":1,"items":0,` +
		`"vertex_labels":{"a":2,"b":1},"edge_labels":{"x":1},"item_labels":{},` +
		`"skipped":[{"file":"input","line":7,"reason":"the graph is empty","id":"2","position":2}],"conflicts":[],"small_classes":["-1"],`
	if err != nil || !strings.HasPrefix(string(got), want) {
		t.Errorf("got  %s\nwant %s", got, want)
	}
	if empty, _ := json.Marshal(Summarize(&dataset.Dataset{}, nil)); bytes.Contains(empty, []byte("null")) {
		t.Errorf("a list or a map is null in %s", empty)
	}
}

func TestDuplicatesWithConflictingClasses(t *testing.T) {
	for _, c := range []struct {
		name, text, options string
		want                [][]int
	}{
		{"one molecule spelled three ways", "Oc1ccccc1,1\nCCO,1\nC1=CC=C(O)C=C1,0\nOCC,1\nc1ccccc1O,\n", "", [][]int{{0, 2}}},
		{"decalin and bicyclopentyl, which colour refinement confuses", "C1CCC2CCCCC2C1,1\nC1CCC(C1)C1CCCC1,0\nC1CCCC1C1CCCC1,1\n", "", [][]int{{1, 2}}},
		{"itemsets in any order", "1 a b\n0 b a\n", "kind=itemset", [][]int{{0, 1}}},
		{"sequences in one order", "1 a b\n0 b a\n0 a b\n", "kind=sequence", [][]int{{0, 2}}},
	} {
		var got [][]int
		for _, conflict := range Summarize(mustRead(t, one(c.text), options(t, c.options))).Conflicts {
			got = append(got, conflict.Records)
		}
		if !reflect.DeepEqual(got, c.want) {
			t.Errorf("%s: got %v, want %v", c.name, got, c.want)
		}
	}
}
