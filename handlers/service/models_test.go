package service

import (
	"strings"
	"testing"

	"graphmetric/igml"
	"graphmetric/igml/dataset"
	"graphmetric/igml/format"
	"graphmetric/store/storetest"
)

func TestStoredModelIsTheLibrarysModel(t *testing.T) {
	storetest.Each(t, func(t *testing.T, dir, url string) {
		ctx, s := t.Context(), open(t, Options{DataDir: dir, DatabaseURL: url, Cores: 1, Memory: 1 << 30})
		data := example(t, s, dataset.Graphs)
		id := fit(t, s, data)
		storetest.Check(s.Close())

		s = open(t, Options{DataDir: dir, DatabaseURL: url})
		d := dataset.Example(dataset.Graphs)
		want := storetest.Must(igml.Fit(ctx, d, config(quick)))
		for step, want := range map[int]*igml.Model{ChosenStep: want, 1: storetest.Must(want.AtStep(ctx, d, 1))} {
			f := storetest.Must(s.Fitted(ctx, id, step))
			if modelFile(f.Model) != modelFile(want) {
				t.Errorf("step %d differs", step)
			}
			if got := storetest.Must(s.Features(ctx, f)); got.Len() != len(d.Records) || got.Dimensions() != len(want.Patterns) {
				t.Errorf("step %d has features of %d patterns in %d records", step, got.Dimensions(), got.Len())
			}
		}
		wantCode(t, refusal(s.Fitted(ctx, id, 6)), CodeInvalid, "from 0 to 5")

		list, total, err := s.Models(ctx, data, Page{})
		if err != nil || total != 1 || *list[0].Outcome.Scores.Test != *want.Scores.Test || list[0].Progress.Step != 6 {
			t.Errorf("%+v of %d, error %v", list, total, err)
		}
		if _, total, err := s.Models(ctx, 1<<40, Page{}); total != 0 || err != nil {
			t.Errorf("another dataset has %d models, error %v", total, err)
		}
		if m := storetest.Must(s.CancelModel(ctx, id)); m.Status != Done {
			t.Errorf("a cancel made a finished model %s", m.Status)
		}
	})
}

func TestCanceledFitKeepsItsStepsAcrossAShutdown(t *testing.T) {
	t.Parallel()
	opts := Options{DataDir: t.TempDir()}
	ctx, s := t.Context(), open(t, opts)
	data := example(t, s, dataset.Graphs)
	id := storetest.Must(s.StartModel(ctx, data, "", config(endless))).ID
	storetest.Await(t, "three live steps", func() bool { return len(storetest.Must(s.LivePath(ctx, id))) >= 3 })
	wantCode(t, refusal(s.Fitted(ctx, id, ChosenStep)), CodeConflict, "still running")
	wantCode(t, s.DeleteDataset(ctx, data), CodeConflict, "queued or running")
	storetest.Check(s.Close())

	s = open(t, opts)
	storetest.Must(s.CancelModel(ctx, id))
	m := finished(t, s, id)
	if m.Status != Stopped || !strings.Contains(m.Message, "canceled") {
		t.Fatalf("%+v", m.Run)
	}
	if f := storetest.Must(s.Fitted(ctx, id, ChosenStep)); len(f.Path) < 3 || f.Scores.Test == nil {
		t.Errorf("%d steps, test score %v", len(f.Path), f.Scores.Test)
	}
}

func TestRefusedRuns(t *testing.T) {
	t.Parallel()
	ctx, s := t.Context(), open(t, Options{DataDir: t.TempDir(), NoWorkers: true, QueueLimit: 1})
	data := example(t, s, dataset.Itemsets)
	wantCode(t, refusal(s.StartModel(ctx, 9, "", config(quick))), CodeNotFound, "no dataset 9")
	wantCode(t, refusal(s.StartModel(ctx, data, "", config("gapped=true"))), CodeInvalid, "gapped")
	wantCode(t, refusal(s.StartEvaluation(ctx, data, config(quick), igml.Plan{})), CodeInvalid, "queue holds 1")
	id := storetest.Must(s.StartModel(ctx, data, "", config(quick))).ID
	wantCode(t, refusal(s.StartModel(ctx, data, "", config(quick))), CodeQueueFull, "queue is full")

	if m := storetest.Must(s.CancelModel(ctx, id)); m.Status != Stopped {
		t.Errorf("a queued fit is %s after a cancel", m.Status)
	}
	wantCode(t, refusal(s.Fitted(ctx, id, ChosenStep)), CodeConflict, "has no result")
	storetest.Must(s.StartModel(ctx, data, "", config(quick)))
}

func TestRunIsHeldToTheServersMemory(t *testing.T) {
	t.Parallel()
	s := open(t, Options{DataDir: t.TempDir(), Memory: 64 << 10})
	m := finished(t, s, storetest.Must(s.StartModel(t.Context(), example(t, s, dataset.Graphs), "", config(""))).ID)
	if m.Status != Stopped || !strings.Contains(m.Message, "this server gives a run at most 64 KiB") {
		t.Errorf("%+v", m.Run)
	}
}

func TestFullMetricLater(t *testing.T) {
	storetest.Each(t, func(t *testing.T, dir, url string) {
		ctx, s := t.Context(), open(t, Options{DataDir: dir, DatabaseURL: url})
		id := fit(t, s, example(t, s, dataset.Itemsets))
		wantCode(t, refusal(s.StartFull(ctx, id, 0)), CodeInvalid, "no patterns")
		storetest.Must(s.StartFull(ctx, id, 2))
		f := storetest.Must(s.StartFull(ctx, id, 2))
		storetest.Await(t, "the full metric", func() bool {
			f = storetest.Must(s.Fitted(ctx, id, 2))
			return f.FullRun.Status.Finished()
		})
		if f.Full == nil || f.Step != 2 {
			t.Errorf("step %d, run %+v", f.Step, f.FullRun)
		}
		if other := storetest.Must(s.Fitted(ctx, id, 3)); other.Full != nil || other.FullRun != nil {
			t.Error("another step has a full metric")
		}
		if counts := storetest.Must(s.RunCounts(ctx)); counts[Done] != 2 {
			t.Errorf("runs %v", counts)
		}
	})
}

func TestImportedModelPredicts(t *testing.T) {
	storetest.Each(t, func(t *testing.T, dir, url string) {
		ctx, s := t.Context(), open(t, Options{DataDir: dir, DatabaseURL: url})
		original := modelFile(storetest.Must(igml.Fit(ctx, dataset.Example(dataset.Graphs), config(quick))))
		wantCode(t, refusal(s.ImportModel(ctx, "", strings.NewReader(original[:500]))), CodeInvalid, "")
		id := storetest.Must(s.ImportModel(ctx, "", strings.NewReader(original))).ID
		f := storetest.Must(s.Fitted(ctx, id, ChosenStep))
		if modelFile(f.Model) != original || f.Info.Status != Done {
			t.Errorf("the model came back changed, or as %s", f.Info.Status)
		}
		wantCode(t, refusal(s.Fitted(ctx, id, 0)), CodeInvalid, "holds only step")
		wantCode(t, refusal(s.Features(ctx, f)), CodeConflict, "came from a file")

		rows := storetest.Must(s.Predict(ctx, f, file("new.smi", "CCO a\nC1CC b\nN1CCNCC1 c\n"), format.Options{})).Rows
		if len(rows) != 3 || rows[0].Predicted == "" || rows[1].Error == "" || rows[2].ID != "c" {
			t.Errorf("rows %+v", rows)
		}
	})
}
