package igml

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"graphmetric/igml/dataset"
)

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-9*(1+math.Abs(b)) }

// definedDistance is the distance as the model file defines it, pattern by pattern.
func definedDistance(f *modelFile, x, y []float64) (sum float64) {
	diff := floats.SubTo(make([]float64, len(x)), x, y)
	if f.Full == nil {
		for j, p := range f.Patterns {
			sum += p.Weight * diff[j] * diff[j]
		}
		return sum
	}
	for _, row := range f.Full.Transform {
		sum += math.Pow(floats.Dot(row, diff), 2)
	}
	return sum
}

func TestEveryViewGivesTheDefinedDistance(t *testing.T) {
	split := false // whether some group's members differ on new records
	eachVariety(t, func(t *testing.T, d *dataset.Dataset, m *Model) {
		if m.Full == nil {
			m = must(m.AtStep(t.Context(), nil, len(m.Path)-1))(t)
		}
		d = smallExample(d.Kind, 90)
		file, f := m.file(), must(m.Features(t.Context(), d))(t)
		vectors, predictions := must(m.Transform(t.Context(), d))(t), must(m.Predict(t.Context(), d))(t)
		split = split || len(f.axes) > len(m.Groups())
		for i, p := range predictions {
			var all []float64
			for _, j := range m.Split.Train {
				all = append(all, definedDistance(file, f.Values(i), f.Values(j)))
			}
			slices.Sort(all)
			for rank, n := range p.Neighbors {
				j := n.Position
				var explained float64
				for _, part := range f.Explain(i, j) {
					explained += part.Distance
				}
				for view, got := range map[string]float64{
					"neighbour": n.Distance, "rank": all[rank], "Distance": f.Distance(i, j), "Explain": explained,
					"Transform": math.Pow(floats.Distance(vectors[i], vectors[j], 2), 2),
					"Compact":   math.Pow(floats.Distance(f.Compact(i), f.Compact(j), 2), 2),
				} {
					if want := definedDistance(file, f.Values(i), f.Values(j)); !near(got, want) {
						t.Fatalf("%s gives %v from %d to %d, want %v", view, got, i, j, want)
					}
				}
			}
		}
	})
	if !split {
		t.Error("no group's members differ, so that case went untested")
	}
}

func TestScoresAreThoseOfThePredictions(t *testing.T) {
	eachVariety(t, func(t *testing.T, d *dataset.Dataset, m *Model) {
		predictions := must(m.Predict(t.Context(), d))(t)
		for score, part := range map[*Score][]int{m.Scores.Validation: m.Split.Validation, m.Scores.Test: m.Split.Test} {
			var right float64
			for _, i := range part {
				if predictions[i].Predicted == d.Records[i].Class {
					right++
				}
			}
			if len(part) > 0 && !near(score.MicroF1, right/float64(len(part))) {
				t.Errorf("micro-F1 is %v, but %v of %d predictions are right", score.MicroF1, right, len(part))
			}
		}
		if slices.ContainsFunc(m.Split.Validation, func(i int) bool { return predictions[i].Far }) {
			t.Error("a validation record is called farther than all of them")
		}
	})
}

func TestFeaturesListRecordsAndNeighbours(t *testing.T) {
	d := plantedGraphs(40, 6)
	f := must(must(Fit(t.Context(), d, quickConfig(t, "step=1")))(t).Features(t.Context(), d))(t)
	if got := f.Containing(0); len(got) != 20 || got[1] != 2 {
		t.Errorf("the motif is in %v, want the even records", got)
	}
	if !slices.Equal(f.Present(0), []int{0}) || len(f.Present(1)) != 0 {
		t.Errorf("records 0 and 1 have the patterns %v and %v", f.Present(0), f.Present(1))
	}
	if got, want := f.Nearest(2, 2), []Neighbor{{0, "g0", "yes", 0}, {4, "g4", "yes", 0}}; !slices.Equal(got, want) {
		t.Errorf("the nearest are %v, want %v", got, want)
	}
}

