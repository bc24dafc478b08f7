package chem

// usedValence sums the orders of the bonds at v and its hydrogens.
func (m *molecule) usedValence(v int) int {
	used := m.atoms[v].hydrogens
	for _, i := range m.at[v] {
		used += m.bonds[i].order
	}
	return used
}

// fillValences gives what an atom's bonds leave over to hydrogens, or, where the
// hydrogens were counted out, to unpaired electrons.
func (m *molecule) fillValences() {
	for v := range m.atoms {
		a := &m.atoms[v]
		free := a.freeValence(m.usedValence(v) + a.radicals)
		if a.open {
			a.hydrogens += free
		} else {
			a.radicals += free
		}
	}
}

// separateCharges rewrites the hypervalent spellings that RDKit does: nitro
// groups, N-oxides, azides and diazo groups, P(=O)=C and P(=O)=N, and the
// oxyacids of the halogens.
func (m *molecule) separateCharges() {
	for v, a := range m.atoms {
		if a.charge != 0 {
			continue
		}
		switch a.element {
		case nitrogen:
			if m.usedValence(v) == 5 && !m.polarize(v, oxygen, 2) {
				m.polarize(v, nitrogen, 3)
			}
		case phosphorus:
			if m.usedValence(v) == 5 && len(m.at[v]) == 3 && m.isYlide(v) {
				m.polarize(v, oxygen, 2)
			}
		case chlorine, bromine, iodine:
			if used := m.usedValence(v); used%2 == 1 && used <= 7 && m.hasOnlyOxygens(v) {
				for range m.at[v] {
					m.polarize(v, oxygen, 2)
				}
			}
		}
	}
}

// polarize lowers one bond of the given order from v to a neutral atom of the
// given element, moving a charge along it. It reports whether there was one.
func (m *molecule) polarize(v int, to element, order int) bool {
	for _, i := range m.at[v] {
		b := &m.bonds[i]
		if w := &m.atoms[b.other(v)]; b.order == order && w.element == to && w.charge == 0 {
			b.order--
			w.charge--
			m.atoms[v].charge++
			return true
		}
	}
	return false
}

// isYlide reports whether v has a double bond to a carbon or nitrogen that is not terminal.
func (m *molecule) isYlide(v int) bool {
	for _, i := range m.at[v] {
		w := m.bonds[i].other(v)
		if e := m.atoms[w].element; m.bonds[i].order == 2 && (e == carbon || e == nitrogen) && len(m.at[w]) > 1 {
			return true
		}
	}
	return false
}

func (m *molecule) hasOnlyOxygens(v int) bool {
	for _, i := range m.at[v] {
		if m.atoms[m.bonds[i].other(v)].element != oxygen {
			return false
		}
	}
	return true
}
