package igml

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"graphmetric/igml/dataset"
)

func TestPlantedMotifComesOutOnTop(t *testing.T) {
	m := must(Fit(t.Context(), plantedGraphs(120, 6), quickConfig(t, "")))(t)
	top := m.Groups()[0]
	if got := top.Members[0].Vertices; !slices.Equal(got, []string{"P", "Q", "R"}) || top.ID != 0 {
		t.Errorf("the top pattern is %v in group %d, want P-Q-R in group 0", got, top.ID)
	}
	if !slices.Equal(m.Classes, []string{"no", "yes"}) || !slices.Equal(top.Counts, []int{0, 36}) {
		t.Errorf("it is in %v records of %v, want all 36 of yes", top.Counts, m.Classes)
	}
	if s := m.Scores; s.Test.MicroF1 != 1 || s.Baselines.Majority.MicroF1 != 0.5 || s.Baselines.Size.MicroF1 > 0.8 {
		t.Errorf("test score %v, baselines %v", s.Test, s.Baselines)
	}
	if m.Step != 1 || m.K != 1 {
		t.Errorf("chose step %d and k %d; ties must go to the larger λ and the smaller k", m.Step, m.K)
	}
	want := []Rule{
		{[]Condition{{0, true, "has"}}, "yes", 36, 36},
		{[]Condition{{0, false, "lacks"}}, "no", 36, 36},
	}
	if got := m.Tree().Rules(); !reflect.DeepEqual(got, want) || m.Tree().Test.MicroF1 != 1 {
		t.Errorf("the tree's rules are %v, scoring %v", got, m.Tree().Test)
	}
}

func TestModelFileIsTheSameAtAnyThreadCount(t *testing.T) {
	eachVariety(t, func(t *testing.T, d *dataset.Dataset, m *Model) {
		want := written(t, m.WriteJSON)
		for _, threads := range []int{1, 5} {
			c := m.Config
			c.Threads = threads
			if got := written(t, must(Fit(t.Context(), d, c))(t).WriteJSON); !bytes.Equal(got, want) {
				t.Errorf("the file differs at %d threads", threads)
			}
		}
	})
}

func TestTestClassesChangeNoChoice(t *testing.T) {
	d, c := smallExample(dataset.Graphs, 100), quickConfig(t, "full=true")
	split := d.Split(c.Split, c.Seed)
	honest := must(fitSplit(t.Context(), d, c, split, hooks{}))(t)
	for i, at := range split.Test {
		d.Records[at].Class = []string{"active", "unheard of"}[i%2]
	}
	changed := must(fitSplit(t.Context(), d, c, split, hooks{}))(t)
	if *honest.Scores.Test == *changed.Scores.Test || honest.Scores.Baselines.KernelName != changed.Scores.Baselines.KernelName {
		t.Errorf("test scores %v and %v must differ, under one kernel", honest.Scores.Test, changed.Scores.Test)
	}
	for _, m := range []*Model{honest, changed} {
		m.Scores, m.tree.Test = Scores{Validation: m.Scores.Validation}, nil
	}
	if !bytes.Equal(written(t, honest.WriteJSON), written(t, changed.WriteJSON)) {
		t.Error("the models differ in more than their test scores")
	}
}

func TestFileOrderDoesNotMatter(t *testing.T) {
	// Few distinct itemsets in mixed classes: nearly every neighbour and vote is a tie.
	rng := rand.New(rand.NewPCG(5, 5))
	d := &dataset.Dataset{Kind: dataset.Itemsets}
	for range 200 {
		a, b, c := rng.IntN(3), rng.IntN(3), rng.IntN(3)
		class := fmt.Sprint((a + b + rng.IntN(3)) / 3)
		d.Records = append(d.Records, dataset.Record{Class: class, Items: strings.Fields(fmt.Sprintf("a%d b%d c%d", a, b, c))})
	}
	shuffled := &dataset.Dataset{Kind: d.Kind, Records: pick(d.Records, rng.Perm(len(d.Records)))}
	c := quickConfig(t, "tolerance=1e-10")
	a, b := must(Fit(t.Context(), d, c))(t), must(Fit(t.Context(), shuffled, c))(t)
	if a.Step == 0 || a.Step != b.Step || a.K != b.K || !reflect.DeepEqual(a.Scores, b.Scores) {
		t.Errorf("step %d, k %d and test %v became %d, %d and %v", a.Step, a.K, a.Scores.Test, b.Step, b.K, b.Scores.Test)
	}
	for i, step := range a.Path {
		if math.Abs(step.Objective/b.Path[i].Objective-1) > 1e-9 {
			t.Fatalf("step %d has the objectives %v and %v", i, step.Objective, b.Path[i].Objective)
		}
	}
}

func TestStepAndVotersWithoutValidation(t *testing.T) {
	d := plantedGraphs(40, 6)
	m := must(Fit(t.Context(), d, quickConfig(t, "split=100,0,0")))(t)
	if m.Step != 11 || m.K != 5 || m.Scores != (Scores{}) {
		t.Errorf("step %d, k %d, scores %v; want the last step, 5 and none", m.Step, m.K, m.Scores)
	}
	if m = must(Fit(t.Context(), d, quickConfig(t, "step=0 full=true")))(t); m.Step != 0 || len(m.Path) != 12 || m.Scores.Test.MicroF1 != 0.5 {
		t.Errorf("step %d of %d scores %v; want the majority's 0.5 at step 0 of 12", m.Step, len(m.Path), m.Scores.Test)
	}
}

