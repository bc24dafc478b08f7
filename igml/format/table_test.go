package format

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"graphmetric/igml/dataset"
)

// Three molecules as show spells them: CCO, CC=O and CC#N.
const (
	ethanol  = " C C O 0-1/1 1-2/1"
	ethanal  = " C C O 0-1/1 1-2/2"
	nitrile  = " C C N 0-1/1 1-2/3"
	twoFlags = "1:" + ethanol + "; 0:" + ethanal
)

func TestSMILESTables(t *testing.T) {
	runQuirks(t, []quirk{
		{name: "CSV", files: one("smiles,active\nCCO,1\nCC=O,0\n"), want: twoFlags, ids: "1,2"},
		{name: "TSV", files: one("smiles\tactive\nCCO\t1\nCC=O\t0\n"), want: twoFlags},
		{name: "semicolons and decimal commas", files: one("smiles;mass;active\nCCO;46,1;1,0\nCC=O;44,1;0,0\n"), want: twoFlags},
		{name: "spaces", files: one("CCO ethanol 1\nCC=O ethanal 0\n"), want: twoFlags, ids: "ethanol,ethanal"},
		{name: "spaces and a header", files: one("SMILES Name Class\nCCO ethyl alcohol 1\nCC=O ethanal 0\n"), want: twoFlags, ids: "ethyl alcohol,ethanal"},
		{name: "names with spaces and commas", files: one("CCO ethyl alcohol, dry\nCC=O 1,1-x\n"), want: ":" + ethanol + "; :" + ethanal, ids: "ethyl alcohol, dry,1,1-x"},
		{name: "a name after the class", files: one("CCO 1 ethyl alcohol\nCC=O 0 ethanal\n"), want: twoFlags, ids: "ethyl alcohol,ethanal"},
		{name: "a name before the class", files: one("CCO ethyl alcohol 1\nCC=O ethanal 0\n"), want: twoFlags, ids: "ethyl alcohol,ethanal"},
		{name: "spaces and many label columns", files: one("CCO 1 0\nCC=O 0 1\n"), asks: "class_column: 2 3"},
		{name: "spaces and SMILES second", files: one("1 CCO ethyl alcohol\n0 CC=O ethanal\n"), want: twoFlags, ids: "ethyl alcohol,ethanal"},
		{name: "spaces and SMILES second, named", files: one("class smiles name\n1 CCO ethyl alcohol\n0 CC=O ethanal\n"), want: twoFlags, ids: "ethyl alcohol,ethanal"},
		{name: "a word too many", files: one("CCO 1\nC 1 x\nCC=O 0\n"), want: twoFlags, skipped: []int{2}},
		{name: "CXSMILES", files: one("CCO |$;;$| a 1\nCC=O b 0\n"), want: twoFlags, ids: "a,b"},
		{name: "SMILES alone", files: one("CCO\nCC=O\n"), want: ":" + ethanol + "; :" + ethanal},
		{name: "a title above the header", files: one("Screen of May, SMILES and results\n\nid,smiles,hit\na,CCO,1\nb,CC=O,0\n"), want: twoFlags, ids: "a,b"},
		{name: "export details above the header", files: one("Target,BACE\nDate,today\nsmiles,hit\nCCO,1\nCC=O,0\n"), want: twoFlags},
		{name: "a title and no header", files: one("My screen\nCCO,1\nCC=O,0\n"), want: twoFlags, warning: "title"},
		{name: "a title that is itself SMILES", files: one("BBBP\nsmiles,hit\nCCO,1\nCC=O,0\n"), want: twoFlags},
		{name: "a first molecule without a name", files: one("CCO\nCC=O b\nCC#N c\n"), want: ":" + ethanol + "; :" + ethanal + "; :" + nitrile},
		{name: "a CXSMILES block alone", files: one("CCO 1\nCC=O 0\n\"\" |x|\n"), options: "separator=space", want: twoFlags, skipped: []int{3}},
		{name: "no header", files: one("a,1,CCO\nb,0,CC=O\n"), want: twoFlags, ids: "a,b"},
		{name: "no header and a broken first row", files: one("C(,1\nCCO,1\nCC=O,0\n"), want: twoFlags, skipped: []int{1}},
		{name: "a header of unknown names", files: one("thing,outcome\nCCO,1\nCC=O,0\n"), want: twoFlags},
		{name: "a header that is itself SMILES", files: one("NO,smiles,BBB\n7,CCO,1\n8,CC=O,0\n"), want: twoFlags},
		{name: "SMILES in any column", files: one("num,name,p,Canonical SMILES,note\n1,a,1,CCO,x\n2,b,0,CC=O,y\n"), want: twoFlags, ids: "a,b"},
		{name: "pandas's index", files: one(",smiles,hit\n0,CCO,1\n1,CC=O,0\n2,CC#N,0\n"), want: twoFlags + "; 0:" + nitrile},
		{name: "R's row names", files: one("smiles\thit\na\tCCO\t1\nb\tCC=O\t0\n"), want: twoFlags, ids: "a,b"},
		{name: "quotes", files: one("name,smiles,hit\n\"a, \"\"b\"\"\nc\", \"CCO\" ,1\n5\" disc,CC=O,0\n"), want: twoFlags, ids: "a, \"b\"\nc,5\" disc"},
		{name: "an unclosed quote costs one row", files: one("name,smiles,hit\n\"x,C,1\na,CCO,1\n\"b\",CC=O,0\n"), want: twoFlags, skipped: []int{2}},
		{name: "an unquoted comma", files: one("name,smiles,hit\n1,2-x,C,1\na,CCO,1\nb,CC=O,0\n"), want: twoFlags, skipped: []int{2}},
		{name: "a short row", files: one("smiles,hit\nCCO,1\nCC=O,0\nCC#N\n"), want: twoFlags + "; :" + nitrile, warning: "too few cells"},
		{name: "invalid and empty SMILES", files: one("smiles,hit\nCCO,1\nC1CC,1\n\n,1\nCC=O,0\n"), want: twoFlags, skipped: []int{3, 5}},
		{name: "units and a total", files: one("smiles,hit,mass\n,,g/mol\nCCO,1,46.1\nCC=O,0,44.1\nTotal,1,90.2\n"), want: twoFlags, skipped: []int{2, 5}},
		{name: "two exports joined", files: one("smiles,hit\nCCO,1\nsmiles,hit\nCC=O,0\n"), want: twoFlags},
		{name: "an empty class is unlabelled", files: one("smiles,hit\nCCO,1\nCC=O,0\nCC#N,\n"), want: twoFlags + "; :" + nitrile},
		{name: "NA is unlabelled", files: one("smiles,hit\nCCO,1\nCC=O,0\nCC#N,NA\n"), want: twoFlags + "; :" + nitrile, warning: "unlabelled"},
		{name: "classes in two letter cases", files: one("smiles,class\nCCO,Hit\nCC=O,hit\n"), want: "Hit:" + ethanol + "; hit:" + ethanal, warning: "letter case"},
		{name: "text after a SMILES", files: one("smiles,hit\nCCO ethanol,1\nCC=O x,0\n"), want: twoFlags, warning: "more text"},
		{name: "very small molecules", files: one("CO,1\nN,0\n"), want: "1:" + methanol + "; 0: N"},
		{name: "salts", files: one("smiles,y\n[Na+].[Cl-],1\n"), want: "1: Na+ Cl-"},
		{name: "the column named like a class", files: one("smiles,Label,other\nCCO,1,0\nCC=O,0,1\n"), want: twoFlags},
		{name: "many label columns", files: one("a,b,smiles\n1,,CCO\n0,1,CC=O\n1,0,C\n"), asks: "class_column: a b"},
		{name: "a class column by name", files: one("a,NR-AR,smiles\n0,1,CCO\n1,0,CC=O\n"), options: "class_column=nr_ar", want: twoFlags},
		{name: "a class column by position", files: one("a,b,smiles\n0,1,CCO\n1,0,CC=O\n"), options: "class_column=2", want: twoFlags},
		{name: "a class column that is not there", files: one("a,smiles\n0,CCO\n"), options: "class_column=b", refusal: "has only a, smiles"},
		{name: "no classes wanted", files: one("a,b,smiles\n0,1,CCO\n"), options: "class_column=none", want: ":" + ethanol},
		{name: "a numeric column asks", files: one("smiles,logS\nCCO,1.1\nCC=O,-0.5\nC,0.7\n"), asks: "class_column: logS"},
		{name: "a numeric class needs a threshold", files: one("smiles,y\nCCO,1.1\nCC=O,-0.5\nC,0.7\n"), refusal: "set threshold"},
		{name: "a threshold", files: one("smiles,logS\nCCO,1\nCC=O,0.99\nC,>5\nCC#N,\n"), options: "threshold=1", want: twoFlags + "; :" + nitrile, skipped: []int{4}},
		{name: "grouped digits", files: one("smiles;nM\nCCO;1.234,5\nCC=O;999,5\nCC#N;2 000,0\n"), options: "threshold=1000", want: twoFlags + "; 1:" + nitrile},
		{name: "1,234 is not guessed", files: one("smiles,nM\nCCO,\"1,234.5\"\nCC=O,7\nC,\"1,234\"\nN,5\n"), options: "threshold=1000", want: twoFlags + "; 0: N", skipped: []int{4}},
		{name: "a first row broken twice is no header", files: one("C(,50-00-0,n.d.\nCCO,64-17-5,1\nCC=O,75-07-0,0\nC,,0\nN,,0\n"), want: twoFlags + "; 0: C; 0: N", skipped: []int{1}},
		{name: "a threshold on words", files: one("smiles,class\nCCO,a\n"), options: "threshold=1", refusal: "not numbers"},
		{name: "two SMILES columns", files: one("reactant,product,y\nCCO,CC=O,1\nCCCC,CC#N,0\n"), asks: "data_column: reactant product"},
		{name: "a data column by name", files: one("a,b,y\nCCCC,CCO,1\nCCC,CC=O,0\n"), options: "data_column=b", want: twoFlags},
		{name: "codes that are SMILES", files: one("CCO,CI\nCC=O,CI\nCC#N,CM\n"), want: "CI:" + ethanol + "; CI:" + ethanal + "; CM:" + nitrile},
		{name: "one file a class", files: files{"hits.smi", "CCO a\nCC=O b\n", "decoys.smi", "CC#N c\n"}, want: "hits:" + ethanol + "; hits:" + ethanal + "; decoys:" + nitrile},
		{name: "a header alone", files: one("smiles,class\n"), refusal: "no records"},
	})
}

