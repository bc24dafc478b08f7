// Package chart draws paths, scores, heatmaps and maps with gonum/plot. It
// takes plain numbers, and writes SVG, PNG or PDF.
package chart

import (
	"fmt"
	"io"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
)

// Chart is a figure that is ready to be written.
type Chart struct {
	// Title is the accessible name. It is not drawn: a page or a paper has its own caption.
	Title string
	// Width and Height are in CSS pixels for SVG, and in points for PNG and
	// PDF. They may be changed; text keeps its size.
	Width, Height float64

	paint func(draw.Canvas)
}

// The usual size fills a column of a page, or of a paper.
const (
	width  = 560
	height = 320
	margin = 4
	pngDPI = 216
)

// Write writes the chart in a format: "svg", "png" or "pdf". The SVG stands
// inline or as a file. It has no background and no styles, and its ink is the
// current text colour, so it follows a light or a dark page.
func (c Chart) Write(w io.Writer, format string) error {
	width, height := vg.Length(c.Width), vg.Length(c.Height)
	var canvas vg.CanvasWriterTo
	switch format {
	case "svg":
		canvas = newSVG(width, height, c.Title)
	case "png":
		canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(pngDPI))}
	case "pdf":
		canvas = newPDF(width, height)
	default:
		return fmt.Errorf("a chart can be svg, png or pdf, not %q", format)
	}
	c.paint(draw.Crop(draw.New(canvas), margin, -margin, margin, -margin))
	_, err := canvas.WriteTo(w)
	return err
}

// empty returns a chart that only says why there is nothing to draw.
func empty(title, why string) Chart {
	return Chart{Title: title + ": " + why, Width: width, Height: height / 3, paint: func(c draw.Canvas) {
		c.FillText(label(muted, draw.XCenter, draw.YCenter), c.Center(), why)
	}}
}
