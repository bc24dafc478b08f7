package service

import (
	"bytes"
	"database/sql"
	"encoding/json"
	"flag"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"graphmetric/igml"
	"graphmetric/igml/dataset"
	"graphmetric/igml/format"
	"graphmetric/store"
	"graphmetric/store/storetest"
)

// Each folder in testdata holds a database and a model file as some release wrote
// them, and what that release read from them. They are never made again: when a
// stored format changes, add a folder with
//
//	go test ./handlers/service -run Fixtures -new-fixture format-2
var newFixture = flag.String("new-fixture", "", "write a fixture to this folder of testdata")

// fixtureFacts is what must stay true of a fixture.
type fixtureFacts struct {
	Records     []dataset.Record
	Predicted   []string
	Vectors     []float64
	FullVectors []float64
	MicroF1     float64
}

func TestFixturesOfEveryFormatOpen(t *testing.T) {
	t.Parallel()
	if *newFixture != "" {
		writeFixture(t, filepath.Join("testdata", *newFixture))
	}
	for _, folder := range storetest.Must(os.ReadDir("testdata")) {
		t.Run(folder.Name(), func(t *testing.T) {
			dir := t.TempDir()
			storetest.Check(os.CopyFS(dir, os.DirFS(filepath.Join("testdata", folder.Name()))))
			checkFixture(t, dir)
		})
	}
}

func checkFixture(t *testing.T, dir string) {
	var want fixtureFacts
	storetest.Check(json.Unmarshal(storetest.Must(os.ReadFile(filepath.Join(dir, "facts.json"))), &want))
	ctx, s := t.Context(), open(t, Options{DataDir: dir})

	if d := storetest.Must(s.Records(ctx, 1)); !reflect.DeepEqual(d.Records[:len(want.Records)], want.Records) || d.Names.Class("1") != "amine" {
		t.Error("the records or their display names differ")
	}
	if d := storetest.Must(s.Dataset(ctx, 1)); d.Summary.Records != 40 || len(d.Summary.Skipped) != 1 {
		t.Errorf("summary %+v", d.Summary)
	}
	imported := storetest.Must(s.ImportModel(ctx, "", bytes.NewReader(storetest.Must(os.ReadFile(filepath.Join(dir, "model.json"))))))
	for _, id := range []int64{1, imported.ID} {
		if classes, vectors := probe(t, s, id, ChosenStep); !reflect.DeepEqual(classes, want.Predicted) || !near(vectors, want.Vectors) {
			t.Errorf("model %d predicts %v with the vectors %v", id, classes, vectors)
		}
	}
	if _, vectors := probe(t, s, 1, fixtureFullStep); !near(vectors, want.FullVectors) {
		t.Errorf("the full metric gives the vectors %v", vectors)
	}
	if f := storetest.Must(s.Fitted(ctx, 1, 2)); f.Scores.Test == nil {
		t.Error("another step of the stored path has no scores")
	}
	if e := storetest.Must(s.Evaluation(ctx, 1)); e.Status != Done || !near([]float64{e.Result.Test.MicroF1.Mean}, []float64{want.MicroF1}) {
		t.Errorf("the evaluation is %s with %+v", e.Status, e.Result)
	}
	if m := finished(t, s, 2); m.Status != Done {
		t.Errorf("the queued fit ended as %+v", m.Run)
	}
}

func near(got, want []float64) bool {
	return slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) <= 1e-9*(1+math.Abs(b)) })
}

// probe returns the predicted classes of a few molecules, and their vectors end to end.
func probe(t *testing.T, s *Service, id int64, step int) (classes []string, vectors []float64) {
	f := storetest.Must(s.Fitted(t.Context(), id, step))
	predictions := storetest.Must(s.Predict(t.Context(), f, file("new.smi", "NCCO\nCC(=O)O\nClc1ccccc1N\n"), format.Options{}))
	for _, row := range predictions.Rows {
		classes = append(classes, row.Predicted)
	}
	return classes, slices.Concat(storetest.Must(f.Transform(t.Context(), predictions.Data))...)
}

const fixtureFullStep = 5

func fixtureTable() string {
	table := "smiles,class\nC1CC,0\n"
	for _, stem := range strings.Fields("C CC CCC CC(C) c1ccccc1 C1CCCCC1 ClCC OCC C=CC FC") {
		table += fmt.Sprintf("%[1]sO,0\n%[1]sC(=O)O,0\n%[1]sN,1\n%[1]sC(O)NC,1\n", stem)
	}
	return table
}

func writeFixture(t *testing.T, folder string) {
	storetest.Check(os.Mkdir(folder, 0o755))
	dir := t.TempDir()
	ctx, s := t.Context(), open(t, Options{DataDir: dir})
	data := storetest.Must(s.CreateDataset(ctx, "", file("synthetic.csv", fixtureTable()), format.Options{})).ID
	storetest.Check(s.RenameDataset(ctx, data, nil, &dataset.Names{Classes: map[string]string{"1": "amine"}}))
	id := fit(t, s, data)
	storetest.Must(s.StartFull(ctx, id, fixtureFullStep))
	storetest.Await(t, "the full metric", func() bool { return storetest.Must(s.Fitted(ctx, id, fixtureFullStep)).Full != nil })
	e := evaluated(t, s, storetest.Must(s.StartEvaluation(ctx, data, config(quick), igml.Plan{Repeats: 2})).ID)

	facts := fixtureFacts{Records: storetest.Must(s.Records(ctx, data)).Records[:4], MicroF1: e.Result.Test.MicroF1.Mean}
	facts.Predicted, facts.Vectors = probe(t, s, id, ChosenStep)
	_, facts.FullVectors = probe(t, s, id, fixtureFullStep)
	storetest.Check(os.WriteFile(filepath.Join(folder, "facts.json"), storetest.Must(json.Marshal(facts)), 0o644))
	storetest.Check(os.WriteFile(filepath.Join(folder, "model.json"), []byte(modelFile(storetest.Must(s.Fitted(ctx, id, ChosenStep)).Model)), 0o644))
	storetest.Check(s.Close())

	s = open(t, Options{DataDir: dir, NoWorkers: true})
	storetest.Must(s.StartModel(ctx, data, "queued", config(quick)))
	db := storetest.Must(sql.Open("sqlite", filepath.Join(dir, store.FileName)))
	defer db.Close()
	// These rows name the machine.
	storetest.Must(db.Exec(`DELETE FROM river_job WHERE state <> 'available'; DELETE FROM river_leader; DELETE FROM river_notification`))
	storetest.Must(Backup(ctx, dir, folder))
}
