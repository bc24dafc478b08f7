package igml

import (
	"context"
	"slices"
	"strings"
	"testing"

	"graphmetric/igml/dataset"
)

// searched fits with the best preset and some options, and returns the trials that it announced.
func searched(ctx context.Context, t *testing.T, d *dataset.Dataset, given settings, each func(trials int)) (*Model, []string) {
	t.Helper()
	c, err := ParseConfig(given.with(settings{"preset": PresetBest}))
	if err != nil {
		t.Fatal(err)
	}
	var trials []string
	m, err := Fit(ctx, d, c, OnProgress(func(p Progress) {
		if p.Trial != "" && !slices.Contains(trials, p.Trial) {
			if trials = append(trials, p.Trial); each != nil {
				each(len(trials))
			}
		}
	}))
	if err != nil {
		t.Fatal(err)
	}
	return m, trials
}

// alignedLetters returns sequences whose class only the letter at one place tells.
func alignedLetters() *dataset.Dataset {
	d := firstRecords(dataset.Sequences, 100)
	for i, r := range d.Records {
		d.Records[i].Items, d.Records[i].Class = r.Items[:12], "other"
		if r.Items[4] == "A" || r.Items[4] == "C" {
			d.Records[i].Class = "A or C"
		}
	}
	return d
}

func TestBestFindsThatPositionMattersAndSaysSoAtAnyThreadCount(t *testing.T) {
	var files [2]strings.Builder
	for i, threads := range []string{"1", "3"} {
		m, _ := searched(t.Context(), t, alignedLetters(), settings{"threads": threads, "steps": "6", "min_ratio": "0.1"}, nil)
		if !m.Config.Positional || m.Scores.Test.MicroF1 < 1 || m.Stopped != nil || !strings.Contains(m.Choices[0], "position") {
			t.Fatalf("micro-F1 %.3f with %q", m.Scores.Test.MicroF1, m.Choices)
		}
		if err := m.WriteJSON(&files[i]); err != nil {
			t.Fatal(err)
		}
	}
	if files[0].String() != files[1].String() {
		t.Error("the model depends on the number of threads")
	}
}

func TestBestLeavesGivenOptionsAlone(t *testing.T) {
	for _, given := range []settings{
		{"max_size": "3", "loss": "pairwise", "classifier": "knn", "feature": "presence"},
		{"feature": "asif", "max_size": "3", "step": "4", "steps": "6", "full": "true"},
		{"steps": "4", "min_ratio": "0.3", "eta": "1", "k": "2", "ignore_edge_labels": "true"},
	} {
		m, _ := searched(t.Context(), t, firstRecords(dataset.Graphs, 50), given, nil)
		used := m.Config.allValues()
		for name, value := range given {
			if used[name] != value {
				t.Errorf("%v: %s became %s", given, name, used[name])
			}
		}
		if (m.SVM == nil) != (given["classifier"] == "knn") || (m.Full != nil) != (given["full"] != "") || given["step"] != "" && m.Step != 4 {
			t.Errorf("%v: step %d, a machine %t, a full metric %t", given, m.Step, m.SVM != nil, m.Full != nil)
		}
	}
}

func TestBestGrowsPastSizesThatTellNothing(t *testing.T) {
	// All records have the same vertices, and only their edges differ.
	d := &dataset.Dataset{Kind: dataset.Graphs}
	for i := range 40 {
		labels, class := []string{"a", "b", "c", "d"}, "x"
		if i%2 == 1 {
			labels, class = []string{"a", "c", "b", "d"}, "y"
		}
		d.Records = append(d.Records, dataset.Record{Class: class, Graph: dataset.Graph{Vertices: labels, Edges: []dataset.Edge{{U: 0, V: 1}, {U: 2, V: 3}}}})
	}
	if m, _ := searched(t.Context(), t, d, settings{}, nil); m.Config.MaxSize != 2 || m.Scores.Test.MicroF1 < 1 {
		t.Errorf("micro-F1 %.3f at size %d", m.Scores.Test.MicroF1, m.Config.MaxSize)
	}
}

func TestACanceledSearchKeepsItsBestTrial(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	m, trials := searched(ctx, t, firstRecords(dataset.Itemsets, 60), settings{}, func(trials int) {
		if trials == 2 {
			cancel()
		}
	})
	if len(trials) != 2 || m.Stopped == nil || m.Stopped.Reason != StopCanceled || m.Config.MaxSize != 1 || m.SVM == nil {
		t.Errorf("after %q: stopped %v with %q", trials, m.Stopped, m.Choices)
	}
}

func TestWorkGrowsFasterOnDenseGraphs(t *testing.T) {
	var clique dataset.Graph
	for v := range 10 {
		clique.Vertices = append(clique.Vertices, "")
		for u := range v {
			clique.Edges = append(clique.Edges, dataset.Edge{U: u, V: v})
		}
	}
	if got := newMeter([]dataset.Record{{Graph: clique}}).branching; got != 8 {
		t.Errorf("a clique of ten branches by %g, want 8", got)
	}
	if got := newMeter(dataset.Example(dataset.Sequences).Records).branching; got != 1 {
		t.Errorf("sequences branch by %g, want 1", got)
	}
}
