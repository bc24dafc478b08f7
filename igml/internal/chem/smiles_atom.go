package chem

import "strings"

func (p *smilesParser) readAtom() error {
	read := p.bareAtom
	if p.accept("[") {
		read = p.bracketAtom
	}
	a, ok := read()
	if !ok {
		return p.unexpected()
	}
	if len(p.atoms) == MaxAtoms {
		return errTooManyAtoms
	}
	p.atoms = append(p.atoms, a)
	if p.previous != none {
		p.join(p.previous, len(p.atoms)-1)
	}
	p.previous, p.opened = len(p.atoms)-1, false
	return nil
}

// bareAtom reads an atom of the organic subset, whose hydrogens are implied.
func (p *smilesParser) bareAtom() (atom, bool) {
	switch {
	case p.accept("Cl"):
		return atom{element: chlorine, open: true}, true
	case p.accept("Br"):
		return atom{element: bromine, open: true}, true
	}
	const letters = "CNOSPBFI*cnospb"
	i := strings.IndexByte(letters, p.peek())
	if i < 0 {
		return atom{}, false
	}
	p.pos++
	numbers := [...]element{6, 7, 8, 16, 15, 5, 9, 53, 0}
	return atom{element: numbers[i%len(numbers)], open: true, lowercase: i >= len(numbers)}, true
}

// bracketAtom reads what follows "[": isotope, symbol, chirality, hydrogens,
// charge and class. Only the symbol, the hydrogens and the charge are kept.
func (p *smilesParser) bracketAtom() (atom, bool) {
	const anyLength = 9
	p.number(anyLength)
	a, ok := p.elementSymbol()
	if !ok || !p.skipChirality() {
		return a, false
	}
	if p.accept("H") {
		a.hydrogens = p.countOrOne(1)
	}
	if sign := p.peek(); sign == '+' || sign == '-' {
		for ; p.peek() == sign; p.pos++ {
			a.charge++
		}
		if a.charge == 1 {
			a.charge = p.countOrOne(2)
		}
		if sign == '-' {
			a.charge = -a.charge
		}
	}
	if p.accept(":") {
		if _, digits := p.number(anyLength); digits == 0 {
			return a, false
		}
	}
	return a, p.accept("]")
}

func (p *smilesParser) countOrOne(most int) int {
	if n, digits := p.number(most); digits > 0 {
		return n
	}
	return 1
}

func (p *smilesParser) elementSymbol() (atom, bool) {
	for length := min(2, len(p.text)-p.pos); length > 0; length-- {
		symbol := p.text[p.pos : p.pos+length]
		var a atom
		switch symbol {
		case "b", "c", "n", "o", "p", "s", "si", "as", "se", "te":
			symbol, a.lowercase = capitalize(symbol), true
		}
		if e, ok := elements[symbol]; ok {
			p.pos += length
			a.element = e
			return a, true
		}
	}
	return atom{}, false
}

func capitalize(symbol string) string {
	return strings.ToUpper(symbol[:1]) + strings.ToLower(symbol[1:])
}

func (p *smilesParser) skipChirality() bool {
	if !p.accept("@") || p.accept("@") {
		return true
	}
	for _, class := range [...]string{"TH", "AL", "SP", "TB", "OH"} {
		if p.accept(class) {
			_, digits := p.number(2)
			return digits > 0
		}
	}
	return true
}
