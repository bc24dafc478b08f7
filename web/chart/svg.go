package chart

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"image"
	"image/color"
	"io"
	"math"
	"strconv"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// svgCanvas is a vg.Canvas that writes presentation attributes. gonum's own
// writes style attributes, which a strict content security policy ignores, and
// has neither links nor currentColor.
type svgCanvas struct {
	width, height vg.Length
	title         string
	linked        bool
	body          bytes.Buffer
	pen
	saved []pen
}

// pen is the state that Push saves.
type pen struct {
	color     color.NRGBA
	lineWidth vg.Length
	dashes    []vg.Length
	// groups counts the transforms opened since the last Push.
	groups int
}

func newSVG(width, height vg.Length, title string) *svgCanvas {
	c := &svgCanvas{width: width, height: height, title: title}
	vg.Initialize(c)
	return c
}

func (c *svgCanvas) Size() (x, y vg.Length)                       { return c.width, c.height }
func (c *svgCanvas) SetLineWidth(w vg.Length)                     { c.lineWidth = w }
func (c *svgCanvas) SetLineDash(pattern []vg.Length, _ vg.Length) { c.dashes = pattern }

func (c *svgCanvas) SetColor(clr color.Color) {
	c.color = ink
	if clr != nil {
		c.color = color.NRGBAModel.Convert(clr).(color.NRGBA)
	}
}

// The y axis of SVG points down, so every y and every angle is negated, and
// the view box lies above the origin.

func (c *svgCanvas) Rotate(radians float64) { c.transform("rotate(%.4g)", -radians*180/math.Pi) }
func (c *svgCanvas) Translate(p vg.Point)   { c.transform("translate(%.2f %.2f)", p.X, -p.Y) }
func (c *svgCanvas) Scale(x, y float64)     { c.transform("scale(%g %g)", x, y) }

func (c *svgCanvas) transform(format string, values ...any) {
	fmt.Fprintf(&c.body, `<g transform="`+format+`">`, values...)
	c.groups++
}

func (c *svgCanvas) Push() {
	c.saved = append(c.saved, c.pen)
	c.groups = 0
}

func (c *svgCanvas) Pop() {
	for range c.groups {
		c.body.WriteString("</g>")
	}
	c.pen, c.saved = c.saved[len(c.saved)-1], c.saved[:len(c.saved)-1]
}

func (c *svgCanvas) Stroke(p vg.Path) {
	if c.lineWidth <= 0 {
		return
	}
	c.path(p)
	c.paint("stroke")
	fmt.Fprintf(&c.body, ` fill="none" stroke-width="%g"`, c.lineWidth)
	if len(c.dashes) > 0 {
		c.body.WriteString(` stroke-dasharray="`)
		for _, d := range c.dashes {
			fmt.Fprintf(&c.body, "%g ", d)
		}
		c.body.WriteByte('"')
	}
	c.body.WriteString("/>")
}

func (c *svgCanvas) Fill(p vg.Path) {
	c.path(p)
	c.paint("fill")
	c.body.WriteString("/>")
}

func (c *svgCanvas) FillString(_ font.Face, p vg.Point, s string) {
	fmt.Fprintf(&c.body, `<text x="%.1f" y="%.1f"`, p.X, -p.Y)
	c.paint("fill")
	fmt.Fprintf(&c.body, ">%s</text>", escape(s))
}

// DrawImage completes vg.Canvas. Charts are all lines and shapes, and never call it.
func (c *svgCanvas) DrawImage(vg.Rectangle, image.Image) { panic("chart: an image in SVG") }

// link makes what paint draws lead to an address, under a tooltip. The
// keyboard skips it: a map has more points than anyone would tab through.
func (c *svgCanvas) link(href, title string, paint func()) {
	c.linked = true
	fmt.Fprintf(&c.body, `<a href="%s" tabindex="-1"><title>%s</title>`, escape(href), escape(title))
	paint()
	c.body.WriteString("</a>")
}

// path opens a path element. Charts have only straight lines and whole circles.
func (c *svgCanvas) path(p vg.Path) {
	c.body.WriteString(`<path d="`)
	for _, part := range p {
		switch part.Type {
		case vg.MoveComp:
			c.point('M', part.Pos)
		case vg.LineComp:
			c.point('L', part.Pos)
		case vg.ArcComp:
			r := part.Radius
			fmt.Fprintf(&c.body, "a%.2f %.2f 0 1 0 0 .01", r, r)
		case vg.CloseComp:
			c.body.WriteByte('Z')
		}
	}
	c.body.WriteByte('"')
}

func (c *svgCanvas) point(command byte, p vg.Point) {
	b := append(c.body.AvailableBuffer(), command)
	b = strconv.AppendFloat(b, math.Round(10*float64(p.X))/10, 'f', -1, 64)
	b = strconv.AppendFloat(append(b, ' '), math.Round(-10*float64(p.Y))/10, 'f', -1, 64)
	c.body.Write(b)
}

func (c *svgCanvas) paint(attribute string) {
	if clr := c.color; clr.R|clr.G|clr.B == 0 {
		fmt.Fprintf(&c.body, ` %s="currentColor"`, attribute)
	} else {
		fmt.Fprintf(&c.body, ` %s="#%02x%02x%02x"`, attribute, clr.R, clr.G, clr.B)
	}
	if c.color.A < 255 {
		fmt.Fprintf(&c.body, ` %s-opacity="%.2f"`, attribute, float64(c.color.A)/255)
	}
}

func (c *svgCanvas) WriteTo(w io.Writer) (int64, error) {
	role := "img"
	if c.linked {
		role = "group"
	}
	n, err := fmt.Fprintf(w, `<svg xmlns="http://www.w3.org/2000/svg" class="chart" role="%s" aria-label="%s" `+
		`width="%g" height="%g" viewBox="0 %g %g %g" stroke-linejoin="round" `+
		`font-family="Helvetica, Arial, 'Liberation Sans', sans-serif" font-size="%d">%s</svg>`,
		role, escape(c.title), c.width, c.height, -c.height, c.width, c.height, fontSize, c.body.Bytes())
	return int64(n), err
}

// escape makes any string safe as XML text or as an attribute's value.
func escape(s string) []byte {
	var b bytes.Buffer
	_ = xml.EscapeText(&b, []byte(s)) // A bytes.Buffer never fails.
	return b.Bytes()
}
