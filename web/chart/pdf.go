package chart

import (
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgpdf"
)

// pdfCanvas draws text as outlines, since vgpdf's fonts are limited to
// Windows-1252, which has no λ.
type pdfCanvas struct{ *vgpdf.Canvas }

func newPDF(width, height vg.Length) pdfCanvas { return pdfCanvas{vgpdf.New(width, height)} }

func (c pdfCanvas) FillString(face font.Face, at vg.Point, s string) {
	runes := []rune(s)
	for i, r := range runes {
		// Measuring up to the glyph's end takes the kerning before it into account.
		offset := face.Width(string(runes[:i+1])) - face.Width(string(r))
		if shape := outline(face, r, at.Add(vg.Point{X: offset})); len(shape) > 0 {
			c.Fill(shape)
		}
	}
}

// outline returns the shape of a glyph, or nil where the font gives none.
func outline(face font.Face, r rune, origin vg.Point) vg.Path {
	const em = 1024
	glyph, err := face.Face.GlyphIndex(nil, r)
	if err != nil {
		return nil
	}
	segments, err := face.Face.LoadGlyph(nil, glyph, fixed.I(em), nil)
	if err != nil {
		return nil
	}
	scale := face.Font.Size / vg.Length(fixed.I(em))
	var (
		shape vg.Path
		pen   vg.Point
	)
	for _, s := range segments {
		var p [3]vg.Point
		for i, arg := range s.Args {
			p[i] = origin.Add(vg.Point{X: vg.Length(arg.X), Y: -vg.Length(arg.Y)}.Scale(scale))
		}
		switch s.Op {
		case sfnt.SegmentOpMoveTo:
			shape.Move(p[0])
		case sfnt.SegmentOpLineTo:
			shape.Line(p[0])
		case sfnt.SegmentOpQuadTo:
			// PDF has only cubic curves; this is the one equal to the quadratic.
			shape.CubeTo(pen.Add(p[0].Sub(pen).Scale(2.0/3)), p[1].Add(p[0].Sub(p[1]).Scale(2.0/3)), p[1])
		case sfnt.SegmentOpCubeTo:
			shape.CubeTo(p[0], p[1], p[2])
		}
		pen = shape[len(shape)-1].Pos
	}
	return shape
}
