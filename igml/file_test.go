package igml

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"os"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"graphmetric/igml/dataset"
)

// The fixtures were written by the first release. Never write them again: every
// later release must open them as they are.
const (
	modelFixture   = "testdata/model-v1.json"
	archiveFixture = "testdata/archive-v1.json"
)

func checkSchema(t *testing.T, file []byte) {
	t.Helper()
	compiler := jsonschema.NewCompiler()
	if err := compiler.AddResource("model.schema.json", must(jsonschema.UnmarshalJSON(strings.NewReader(ModelSchema)))(t)); err != nil {
		t.Fatal(err)
	}
	if err := must(compiler.Compile("model.schema.json"))(t).Validate(must(jsonschema.UnmarshalJSON(bytes.NewReader(file)))(t)); err != nil {
		t.Error(err)
	}
}

func TestReloadedModelIsTheSame(t *testing.T) {
	eachVariety(t, func(t *testing.T, d *dataset.Dataset, m *Model) {
		d = smallExample(d.Kind, 80)
		m.Names.Classes = map[string]string{"active": "\"a\\\", [b]: {c}\\"}
		want := must(m.Predict(t.Context(), d))(t)
		for name, write := range map[string]func(*Model, io.Writer) error{"file": (*Model).WriteJSON, "archive": (*Model).WriteArchive} {
			file := written(t, func(w io.Writer) error { return write(m, w) })
			checkSchema(t, file)
			loaded := must(ReadModel(bytes.NewReader(file)))(t)
			if !reflect.DeepEqual(must(loaded.Predict(t.Context(), d))(t), want) {
				t.Errorf("the reloaded %s predicts differently", name)
			}
			if again := written(t, func(w io.Writer) error { return write(loaded, w) }); !bytes.Equal(again, file) || loaded.HasPath() != (name == "archive") {
				t.Errorf("the %s changes when read and written", name)
			}
		}
		if m.Molecules && len(m.Patterns) > 0 && m.Patterns[0].SMARTS == "" {
			t.Error("a molecule's pattern has no SMARTS")
		}
	})
}

func TestVersion1FixturesStillPredict(t *testing.T) {
	chain := func(labels ...string) (r dataset.Record) {
		r.Graph.Vertices = labels
		for v := range labels[1:] {
			r.Graph.Edges = append(r.Graph.Edges, dataset.Edge{U: v, V: v + 1, Label: "1"})
		}
		return r
	}
	d := &dataset.Dataset{Kind: dataset.Graphs, Records: []dataset.Record{chain("P", "Q", "R"), chain("P", "Q", "C", "Q", "R")}}
	for _, path := range []string{modelFixture, archiveFixture} {
		file := must(os.ReadFile(path))(t)
		checkSchema(t, file)
		m := must(ReadModel(bytes.NewReader(file)))(t)
		if p := must(m.Predict(t.Context(), d))(t); p[0].Predicted != "yes" || p[1].Predicted != "no" {
			t.Errorf("%s predicts %s and %s", path, p[0].Predicted, p[1].Predicted)
		}
		f := must(m.Features(t.Context(), d))(t)
		if got, want := f.Distance(0, 1), definedDistance(must(decodeModelFile(file))(t), f.Values(0), f.Values(1)); got <= 0 || !near(got, want) {
			t.Errorf("%s gives the distance %v, want %v", path, got, want)
		}
	}
}

func TestForeignFilesAreRefusedByName(t *testing.T) {
	_, err := ReadModel(strings.NewReader(`{"format": "igml-model", "version": 2, "patterns": "elsewhere"}`))
	wantError(t, err, CodeNewerVersion, "version 2")
	file := string(must(os.ReadFile(modelFixture))(t))
	for _, text := range []string{"", "t # 0", "[]", "null", `{"format": "onnx"}`, file[:len(file)/2], file + "{}"} {
		_, err := ReadModel(strings.NewReader(text))
		wantError(t, err, CodeModelFile, "not a model file")
	}
}