func TestPredictionsExplainAndWarn(t *testing.T) {
	d := plantedGraphs(60, 6)
	m := must(Fit(t.Context(), d, quickConfig(t, "")))(t)
	crowded := dataset.Graph{Vertices: []string{"Q"}}
	for v := range 40 {
		crowded.Vertices = append(crowded.Vertices, []string{"P", "R", "Xe"}[v%3])
		crowded.Edges = append(crowded.Edges, dataset.Edge{V: v + 1, Label: "1"})
	}
	records := []dataset.Record{d.Records[0], d.Records[1], {Graph: crowded}, {Graph: dataset.Graph{Vertices: []string{"Xe"}}}, {}}
	news := &dataset.Dataset{Kind: d.Kind, Records: records}
	p := must(m.Predict(t.Context(), news))(t)
	for i, present := range []bool{true, false} {
		if e := p[i].Evidence[0]; p[i].Predicted != d.Records[i].Class || e.Group != 0 || e.Present != present || p[i].Warning != "" {
			t.Errorf("record %d: %+v", i, p[i])
		}
	}
	p = must(must(Fit(t.Context(), d, quickConfig(t, "feature=count step=11")))(t).Predict(t.Context(), news))(t)
	if !p[2].Far || !slices.Equal(p[2].Unseen, []string{"Xe"}) || !strings.Contains(p[2].Warning, "farther") || !strings.Contains(p[2].Warning, `"Xe"`) {
		t.Errorf("the outlier: %+v", p[2])
	}
	if !strings.Contains(p[3].Warning, "matches no pattern") || p[4].Predicted == "" {
		t.Errorf("the strangers: %+v", p[3:])
	}
	if got := must(m.Predict(t.Context(), &dataset.Dataset{Kind: d.Kind}))(t); got == nil || len(got) != 0 {
		t.Errorf("no records give %v", got)
	}
	_, err := m.Predict(t.Context(), smallExample(dataset.Itemsets, 5))
	wantError(t, err, CodeData, "the model is for graphs")
}

func TestModelWithoutEdgeLabelsIgnoresThoseOfNewRecords(t *testing.T) {
	labelled := plantedGraphs(40, 6)
	bare := &dataset.Dataset{Kind: labelled.Kind, Records: Config{IgnoreEdgeLabels: true}.view(labelled.Records)}
	m := must(Fit(t.Context(), bare, quickConfig(t, "")))(t)
	if !reflect.DeepEqual(must(m.Predict(t.Context(), labelled))(t), must(m.Predict(t.Context(), bare))(t)) {
		t.Error("edge labels changed the predictions")
	}
}

func TestLocateCountsInTheWholeRecord(t *testing.T) {
	m := must(Fit(t.Context(), plantedGraphs(40, 6), quickConfig(t, "preset=paper")))(t)
	salt := dataset.Record{Graph: dataset.Graph{Vertices: []string{"Na", "R", "P", "Q"}, Edges: []dataset.Edge{{U: 1, V: 3, Label: "2"}, {U: 3, V: 2}}}}
	want := &Match{Vertices: []int{2, 3, 1}, Edges: [][2]int{{2, 3}, {3, 1}}}
	if got := must(m.Locate(t.Context(), m.Patterns[0], salt))(t); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if got := must(m.Locate(t.Context(), m.Patterns[0], dataset.Record{}))(t); got != nil {
		t.Errorf("an empty record has the match %v", got)
	}
}

func TestTreeQuestionsInWords(t *testing.T) {
	for _, c := range []struct {
		feature   string
		threshold float64
		want      string
	}{
		{"count", 0, "has"}, {"count", 2.5, "has at least 3 of"}, {"exact-count", 2, "has at least 3 of"},
		{"log-count", math.Log1p(4), "has at least 5 of"}, {"asif", 0, "has something like"}, {"sim-asif", 0.85, "has a match above 0.85 with"},
	} {
		if has, _ := answers(Config{Feature: c.feature}.spec(dataset.Graphs).Name, c.threshold); has != c.want {
			t.Errorf("%s above %v reads %q, want %q", c.feature, c.threshold, has, c.want)
		}
	}
}
