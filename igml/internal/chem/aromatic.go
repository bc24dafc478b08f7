package chem

import "slices"

// RDKit's limits on a fused system that is tried as one ring.
const (
	maxFusedRings    = 6
	maxFusedRingSize = 24
)

// maxUnions bounds the unions of each size that are tried from one ring. A sheet
// of hexagons needs a thousand; only cages that no molecule has need more.
const maxUnions = 5000

// What an atom gives to a ring, besides 0, 1 or 2 electrons.
const (
	breaksRing = -1
	oneOrTwo   = 3
)

// markAromatic marks the bonds round every ring, and round every union of fused
// rings, that holds 4n+2 π electrons.
func (m *molecule) markAromatic() {
	if len(m.rings) == 0 {
		return
	}
	h := huckel{molecule: m, electrons: make([]int, len(m.atoms))}
	for v := range m.atoms {
		h.electrons[v] = m.piElectrons(v)
	}
	for _, r := range m.rings {
		if !slices.ContainsFunc(r.atoms, func(v int) bool { return h.electrons[v] == breaksRing }) &&
			slices.ContainsFunc(r.atoms, func(v int) bool { return m.atoms[v].element != wildcard }) {
			h.candidates = append(h.candidates, r)
		}
	}
	h.atomUses, h.bondUses = make([]int, len(m.atoms)), make([]int, len(m.bonds))
	for i := range h.candidates {
		h.try([]int{i})
	}
	for i, r := range h.candidates {
		if len(r.atoms) <= maxFusedRingSize && !h.isDone(r) {
			h.tryUnionsWith(i)
		}
	}
}

// piElectrons returns what the atom would give to an aromatic ring.
func (m *molecule) piElectrons(v int) int {
	a := m.atoms[v]
	degree, multiple, outward := a.hydrogens, 0, none
	for _, i := range m.at[v] {
		b := m.bonds[i]
		degree += min(b.order, 1)
		if b.order > 1 {
			if multiple++; !b.inRing {
				outward = b.other(v)
			}
		}
	}
	if a.element == wildcard {
		return [...]int{oneOrTwo, 1}[min(multiple, 1)]
	}
	if degree > 3 || multiple > 1 || !a.canBeAromatic(m.usedValence(v)) {
		return breaksRing
	}
	valence := a.element.valence()
	spare := valence - degree + max(a.element.outerElectrons()-valence-a.charge, 0) - a.radicals
	if m.usedValence(v)-degree > 1 {
		spare = min(spare, 1) // a triple bond has only one π bond across the ring
	}
	if outward != none && spare > 0 && m.atoms[outward].element.pullsHarder(a.element) {
		spare--
	}
	switch {
	case spare < 0:
		return breaksRing
	case spare > 1:
		return 2 - spare%2
	case outward != none:
		return spare
	case multiple == 1:
		return 1
	case spare == 1 && a.charge == 1:
		return 0 // an empty orbital, as in tropylium
	}
	return breaksRing
}

func (a atom) canBeAromatic(usedValence int) bool {
	if a.element > argon && a.element != selenium && a.element != tellurium {
		return false
	}
	if a.radicals > 0 && (a.element != carbon || a.charge != 0) {
		return false
	}
	return a.element.valence() > 1 && usedValence <= a.like().valence()
}

// pullsHarder ranks electronegativity as RDKit does: by group, then by period.
func (e element) pullsHarder(than element) bool {
	mine, theirs := e.outerElectrons(), than.outerElectrons()
	return mine > theirs || (mine == theirs && e < than)
}

// huckel applies the 4n+2 rule to unions of the rings whose atoms can all be aromatic.
type huckel struct {
	*molecule
	electrons          []int
	candidates         []ring
	fused              [][]int // for each candidate, those that share exactly one bond with it
	atomUses, bondUses []int   // zero between tries
	budget             int
}

func (h *huckel) isDone(r ring) bool {
	return !slices.ContainsFunc(r.bonds, func(i int) bool { return h.bonds[i].kind != aromatic && h.bonds[i].order < 3 })
}

// try marks the rim of a union of rings if its electrons obey the rule. Atoms
// inside the union, which lie in three of its rings, do not count.
func (h *huckel) try(union []int) {
	for _, k := range union {
		for i, v := range h.candidates[k].atoms {
			h.atomUses[v]++
			h.bondUses[h.candidates[k].bonds[i]]++
		}
	}
	least, most := 0, 0
	for _, k := range union {
		for _, v := range h.candidates[k].atoms {
			if uses := h.atomUses[v]; uses == 1 || uses == 2 {
				if e := h.electrons[v]; e == oneOrTwo {
					least, most = least+1, most+2
				} else {
					least, most = least+e, most+e
				}
			}
			h.atomUses[v] = 0
		}
	}
	obeys := most == 2 || (most >= 6 && most-(most-2)%4 >= least)
	for _, k := range union {
		for _, i := range h.candidates[k].bonds {
			if obeys && h.bondUses[i] == 1 && h.bonds[i].order < 3 {
				h.bonds[i].kind = aromatic
			}
			h.bondUses[i] = 0
		}
	}
}

// tryUnionsWith tries the connected unions that hold the given ring, smallest
// first, until all of that ring's bonds are aromatic.
func (h *huckel) tryUnionsWith(k int) {
	if h.fused == nil {
		h.findFusions()
	}
	for size := 2; size <= maxFusedRings && !h.isDone(h.candidates[k]); size++ {
		h.budget = maxUnions
		h.grow([]int{k}, append([]int{k}, h.fused[k]...), 1, size)
	}
}

// grow extends the union to the given size in every way, each once. The rings
// met so far are in seen, and those from next on are still free to join.
func (h *huckel) grow(union, seen []int, next, size int) {
	if len(union) == size {
		h.budget--
		h.try(union)
		return
	}
	for i := next; i < len(seen) && h.budget > 0; i++ {
		wider := seen
		for _, k := range h.fused[seen[i]] {
			if !slices.Contains(wider, k) {
				wider = append(wider, k)
			}
		}
		h.grow(append(union, seen[i]), wider, i+1, size)
	}
}

func (h *huckel) findFusions() {
	h.fused = make([][]int, len(h.candidates))
	through := make([][]int, len(h.bonds))
	shared := make([]int, len(h.candidates))
	for k, r := range h.candidates {
		if len(r.atoms) > maxFusedRingSize {
			continue
		}
		clear(shared)
		for _, i := range r.bonds {
			for _, j := range through[i] {
				shared[j]++
			}
			through[i] = append(through[i], k)
		}
		for j, n := range shared[:k] {
			if n == 1 {
				h.fused[j], h.fused[k] = append(h.fused[j], k), append(h.fused[k], j)
			}
		}
	}
}
