package chart

import (
	"image/color"
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Black stands for the page's text colour, at several strengths.
var (
	ink   = color.NRGBA{A: 255}
	muted = color.NRGBA{A: 185}
	pale  = color.NRGBA{A: 60}
	faint = color.NRGBA{A: 22}
)

var (
	blue   = rgb("#2f80d0")
	orange = rgb("#d9640d")
	// classColors follow Okabe and Ito's palette for colour-blind readers.
	classColors = [...]string{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#8c6bb1", "#7f7f7f"}
)

const fontSize = 13

// rgb reads one of the program's own "#rrggbb" colours.
func rgb(hex string) color.NRGBA {
	v, _ := strconv.ParseUint(hex[1:], 16, 24)
	return color.NRGBA{R: uint8(v >> 16), G: uint8(v >> 8), B: uint8(v), A: 255}
}

func faded(c color.NRGBA, opacity float64) color.NRGBA {
	c.A = uint8(math.Round(255 * opacity))
	return c
}

func label(c color.Color, x text.XAlignment, y text.YAlignment) text.Style {
	return text.Style{
		Color: c, XAlign: x, YAlign: y, Handler: plot.DefaultTextHandler,
		Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: fontSize},
	}
}

// write puts one line of text beside a point, with its digits level with the point.
func write(c draw.Canvas, at vg.Point, align text.XAlignment, clr color.Color, s string) {
	style := label(clr, align, draw.YBottom)
	face := style.Handler.Cache().Lookup(style.Font, fontSize)
	c.SetColor(clr)
	c.FillString(face, at.Add(vg.Point{X: vg.Length(align) * face.Width(s), Y: -0.35 * fontSize}), s)
}

func textWidth(s string) vg.Length { return label(ink, draw.XLeft, draw.YBottom).Width(s) }

// shorten makes a user's name fit on one short line.
func shorten(name string) string {
	const most = 24
	runes := []rune(strings.Join(strings.Fields(name), " "))
	if len(runes) > most {
		return string(runes[:most-1]) + "…"
	}
	return string(runes)
}

func line(c color.Color, width vg.Length) draw.LineStyle {
	return draw.LineStyle{Color: c, Width: width}
}

// newPlot returns labelled axes on no background.
func newPlot(xLabel, yLabel string) *plot.Plot {
	p := plot.New()
	p.BackgroundColor = nil
	p.X.Label.Text, p.Y.Label.Text = xLabel, yLabel
	for _, a := range []*plot.Axis{&p.X, &p.Y} {
		a.Label.TextStyle = label(ink, draw.XCenter, draw.YBottom)
		a.Label.Padding = 6
		a.Tick.Label = label(muted, a.Tick.Label.XAlign, a.Tick.Label.YAlign)
		a.LineStyle, a.Tick.LineStyle = line(pale, 1), line(pale, 1)
		a.Tick.Length, a.Padding = 4, 0
		a.Tick.Marker = roundTicks{}
	}
	return p
}

// drawPlot draws a plot with as many labels on its x axis as the canvas has room for.
func drawPlot(c draw.Canvas, p *plot.Plot) {
	fitted := *p
	room := fitted.DataCanvas(c)
	fitted.X.Tick.Marker = spaced(fitted.X, room.Size().X)
	fitted.Draw(c)
}

// layer lets a function draw inside a plot's axes. at turns data into a place on the canvas.
type layer func(c draw.Canvas, at func(x, y float64) vg.Point)

func (l layer) Plot(c draw.Canvas, p *plot.Plot) {
	toX, toY := p.Transforms(&c)
	l(c, func(x, y float64) vg.Point { return vg.Point{X: toX(x), Y: toY(y)} })
}

// grid rules a faint line at each labelled tick of the y axis.
type grid struct{}

func (grid) Plot(c draw.Canvas, p *plot.Plot) {
	for _, t := range p.Y.Tick.Marker.Ticks(p.Y.Min, p.Y.Max) {
		if y := c.Y(p.Y.Norm(t.Value)); !t.IsMinor() && t.Value > p.Y.Min {
			c.StrokeLine2(line(faint, 1), c.Min.X, y, c.Max.X, y)
		}
	}
}

func rectangle(from, to vg.Point) vg.Path { return vg.Rectangle{Min: from, Max: to}.Path() }

func fill(c draw.Canvas, clr color.Color, shape vg.Path) {
	c.SetColor(clr)
	c.Fill(shape)
}