func TestQuestionCarriesPreviewAndSuggestion(t *testing.T) {
	err := mustFail(t, one("a,b,smiles\n1,,CCO\n0,1,C\n1,0,N\n").open(), Options{})
	want := &Preview{Columns: []string{"a", "b", "smiles"}, Rows: [][]string{{"1", "", "CCO"}, {"0", "1", "C"}, {"1", "0", "N"}}}
	if err.Suggested != "b" || !reflect.DeepEqual(err.Preview, want) {
		t.Errorf("suggests %q with the preview %v", err.Suggested, err.Preview)
	}
}

func TestItemsets(t *testing.T) {
	const cars = "low,2,bad\nlow,4,good\nhigh,2,bad\nhigh,4,bad\n"
	runQuirks(t, []quirk{
		{name: "lines without a repeat ask", files: one("1 a b\n0 b c\n"), asks: "kind: itemset sequence"},
		{name: "lines", files: one("+1 a b\n-1\tb  c \n1\n"), options: "kind=itemset", want: "1: a b; -1: b c; 1:"},
		{name: "a repeated item counts once", files: one("1 a b a\n"), options: "kind=itemset", want: "1: a b", warning: "counted once"},
		{name: "lines with tabs", files: one("1\ta\tb\n0\tc\n1\ta\tc\td\n"), options: "kind=itemset", want: "1: a b; 0: c; 1: a c d"},
		{name: "lines with commas", files: one("1,whole milk,tea\n0,tea\n"), options: "kind=itemset format=items separator=comma", want: "1: whole milk tea; 0: tea"},
		{name: "ragged commas are no table", files: one("1,a,b\n0,c\n1,a,c,d\n0,a,b,c,d\n"), refusal: "format to items"},
		{name: "LIBSVM", files: one("+1 3:1 7:1 9:0\n-1 qid:4 2:1 # note\n-1\n"), want: "1: 3 7; -1: 2; -1:", kind: dataset.Itemsets},
		{name: "LIBSVM with other values", files: one("1 3:0.5\n"), want: "1: 3", warning: "other than 0 and 1"},
		{name: "LIBSVM without classes", files: one("3:1 7:1\n"), want: ": 3 7"},
		{name: "LIBSVM with a broken pair", files: one("1 3:1 7:1\n0 2:1 4:1 x\n0 2:1\n"), want: "1: 3 7; 0: 2", skipped: []int{2}},
		{name: "a categorical table", files: one("ID,Colour,Legs,Class\n1,red,2.0,a\n2,?,4,b\n"), want: "a: colour=red legs=2; b: legs=4", kind: dataset.Itemsets},
		{name: "a headerless table asks", files: one(cars), asks: "class_column: 1 2 3"},
		{name: "a headerless table", files: one(cars), options: "class_column=3", want: "bad: 1=low 2=2; good: 1=low 2=4; bad: 1=high 2=2; bad: 1=high 2=4"},
		{name: "a header of unknown names", files: one("price,doors,verdict\n" + cars), asks: "class_column: price doors verdict"},
		{name: "values that look like names", files: one("y,n,a\nn,y,b\nn,y,a\ny,y,b\n"), asks: "class_column: 1 2 3"},
		{name: "a class that looks like RNA", files: one("x,unacc\nz,unacc\n"), options: "class_column=2", want: "unacc: 1=x; unacc: 1=z"},
		{name: "a short row", files: one("a,b,class\nx,y,1\nx,0\nz,y,0\n"), want: "1: a=x b=y; 0: a=z b=y", skipped: []int{3}},
		{name: "baskets in a cell", files: one("class,bought\n1,\"whole milk, tea\"\n0,\"tea,jam\"\n1,jam\n"), want: "1: whole milk tea; 0: tea jam; 1: jam", kind: dataset.Itemsets},
		{name: "baskets with semicolons", files: one("id,items,label\nx,a;b;c,1\ny,a;c;d,0\n"), want: "1: a b c; 0: a c d", kind: dataset.Itemsets},
		{name: "baskets with spaces", files: one("basket,label\na b,1\nc,0\n"), want: "1: a b; 0: c", kind: dataset.Itemsets},
		{name: "baskets as Python lists", files: one("items,y\n\"['a', 'b']\",1\n[],0\n"), want: "1: a b; 0:"},
	})
}

