package chart

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Point is one record on a map.
type Point struct {
	// Vector is the record in the learned space. All have one length.
	Vector []float64
	// Class indexes the map's classes; -1 is unlabelled.
	Class int
	// Href and Title give the point a link and a tooltip in SVG, where Href is set.
	Href, Title string
}

const (
	mapPoints  = 1500
	legendKeys = 12
)

// Sample returns which of n records a map shows: all of them up to 1,500, and
// beyond that a fixed random choice, in ascending order. A caller can use it
// to work out only the vectors that are needed.
func Sample(n int) []int {
	chosen := rand.New(rand.NewPCG(1, 1)).Perm(n)[:min(n, mapPoints)]
	slices.Sort(chosen)
	return chosen
}

// Map charts records on the two principal components of their vectors, with a
// colour and a shape for each class. Records that fall on one spot are spread
// round it, so that each can be seen and opened.
func Map(classes []string, points []Point) Chart {
	const title = "Map of the records in the learned space"
	var (
		shown   []Point
		vectors [][]float64
	)
	for _, i := range Sample(len(points)) {
		shown, vectors = append(shown, points[i]), append(vectors, points[i].Vector)
	}
	xs, ys := project(vectors)
	if xs.share == 0 {
		return empty(title, "The metric puts all records on one spot at this step.")
	}
	pl := newPlot(axisName("First", xs), axisName("Second", ys))
	span(&pl.X, xs.values)
	span(&pl.Y, ys.values)
	pl.Add(layer(func(c draw.Canvas, at func(x, y float64) vg.Point) {
		radius := vg.Length(3.4)
		if len(shown) > 500 {
			radius = 2.5
		}
		spots := crowd{}
		// A shuffled order keeps any one class from lying on top.
		for _, i := range rand.New(rand.NewPCG(2, 2)).Perm(len(shown)) {
			p, center := shown[i], spots.place(at(xs.values[i], ys.values[i]), radius)
			link(c, p.Href, p.Title, func() { mark(c, p.Class, center, radius, 0.75) })
		}
	}))
	keys := classKeys(classes, slices.ContainsFunc(shown, func(p Point) bool { return p.Class < 0 }))
	return Chart{Title: title, Width: width, Height: 420, paint: func(c draw.Canvas) { drawPlot(legend(c, keys), pl) }}
}

func axisName(which string, c component) string {
	return fmt.Sprintf("%s component (%.0f%% of the variance)", which, 100*c.share)
}

// span fits an axis round values, with room for a crowd at either end.
func span(a *plot.Axis, values []float64) {
	low, high := slices.Min(values), slices.Max(values)
	pad := 0.1 * (high - low)
	a.Min, a.Max = low-pad, high+pad
}

func classKeys(classes []string, unlabelled bool) []key {
	classKey := func(class int, name string) key {
		return key{name, func(c draw.Canvas, at vg.Point) { mark(c, class, at, 4.5, 1) }}
	}
	var keys []key
	for class, name := range classes[:min(len(classes), legendKeys)] {
		keys = append(keys, classKey(class, shorten(name)))
	}
	if more := len(classes) - legendKeys; more > 0 {
		keys = append(keys, key{fmt.Sprintf("and %d more", more), func(draw.Canvas, vg.Point) {}})
	}
	if unlabelled {
		keys = append(keys, classKey(-1, "unlabelled"))
	}
	return keys
}

// mark draws a class's symbol. Eight colours and five shapes tell forty classes apart.
func mark(c draw.Canvas, class int, at vg.Point, r vg.Length, opacity float64) {
	if class < 0 {
		fill(c, pale, circle(at, 0.7*r))
		return
	}
	var shape vg.Path
	switch class % 5 {
	case 0:
		shape = circle(at, r)
	case 1:
		shape = polygon(at, 1.35*r, 3, math.Pi/2)
	case 2:
		shape = polygon(at, 1.2*r, 4, math.Pi/4)
	case 3:
		shape = polygon(at, 1.25*r, 4, 0)
	default:
		shape = polygon(at, 1.35*r, 3, -math.Pi/2)
	}
	fill(c, faded(rgb(classColors[class%len(classColors)]), opacity), shape)
}

// link makes what paint draws a link, in the formats that have them.
func link(c draw.Canvas, href, title string, paint func()) {
	canvas := c.Canvas
	for inner, nested := canvas.(draw.Canvas); nested; inner, nested = canvas.(draw.Canvas) {
		canvas = inner.Canvas
	}
	if svg, ok := canvas.(*svgCanvas); ok && href != "" {
		svg.link(href, title, paint)
	} else {
		paint()
	}
}

// crowd counts the marks placed on each pixel.
type crowd map[[2]int]int

// place returns where to draw a mark: the first on its spot, later ones on a
// sunflower spiral round it, which winds ever tighter so as to stay near.
func (c crowd) place(at vg.Point, radius vg.Length) vg.Point {
	const goldenAngle, reach = 2.399963, 26
	pixel := [2]int{int(at.X), int(at.Y)}
	n := float64(c[pixel])
	c[pixel]++
	return at.Add(polar(vg.Length(reach*math.Tanh(float64(radius)*math.Sqrt(n)/reach)), n*goldenAngle))
}
