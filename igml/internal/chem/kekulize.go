package chem

import (
	"errors"
	"slices"
)

// demand says whether an atom must take one of its aromatic bonds as a double bond.
type demand uint8

const (
	never demand = iota
	may          // it can hold a hydrogen instead, which files often leave out
	must
)

// kekulize replaces the bonds written as aromatic with single and double bonds.
func (m *molecule) kekulize() error {
	for i := range m.bonds {
		if b := &m.bonds[i]; b.kind == implied && b.inRing {
			b.kind = aromatic
		} else if b.kind == implied {
			b.kind = plain
		}
	}
	demands := make([]demand, len(m.atoms))
	for v, a := range m.atoms {
		if a.lowercase && !slices.ContainsFunc(m.at[v], func(i int) bool { return m.bonds[i].inRing }) {
			return errors.New("an atom outside any ring is written as aromatic, in lower case")
		}
		demands[v] = m.demand(v)
	}
	mates, ok := match(m, demands)
	if !ok {
		return errors.New("the aromatic bonds fit no pattern of single and double bonds: check the ring's charges and hydrogens")
	}
	for i := range m.bonds {
		b := &m.bonds[i]
		if b.kind == aromatic && mates[b.u] == b.v {
			b.order = 2
		}
		b.kind = plain
	}
	return nil
}

func (m *molecule) demand(v int) demand {
	a := m.atoms[v]
	switch {
	case !slices.ContainsFunc(m.at[v], func(i int) bool { return m.bonds[i].kind == aromatic }):
		return never
	case a.element == wildcard:
		return may
	case a.freeValence(m.usedValence(v)+a.radicals) == 0:
		return never
	case a.open && (a.element != carbon || a.charge != 0):
		return may
	}
	return must
}
