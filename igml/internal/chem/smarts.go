package chem

import (
	"fmt"
	"slices"
	"strings"

	"graphmetric/igml/dataset"
)

var bondQueries = map[string]string{"1": "-", "2": "=", "3": "#", "4": "$", "ar": ":", "": "~"}

// SMARTS writes a pattern as a query that matches where the pattern does. An atom
// is its atomic number and charge, aromatic or not, as in [#7+0]; every bond is
// written out, and the edge label "" is any bond. It returns "" for a graph whose
// labels are not a molecule's.
func SMARTS(pattern dataset.Graph) string {
	n := len(pattern.Vertices)
	w := smartsWriter{
		edges: pattern.Edges, atoms: make([]string, n), at: make([][]int, n),
		children: make([][]int, n), closures: make([][]int, n),
		reached: make([]bool, n), taken: make([]bool, len(pattern.Edges)),
	}
	for v, label := range pattern.Vertices {
		e, charge, ok := parseAtomLabel(label)
		if !ok {
			return ""
		}
		w.atoms[v] = fmt.Sprintf("[#%d%+d]", e, charge)
	}
	for i, e := range pattern.Edges {
		if bondQueries[e.Label] == "" {
			return ""
		}
		w.at[e.U], w.at[e.V] = append(w.at[e.U], i), append(w.at[e.V], i)
	}
	for v := range n {
		if !w.reached[v] {
			if v > 0 {
				w.text.WriteByte('.')
			}
			w.span(v)
			w.write(v)
		}
	}
	return w.text.String()
}

type smartsWriter struct {
	edges []dataset.Edge
	atoms []string
	// Edges by vertex: all of them, those down the spanning tree, and those outside it.
	at, children, closures [][]int
	reached, taken         []bool
	open                   []int // the edge that holds each ring number, or none
	text                   strings.Builder
}

func (w *smartsWriter) far(v, edge int) int { return w.edges[edge].U + w.edges[edge].V - v }

// span grows a depth-first tree from v.
func (w *smartsWriter) span(v int) {
	w.reached[v] = true
	for _, i := range w.at[v] {
		if w.taken[i] {
			continue
		}
		w.taken[i] = true
		if u := w.far(v, i); w.reached[u] {
			w.closures[u], w.closures[v] = append(w.closures[u], i), append(w.closures[v], i)
		} else {
			w.children[v] = append(w.children[v], i)
			w.span(u)
		}
	}
}

func (w *smartsWriter) write(v int) {
	w.text.WriteString(w.atoms[v])
	w.writeClosures(v)
	for k, i := range w.children[v] {
		branch := k < len(w.children[v])-1
		if branch {
			w.text.WriteByte('(')
		}
		w.text.WriteString(bondQueries[w.edges[i].Label])
		w.write(w.far(v, i))
		if branch {
			w.text.WriteByte(')')
		}
	}
}

// writeClosures opens and closes ring bonds at v. A number is free again only
// after this atom, since "11" would read as a bond from the atom to itself.
func (w *smartsWriter) writeClosures(v int) {
	var closed []int
	for _, i := range w.closures[v] {
		slot := slices.Index(w.open, i)
		if slot >= 0 {
			closed = append(closed, slot)
			w.text.WriteString(bondQueries[w.edges[i].Label])
		} else {
			if slot = slices.Index(w.open, none); slot < 0 {
				slot, w.open = len(w.open), append(w.open, none)
			}
			w.open[slot] = i
		}
		switch number := slot + 1; {
		case number < 10:
			fmt.Fprint(&w.text, number)
		case number < 100:
			fmt.Fprintf(&w.text, "%%%d", number)
		default:
			fmt.Fprintf(&w.text, "%%(%d)", number)
		}
	}
	for _, slot := range closed {
		w.open[slot] = none
	}
}