func TestSequences(t *testing.T) {
	const two = "1: A C G T; 0: G G T A"
	runQuirks(t, []quirk{
		{name: "lines with a repeat", files: one("1 a b a\n0 b c\n"), want: "1: a b a; 0: b c", kind: dataset.Sequences},
		{name: "a line with no items", files: one("1 a b a\n0\n0 b c\n"), want: "1: a b a; 0: b c", skipped: []int{2}},
		{name: "a class and a run of letters", files: one("1 ACGT\n0 GGTA\n"), want: two},
		{name: "a sequence column", files: one("id,Sequence,label\na,acgt,1\nb,GGTA,0\n"), want: two, ids: "a,b", kind: dataset.Sequences},
		{name: "a padded, headerless table", files: one("1,  a,\t\tACGT\n0,  b,\tGGTA\n"), want: two, ids: "a,b"},
		{name: "peptides", files: one("AWKKWA,1\nGLFDIV,0\n"), want: "1: A W K K W A; 0: G L F D I V"},
		{name: "words in a cell", files: one("sequence,y\nopen read close,1\nopen,0\n"), want: "1: open read close; 0: open", kind: dataset.Sequences},
		{name: "a letter a column", files: one("p1,p2,p3,p4,class\nA,C,G,T,1\nG,G,T,A,0\n"), options: "kind=sequence", want: two},
		{name: "FASTA wrapped and in either case", files: one(">a|1\nac\n\nGT\n>b|0\nGG TA*"), want: two, ids: "a,b"},
		{name: "FASTA with the class after a space", files: one(">a 1\nACGT\n>b 0\nGGTA\n"), want: two, ids: "a,b"},
		{name: "FASTA with the class first", files: one(">1|a\nACGT\n>0|b\nGGTA\n"), want: two, ids: "a,b"},
		{name: "FASTA with class=", files: one(">a some protein class=1\nACGT\n>b [class=0] other\nGGTA\n"), want: two, ids: "a,b"},
		{name: "FASTA with two candidates", files: one(">a|1|train\nA\n>b|0|train\nC\n>c|0|test\nG\n"), asks: "class_column: 2 3"},
		{name: "FASTA with a chosen field", files: one(">a|1|0\nACGT\n>b|0|1\nGGTA\n"), options: "class_column=2", want: two},
		{name: "FASTA with one file a class", files: files{"1.fa", ">a\nACGT\n", "0.fa.gz", gzipped(">b\nGGTA\n")}, want: two},
		{name: "FASTA in two parts with classes", files: files{"train.fa", ">a|1\nACGT\n", "test.fa", ">b|0\nGGTA\n"}, want: two},
		{
			name:  "UniProt headers hold no class",
			files: files{"pos.fa", ">sp|P1|X_HUMAN a b\nA\n>tr|P2|Y_HUMAN c\nC\n", "neg.fa", ">sp|P3|Z_HUMAN d\nG\n"},
			want:  "pos: A; pos: C; neg: G", ids: "P1,P2,P3",
		},
		{name: "FASTA files with a field that varies", files: files{"pos.fa", ">a|man\nA\n>b|rat\nC\n", "neg.fa", ">c|man\nG\n"}, asks: "class_column: 2 file"},
		{name: "FASTA files chosen as the class", files: files{"pos.fa", ">a|1\nA\n", "neg.fa", ">c|0\nG\n"}, options: "class_column=file", want: "pos: A; neg: G"},
		{name: "items that look like DNA", files: one("1 ACGT GGTA\n0 TTAC TTAC\n"), want: "1: ACGT GGTA; 0: TTAC TTAC"},
		{name: "FASTA with broken records", files: one(">a|1\nACGT\n>e|1\n>f|1\nAC$T\n>b|0\nGGTA\n"), want: two, skipped: []int{3, 5}},
	})
}

