// Package draw renders patterns and records as SVG: molecules as skeletal
// formulas, other graphs as networks, itemsets as chips and sequences as strips.
//
// Ink is currentColor on a transparent ground, and every other colour reads on
// both light and dark, so a drawing needs no style sheet.
package draw

import (
	"cmp"
	"fmt"
	"io"
	"slices"

	"graphmetric/igml/dataset"
)

// Past these sizes a graph is not drawn, and its size is written instead.
const (
	maxVertices = 20_000
	maxEdges    = 100_000
)

// Style says how a record is to be read and what to mark in it.
type Style struct {
	Kind dataset.Kind
	// Molecules marks graphs whose labels are elements and bonds. Graphs whose
	// display names are elements are recognised without it.
	Molecules bool
	Names     dataset.Names
	// Title is the accessible name of the drawing.
	Title string
	// Pattern marks the record as a fragment rather than a whole molecule, so
	// that no hydrogens are written on it.
	Pattern bool
	// Gapped marks a sequence pattern whose items need not be adjacent.
	Gapped bool
	// Position is the 1-based place at which a positional sequence pattern starts, or 0.
	Position   int
	Highlights []Highlight
}

// Highlight marks one match of a pattern in a record.
type Highlight struct {
	// Vertices lists vertices of a graph, or positions in Record.Items.
	Vertices []int
	// Edges lists pairs of the record's vertices.
	Edges [][2]int
	// Color is the pattern's number, as given to [Color].
	Color int
}

// SVG writes the record as one <svg> element of class "drawing", fit to stand
// inline or as a file. The same arguments always give the same bytes. It writes
// nothing and returns an error where an edge or a highlight lies outside the record.
func SVG(w io.Writer, r dataset.Record, s Style) error {
	if err := check(r, s.Highlights); err != nil {
		return err
	}
	var c canvas
	switch {
	case r.Size() == 0:
		c.text(0, "empty", font{size: 12, anchor: "middle", faint: true})
	case len(r.Graph.Vertices) > maxVertices || len(r.Graph.Edges) > maxEdges:
		note := fmt.Sprintf("too large to draw: %d vertices, %d edges", len(r.Graph.Vertices), len(r.Graph.Edges))
		c.text(0, note, font{size: 12, anchor: "middle", faint: true})
	case s.Kind == dataset.Sequences && len(r.Items) > 0:
		drawSequence(&c, r.Items, s)
	case len(r.Items) > 0:
		drawItemset(&c, r.Items, s)
	default:
		if m, ok := asMolecule(r.Graph, s); ok {
			m.draw(&c, s)
		} else {
			drawNetwork(&c, r.Graph, s)
		}
	}
	return c.writeTo(w, s.Title)
}

func check(r dataset.Record, highlights []Highlight) error {
	n := len(r.Graph.Vertices)
	isPair := func(u, v int) bool { return min(u, v) >= 0 && max(u, v) < n && u != v }
	seen := make(map[[2]int]bool, len(r.Graph.Edges))
	for _, e := range r.Graph.Edges {
		pair := [2]int{min(e.U, e.V), max(e.U, e.V)}
		if !isPair(e.U, e.V) || seen[pair] {
			return fmt.Errorf("draw: edge %d-%d does not belong in a simple graph of %d vertices", e.U, e.V, n)
		}
		seen[pair] = true
	}
	size := cmp.Or(len(r.Items), n)
	for _, h := range highlights {
		if slices.ContainsFunc(h.Vertices, func(v int) bool { return v < 0 || v >= size }) ||
			slices.ContainsFunc(h.Edges, func(e [2]int) bool { return !isPair(e[0], e[1]) }) {
			return fmt.Errorf("draw: the match of pattern %d lies outside a record of size %d", h.Color, size)
		}
	}
	return nil
}
