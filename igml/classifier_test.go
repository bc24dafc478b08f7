package igml

import (
	"bytes"
	"encoding/json"
	"errors"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"graphmetric/igml/dataset"
)

func fittedSVM(t *testing.T, d *dataset.Dataset, more ...string) (*Model, []Prediction) {
	t.Helper()
	m, err := Fit(t.Context(), d, shortPath(t, append(more, "classifier=svm")...))
	if err != nil || m.SVM == nil {
		t.Fatalf("no machine (error: %v)", err)
	}
	predictions, err := m.Predict(t.Context(), d)
	if err != nil {
		t.Fatal(err)
	}
	return m, predictions
}

func TestSVMRestsOnTrainingAndValidationRecordsAndSurvivesItsFile(t *testing.T) {
	d := firstRecords(dataset.Itemsets, 150)
	for _, options := range [][]string{nil, {"full=true"}, {"split=80,0,20"}} {
		m, want := fittedSVM(t, d, options...)
		among := func(part []int) bool {
			return slices.ContainsFunc(m.SVM.Support, func(at int) bool { return slices.Contains(part, at) })
		}
		if m.Scores.Test.MicroF1 < 0.85 || among(m.Split.Test) || among(m.Split.Validation) != (len(m.Split.Validation) > 0) {
			t.Errorf("%v: micro-F1 %.3f, support %v", options, m.Scores.Test.MicroF1, m.SVM.Support)
		}
		var file bytes.Buffer
		if err := m.WriteJSON(&file); err != nil {
			t.Fatal(err)
		}
		loaded, err := ReadModel(&file)
		if err != nil {
			t.Fatal(err)
		}
		if got, err := loaded.Predict(t.Context(), d); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%v: the loaded model predicts otherwise (error: %v)", options, err)
		}
	}
}

func TestSVMSharesFollowTheDocumentedFormula(t *testing.T) {
	d := firstRecords(dataset.Graphs, 80)
	m, predictions := fittedSVM(t, d, "feature=log-count", "max_size=4")
	features, err := m.Features(t.Context(), d)
	if err != nil {
		t.Fatal(err)
	}
	s := m.svmFile()
	for i, p := range predictions {
		values, distances := features.Values(i), make([]float64, len(s.Support))
		for j, pattern := range m.Patterns {
			column, theirs := s.Features[pattern.Group], make([]float64, len(s.Support))
			for k, row := range column.Rows {
				if theirs[row] = 1; column.Values != nil {
					theirs[row] = column.Values[k]
				}
			}
			for r, x := range theirs {
				distances[r] += pattern.Weight * (values[j] - x) * (values[j] - x)
			}
		}
		score := s.Bias[0]
		for r, distance := range distances {
			score += s.Coefficients[r][0] * math.Exp(-s.Gamma*distance)
		}
		if want := 1 / (1 + math.Exp(-4*score)); math.Abs(p.Votes[m.Classes[0]]-want) > 1e-9 {
			t.Fatalf("record %d: share %v, want %v", i, p.Votes[m.Classes[0]], want)
		}
	}
}

func TestSVMBelongsToItsStep(t *testing.T) {
	d := firstRecords(dataset.Itemsets, 90)
	m, _ := fittedSVM(t, d, "step=6")
	if other, err := m.AtStep(t.Context(), d, 5); m.Step != 6 || err != nil || other.SVM != nil {
		t.Errorf("step %d keeps its machine at step 5 (error: %v)", m.Step, err)
	}
	if full, err := m.WithFull(t.Context(), d); err != nil || full.SVM == nil || full.SVM == m.SVM {
		t.Errorf("the full metric has no machine of its own (error: %v)", err)
	}
}

func TestADamagedSVMIsRefused(t *testing.T) {
	m, _ := fittedSVM(t, firstRecords(dataset.Itemsets, 60))
	var file bytes.Buffer
	if err := m.WriteJSON(&file); err != nil {
		t.Fatal(err)
	}
	for name, damage := range map[string]func(*svmFile){
		"gamma":          func(s *svmFile) { s.Gamma = -1 },
		"short bias":     func(s *svmFile) { s.Bias = nil },
		"short row":      func(s *svmFile) { s.Coefficients[0] = s.Coefficients[0][1:] },
		"huge number":    func(s *svmFile) { s.Coefficients[0][0] = -1e300 },
		"missing record": func(s *svmFile) { s.Support = s.Support[1:] },
		"missing column": func(s *svmFile) { s.Features = s.Features[1:] },
		"row past end":   func(s *svmFile) { s.Features[0].Rows, s.Features[0].Values = []int32{9999}, nil },
	} {
		f, err := decodeModelFile(file.Bytes())
		if err != nil {
			t.Fatal(err)
		}
		damage(f.SVM)
		data, _ := json.Marshal(f)
		_, err = ReadModel(bytes.NewReader(data))
		if refusal, ok := errors.AsType[*Error](err); !ok || !strings.HasPrefix(refusal.Field, "svm") {
			t.Errorf("%s: %v", name, err)
		}
	}
}