func TestSelectionFollowsTheChosenScore(t *testing.T) {
	for _, name := range []string{"micro_f1", "macro_f1", "balanced_accuracy", "roc_auc"} {
		m := must(Fit(t.Context(), smallExample(dataset.Graphs, 100), quickConfig(t, "select_by="+name)))(t)
		best := m.Scores.Validation.By(name)
		for _, step := range m.Path {
			if s := step.Validation.By(name); s > best+1e-12 || s >= best && step.Step < m.Step {
				t.Errorf("%s: step %d has %v, but step %d with %v was chosen", name, step.Step, s, m.Step, best)
			}
		}
	}
}

func TestUnfitDataIsRefused(t *testing.T) {
	for want, spoil := range map[string]func(r *dataset.Record){
		"no record has a class": func(r *dataset.Record) { r.Class = "" },
		`is of class "same"`:    func(r *dataset.Record) { r.Class = "same" },
		"record 0":              func(r *dataset.Record) { r.Graph.Edges[0].V = 99 },
		"no pattern":            func(r *dataset.Record) { r.Graph = dataset.Graph{Vertices: []string{"C"}} },
	} {
		d := plantedGraphs(20, 6)
		for i := range d.Records {
			spoil(&d.Records[i])
		}
		_, err := Fit(t.Context(), d, quickConfig(t, ""))
		wantError(t, err, CodeData, want)
	}
}

func TestAwkwardDataTrainsWithWarnings(t *testing.T) {
	d := plantedGraphs(60, 6)
	d.Records[0].Class, d.Records[1].Class, d.Records[2].Graph = "", "rare", dataset.Graph{}
	before := fmt.Sprint(d)
	m := must(Fit(t.Context(), d, quickConfig(t, "preset=paper")))(t)
	if got := strings.Join(m.Warnings, "\n"); !strings.Contains(got, "1 of 60 records") || !strings.Contains(got, `"rare"`) {
		t.Errorf("the warnings are %q", got)
	}
	if fmt.Sprint(d) != before {
		t.Error("Fit changed its dataset")
	}
	d.Records = d.Records[3:5]
	if m = must(Fit(t.Context(), d, quickConfig(t, "")))(t); len(must(m.Predict(t.Context(), d))(t)) != 2 {
		t.Error("a model of two records does not predict them")
	}
}

func TestUsersOwnPairs(t *testing.T) {
	d, c := plantedGraphs(20, 6), quickConfig(t, "split=100,0,0")
	d.Records[19].Class = ""
	c.Neighbors = "\uFEFFsample,neighbor\r\n0,1\r\n1,0\r\n\r\n0;2\r\n3,19"
	m := must(Fit(t.Context(), d, c))(t)
	// With no weights, each listed pair of different classes costs 1.
	if m.Path[0].Objective != 2 || !strings.Contains(strings.Join(m.Warnings, "\n"), "dropped 1 of the 4 pairs") {
		t.Errorf("objective %v at step 0, warnings %q", m.Path[0].Objective, m.Warnings)
	}
	for text, want := range map[string]string{
		"0,1\n2,20":       "line 2: a record's position must be a whole number from 0 to 19",
		"0,1\nx,1":        "line 2",
		"0,1,2":           "line 1: expected the two fields",
		"4,4":             "paired with itself",
		"sample,neighbor": "has no pairs",
	} {
		c.Neighbors = text
		wantError(t, c.ValidateFor(d), CodeOption, want)
	}
	c.Neighbors = "0,2"
	_, err := Fit(t.Context(), d, c)
	wantError(t, err, CodeData, "different classes")
}

func TestOtherStepsEqualFitsAtThem(t *testing.T) {
	d := smallExample(dataset.Graphs, 80)
	stored := must(ReadModel(bytes.NewReader(written(t, must(Fit(t.Context(), d, quickConfig(t, "step=3")))(t).WriteArchive))))(t)
	moved := must(stored.AtStep(t.Context(), d, 9))(t)
	for options, got := range map[string]*Model{"step=9": moved, "step=9 full=true": must(moved.WithFull(t.Context(), d))(t)} {
		want := must(Fit(t.Context(), d, quickConfig(t, options)))(t)
		if got.K != want.K || got.ChosenStep != 3 || len(got.Patterns) != len(want.Patterns) ||
			!reflect.DeepEqual(got.Scores, want.Scores) || !reflect.DeepEqual(got.Full, want.Full) || *got.Tree().Test != *want.Tree().Test {
			t.Errorf("%s: got k %d and %v, want %d and %v", options, got.K, got.Scores.Test, want.K, want.Scores.Test)
		}
	}
	for _, g := range moved.Groups() {
		if g.Path[9] != g.Weight {
			t.Errorf("group %d weighs %v, and %v on its path", g.ID, g.Weight, g.Path[9])
		}
	}
	_, err := stored.AtStep(t.Context(), d, 12)
	wantError(t, err, CodeOption, "from 0 to 11")
	_, err = stored.AtStep(t.Context(), plantedGraphs(80, 6), 5)
	wantError(t, err, CodeData, "another dataset")
	_, err = must(ReadModel(bytes.NewReader(written(t, stored.WriteJSON))))(t).AtStep(t.Context(), d, 5)
	wantError(t, err, CodeOption, "the only one")
}
