package draw

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"graphmetric/web/draw/internal/layout"
)

// point is a place on the canvas, in pixels, with y downwards.
type point = layout.Point

// toCanvas turns a layout into pixels, with the given length for a unit along each axis.
func toCanvas(pos []layout.Point, unitX, unitY float64) []point {
	for v, p := range pos {
		pos[v] = complex(real(p)*unitX, -imag(p)*unitY)
	}
	return pos
}

// canvas collects SVG elements, and the box that they cover.
type canvas struct {
	body      bytes.Buffer
	low, high point
	covered   bool
	zoom      float64 // of the picture's natural size; 0 means 1
}

// cover widens the picture to hold the box that reaches half to each side of the centre.
func (c *canvas) cover(centre, half point) {
	low, high := centre-half, centre+half
	if c.covered {
		low = complex(min(real(low), real(c.low)), min(imag(low), imag(c.low)))
		high = complex(max(real(high), real(c.high)), max(imag(high), imag(c.high)))
	}
	c.low, c.high, c.covered = low, high, true
}

func (c *canvas) printf(format string, args ...any) { fmt.Fprintf(&c.body, format, args...) }

func (c *canvas) writeTo(w io.Writer, title string) error {
	const margin = 4
	left, top := math.Floor(real(c.low))-margin, math.Floor(imag(c.low))-margin
	width, height := math.Ceil(real(c.high))+margin-left, math.Ceil(imag(c.high))+margin-top
	zoom := cmp.Or(c.zoom, 1)
	title = escape(cmp.Or(title, "Drawing"))
	_, err := fmt.Fprintf(w, `<svg xmlns="http://www.w3.org/2000/svg" class="drawing" role="img" aria-label="%s"`+
		` viewBox="%.0f %.0f %.0f %.0f" width="%.0f" height="%.0f" fill="none" stroke-linecap="round" stroke-linejoin="round"`+
		` font-family="Helvetica, Arial, sans-serif"><title>%s</title>%s</svg>`,
		title, left, top, width, height, zoom*width, zoom*height, title, c.body.Bytes())
	return err
}

// number writes a length to a tenth of a pixel.
func number(x float64) string { return strconv.FormatFloat(math.Round(10*x)/10, 'f', -1, 64) }

func escape(text string) string {
	var b strings.Builder
	_ = xml.EscapeText(&b, []byte(text)) // a Builder never fails
	return b.String()
}

// path is a list of straight lines.
type path [][2]point

func (p *path) add(a, b point) { *p = append(*p, [2]point{a, b}) }

// stroke draws a path. More holds further attributes, each after a space.
func (c *canvas) stroke(p path, color string, width float64, more string) {
	if len(p) == 0 {
		return
	}
	c.body.WriteString(`<path d="`)
	for _, line := range p {
		for i, end := range line {
			c.cover(end, complex(width/2, width/2))
			c.body.WriteString("ML"[i:i+1] + number(real(end)) + " " + number(imag(end)))
		}
	}
	c.printf(`" stroke="%s" stroke-width="%s"%s/>`, color, number(width), more)
}

func (c *canvas) circle(centre point, radius float64, attributes string) {
	c.cover(centre, complex(radius, radius))
	c.printf(`<circle cx="%s" cy="%s" r="%s"%s/>`, number(real(centre)), number(imag(centre)), number(radius), attributes)
}

// box draws a rectangle with rounded corners that reaches half to each side of the centre.
func (c *canvas) box(centre, half point, rounding float64, attributes string) {
	c.cover(centre, half)
	c.printf(`<rect x="%s" y="%s" width="%s" height="%s" rx="%s"%s/>`, number(real(centre-half)), number(imag(centre-half)),
		number(2*real(half)), number(2*imag(half)), number(rounding), attributes)
}

// tint returns the attributes of a shape washed with a colour, on which ink stays legible.
func tint(color string, outline float64) string {
	return fmt.Sprintf(` fill="%s" fill-opacity=".22" stroke="%[1]s" stroke-width="%s"`, color, number(outline))
}

const longestTooltip = 500

// titled groups what draw adds under a tooltip, unless that would only repeat what is shown.
func (c *canvas) titled(full, shown string, draw func()) {
	if full != shown {
		c.printf("<g><title>%s</title>", escape(shorten(full, longestTooltip)))
		defer c.body.WriteString("</g>")
	}
	draw()
}