func TestPredictionFiles(t *testing.T) {
	smiles, letters := one("smiles,y\nCCO,1\n"), one(">a|1\nACGT\n>b|0\nGG\n")
	named, headerless := one("Colour,Legs,verdict\nred,2,a\nred,4,b\nblue,2,a\n"), one("a,red,2\nb,red,4\na,blue,2\n")
	lines := one("1 1 5 9\n2 2 5 8\n")
	runQuirks(t, []quirk{
		{name: "no class column", train: smiles, files: one("id,smiles\nx,CCO\n"), want: ":" + ethanol, ids: "x"},
		{name: "many label columns ask nothing", train: smiles, files: one("a,b,smiles\n1,0,CCO\n0,1,CC=O\n"), want: ":" + ethanol + "; :" + ethanal},
		{name: "one pasted atom", train: smiles, files: one("C"), want: ": C"},
		{name: "pasted SMILES, the first broken", train: smiles, files: one("nonsense\nCCO\nC(\n"), want: ":" + ethanol, skipped: []int{1, 3}},
		{name: "a broken first line is no title", train: smiles, files: one("C(\nCCO a\nCC=O b\n"), want: ":" + ethanol + "; :" + ethanal, skipped: []int{1}},
		{name: "one pasted name", train: smiles, files: one("CCO ethyl alcohol"), want: ":" + ethanol, ids: "ethyl alcohol"},
		{name: "only some names", train: smiles, files: one("CCO a\nC1CC\nCC=O"), want: ":" + ethanol + "; :" + ethanal, ids: "a,3", skipped: []int{2}},
		{name: "a header above two SMILES columns", train: smiles, files: one("reactant,product\nCCO,CC=O\nCCCO,CCC=O\n"), asks: "data_column: reactant product"},
		{name: "only broken records", train: smiles, files: one("C(\n"), skipped: []int{1}},
		{name: "another format", train: smiles, files: one(molfile("m") + "$$$$\n"), want: ":" + methanol},
		{name: "another kind", train: smiles, files: letters, refusal: "holds sequences"},
		{name: "molecules for a sequence model", train: letters, files: one("smiles,y\nCC=O,1\n"), refusal: "holds molecules"},
		{name: "a pasted sequence", train: letters, files: one("acx\nGT\n"), want: ": A C X; : G T"},
		{name: "a pasted sequence with spaces", train: letters, files: one("A C G"), want: ": A C G"},
		{name: "two FASTA files are no classes", train: letters, files: files{"a.fa", ">x\nA\n", "b.fa", ">y\nC\n"}, want: ": A; : C"},
		{name: "one word of a sequence of words", train: one("1 open read open\n0 shut\n"), files: one("open\n"), want: ": open"},
		{name: "one item of a basket", train: one("items,y\nwhole milk;tea,1\n"), files: one("items\nwhole milk\n"), want: ": whole milk"},
		{name: "pasted baskets", train: one("items,y\nwhole milk;tea,1\n"), files: one("jam;whole milk;tea\ntea\n"), want: ": jam whole milk tea; : tea"},
		{name: "columns in another order", train: named, options: "class_column=verdict", files: one("LEGS,colour,extra\n4,green,x\n"), want: ": colour=green legs=4"},
		{name: "a header left out", train: named, options: "class_column=verdict", files: one("red,4\n"), want: ": colour=red legs=4"},
		{name: "a column left out", train: named, options: "class_column=verdict", files: one("colour,x\nred,1\n"), want: ": colour=red", warning: "legs"},
		{name: "a first class column left out", train: headerless, options: "class_column=1", files: one("red,4\n"), want: ": 2=red 3=4"},
		{name: "a first class column left in", train: headerless, options: "class_column=1", files: one("a,red,4\n"), want: ": 2=red 3=4"},
		{name: "too many columns", train: headerless, options: "class_column=1", files: one("a,red,4,x\n"), refusal: "4 columns"},
		{name: "lines with classes", train: lines, options: "kind=itemset", files: one("2 1 5 9\n"), want: "2: 1 5 9"},
		{name: "lines without, told by their length", train: lines, options: "kind=itemset", files: one("1 5 9\n"), want: ": 1 5 9"},
		{name: "lines without, told by the classes", train: lines, options: "kind=itemset", files: one("5 9\n8\n"), want: ": 5 9; : 8", warning: "every word"},
		{name: "lines with ? for a class", train: lines, options: "kind=itemset", files: one("? 5\n? 8 9\n"), want: ": 5; : 8 9"},
	})
}

