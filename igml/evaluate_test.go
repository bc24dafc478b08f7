package igml

import (
	"context"
	"encoding/json"
	"errors"
	"maps"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"graphmetric/igml/dataset"
)

// shortPath returns options for a quick fit, with some more as "name=value".
func shortPath(t *testing.T, more ...string) Config {
	t.Helper()
	values := map[string]string{"steps": "8", "min_ratio": "0.05", "max_size": "3"}
	for _, option := range more {
		name, value, _ := strings.Cut(option, "=")
		values[name] = value
	}
	c, err := ParseConfig(values)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func firstRecords(kind dataset.Kind, n int) *dataset.Dataset {
	d := dataset.Example(kind)
	d.Records = d.Records[:n]
	return d
}

func evaluated(t *testing.T, d *dataset.Dataset, c Config, plan Plan) *Evaluation {
	t.Helper()
	e, err := Evaluate(t.Context(), d, c, plan)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func TestEvaluationBeatsTheBaselinesAndFindsThePlantedPatternsStable(t *testing.T) {
	d, c := dataset.Example(dataset.Itemsets), shortPath(t, "seed=7")
	e := evaluated(t, d, c, Plan{Repeats: 3})
	if e.Tested != 3 || e.Runs[2].Seed != 9 {
		t.Fatalf("%d runs tested, the last with seed %d", e.Tested, e.Runs[2].Seed)
	}
	if got, b := e.Test.MicroF1.Mean, e.Baselines; got < 0.9 || got <= b.Kernel.MicroF1.Mean || math.Abs(b.Majority.MicroF1.Mean-1.0/3) > 1e-9 {
		t.Errorf("micro-F1 %.3f beside %+v", got, b)
	}
	m, err := Fit(t.Context(), d, c)
	if err != nil || *m.Scores.Test != *e.Runs[0].Test {
		t.Errorf("the first split is not Fit's (error: %v)", err)
	}
	stable := map[string]float64{}
	for _, p := range e.Patterns[:2] {
		stable[strings.Join(slices.Sorted(slices.Values(p.Pattern.Items)), " ")] = p.Share
	}
	if want := map[string]float64{"butter eggs flour": 1, "basil spaghetti tomatoes": 1}; !maps.Equal(stable, want) {
		t.Errorf("the most stable patterns are %v", stable)
	}
}

func TestSplitsCombinedThroughJSONInAnyOrderEqualOneEvaluation(t *testing.T) {
	d, c, plan := firstRecords(dataset.Graphs, 60), shortPath(t), Plan{Folds: 3}
	var results []SplitResult
	var tested int
	for _, index := range []int{2, 0, 1} {
		result, err := EvaluateSplit(t.Context(), d, c, plan, index)
		if err != nil {
			t.Fatal(err)
		}
		data, _ := json.Marshal(result)
		var stored SplitResult
		if err := json.Unmarshal(data, &stored); err != nil {
			t.Fatal(err)
		}
		results, tested = append(results, stored), tested+stored.TestRecords
	}
	got, _ := json.Marshal(Combine(plan, results))
	want, _ := json.Marshal(evaluated(t, d, c, plan))
	if string(got) != string(want) || !strings.Contains(string(got), `"smarts"`) {
		t.Errorf("combined:\n%s\nin one go:\n%s", got, want)
	}
	if tested != len(d.Records) {
		t.Errorf("the folds test %d of %d records", tested, len(d.Records))
	}
}

func TestCombineAveragesTestedRunsAndCountsAnyMemberOfAGroup(t *testing.T) {
	a, b := Pattern{Items: []string{"a"}}, Pattern{Items: []string{"b"}}
	run := func(f1 float64, members ...Pattern) SplitResult {
		return SplitResult{
			Scores:   Scores{Test: &Score{MicroF1: f1}, Baselines: &Baselines{}},
			Selected: selections([]Group{{Weight: 3, Members: members}}),
		}
	}
	untested := SplitResult{Index: 2, Stopped: &Stop{Reason: StopTime, Message: "late"}}
	e := Combine(Plan{}, []SplitResult{run(0.6, a, b), run(0.8, b), untested})
	if s := e.Test.MicroF1; e.Tested != 2 || math.Abs(s.Mean-0.7)+math.Abs(s.Std-math.Sqrt(0.02)) > 1e-12 {
		t.Errorf("%+v over %d runs", s, e.Tested)
	}
	if e.Stopped == nil || e.Stopped.Message != "split 3: late" || len(e.Warnings) != 1 {
		t.Errorf("stopped %v, warnings %q", e.Stopped, e.Warnings)
	}
	want := []StablePattern{{Pattern{Weight: 2, Items: b.Items}, 2, 2.0 / 3}, {Pattern{Weight: 1, Group: 1, Items: a.Items}, 1, 1.0 / 3}}
	if !reflect.DeepEqual(e.Patterns, want) {
		t.Errorf("stable patterns %+v", e.Patterns)
	}
	if data, err := json.Marshal(Combine(Plan{}, nil)); err != nil || strings.Contains(string(data), "null") {
		t.Errorf("no runs give %s (error: %v)", data, err)
	}
}

func TestSenselessPlansAreRefusedByName(t *testing.T) {
	d := firstRecords(dataset.Itemsets, 20)
	for _, c := range []struct {
		plan         Plan
		split, field string
	}{
		{Plan{Repeats: -1}, "", "repeats"},
		{Plan{Repeats: 600, Folds: 2}, "", "repeats"},
		{Plan{Folds: 1}, "", "folds"},
		{Plan{Folds: 21}, "", "folds"},
		{Plan{Folds: 2, Clustered: true}, "", "folds"},
		{Plan{}, "80,20,0", "split"},
		{Plan{}, "79.9,20,0.1", "split"},
	} {
		_, err := Evaluate(t.Context(), d, shortPath(t, "split="+c.split), c.plan)
		if refusal, ok := errors.AsType[*Error](err); !ok || refusal.Field != c.field {
			t.Errorf("%+v with split %q: %v", c.plan, c.split, err)
		}
	}
}

func TestCancelKeepsTheFinishedSplits(t *testing.T) {
	for _, finished := range []int{0, 2} {
		ctx, cancel := context.WithCancel(t.Context())
		e, err := Evaluate(ctx, firstRecords(dataset.Itemsets, 60), shortPath(t), Plan{}, OnProgress(func(p Progress) {
			if p.Split == finished && p.Splits == 10 {
				cancel()
			}
		}))
		cancel()
		if stopped, ok := errors.AsType[*Error](err); finished == 0 && (!ok || stopped.Code != CodeStopped) {
			t.Errorf("a cancel in the first split gives %v", err)
		}
		if finished > 0 && (err != nil || e.Tested != finished || e.Stopped.Reason != StopCanceled) {
			t.Errorf("a cancel after %d splits gives %+v, %v", finished, e, err)
		}
	}
}

func TestClusteredSplitTestsOnTheSmallerCluster(t *testing.T) {
	d := firstRecords(dataset.Sequences, 100)
	var shifted []int
	for i := 0; i < len(d.Records); i += 5 {
		d.Records[i].Items, shifted = slices.Concat(d.Records[i].Items[:10], slices.Repeat([]string{"N"}, 30)), append(shifted, i)
	}
	split, err := clusteredSplit(d, DefaultConfig())
	if err != nil || !slices.Equal(split.Test, shifted) || len(split.Validation) != 20 || len(split.Train) != 60 {
		t.Fatalf("%+v (error: %v)", split, err)
	}
	if all := indexOf(slices.Concat(split.Train, split.Validation, split.Test)); len(all) != len(d.Records) {
		t.Errorf("the parts hold %d distinct records", len(all))
	}
	for i := range d.Records {
		d.Records[i].Items = []string{"A"}
	}
	if _, err := clusteredSplit(d, DefaultConfig()); err == nil {
		t.Error("equal records were clustered")
	}
}

// honestyCases are the ways of choosing that must not depend on test records.
var honestyCases = map[string][]string{"k-NN": nil, "full": {"full=true"}, "best": {"preset=best"}}

func TestChangingTheTestClassesChangesNoChoice(t *testing.T) {
	for name, options := range honestyCases {
		d, c := firstRecords(dataset.Graphs, 80), shortPath(t, options...)
		split := d.Split(c.Split, c.Seed)
		// fit returns the model file without the scores on test records, and one of those.
		fit := func() (string, float64) {
			m, err := fitSplit(t.Context(), d, c, split, hooks{})
			if err != nil {
				t.Fatal(err)
			}
			score := m.Scores.Test.MicroF1
			m.Scores, m.tree.Test = Scores{Validation: m.Scores.Validation}, nil
			var file strings.Builder
			if err := m.WriteJSON(&file); err != nil {
				t.Fatal(err)
			}
			return file.String(), score
		}
		before, score := fit()
		for _, i := range split.Test {
			d.Records[i].Class = map[string]string{"active": "inactive", "inactive": "active"}[d.Records[i].Class]
		}
		if after, flipped := fit(); after != before || math.Abs(score+flipped-1) > 1e-9 {
			t.Errorf("%s: the model changed, or its predictions did (scores %.3f and %.3f)", name, score, flipped)
		}
	}
}

func TestShuffledClassesScoreAtChance(t *testing.T) {
	for name, options := range honestyCases {
		d := firstRecords(dataset.Itemsets, 240)
		rand.New(rand.NewPCG(1, 1)).Shuffle(len(d.Records), func(i, j int) {
			d.Records[i].Class, d.Records[j].Class = d.Records[j].Class, d.Records[i].Class
		})
		e := evaluated(t, d, shortPath(t, append(options, "max_size=2", "min_ratio=0.2")...), Plan{Folds: 2})
		// Chance is 1/3 and 1/2; with 240 records tested, three standard errors are 0.09.
		if accuracy, auc := e.Test.BalancedAccuracy.Mean, e.Test.ROCAUC.Mean; math.Abs(accuracy-1.0/3) > 0.09 || math.Abs(auc-0.5) > 0.09 {
			t.Errorf("%s: balanced accuracy %.3f and ROC-AUC %.3f", name, accuracy, auc)
		}
	}
}
