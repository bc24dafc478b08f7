package chart

import (
	"cmp"
	"slices"
	"strconv"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	drawing "graphmetric/web/draw"
)

// Series is the weight of one pattern at each step of a path.
type Series struct {
	// Number names the pattern and gives it its colour. With 0 the curve has no name.
	Number  int
	Weights []float64
}

const (
	namedCurves = 10
	greyCurves  = 150
)

// Weights charts pattern weights along the path. The ten patterns that are
// heaviest at the marked step, or else at the last, are coloured and numbered.
// Of the others, the 150 that reach the greatest weights are drawn in grey.
// Where no pattern has a number yet, as in training, the first ten of those are blue.
func Weights(p Path, series []Series) Chart {
	const title = "Pattern weights along the path"
	if len(p.Lambdas) == 0 {
		return empty(title, noSteps)
	}
	named, grey := p.choose(series)
	unnumbered := !slices.ContainsFunc(series, func(s Series) bool { return s.Number > 0 })
	var top float64
	for _, s := range slices.Concat(named, grey) {
		top = peak(s.Weights, top)
	}
	pl := p.newPlot("Weight")
	pl.Y.Min, pl.Y.Max = 0, 1.04*cmp.Or(top, 1)
	pl.Add(layer(func(c draw.Canvas, at func(x, y float64) vg.Point) {
		for i, s := range slices.Backward(grey) {
			if unnumbered && i < namedCurves {
				stroke(c, blue, 1.6, p.rise(s, at)...)
			} else {
				stroke(c, faded(ink, 0.17), 0.8, p.rise(s, at)...)
			}
		}
		var tags []tag
		for _, s := range slices.Backward(named) {
			points := p.rise(s, at)
			stroke(c, rgb(drawing.Color(s.Number)), 2, points...)
			tags = append(tags, tag{number: s.Number, end: points[len(points)-1]})
		}
		drawTags(c, tags)
	}), p.caption())
	return Chart{Title: title, Width: width, Height: height, paint: func(c draw.Canvas) { drawPlot(frame(c), pl) }}
}

// choose returns the curves to name, heaviest first, and those to draw in grey.
func (p Path) choose(series []Series) (named, grey []Series) {
	step := len(p.Lambdas) - 1
	if p.marks() {
		step = p.Marked
	}
	type ranked struct {
		Series
		now, peak float64
	}
	var all []ranked
	for _, s := range series {
		s.Weights = s.Weights[:min(len(s.Weights), len(p.Lambdas))]
		r := ranked{Series: s, peak: peak(s.Weights, 0)}
		if step < len(s.Weights) {
			r.now = s.Weights[step]
		}
		if r.peak > 0 {
			all = append(all, r)
		}
	}
	slices.SortStableFunc(all, func(a, b ranked) int { return cmp.Or(cmp.Compare(b.now, a.now), cmp.Compare(b.peak, a.peak)) })
	var rest []ranked
	for _, r := range all {
		// A lone pattern is named even at a step where it has no weight.
		if r.Number > 0 && len(named) < namedCurves && (r.now > 0 || len(all) == 1) {
			named = append(named, r.Series)
		} else {
			rest = append(rest, r)
		}
	}
	slices.SortStableFunc(rest, func(a, b ranked) int { return cmp.Compare(b.peak, a.peak) })
	for _, r := range rest[:min(len(rest), greyCurves)] {
		grey = append(grey, r.Series)
	}
	return named, grey
}

// rise returns a curve from the step before it first has weight.
func (p Path) rise(s Series, at func(x, y float64) vg.Point) []vg.Point {
	first := slices.IndexFunc(s.Weights, func(w float64) bool { return w > 0 })
	return p.points(s.Weights, at)[max(first-1, 0):]
}

// tag is the number at the end of a curve.
type tag struct {
	number int
	end    vg.Point
}

// drawTags writes each number beside its curve's end, moved as far as keeps them apart.
func drawTags(c draw.Canvas, tags []tag) {
	const spacing = fontSize + 1
	slices.SortStableFunc(tags, func(a, b tag) int { return cmp.Compare(a.end.Y, b.end.Y) })
	ys := make([]vg.Length, len(tags))
	floor, ceiling := c.Min.Y+spacing/2, c.Max.Y
	for i, t := range tags {
		ys[i] = max(t.end.Y, floor)
		floor = ys[i] + spacing
	}
	for i, t := range slices.Backward(tags) {
		at := vg.Point{X: t.end.X + 14, Y: min(ys[i], ceiling)}
		ceiling = at.Y - spacing
		clr := rgb(drawing.Color(t.number))
		stroke(c, clr, 0.8, t.end, at)
		fill(c, clr, circle(at, 3))
		write(c, at.Add(vg.Point{X: 6}), draw.XLeft, ink, strconv.Itoa(t.number))
	}
}