func workbook(t *testing.T, sheets ...[][]string) string {
	t.Helper()
	book := excelize.NewFile()
	defer book.Close()
	for i, rows := range sheets {
		name := fmt.Sprintf("Sheet%d", i+1)
		if _, err := book.NewSheet(name); err != nil {
			t.Fatal(err)
		}
		for k, cells := range rows {
			if err := book.SetSheetRow(name, fmt.Sprintf("A%d", k+1), &cells); err != nil {
				t.Fatal(err)
			}
		}
	}
	out, err := book.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestWorkbooks(t *testing.T) {
	data := [][]string{{"Screen"}, {}, {"", "smiles", "hit"}, {"", "CCO", "1"}, {"", "C(", "1"}, {"", "CC=O", "0"}, {"", "CC#N"}}
	const want = twoFlags + "; :" + nitrile
	runQuirks(t, []quirk{
		{name: "a title, a margin and an empty class", files: one(workbook(t, data)), want: want, skipped: []int{5}},
		{name: "a sheet of notes first", files: one(workbook(t, [][]string{{"About this file"}}, data)), want: want, skipped: []int{5}, warning: "Sheet2"},
		{name: "two tables ask", files: one(workbook(t, data, data)), asks: "sheet: Sheet1 Sheet2"},
		{name: "a chosen sheet", files: one(workbook(t, data, [][]string{{"smiles"}, {"N"}})), options: "sheet=2", want: ": N"},
		{name: "shared strings and numbers", files: one(zipped(sheetParts(`<row><c t="s"><v>0</v></c><c><v>1.0</v></c></row>`, "<si><t>CCO</t></si>"))), want: "1:" + ethanol},
		{name: "a sheet cut short", files: one(zipped(sheetParts(`<row><c t="s"><v>0</v></c></row><row><c><</c></row><row><c t="s"><v>0</v></c></row>`, "<si><t>CCO</t></si>"))), refusal: "damaged"},
		{name: "empty", files: one(workbook(t, nil)), refusal: "empty"},
		{name: "damaged", files: one(zipped(files{"xl/workbook.xml", "<"})), refusal: "input"},
	})
}

func TestTableSavedAgainIsTheSameDataset(t *testing.T) {
	encode := func(e encoding.Encoding, text string) string {
		encoded, err := e.NewEncoder().String(text)
		if err != nil {
			t.Fatal(err)
		}
		return encoded
	}
	for name, text := range map[string]string{
		"molecules":  "name,smiles,effect\ncafé,CCO,très fort\nb,c1ccccc1,nul\nc,CC#N,nul\nd,CC=O,très fort\n",
		"sequences":  "id,sequence,class\né,ACGT,1\nb,GGTA,0\n",
		"categories": "couleur,pattes,label\ndoré,2,a\nrouge,4,b\ndoré,4,a\n",
	} {
		header, body, _ := strings.Cut(text, "\n")
		var rows [][]string
		for _, line := range strings.Split(strings.TrimSpace(text), "\n") {
			rows = append(rows, strings.Split(line, ","))
		}
		want, _ := mustRead(t, one(text), Options{})
		for way, saved := range map[string]string{
			"UTF-8 with a mark":     "\ufeff" + text,
			"UTF-16LE":              encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), text),
			"UTF-16BE":              encode(unicode.UTF16(unicode.BigEndian, unicode.UseBOM), text),
			"UTF-16 without a mark": encode(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), text),
			"Windows-1252":          encode(charmap.Windows1252, text),
			"tabs":                  strings.ReplaceAll(text, ",", "\t"),
			"semicolons":            strings.ReplaceAll(text, ",", ";"),
			"bars":                  strings.ReplaceAll(text, ",", " | "),
			"sep= line":             "sep=;\n" + strings.ReplaceAll(text, ",", ";"),
			"trailing separators":   strings.ReplaceAll(text, "\n", ",\n") + ",,,\n",
			"CRLF":                  strings.ReplaceAll(text, "\n", "\r\n"),
			"CR":                    strings.ReplaceAll(text, "\n", "\r"),
			"blank lines":           "\n" + strings.ReplaceAll(text, "\n", "\n \n"),
			"no final newline":      strings.TrimSpace(text),
			"header in capitals":    strings.ToUpper(header) + "\n" + body,
			"title row":             "Results of 3 May\n" + text,
			"padded title row":      "Results,,\n,,\n" + text,
			"gzip":                  gzipped(text),
			"gzip in a zip":         zipped(files{"data/x.gz", gzipped(text), "LICENSE", "Free to use"}),
			"xlsx":                  workbook(t, slices.Clone(rows)),
		} {
			t.Run(name+"/"+way, func(t *testing.T) {
				if got, _ := mustRead(t, one(saved), Options{}); !reflect.DeepEqual(got, want) {
					t.Errorf("got  %v\nwant %v", got, want)
				}
			})
		}
	}
}
