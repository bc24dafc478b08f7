package format

import (
	"errors"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"graphmetric/igml/dataset"
)

// fuzzOptions are the options that each input is tried with, by the fuzzer's choice.
var fuzzOptions = []Options{
	{},
	{Unlabelled: true},
	{ClassColumn: "1", Kind: dataset.Itemsets},
	{Threshold: new(0.5)},
	{AttributeBins: 3, DegreeLabels: true},
	Options{}.ForPrediction(dataset.Graphs, map[string]string{keptCuts: "1\t0.5"}),
	Options{}.ForPrediction(dataset.Sequences, map[string]string{keptList: ";", keptClasses: "0\t1"}),
	Options{}.ForPrediction(dataset.Itemsets, map[string]string{keptColumns: "a\t\tb", keptClassColumn: "2"}),
	{Separator: "space", Header: "yes"},
}

// checkRead holds any input to the package's promise: an *Error, or a well-formed
// dataset whose skipped records fill the gaps between its own.
func checkRead(t *testing.T, f files, format string, choice uint8) {
	opts := fuzzOptions[int(choice)%len(fuzzOptions)]
	opts.Format = format
	d, report, err := Read(t.Context(), f.open(), opts)
	if err != nil {
		if known, ok := errors.AsType[*Error](err); !ok || known == nil || known.Message == "" {
			t.Fatalf("got %#v, want an *Error with a message", err)
		}
		return
	}
	if err := d.Check(); err != nil && len(d.Records) > 0 {
		t.Fatal(err)
	}
	if text := show(d); !utf8.ValidString(text) || strings.Contains(text, "\x00") {
		t.Fatalf("the records are not clean text: %q", text)
	}
	last := -1
	for _, skip := range report.Skipped {
		if skip.Position <= last || skip.Position >= len(d.Records)+len(report.Skipped) || skip.Reason == "" {
			t.Fatalf("misplaced or unexplained: %+v", skip)
		}
		last = skip.Position
	}
	Summarize(d, report)
}

func fuzzFormat(f *testing.F, format string, seeds ...string) {
	for _, seed := range seeds {
		for choice := range fuzzOptions {
			f.Add(seed, uint8(choice))
		}
	}
	f.Fuzz(func(t *testing.T, text string, choice uint8) { checkRead(t, one(text), format, choice) })
}

var (
	gspanSeeds = []string{"t # 0 1 x\nv 0 a\nv 1 b\ne 0 1 c\nt # 1 -1\nv 1 a\nt # -1\n"}
	dgcnnSeeds = []string{"2\n2 1\n0 1 1 0.5\n1 1 0 0.7\n1 0\n3 0 2\n"}
	jsonSeeds  = []string{
		`[{"graph":{"y":1},"nodes":[{"id":1,"label":"a","w":[0.5,1]},{"id":2}],"links":[{"source":1,"target":2,"type":3}]},]`,
		`{"edge_index":[[0,1],[1,0]],"x":[[0,1],[1,0]],"edge_attr":[1,NaN],"y":[1,0]}` + "\n" + `{"graphs":[{"edge_index":[],"num_nodes":2}]}`,
	}
	graphmlSeeds = []string{graphml(`<graph><data key="d2">1</data><node id="a"><data key="x">0.5</data></node><node id="b"/><edge source="a" target="b"><data key="d1">2</data></edge></graph>`)}
	tableSeeds   = []string{
		"Title\nid,smiles,y\n\"a\nb\",CCO,1\nc,c1ccccc1,0\nTotal,,1\n", "CCO ethyl alcohol 1\nCC=O |c| b 0\n",
		"a;class;b\nx;1;2,5\ny;0;3\n", "1\tACGT\n0\tggta\n", "items,y\n\"['a','b']\",1\nc,0\n",
	}
	sdSeeds     = []string{sdRecord("a", "y", "1") + molfile("") + v3000}
	itemSeeds   = []string{"+1 a b a\n# c\n0 b;c\n"}
	libsvmSeeds = []string{"1 qid:1 2:1 3:0.5 # c\n0\n4:1\n"}
	fastaSeeds  = []string{"; c\n>a|1\nAC\ngt*\n>b x class=0\nA-\n"}
)

