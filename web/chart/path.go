package chart

import (
	"fmt"
	"image/color"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Path is the x axis of the charts that follow a regularization path. It runs
// from the largest λ to the smallest, as training does, on a logarithmic scale.
type Path struct {
	// Lambdas holds the λ of each step solved, all positive and falling.
	Lambdas []float64
	// End, unless 0, is the λ that the path will reach. It keeps a growing chart's axis still.
	End float64
	// Marked is the step to mark, or -1 for none.
	Marked int
}

const noSteps = "No step is solved yet."

// gutter is the room to the right of a path for the names of its curves.
const gutter = 44

func (p Path) newPlot(yLabel string) *plot.Plot {
	pl := newPlot("Penalty λ (log scale, weaker to the right)", yLabel)
	pl.X.Scale, pl.X.Tick.Marker = plot.InvertedScale{Normalizer: plot.LogScale{}}, logTicks{}
	pl.X.Max, pl.X.Min = p.Lambdas[0], p.Lambdas[len(p.Lambdas)-1]
	if p.End > 0 {
		pl.X.Min = min(pl.X.Min, p.End)
	}
	if pl.X.Min >= pl.X.Max {
		pl.X.Min = pl.X.Max / 10
	}
	pl.Add(grid{}, layer(func(c draw.Canvas, at func(x, y float64) vg.Point) {
		if p.marks() {
			x, style := at(p.Lambdas[p.Marked], pl.Y.Max).X, line(muted, 1)
			style.Dashes = []vg.Length{4, 3}
			c.StrokeLine2(style, x, c.Min.Y, x, c.Max.Y)
		}
	}))
	return pl
}

func (p Path) marks() bool { return p.Marked >= 0 && p.Marked < len(p.Lambdas) }

// caption names the marked step above a plot.
func (p Path) caption() layer {
	return func(c draw.Canvas, at func(x, y float64) vg.Point) {
		if p.marks() {
			s := fmt.Sprintf("step %d", p.Marked)
			half := textWidth(s) / 2
			x := min(max(at(p.Lambdas[p.Marked], 1).X, c.Min.X+half), c.Max.X+gutter-half)
			write(c, vg.Point{X: x, Y: c.Max.Y + 9}, draw.XCenter, ink, s)
		}
	}
}

// frame leaves room round a path's plot for its caption and its gutter.
func frame(c draw.Canvas) draw.Canvas { return draw.Crop(c, 0, -gutter, 0, -16) }

// points returns the places of a curve that has a value for each step, or for the first ones.
func (p Path) points(values []float64, at func(x, y float64) vg.Point) []vg.Point {
	points := make([]vg.Point, min(len(values), len(p.Lambdas)))
	for step := range points {
		points[step] = at(p.Lambdas[step], values[step])
	}
	return points
}

// curve draws one value for each step, with a dot at the marked one.
func (p Path) curve(values []float64, style draw.LineStyle) layer {
	return func(c draw.Canvas, at func(x, y float64) vg.Point) {
		points := p.points(values, at)
		c.StrokeLines(style, points)
		switch {
		case p.marks() && p.Marked < len(points):
			fill(c, style.Color, circle(points[p.Marked], 3.5))
		case len(points) == 1:
			fill(c, style.Color, circle(points[0], 2))
		}
	}
}

// Score charts a validation score, under the given name, above the number of
// patterns at each step. Without scores it charts the patterns alone.
func Score(p Path, name string, scores []float64, patterns []int) Chart {
	const title = "Validation score and number of patterns along the path"
	if len(p.Lambdas) == 0 {
		return empty(title, noSteps)
	}
	counts := asFloats(patterns)
	lower := p.newPlot("Patterns")
	lower.Y.Min, lower.Y.Max, lower.Y.Tick.Marker = 0, 1.05*peak(counts, 1), roundTicks{whole: true}
	lower.Add(p.curve(counts, line(orange, 2)))
	if len(scores) == 0 {
		lower.Add(p.caption())
		return Chart{Title: "Number of patterns along the path", Width: width, Height: height,
			paint: func(c draw.Canvas) { drawPlot(frame(c), lower) }}
	}
	upper := p.newPlot(name)
	pad := max(0.01, 0.06*(slices.Max(scores)-slices.Min(scores)))
	upper.Y.Min, upper.Y.Max = max(0, slices.Min(scores)-pad), min(1.005, slices.Max(scores)+pad)
	upper.X.Label.Text, upper.X.Tick.Marker = "", plot.ConstantTicks{}
	upper.Add(p.curve(scores, line(blue, 2)), p.caption())
	return Chart{Title: title, Width: width, Height: height, paint: func(c draw.Canvas) { stack(frame(c), upper, lower) }}
}

// stack draws two plots one above the other, with their x axes in line.
func stack(c draw.Canvas, upper, lower *plot.Plot) {
	const gap = 12
	half := c.Size().Y / 2
	above, below := draw.Crop(c, 0, 0, half+gap, 0), draw.Crop(c, 0, 0, 0, -half)
	a, b := upper.DataCanvas(above), lower.DataCanvas(below)
	left, right := max(a.Min.X, b.Min.X), min(a.Max.X, b.Max.X)
	drawPlot(draw.Crop(above, left-a.Min.X, right-a.Max.X, 0, 0), upper)
	drawPlot(draw.Crop(below, left-b.Min.X, right-b.Max.X, 0, 0), lower)
}

// Effort charts, for each step, the nodes of the pattern tree that were
// visited and the size of the working set. Its scale is logarithmic, and shows 0 as 1.
func Effort(p Path, visited, workingSet []int) Chart {
	const title = "Nodes visited and working-set size along the path"
	if len(p.Lambdas) == 0 {
		return empty(title, noSteps)
	}
	pl := p.newPlot("Count")
	pl.Y.Scale, pl.Y.Tick.Marker, pl.Y.Min, pl.Y.Max = plot.LogScale{}, logTicks{}, 1, 10
	solid, dashed := line(blue, 2), line(orange, 2)
	dashed.Dashes = []vg.Length{6, 3}
	add := func(counts []int, style draw.LineStyle) {
		values := asFloats(counts)
		for i, v := range values {
			values[i] = max(v, 1)
		}
		pl.Y.Max = max(pl.Y.Max, 1.3*peak(values, 1))
		pl.Add(p.curve(values, style))
	}
	add(visited, solid)
	add(workingSet, dashed)
	pl.Add(p.caption())
	keys := []key{lineKey("Nodes visited", solid), lineKey("Working set", dashed)}
	return Chart{Title: title, Width: width, Height: height, paint: func(c draw.Canvas) { drawPlot(frame(legend(c, keys)), pl) }}
}

func asFloats(counts []int) []float64 {
	values := make([]float64, len(counts))
	for i, n := range counts {
		values[i] = float64(n)
	}
	return values
}

// peak returns the greatest of the values and least.
func peak(values []float64, least float64) float64 {
	for _, v := range values {
		least = max(least, v)
	}
	return least
}

func stroke(c draw.Canvas, clr color.Color, width vg.Length, points ...vg.Point) {
	c.StrokeLines(line(clr, width), points)
}
