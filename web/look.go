package web

import (
	"cmp"
	"context"
	"io"
	"slices"
	"strconv"

	"github.com/a-h/templ"

	"graphmetric/igml"
	"graphmetric/igml/dataset"
	"graphmetric/web/chart"
	"graphmetric/web/draw"
)

// Look says how the records, patterns and classes of one dataset or model are shown.
type Look struct {
	Kind      dataset.Kind
	Molecules bool
	Names     dataset.Names
	// Classes is in the order that gives each its colour.
	Classes []string
	// Gapped marks sequence patterns whose letters need not be adjacent.
	Gapped bool
}

// Drawing is a record or a pattern as SVG, for a page or for a file.
type Drawing struct {
	record dataset.Record
	style  draw.Style
}

// Render writes the <svg> element.
func (d Drawing) Render(_ context.Context, w io.Writer) error { return draw.SVG(w, d.record, d.style) }

// Record draws a record with the given matches marked.
func (l Look) Record(r dataset.Record, highlights ...draw.Highlight) Drawing {
	return Drawing{r, draw.Style{
		Kind: l.Kind, Molecules: l.Molecules, Names: l.Names, Title: "Drawing of " + l.RecordName(r.ID), Highlights: highlights,
	}}
}

// Pattern draws a pattern.
func (l Look) Pattern(p igml.Pattern) Drawing {
	r := p.Record()
	return Drawing{r, draw.Style{
		Kind: l.Kind, Molecules: l.Molecules, Names: l.Names, Pattern: true, Gapped: l.Gapped, Position: p.Position,
		Title: "Pattern " + strconv.Itoa(Number(p.Group)) + ", of " + l.size(r.Size()),
	}}
}

// Number is what a group of patterns is called on cards, in charts and in addresses.
func Number(group int) int { return group + 1 }

func patternColor(group int) string { return draw.Color(Number(group)) }

// thumbnailLimit is the size past which a record is too slow to lay out, and
// too dense to read, among many others on a page.
const thumbnailLimit = 400

func (l Look) thumbnail(r dataset.Record, highlights ...draw.Highlight) templ.Component {
	if r.Size() > thumbnailLimit {
		return aside(l.size(r.Size()) + ": too large for a small drawing")
	}
	return l.Record(r, highlights...)
}

// noun is what one record is called.
func (l Look) noun() string {
	if l.Molecules {
		return "molecule"
	}
	return string(l.Kind)
}

// unit is what a record's size counts.
func (l Look) unit() string {
	switch {
	case l.Molecules:
		return "atom"
	case l.Kind == dataset.Graphs:
		return "vertex"
	case l.Kind == dataset.Sequences:
		return "letter"
	default:
		return "item"
	}
}

// labelTitle is the heading over the labels of vertices, or over items.
func (l Look) labelTitle() string {
	if l.Kind == dataset.Graphs {
		return capital(l.unit()) + " labels"
	}
	return capital(plural(l.unit()))
}

// link is what an edge is called.
func (l Look) link() string {
	if l.Molecules {
		return "bond"
	}
	return "edge"
}

var bondNames = map[string]string{"1": "single", "2": "double", "3": "triple", "ar": "aromatic"}

func (l Look) edgeName(label string) string {
	if l.Molecules {
		return cmp.Or(l.Names.EdgeLabels[label], bondNames[label], label)
	}
	return l.Names.EdgeLabel(label)
}

func (l Look) size(n int) string { return Count(n, l.unit()) }

// RecordName puts a noun before an ID that is only a number.
func (l Look) RecordName(id string) string {
	if _, err := strconv.Atoi(id); err == nil {
		return capital(l.noun()) + " " + id
	}
	return id
}

// className puts a noun before a class that is only a number.
func (l Look) className(class string) string {
	if class == "" {
		return "no class"
	}
	name := l.Names.Class(class)
	if _, err := strconv.ParseFloat(name, 64); err == nil {
		return "class " + name
	}
	return name
}

func (l Look) classColor(class string) string {
	if i := slices.Index(l.Classes, class); i >= 0 {
		return chart.ClassColor(i)
	}
	return "currentColor"
}

func (l Look) classChoices(all string) []Choice {
	choices := []Choice{{Text: all}}
	for _, class := range l.Classes {
		choices = append(choices, Choice{Value: class, Text: l.className(class)})
	}
	return choices
}