func FuzzGSpan(f *testing.F)   { fuzzFormat(f, formatGSpan, gspanSeeds...) }
func FuzzDGCNN(f *testing.F)   { fuzzFormat(f, formatDGCNN, dgcnnSeeds...) }
func FuzzJSON(f *testing.F)    { fuzzFormat(f, formatJSON, jsonSeeds...) }
func FuzzGraphML(f *testing.F) { fuzzFormat(f, formatGraphML, graphmlSeeds...) }
func FuzzTable(f *testing.F)   { fuzzFormat(f, formatTable, tableSeeds...) }
func FuzzSD(f *testing.F)      { fuzzFormat(f, formatSDF, sdSeeds...) }
func FuzzItems(f *testing.F)   { fuzzFormat(f, formatItems, itemSeeds...) }
func FuzzLIBSVM(f *testing.F)  { fuzzFormat(f, formatLIBSVM, libsvmSeeds...) }
func FuzzFASTA(f *testing.F)   { fuzzFormat(f, formatFASTA, fastaSeeds...) }

// FuzzDetection covers archives, encodings and the choice of a format.
func FuzzDetection(f *testing.F) {
	fuzzFormat(f, "", slices.Concat(gspanSeeds, dgcnnSeeds, jsonSeeds, graphmlSeeds, tableSeeds, sdSeeds, itemSeeds, libsvmSeeds, fastaSeeds,
		[]string{zipped(tu()), gzipped(itemSeeds[0]), tarred("x", itemSeeds[0]), "\xff\xfe1\x00 \x00a\x00\r\x00"})...)
}

func FuzzTU(f *testing.F) {
	for choice := range fuzzOptions {
		f.Add("1, 2\n2, 1\n3, 3\n", "1\n1\n2\n", "1\n-1\n", "0,1\n1,1\n0,2\n", "0\n0\n1\n", "0.5\n1\nnan\n", "Node labels:\nComponent 0:\n0 C\n", uint8(choice))
	}
	f.Fuzz(func(t *testing.T, edges, indicator, classes, labels, edgeLabels, attributes, readme string, choice uint8) {
		checkRead(t, tu("A", edges, "graph_indicator", indicator, "graph_labels", classes, "node_labels", labels,
			"edge_labels", edgeLabels, "node_attributes", attributes, "readme", readme), "", choice)
	})
}

func FuzzClassList(f *testing.F) {
	f.Add("file,class\n2.graphml,a\n1,b\n", uint8(0))
	f.Add("1 -1\n", uint8(1))
	f.Fuzz(func(t *testing.T, list string, choice uint8) {
		checkRead(t, files{"1.graphml", vertexFile("a"), "2.graphml", vertexFile("b"), "labels", list}, "", choice)
	})
}

// FuzzWorkbook varies a workbook's sheet and its strings inside a sound archive.
func FuzzWorkbook(f *testing.F) {
	f.Add(`<row r="1"><c r="A1" t="s"><v>0</v></c></row><row r="3"><c r="A3" t="inlineStr"><is><t>CCO</t></is></c><c r="B3"><v>1</v></c></row>`, "<si><t>smiles</t></si>", uint8(1))
	f.Fuzz(func(t *testing.T, rows, texts string, choice uint8) {
		checkRead(t, one(zipped(sheetParts(rows, texts))), "", choice)
	})
}

// sheetParts returns the members of a workbook with one sheet.
func sheetParts(rows, texts string) files {
	const office = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
	return files{
		"_rels/.rels", `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"><Relationship Id="r" Type="` + office + `/officeDocument" Target="xl/workbook.xml"/></Relationships>`,
		"xl/workbook.xml", `<workbook xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main" xmlns:r="` + office + `"><sheets><sheet name="S" sheetId="1" r:id="r"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels", `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"><Relationship Id="r" Target="worksheets/sheet1.xml"/></Relationships>`,
		"xl/worksheets/sheet1.xml", "<worksheet><sheetData>" + rows + "</sheetData></worksheet>",
		"xl/sharedStrings.xml", `<sst xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main">` + texts + "</sst>",
	}
}
