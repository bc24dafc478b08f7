package web

import (
	"context"
	"io"
	"maps"
	"slices"

	"github.com/a-h/templ"

	"graphmetric/igml"
	"graphmetric/igml/dataset"
	"graphmetric/web/chart"
)

// Figure is a chart with the address of its files, less their extension. The
// address is empty where the chart cannot be downloaded.
type Figure struct {
	Chart   chart.Chart
	Address Address
	// scrolls is set for a chart that cannot be drawn narrower.
	scrolls bool
}

func (f Figure) rigid() Figure {
	f.scrolls = true
	return f
}

// narrowWidth is the room in a panel on a phone. A chart is drawn again for
// it, since scaling one down would make its text too small to read.
const narrowWidth = 340

func (f Figure) sized(width, height float64) Figure {
	f.Chart.Width, f.Chart.Height = width, height
	return f
}

func (f Figure) svg() templ.Component {
	return templ.ComponentFunc(func(_ context.Context, w io.Writer) error { return f.Chart.Write(w, "svg") })
}

// Steps is a path, whole or still growing, as its charts need it.
type Steps struct {
	Solved []igml.PathStep
	Config igml.Config
	// Marked is the step in use, or -1 while the path grows.
	Marked int
}

func (s Steps) axis() chart.Path {
	p := chart.Path{Marked: s.Marked, Lambdas: make([]float64, len(s.Solved))}
	for i, step := range s.Solved {
		p.Lambdas[i] = step.Lambda
	}
	if s.Marked < 0 && len(s.Solved) > 0 {
		p.End = p.Lambdas[0] * s.Config.MinRatio
	}
	return p
}

// Weights charts the weight of every group that was ever selected. Groups get
// their numbers only when the step is chosen, so a growing path shows none.
func (s Steps) Weights() chart.Chart {
	curves := map[int][]float64{}
	for i, step := range s.Solved {
		for _, w := range step.Weights {
			if curves[w.Group] == nil {
				curves[w.Group] = make([]float64, len(s.Solved))
			}
			curves[w.Group][i] = w.Weight
		}
	}
	var series []chart.Series
	for _, group := range slices.Sorted(maps.Keys(curves)) {
		curve := chart.Series{Weights: curves[group]}
		if s.Marked >= 0 {
			curve.Number = Number(group)
		}
		series = append(series, curve)
	}
	return chart.Weights(s.axis(), series)
}

// WeightOf charts the weight of one group.
func (s Steps) WeightOf(g igml.Group) chart.Chart {
	return chart.Weights(s.axis(), []chart.Series{{Number: Number(g.ID), Weights: g.Path}})
}

// Scores charts the validation score, where every step has one, and the number of distinct patterns.
func (s Steps) Scores() chart.Chart {
	var scores []float64
	patterns := make([]int, len(s.Solved))
	for i, step := range s.Solved {
		patterns[i] = step.Groups
		if step.Validation != nil {
			scores = append(scores, step.Validation.By(s.Config.SelectBy))
		}
	}
	if len(scores) < len(s.Solved) {
		scores = nil
	}
	return chart.Score(s.axis(), capital(scoreName(s.Config.SelectBy)), scores, patterns)
}

// Effort charts how much of the pattern tree each step had to look at.
func (s Steps) Effort() chart.Chart {
	visited, working := make([]int, len(s.Solved)), make([]int, len(s.Solved))
	for i, step := range s.Solved {
		visited[i], working[i] = step.Visited, step.WorkingSet
	}
	return chart.Effort(s.axis(), visited, working)
}

// SizeChart charts how many of a dataset's records have each size.
func SizeChart(l Look, records []dataset.Record) chart.Chart {
	sizes := make([]int, len(records))
	for i, r := range records {
		sizes[i] = r.Size()
	}
	return chart.Histogram(capital(plural(l.unit())), sizes)
}

// Heatmap charts the transformation of the full metric, which the model must have.
func (m Model) Heatmap() chart.Chart {
	numbers := make([]int, len(m.Groups))
	for i, g := range m.Groups {
		numbers[i] = Number(g.ID)
	}
	return chart.Heatmap(m.Metric.Full.Transform, numbers)
}

// Map charts the records in the learned space. Each point opens its record.
func (m Model) Map(records []dataset.Record, features *igml.Features) chart.Chart {
	classes := make([]string, len(m.Look.Classes))
	for i, class := range m.Look.Classes {
		classes[i] = m.Look.className(class)
	}
	var points []chart.Point
	for _, i := range chart.Sample(len(records)) {
		r := records[i]
		points = append(points, chart.Point{
			Vector: features.Compact(i), Class: slices.Index(m.Look.Classes, r.Class),
			Href: RecordAddress(m.Address, i).String(), Title: m.Look.RecordName(r.ID) + ", " + m.Look.className(r.Class),
		})
	}
	return chart.Map(classes, points)
}
