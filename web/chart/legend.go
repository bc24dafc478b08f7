package chart

import (
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// key is one entry of a legend.
type key struct {
	name string
	mark func(c draw.Canvas, center vg.Point)
}

const markWidth = 18

func lineKey(name string, style draw.LineStyle) key {
	return key{name, func(c draw.Canvas, p vg.Point) {
		c.StrokeLine2(style, p.X-markWidth/2+1, p.Y, p.X+markWidth/2-1, p.Y)
	}}
}

// legend draws keys in rows across the top, where they hide no data, and returns the room below.
func legend(c draw.Canvas, keys []key) draw.Canvas {
	const rowHeight = 18
	at := vg.Point{X: c.Min.X, Y: c.Max.Y - rowHeight/2}
	for _, k := range keys {
		w := markWidth + 4 + textWidth(k.name)
		if at.X > c.Min.X && at.X+w > c.Max.X {
			at = vg.Point{X: c.Min.X, Y: at.Y - rowHeight}
		}
		k.mark(c, at.Add(vg.Point{X: markWidth / 2}))
		write(c, at.Add(vg.Point{X: markWidth + 4}), draw.XLeft, ink, k.name)
		at.X += w + 16
	}
	c.Max.Y = at.Y - rowHeight + 4
	return c
}

func circle(center vg.Point, radius vg.Length) vg.Path {
	var p vg.Path
	p.Move(center.Add(vg.Point{X: radius}))
	p.Arc(center, radius, 0, 2*math.Pi)
	p.Close()
	return p
}

// polygon returns a regular polygon with a corner at the given angle.
func polygon(center vg.Point, radius vg.Length, corners int, angle float64) vg.Path {
	var p vg.Path
	p.Move(center.Add(polar(radius, angle)))
	for i := 1; i < corners; i++ {
		p.Line(center.Add(polar(radius, angle+2*math.Pi*float64(i)/float64(corners))))
	}
	p.Close()
	return p
}

func polar(radius vg.Length, angle float64) vg.Point {
	sin, cos := math.Sincos(angle)
	return vg.Point{X: radius * vg.Length(cos), Y: radius * vg.Length(sin)}
}
