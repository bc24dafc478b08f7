// Package chem reads molecules from SMILES and molfiles, and writes patterns as SMARTS.
//
// Both readers fill in a molecule as it was written. One sequence of steps then
// takes out what depends on the spelling: hydrogens become counts, bonds written
// as aromatic get a Kekulé structure, groups such as nitro get their charges, and
// aromaticity is perceived afresh by RDKit's model.
package chem

import (
	"errors"
	"fmt"

	"graphmetric/igml/dataset"
)

// The limits of one molecule, which bound the time that it can take to read.
const (
	MaxAtoms = 10000 // hydrogens written as atoms included
	MaxRings = 500   // independent rings
)

var (
	errTooManyAtoms = fmt.Errorf("the molecule has more than %d atoms", MaxAtoms)
	errTooManyRings = fmt.Errorf("the molecule has more than %d rings", MaxRings)
)

type atom struct {
	element element
	charge  int
	// hydrogens counts those written; where open is set, more fill up the valence.
	hydrogens int
	open      bool
	radicals  int
	lowercase bool // written as aromatic in SMILES
}

type bond struct {
	u, v int
	// order is 0 for a dative bond, which counts towards no valence and no ring.
	order  int
	kind   bondKind
	inRing bool
}

func (b bond) other(v int) int { return b.u + b.v - v }

type bondKind uint8

const (
	plain    bondKind = iota
	implied           // unwritten between lowercase atoms: aromatic inside a ring, else single
	aromatic          // as written until kekulize has run, and as perceived after markAromatic
)

type molecule struct {
	atoms []atom
	bonds []bond
	at    [][]int // the bonds at each atom
	rings []ring
}

type ring struct{ atoms, bonds []int }

// graph normalises the molecule and returns its heavy atoms and their bonds.
func (m *molecule) graph() (dataset.Graph, error) {
	m.dropHydrogens()
	if len(m.atoms) == 0 {
		return dataset.Graph{}, errors.New("the molecule has no atom other than hydrogen")
	}
	if err := m.index(); err != nil {
		return dataset.Graph{}, err
	}
	if err := m.findRings(); err != nil {
		return dataset.Graph{}, err
	}
	if err := m.kekulize(); err != nil {
		return dataset.Graph{}, err
	}
	m.separateCharges()
	m.fillValences()
	m.markAromatic()

	g := dataset.Graph{Vertices: make([]string, len(m.atoms)), Edges: make([]dataset.Edge, len(m.bonds))}
	for v, a := range m.atoms {
		g.Vertices[v] = atomLabel(a.element, a.charge)
	}
	for i, b := range m.bonds {
		g.Edges[i] = dataset.Edge{U: b.u, V: b.v, Label: [...]string{"1", "1", "2", "3", "4"}[b.order]}
		if b.kind == aromatic {
			g.Edges[i].Label = "ar"
		}
	}
	return g, nil
}

// dropHydrogens turns hydrogen atoms into counts on their neighbours.
func (m *molecule) dropHydrogens() {
	moved := make([]int, len(m.atoms))
	atoms := m.atoms[:0]
	for v, a := range m.atoms {
		moved[v] = -1
		if a.element != hydrogen {
			moved[v] = len(atoms)
			atoms = append(atoms, a)
		}
	}
	bonds := m.bonds[:0]
	for _, b := range m.bonds {
		b.u, b.v = moved[b.u], moved[b.v]
		if min(b.u, b.v) >= 0 {
			bonds = append(bonds, b)
		} else if heavy := max(b.u, b.v); heavy >= 0 && b.order > 0 {
			atoms[heavy].hydrogens++
		}
	}
	m.atoms, m.bonds = atoms, bonds
}

// index lists the bonds at each atom, and refuses loops and doubled bonds.
func (m *molecule) index() error {
	const usual = 4
	m.at = make([][]int, len(m.atoms))
	store := make([]int, usual*len(m.atoms))
	for v := range m.at {
		m.at[v] = store[usual*v : usual*v : usual*(v+1)]
	}
	for i, b := range m.bonds {
		if b.u == b.v {
			return errors.New("an atom is bonded to itself")
		}
		if m.between(b.u, b.v) >= 0 {
			return errors.New("two atoms are bonded to each other twice")
		}
		m.at[b.u] = append(m.at[b.u], i)
		m.at[b.v] = append(m.at[b.v], i)
	}
	return nil
}

// between returns the bond that joins u and v, or -1.
func (m *molecule) between(u, v int) int {
	if len(m.at[v]) < len(m.at[u]) {
		u, v = v, u
	}
	for _, i := range m.at[u] {
		if m.bonds[i].other(u) == v {
			return i
		}
	}
	return -1
}

func (m *molecule) findRings() error {
	if len(m.bonds)-len(m.atoms)+m.countFragments() > MaxRings {
		return errTooManyRings
	}
	g := dataset.Graph{Vertices: make([]string, len(m.atoms)), Edges: make([]dataset.Edge, 0, len(m.bonds))}
	for _, b := range m.bonds {
		if b.order > 0 {
			g.Edges = append(g.Edges, dataset.Edge{U: b.u, V: b.v})
		}
	}
	for _, atoms := range g.Rings() {
		r := ring{atoms, make([]int, len(atoms))}
		for i, v := range atoms {
			r.bonds[i] = m.between(v, atoms[(i+1)%len(atoms)])
			m.bonds[r.bonds[i]].inRing = true
		}
		m.rings = append(m.rings, r)
	}
	return nil
}

func (m *molecule) countFragments() int {
	seen := make([]bool, len(m.atoms))
	var visit func(v int)
	visit = func(v int) {
		seen[v] = true
		for _, i := range m.at[v] {
			if w := m.bonds[i].other(v); !seen[w] {
				visit(w)
			}
		}
	}
	n := 0
	for v := range m.atoms {
		if !seen[v] {
			visit(v)
			n++
		}
	}
	return n
}
