package chem

import (
	"fmt"
	"strconv"
	"strings"
)

// element is an atomic number. The wildcard * is 0.
type element int

const (
	wildcard   element = 0
	hydrogen   element = 1
	carbon     element = 6
	nitrogen   element = 7
	oxygen     element = 8
	phosphorus element = 15
	chlorine   element = 17
	argon      element = 18
	selenium   element = 34
	bromine    element = 35
	tellurium  element = 52
	iodine     element = 53
)

var symbols = strings.Fields(`*
	H He
	Li Be B C N O F Ne
	Na Mg Al Si P S Cl Ar
	K Ca Sc Ti V Cr Mn Fe Co Ni Cu Zn Ga Ge As Se Br Kr
	Rb Sr Y Zr Nb Mo Tc Ru Rh Pd Ag Cd In Sn Sb Te I Xe
	Cs Ba La Ce Pr Nd Pm Sm Eu Gd Tb Dy Ho Er Tm Yb Lu Hf Ta W Re Os Ir Pt Au Hg Tl Pb Bi Po At Rn
	Fr Ra Ac Th Pa U Np Pu Am Cm Bk Cf Es Fm Md No Lr Rf Db Sg Bh Hs Mt Ds Rg Cn Nh Fl Mc Lv Ts Og`)

var elements = func() map[string]element {
	bySymbol := make(map[string]element, len(symbols))
	for z, symbol := range symbols {
		bySymbol[symbol] = element(z)
	}
	return bySymbol
}()

// outerElectrons counts the electrons of the outer shell: the group's number,
// less ten from copper's group on, and 2 for most of the f block.
func (e element) outerElectrons() int {
	if e <= 2 {
		return max(int(e), 0)
	}
	start := element(2)
	for _, end := range [...]element{10, 18, 36, 54, 86, 118} {
		switch {
		case e > end:
			start = end
		case e-start <= 2:
			return int(e - start)
		case end-e < 8:
			return int(8 - (end - e))
		default:
			return max(int(18-(end-e)), 2)
		}
	}
	return 0
}

// valence is the number of bonds that completes a main-group element's shell.
func (e element) valence() int {
	outer := e.outerElectrons()
	return max(min(outer, 8-outer), 0)
}

// like returns the neutral element that has as many electrons as the atom, and
// so its valences: N+ bonds as carbon does.
func (a atom) like() element { return a.element - element(a.charge) }

// freeValence returns how far the given bonds fall short of the atom's next usual
// valence: 3 or 5 for nitrogen, and 2, 4 or 6 for sulfur.
func (a atom) freeValence(used int) int {
	like := a.like()
	valence := like.valence()
	if a.element > 10 || (a.element == nitrogen && a.charge == 0) {
		for valence < used && valence+2 <= like.outerElectrons() {
			valence += 2
		}
	}
	return max(valence-used, 0)
}

// atomLabel writes an element and its charge: "C", "N+", "Fe+2".
func atomLabel(e element, charge int) string {
	switch charge {
	case 0:
		return symbols[e]
	case 1:
		return symbols[e] + "+"
	case -1:
		return symbols[e] + "-"
	}
	return fmt.Sprintf("%s%+d", symbols[e], charge)
}

// parseAtomLabel undoes atomLabel.
func parseAtomLabel(label string) (e element, charge int, ok bool) {
	symbol := label
	if i := strings.IndexAny(label, "+-"); i >= 0 {
		suffix := label[i:]
		if symbol = label[:i]; len(suffix) == 1 {
			suffix += "1"
		}
		var err error
		if charge, err = strconv.Atoi(suffix); err != nil {
			return 0, 0, false
		}
	}
	e, ok = elements[symbol]
	return e, charge, ok
}
