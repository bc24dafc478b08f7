package chart

import (
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Histogram charts how many records have each value of a named quantity, such as their size.
func Histogram(name string, values []int) Chart {
	title := name + ": distribution over the records"
	if len(values) == 0 {
		return empty(title, "There are no records.")
	}
	const mostBins = 60
	low, high := slices.Min(values), slices.Max(values)
	step := int(max(1, roundStep(float64(high-low+1)/mostBins)))
	low -= (low%step + step) % step
	counts := make([]float64, (high-low)/step+1)
	for _, v := range values {
		counts[(v-low)/step]++
	}
	edge := func(bin int) float64 { return float64(low+bin*step) - 0.5 }
	pl := newPlot(name, "Records")
	// A few bins get room on each side, so that they are still bars.
	spare := max(0, 8-len(counts)) / 2
	pl.X.Min, pl.X.Max, pl.Y.Min, pl.Y.Max = max(edge(-spare), min(edge(0), -0.5)), edge(len(counts)+spare), 0, 1.05*peak(counts, 1)
	pl.X.Tick.Marker, pl.Y.Tick.Marker = roundTicks{whole: true}, roundTicks{whole: true}
	pl.Add(grid{}, layer(func(c draw.Canvas, at func(x, y float64) vg.Point) {
		for bin, n := range counts {
			if n > 0 {
				from, to := at(edge(bin), 0), at(edge(bin+1), n)
				// Even a single record shows.
				fill(c, blue, rectangle(vg.Point{X: from.X + 0.5, Y: from.Y}, vg.Point{X: to.X - 0.5, Y: max(to.Y, from.Y+1.5)}))
			}
		}
	}))
	return Chart{Title: title, Width: width, Height: 220, paint: func(c draw.Canvas) { drawPlot(c, pl) }}
}
