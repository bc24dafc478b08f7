package service

import (
	"encoding/json"
	"testing"

	"graphmetric/igml"
	"graphmetric/igml/dataset"
	"graphmetric/store/storetest"
)

func evaluated(tb testing.TB, s *Service, id int64) (e Evaluation) {
	storetest.Await(tb, "the evaluation", func() bool {
		e = storetest.Must(s.Evaluation(tb.Context(), id))
		return e.Status.Finished()
	})
	return e
}

func asJSON(e *igml.Evaluation) string { return string(storetest.Must(json.Marshal(e))) }

func TestEvaluationIsTheLibrarysEvaluation(t *testing.T) {
	storetest.Each(t, func(t *testing.T, dir, url string) {
		ctx, s := t.Context(), open(t, Options{DataDir: dir, DatabaseURL: url})
		data, plan := example(t, s, dataset.Itemsets), igml.Plan{Folds: 3}
		e := evaluated(t, s, storetest.Must(s.StartEvaluation(ctx, data, config(quick), plan)).ID)
		want := storetest.Must(igml.Evaluate(ctx, dataset.Example(dataset.Itemsets), config(quick), plan))
		if e.Status != Done || asJSON(e.Result) != asJSON(want) {
			t.Errorf("%s %q\n%s\nwant\n%s", e.Status, e.Message, asJSON(e.Result), asJSON(want))
		}
		if list, total, err := s.Evaluations(ctx, data, Page{}); err != nil || total != 1 || list[0].Progress.Step != 3 {
			t.Errorf("%d evaluations, error %v", total, err)
		}
		storetest.Check(s.DeleteEvaluation(ctx, e.ID))
		wantCode(t, refusal(s.CancelEvaluation(ctx, e.ID)), CodeNotFound, "no evaluation")
	})
}

func TestCanceledSplitsAreNotScored(t *testing.T) {
	t.Parallel()
	ctx, s := t.Context(), open(t, Options{DataDir: t.TempDir(), Runs: 1})
	id := storetest.Must(s.StartEvaluation(ctx, example(t, s, dataset.Graphs), config(endless), igml.Plan{Repeats: 3})).ID
	storetest.Await(t, "a step", func() bool { return storetest.Must(s.Evaluation(ctx, id)).Splits[0].Progress.Step > 0 })
	storetest.Must(s.CancelEvaluation(ctx, id))
	if e := evaluated(t, s, id); e.Status != Stopped || e.Result != nil {
		t.Errorf("%s %q with the result %v", e.Status, e.Message, e.Result)
	}
}

func TestEvaluationHasTheWorstStatusOfItsSplits(t *testing.T) {
	for _, c := range []struct {
		splits  []Status
		want    Status
		message string
	}{
		{[]Status{Queued, Queued}, Queued, ""},
		{[]Status{Done, Done}, Done, ""},
		{[]Status{Done, Stopped, Stopped}, Stopped, "split 2: stopped"},
		{[]Status{Stopped, Failed, Stopped}, Failed, "split 2: failed"},
	} {
		var splits []Run
		for _, status := range c.splits {
			splits = append(splits, Run{Status: status, Message: string(status)})
		}
		if got := sumUp(splits); got.Status != c.want || got.Message != c.message {
			t.Errorf("%v: %s %q", c.splits, got.Status, got.Message)
		}
	}
}
