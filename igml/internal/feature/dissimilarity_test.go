package feature

import (
	"encoding/json"
	"reflect"
	"slices"
	"strings"
	"testing"

	"graphmetric/igml/dataset"
)

var tableSpellings = map[string]string{
	"matrix":           ",C,N,O\nC,0,0.2,inf\nN,0.2,0,0.5\nO,inf,0.5,0\n",
	"titled corner":    "label,C,N,O\nC,0,0.2,\nN,0.2,0,0.5\nO,,0.5,0",
	"lower triangle":   ",C,N,O\nC,0\nN,0.2,0\nO,,0.5,0\n",
	"rows reordered":   ",C,N,O\nO,,0.5,0\nC,0,0.2,\n",
	"list":             "C,N,0.2\nO,N,0.5\n",
	"list with header": "from,to,dissimilarity\nC,N,0.2\nN,O,0.5\nC,O,\n",
	"spreadsheet":      "\ufeff;C;N;O\r\nC;0;0,2;\r\nN; 0,2 ;0;0,5\r\n;;;\r\n",
	"tabs":             "C\tN\t0.2\n\n\"N\"\tO\t5e-1\n",
}

func TestParseDissimilarityReadsEachSpelling(t *testing.T) {
	want := &Dissimilarity{Table: map[string]map[string]float64{"C": {"N": 0.2}, "N": {"C": 0.2, "O": 0.5}, "O": {"N": 0.5}}}
	for name, text := range tableSpellings {
		if got, err := ParseDissimilarity(text); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %v, %v", name, got, err)
		}
	}
}

func TestThreeColumnsAreAMatrixOfTwoLabelsOrAList(t *testing.T) {
	for text, want := range map[string]map[string]map[string]float64{
		"label,1,2\n1,0,3\n2,4,0": {"1": {"2": 3}, "2": {"1": 4}},
		"0,1,2\n1,2,3\n2,0,4":     {"0": {"1": 2, "2": 4}, "1": {"0": 2, "2": 3}, "2": {"0": 4, "1": 3}},
	} {
		if got, err := ParseDissimilarity(text); err != nil || !reflect.DeepEqual(got.Table, want) {
			t.Errorf("%q: got %v, %v", text, got, err)
		}
	}
}

func TestParseDissimilarityNamesWhatIsWrong(t *testing.T) {
	for text, want := range map[string]string{
		"":                         "no values",
		"from,to,value\n":          "no values",
		",C,N\nC,1,0.2\nN,0.2,1":   `line 2: label "C" is at 1 from itself`,
		"x,C,N\nC,1,0.2\nN,0.2,1":  `line 2: label "C" is at 1 from itself`,
		"C,N,0.2\n\nN,O,-1":        "line 3: labels \"N\" and \"O\" have the value -1",
		"C,N,0.2\nN,O,NaN":         "line 2",
		"C,N,0.2\nN,O,far":         `line 2: "far"`,
		"C,N,0.2\nC,N,0.3":         "two values",
		"C,N,0.2\nN,O":             "line 2: expected label,label,value",
		"C,N,O,S\nC,0,1,1,1":       "line 2: more values",
		"C,N,0.2\n\"N,O,0.1\nS,O,": "line 2",
	} {
		if _, err := ParseDissimilarity(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: the error is %v, want %q", text, err, want)
		}
	}
}

func TestMissingListsLabelsOutsideAnUploadedTable(t *testing.T) {
	records := []dataset.Record{{Graph: dataset.Graph{Vertices: []string{"S", "C", "Br", "S", "N"}}}}
	table, err := ParseDissimilarity("C,N,inf")
	if err != nil {
		t.Fatal(err)
	}
	if got := table.Missing(records); !slices.Equal(got, []string{"Br", "S"}) {
		t.Errorf("got %v", got)
	}
	if got := Adjacency(nil).Missing(records); got != nil {
		t.Errorf("derived vectors lack %v", got)
	}
}

func TestCheckRefusesDamagedValues(t *testing.T) {
	if err := Adjacency([]dataset.Record{{Graph: alkane(3, false)}}).Check(); err != nil {
		t.Error(err)
	}
	for _, text := range []string{`{"vectors":{"C":{"N":-1}}}`, `{"table":{"C":{"N":-1}}}`, `{"table":{"C":{"C":1}}}`} {
		var d Dissimilarity
		if err := json.Unmarshal([]byte(text), &d); err != nil || d.Check() == nil {
			t.Errorf("%s passes, with %v", text, err)
		}
	}
}

// Whatever is accepted must be valid, and survive the model file.
func FuzzParseDissimilarity(f *testing.F) {
	for _, text := range tableSpellings {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		d, err := ParseDissimilarity(text)
		if err != nil {
			return
		}
		data, err := json.Marshal(d)
		if err != nil || d.Check() != nil {
			t.Fatal(err, d.Check())
		}
		var back Dissimilarity
		if err := json.Unmarshal(data, &back); err != nil || !reflect.DeepEqual(&back, d) {
			t.Fatalf("%v came back as %v, %v", d, back, err)
		}
	})
}
