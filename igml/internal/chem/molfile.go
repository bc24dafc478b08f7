package chem

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"graphmetric/igml/dataset"
)

// Error is a fault on one line of a molfile.
type Error struct {
	// Line counts from 1 at the first line given.
	Line    int
	Message string
}

func (e *Error) Error() string { return e.Message }

// ParseMolfile reads one V2000 or V3000 block, from its title line to "M  END".
// Blank lines may have been added to or lost from the three lines of its header.
// A fault on a particular line is an [*Error].
func ParseMolfile(lines []string) (dataset.Graph, error) {
	start := findCounts(lines)
	if start < 0 {
		return dataset.Graph{}, errors.New("the molfile has no counts line")
	}
	p := molfileParser{lines: lines, read: start + 1}
	parse := p.parseV2000
	if strings.Contains(strings.ToUpper(lines[start]), "V3000") {
		parse = p.parseV3000
	}
	if err := parse(); err != nil {
		return dataset.Graph{}, &Error{Line: p.read, Message: err.Error()}
	}
	return p.graph()
}

// findCounts returns the index of the counts line: the fourth, unless that is
// none and another ends in a version.
func findCounts(lines []string) int {
	const usual = 3
	hasVersion := func(line string) bool {
		line = strings.ToUpper(strings.TrimSpace(line))
		return (strings.HasSuffix(line, "V2000") || strings.HasSuffix(line, "V3000")) && isDigit(line[0])
	}
	if len(lines) > usual && hasVersion(lines[usual]) {
		return usual
	}
	if i := slices.IndexFunc(lines, hasVersion); i >= 0 || len(lines) <= usual {
		return i
	}
	return usual
}

type molfileParser struct {
	molecule
	lines []string
	read  int // the number of lines taken
}

// next returns the next line that is not blank, and false at "M  END" or the end.
func (p *molfileParser) next() (string, bool) {
	for p.read < len(p.lines) {
		line := strings.TrimRight(p.lines[p.read], " \t\r\n")
		if p.read++; line != "" {
			return line, !strings.HasPrefix(line, "M  END")
		}
	}
	return "", false
}

// addAtom adds an atom by its symbol. R groups and query atoms become wildcards.
func (p *molfileParser) addAtom(symbol string) (*atom, error) {
	if symbol == "" {
		return nil, errors.New("the atom has no element symbol")
	}
	e, ok := elements[capitalize(symbol)]
	switch {
	case symbol == "D" || symbol == "T":
		e = hydrogen
	case ok:
	case !isPlaceholder(symbol):
		return nil, fmt.Errorf("%.20q is not an element", symbol)
	}
	if len(p.atoms) == MaxAtoms {
		return nil, errTooManyAtoms
	}
	p.atoms = append(p.atoms, atom{element: e, open: true})
	return &p.atoms[len(p.atoms)-1], nil
}

func isPlaceholder(symbol string) bool {
	switch strings.TrimRight(strings.ToUpper(symbol), "#0123456789") {
	case "R", "A", "AH", "Q", "QH", "X", "XH", "M", "MH", "L", "LP", "POL", "MOD":
		return true
	}
	return strings.HasSuffix(symbol, "]") // a list of elements
}

// addBond adds a bond of a molfile's type between two atoms counted from 0.
func (p *molfileParser) addBond(u, v, bondType int) error {
	b := bond{u: u, v: v}
	switch bondType {
	case 1, 2, 3:
		b.order = bondType
	case 4:
		b.order, b.kind = 1, aromatic
	case 0, 9: // of zero order, and dative
	case 10: // a hydrogen bond joins nothing
		return nil
	default:
		return fmt.Errorf("bond type %d is not single, double, triple, aromatic or dative", bondType)
	}
	if len(p.bonds) > MaxAtoms+MaxRings {
		return errTooManyRings
	}
	p.bonds = append(p.bonds, b)
	return nil
}

// setRadical takes a spin multiplicity: a doublet has one electron out of bonds,
// and a singlet or a triplet two.
func (a *atom) setRadical(multiplicity int) {
	switch multiplicity {
	case 2:
		a.radicals = 1
	case 1, 3:
		a.radicals = 2
	}
}

func (a *atom) setCharge(charge int) error {
	if charge < -15 || charge > 15 {
		return fmt.Errorf("the charge %d is outside -15 to 15", charge)
	}
	a.charge = charge
	return nil
}
