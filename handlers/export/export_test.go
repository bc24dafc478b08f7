package export

import (
	"encoding/csv"
	"errors"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"graphmetric/handlers/internal/apptest"
	"graphmetric/igml"
	"graphmetric/igml/dataset"
	"graphmetric/igml/format"
)

func TestFormulasStayTextAndNumbersAreLeftAlone(t *testing.T) {
	for _, cell := range []string{"", "-1", "+1", "-0.5", "-.5", "-1e-07", "+", "-", "--", "N+", "C=O", "a@b", "'x", " "} {
		if got := text(cell); got != cell {
			t.Errorf("%q became %q", cell, got)
		}
	}
	for _, cell := range []string{"=1+1", "=", "@SUM(A1)", "+A1", "-1+A1", "-inf", " =A1", "\t=A1", "\r\n=A1", "-1\n=A1"} {
		if got := text(cell); got != "'"+cell {
			t.Errorf("%q became %q", cell, got)
		}
	}
}

func TestSkippedRecordsKeepTheirPlace(t *testing.T) {
	d := &dataset.Dataset{Records: []dataset.Record{{Class: "x"}, {Class: "y"}}}
	skipped := []format.Skip{{ID: "a", Position: 0, Line: 1, Reason: "why"}, {ID: "c", Position: 2}, {ID: "d", Position: 3}, {ID: "f", Position: 5}}
	outcomes := Outcomes(d, skipped, []igml.Prediction{{ID: "b"}, {ID: "e"}})
	var ids string
	for _, o := range outcomes {
		ids += o.ID
	}
	if ids != "abcdef" || outcomes[0].Error != "line 1: why" || outcomes[4].Class != "y" || outcomes[4].Record != 1 {
		t.Errorf("outcomes %+v", outcomes)
	}
}

func TestPatternText(t *testing.T) {
	names := dataset.Names{Labels: map[string]string{"0": "C"}, EdgeLabels: map[string]string{"1": "double"}}
	for want, p := range map[string]igml.Pattern{
		"C":                      {Vertices: []string{"0"}},
		"C 7 C (0-1:double 1-2)": {Vertices: []string{"0", "7", "0"}, Edges: []dataset.Edge{{U: 0, V: 1, Label: "1"}, {U: 1, V: 2}}},
		"G T at 31":              {Items: []string{"G", "T"}, Position: 31},
	} {
		if got := PatternText(p, names); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func fitChains(t *testing.T) (*dataset.Dataset, *igml.Model, *igml.Features) {
	d, _, err := format.Read(t.Context(), []format.File{{Name: "chains", Reader: strings.NewReader(apptest.Chains())}}, format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	m := must(igml.Fit(t.Context(), d, must(igml.ParseConfig(map[string]string{"max_size": "4", "steps": "5", "step": "4"}))))
	return d, m, must(m.Features(t.Context(), d))
}

// cells parses what write writes. The parser requires rows of equal length.
func cells(t *testing.T, write func(io.Writer) error) [][]string {
	t.Helper()
	var out strings.Builder
	if err := write(&out); err != nil {
		t.Fatal(err)
	}
	return must(csv.NewReader(strings.NewReader(out.String())).ReadAll())
}

func TestVectorsAndDistancesAgree(t *testing.T) {
	d, m, f := fitChains(t)
	vectors := cells(t, func(w io.Writer) error { return Vectors(w, d, nil, f) })
	distances := cells(t, func(w io.Writer) error { return Distances(w, d, f) })
	patterns := cells(t, func(w io.Writer) error { return Patterns(w, m) })
	if len(vectors) != 41 || len(distances) != 41 || len(vectors[0]) != len(patterns) || len(patterns) < 3 {
		t.Fatalf("%d rows of %d columns, %d rows of distances, %d of patterns", len(vectors), len(vectors[0]), len(distances), len(patterns))
	}
	for i := 1; i <= 40; i++ {
		squares := 0.0
		for j := 1; j < len(vectors[0]); j++ {
			difference := must(strconv.ParseFloat(vectors[1][j], 64)) - must(strconv.ParseFloat(vectors[i][j], 64))
			squares += difference * difference
		}
		if distance := must(strconv.ParseFloat(distances[1][i], 64)); math.Abs(distance-squares) > 1e-9 {
			t.Errorf("record %d: distance %g, but the vectors give %g", i-1, distance, squares)
		}
	}
}

func TestEveryInputRecordGetsARow(t *testing.T) {
	d, m, f := fitChains(t)
	skipped := []format.Skip{{ID: "=bad", Position: 1, Line: 9, Reason: "why"}}
	outcomes := Outcomes(d, skipped, must(m.Predict(t.Context(), d)))
	for name, write := range map[string]func(io.Writer) error{
		"predictions": func(w io.Writer) error { return Predictions(w, m, outcomes) },
		"vectors":     func(w io.Writer) error { return Vectors(w, d, skipped, f) },
	} {
		rows := cells(t, write)
		last := len(rows[0]) - 1
		got := []string{rows[0][last], rows[1][last], rows[2][0], rows[2][1], rows[2][last], rows[3][0]}
		if want := []string{"error", "", "'=bad", "", "line 9: why", "1"}; len(rows) != 42 || !slices.Equal(got, want) {
			t.Errorf("%s: %d rows with %q, want %q", name, len(rows), got, want)
		}
		reader, closed := io.Pipe()
		reader.Close()
		if err := write(closed); !errors.Is(err, io.ErrClosedPipe) {
			t.Errorf("%s to a closed pipe: error %v", name, err)
		}
	}
}