func TestDamageIsRefusedWithItsPlace(t *testing.T) {
	archive := must(os.ReadFile(archiveFixture))(t)
	for want, damage := range map[string]func(f *modelFile){
		"version":                func(f *modelFile) { f.Version = 0 },
		"kind":                   func(f *modelFile) { f.Kind = "tree" },
		"config is not valid":    func(f *modelFile) { f.Config = json.RawMessage(`{"eta": 0}`) },
		"matching.dissimilarity": func(f *modelFile) { f.Config = json.RawMessage(`{"feature": "sim-asif"}`) },
		"classes must":           func(f *modelFile) { f.Classes = f.Classes[:1] },
		"references must":        func(f *modelFile) { f.References.IDs = nil },
		"references.classes":     func(f *modelFile) { f.References.Classes[0] = "maybe" },
		"references.features[0]": func(f *modelFile) { f.References.Features[0].Rows[0] = 1000 },
		"split must":             func(f *modelFile) { f.Split.Test[0] = f.Split.Train[0] },
		"step must":              func(f *modelFile) { f.Step = len(f.Path) },
		"k must":                 func(f *modelFile) { f.K = 0 },
		"path must":              func(f *modelFile) { f.Path = nil },
		"path[1] must":           func(f *modelFile) { f.Path[1].Weights[0].Group = 999 },
		"patterns is missing":    func(f *modelFile) { f.Patterns = nil },
		"patterns[0].weight":     func(f *modelFile) { f.Patterns[0].Weight = -1 },
		"names a vertex":         func(f *modelFile) { f.Patterns[0].Edges[0].V = 7 },
		"not connected":          func(f *modelFile) { f.Patterns[0].Edges = f.Patterns[0].Edges[:1] },
		"already reached":        func(f *modelFile) { slices.Reverse(f.Patterns[0].Edges) },
		"its group 999":          func(f *modelFile) { f.Patterns[0].Group = 999 },
		"full.transform[0]":      func(f *modelFile) { f.Full.Transform[0] = nil },
		"scores must":            func(f *modelFile) { f.Scores.Test.MicroF1 = 2 },
		"scores.confusion":       func(f *modelFile) { f.Scores.Confusion.Counts[0] = nil },
		"tree.nodes[0]":          func(f *modelFile) { f.Tree.Nodes[0].No = 0 },
		"archive.neighbors[0]":   func(f *modelFile) { f.Archive.Neighbors[0][0] = -1 },
	} {
		f := must(decodeModelFile(archive))(t)
		damage(f)
		_, err := ReadModel(bytes.NewReader(must(json.Marshal(f))(t)))
		wantError(t, err, CodeModelFile, want)
	}
	for old, c := range map[string][2]string{
		`"chosen_step"`: {`"surprise"`, "surprise"},
		`[0,1,"1"]`:     {`[0,1]`, "an edge"},
		`"group":0`:     {`"group":"0"`, "patterns.group"},
	} {
		_, err := ReadModel(bytes.NewReader(bytes.Replace(archive, []byte(old), []byte(c[0]), 1)))
		wantError(t, err, CodeModelFile, c[1])
	}
}

// useIfValid checks that a file is either refused in words or works throughout.
func useIfValid(t *testing.T, file []byte, d *dataset.Dataset) {
	m, err := ReadModel(bytes.NewReader(file))
	var refusal *Error
	if errors.As(err, &refusal) {
		return
	}
	m = must(m, err)(t)
	if m.Tree() != nil && len(m.Tree().Rules()) == 0 || len(m.Groups()) != m.Path[m.Step].Groups {
		t.Error("the tree or the groups are incomplete")
	}
	if m.Kind == d.Kind {
		must(json.Marshal(must(m.Predict(t.Context(), d))(t)))(t)
		must(json.Marshal(must(m.Transform(t.Context(), d))(t)))(t)
	}
	if m.HasPath() {
		m = must(m.AtStep(t.Context(), nil, len(m.Path)-1))(t)
	}
	must(ReadModel(bytes.NewReader(written(t, m.WriteArchive))))(t)
}

func TestNoChangedNumberBreaksAModel(t *testing.T) {
	file, d := must(os.ReadFile(modelFixture))(t), plantedGraphs(3, 6)
	for i, at := range regexp.MustCompile(`\d[\d.e-]*`).FindAllIndex(file, -1) {
		number := []string{"-1", "0", "1000000", "1e300", "null"}[i%5]
		useIfValid(t, slices.Concat(file[:at[0]], []byte(number), file[at[1]:]), d)
	}
}

func FuzzReadModel(f *testing.F) {
	for _, path := range []string{modelFixture, archiveFixture} {
		f.Add(must(os.ReadFile(path))(f))
	}
	d := plantedGraphs(3, 6)
	f.Fuzz(func(t *testing.T, file []byte) { useIfValid(t, file, d) })
}
