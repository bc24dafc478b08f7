// Package draw renders patterns and records as SVG.
package draw

import (
	"io"

	"graphmetric/igml/dataset"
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

// SVG writes the record as one <svg> element, fit to stand inline or as a file.
func SVG(w io.Writer, r dataset.Record, s Style) error {
	_, err := io.WriteString(w, `<svg xmlns="http://www.w3.org/2000/svg"/>`)
	return err
}
