package format

import (
	"fmt"
	"strings"
	"testing"
)

const (
	methanol = " C O 0-1/1"
	atomLine = "    0.0000    0.0000    0.0000 %-3s 0  0\n"
	v3000    = "m\n\n\n  0  0  0  0  0  0  0  0  0  0999 V3000\nM  V30 BEGIN CTAB\nM  V30 COUNTS 2 1 0 0 0\nM  V30 BEGIN ATOM\nM  V30 1 C 0 0 0 0\n" +
		"M  V30 2 O 0 0 0 0\nM  V30 END ATOM\nM  V30 BEGIN BOND\nM  V30 1 1 1 2\nM  V30 END BOND\nM  V30 END CTAB\nM  END\n"
)

// molfile returns methanol in eight lines.
func molfile(title string) string {
	return title + "\n  test\n\n  2  1  0  0  0  0  0  0  0  0999 V2000\n" + fmt.Sprintf(atomLine+atomLine, "C", "O") + "  1  2  1  0\nM  END\n"
}

func sdRecord(title, field, value string) string {
	return molfile(title) + ">  <" + field + ">  (1)\n" + value + "\n\n$$$$\n"
}

func TestSD(t *testing.T) {
	a, b := sdRecord("a", "hit", "1"), sdRecord("b", "hit", "0")
	const two, unlabelled = "1:" + methanol + "; 0:" + methanol, ":" + methanol + "; :" + methanol
	numeric := sdRecord("a", "pIC50", "7.5") + sdRecord("b", "pIC50", "6.25") + sdRecord("c", "pIC50", "7.1")
	runQuirks(t, []quirk{
		{name: "the class in a data field", files: one(a + b), want: two, ids: "a,b"},
		{name: "V3000", files: one(v3000 + "> <hit>\n1\n\n$$$$\n" + b), want: two},
		{name: "an empty title line", files: one(sdRecord("", "hit", "1") + sdRecord("", "hit", "0")), want: two, ids: "1,2"},
		{name: "the name in a field", files: one(sdRecord("", "ID", "x7")), want: ":" + methanol, ids: "x7"},
		{name: "blank lines after M  END", files: one(strings.ReplaceAll(a+b, "END\n", "END\n\n\n")), want: two},
		{name: "no blank line after a field", files: one(strings.ReplaceAll(a+b, "\n\n$$$$", "\n$$$$")), want: two},
		{name: "blank lines between records", files: one(a + "\n\n" + b + "\n\n"), want: two, ids: "a,b"},
		{name: "no last $$$$", files: one(a + strings.TrimSuffix(b, "\n\n$$$$\n")), want: two},
		{name: "molfiles joined without $$$$", files: one(molfile("a") + molfile("b")), want: unlabelled, ids: "a,b"},
		{name: "a record without the field", files: one(a + molfile("c") + "$$$$\n" + b), want: "1:" + methanol + "; :" + methanol + "; 0:" + methanol},
		{name: "a numeric field is no class", files: one(numeric), want: unlabelled + "; :" + methanol, warning: "pIC50"},
		{name: "a numeric field cut at a threshold", files: one(numeric), options: "threshold=7", want: two + "; 1:" + methanol},
		{name: "a numeric field needs a threshold", files: one(numeric), options: "class_column=pIC50", refusal: "set threshold"},
		{name: "two fields ask", files: one(strings.ReplaceAll(a+b, "END\n", "END\n> <toxic>\nno\n\n") + sdRecord("c", "toxic", "yes")), asks: "class_column: toxic hit"},
		{name: "a broken record", files: one(a + strings.Replace(a, "  1  2  1", "  1  9  1", 1) + b), want: two, skipped: []int{19}},
		{name: "cut short", files: one(a + b + a[:70]), want: two, skipped: []int{29}},
		{name: "beside a SMILES table", files: files{"a.sdf", sdRecord("a", "class", "1"), "b.csv", "smiles,y\nCO,0\n"}, want: two},
	})
}

func TestSDCountsAreReadByColumn(t *testing.T) {
	text := "big\n\n\n110115  0  0  0  0  0  0  0  0999 V2000\n" + strings.Repeat(fmt.Sprintf(atomLine, "C"), 110)
	for i := 1; i < 110; i++ {
		text += fmt.Sprintf("%3d%3d  1  0\n", i, i+1)
	}
	for i := 1; i <= 6; i++ {
		text += fmt.Sprintf("%3d%3d  1  0\n", 10*i, 10*i+5)
	}
	d, _ := mustRead(t, one(text+"M  END\n"), Options{})
	if g := d.Records[0].Graph; len(g.Vertices) != 110 || len(g.Edges) != 115 || !d.Molecules {
		t.Errorf("got %d atoms and %d bonds, want a molecule of 110 and 115", len(g.Vertices), len(g.Edges))
	}
}
