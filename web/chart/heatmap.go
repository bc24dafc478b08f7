package chart

import (
	"cmp"
	"fmt"
	"image/color"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	drawing "graphmetric/web/draw"
)

const (
	heatmapRows    = 20
	heatmapColumns = 24
	// shades is the number of strengths on each side of zero.
	shades = 32
)

// Heatmap charts a transformation: a row for each learned dimension, strongest
// first, and a column for each pattern, under its number. It shows the first
// 20 rows and the 24 lowest numbers, and its axes say where there are more.
// Colour runs from blue through the background, which is zero, to red.
func Heatmap(rows [][]float64, numbers []int) Chart {
	const title = "Transformation from patterns to learned dimensions"
	if len(rows) == 0 || len(numbers) == 0 {
		return empty(title, "No pattern has weight at this step.")
	}
	columns := make([]int, len(numbers))
	for j := range columns {
		columns[j] = j
	}
	slices.SortStableFunc(columns, func(a, b int) int { return cmp.Compare(numbers[a], numbers[b]) })
	h := heatmap{rows: rows[:min(len(rows), heatmapRows)], columns: columns[:min(len(columns), heatmapColumns)], numbers: numbers}
	for _, row := range h.rows {
		for _, j := range h.columns {
			h.limit = max(h.limit, math.Abs(row[j]))
		}
	}
	h.limit = cmp.Or(h.limit, 1)
	pl := h.newPlot(partOf("Pattern", len(h.columns), len(numbers)), partOf("Dimension", len(h.rows), len(rows)))
	w, ht := min(width, 200+36*float64(len(h.columns))), min(420, max(190, 70+28*float64(len(h.rows))))
	return Chart{Title: title, Width: w, Height: ht, paint: func(c draw.Canvas) {
		c = draw.Crop(c, 0, -70, 0, -6)
		drawPlot(c, pl)
		h.colorBar(pl.DataCanvas(c))
	}}
}

func partOf(noun string, shown, all int) string {
	if shown == all {
		return noun
	}
	return fmt.Sprintf("%s (first %d of %s)", noun, shown, number(float64(all)))
}

type heatmap struct {
	rows [][]float64
	// columns lists the columns shown, in order.
	columns, numbers []int
	// limit is the greatest magnitude shown.
	limit float64
}

func (h heatmap) newPlot(xLabel, yLabel string) *plot.Plot {
	pl := newPlot(xLabel, yLabel)
	pl.X.Min, pl.X.Max, pl.Y.Min, pl.Y.Max = 0, float64(len(h.columns)), -float64(len(h.rows)), 0
	var xs, ys plot.ConstantTicks
	for x, j := range h.columns {
		xs = append(xs, plot.Tick{Value: float64(x) + 0.5, Label: strconv.Itoa(h.numbers[j])})
	}
	for y := range h.rows {
		ys = append(ys, plot.Tick{Value: -float64(y) - 0.5, Label: strconv.Itoa(y + 1)})
	}
	pl.X.Tick.Marker, pl.Y.Tick.Marker = xs, ys
	pl.X.Width, pl.Y.Width, pl.X.Tick.Length, pl.Y.Tick.Length, pl.X.Padding = 0, 0, 0, 0, 9
	if len(h.columns) > 16 && h.numbers[h.columns[len(h.columns)-1]] >= 100 {
		pl.X.Tick.Label.Rotation, pl.X.Tick.Label.XAlign, pl.X.Tick.Label.YAlign = math.Pi/2, draw.XRight, draw.YCenter
	}
	pl.Add(layer(h.cells))
	return pl
}

func (h heatmap) cells(c draw.Canvas, at func(x, y float64) vg.Point) {
	gap := vg.Point{X: 0.5, Y: 0.5}
	for x, j := range h.columns {
		left, right := float64(x), float64(x+1)
		for y, row := range h.rows {
			cell := rectangle(at(left, -float64(y+1)).Add(gap), at(right, -float64(y)).Sub(gap))
			fill(c, diverging(row[j]/h.limit), cell)
		}
		// The pattern's own colour ties the column to its card.
		y := c.Min.Y - 5
		stroke(c, rgb(drawing.Color(h.numbers[j])), 3, vg.Point{X: at(left, 0).X + 2, Y: y}, vg.Point{X: at(right, 0).X - 2, Y: y})
	}
}

// colorBar draws the scale to the right of the cells.
func (h heatmap) colorBar(c draw.Canvas) {
	left, right := c.Max.X+12, c.Max.X+24
	y := func(v float64) vg.Length { return c.Y((v + 1) / 2) }
	const steps = 2*8 + 1
	for i := range steps {
		low, high := 2*float64(i)/steps-1, 2*float64(i+1)/steps-1
		fill(c, diverging((low+high)/2), rectangle(vg.Point{X: left, Y: y(low)}, vg.Point{X: right, Y: y(high)}))
	}
	for _, t := range (roundTicks{}).Ticks(-h.limit, h.limit) {
		at := vg.Point{X: right + 3, Y: y(t.Value / h.limit)}
		stroke(c, pale, 1, vg.Point{X: right, Y: at.Y}, at)
		write(c, at.Add(vg.Point{X: 3}), draw.XLeft, muted, t.Label)
	}
}

// diverging returns the colour of a value from -1 to 1. Strength is opacity,
// so that zero recedes on a light page and on a dark one.
func diverging(v float64) color.NRGBA {
	strength := math.Round(shades*math.Abs(v)) / shades
	switch {
	case strength == 0:
		return faded(ink, 0.03)
	case v < 0:
		return faded(blue, 0.04+0.96*strength)
	}
	return faded(rgb("#dc3d2e"), 0.04+0.96*strength)
}
