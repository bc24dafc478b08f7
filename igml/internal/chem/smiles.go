package chem

import (
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"graphmetric/igml/dataset"
)

// ParseSMILES reads a molecule in OpenSMILES, with RDKit's dative bonds (->, <-)
// and long ring numbers (%(100)). White space ends the string, since a name or a
// CXSMILES block may follow. Valences are not checked.
func ParseSMILES(s string) (dataset.Graph, error) {
	s = strings.TrimSpace(s)
	if end := strings.IndexAny(s, " \t\r\n"); end >= 0 {
		s = s[:end]
	}
	if s == "" {
		return dataset.Graph{}, errors.New("the SMILES is empty")
	}
	room := min(len(s), 128)
	p := smilesParser{text: s, previous: none}
	p.atoms, p.bonds = make([]atom, 0, room), make([]bond, 0, room)
	if err := p.parse(); err != nil {
		return dataset.Graph{}, fmt.Errorf("invalid SMILES: %w", err)
	}
	return p.graph()
}

type smilesParser struct {
	molecule
	text string
	pos  int
	// previous is the atom that the next one bonds to: none at the start and after a dot.
	previous int
	symbol   byte  // the bond written since that atom, or 0
	branches []int // the atom at each open parenthesis
	opened   bool  // no atom has followed the last open parenthesis
	closures map[int]closure
}

// closure is a ring bond that has only its first end so far.
type closure struct {
	atom, pos int
	symbol    byte
}

func (p *smilesParser) parse() error {
	for p.pos < len(p.text) {
		var err error
		switch c := p.peek(); {
		case strings.IndexByte(`-=#$:/\<`, c) >= 0:
			err = p.readBond()
		case isDigit(c) || c == '%':
			err = p.readClosure()
		case c == '(' || c == ')' || c == '.':
			err = p.readPunctuation()
		default:
			err = p.readAtom()
		}
		if err != nil {
			return err
		}
	}
	switch {
	case len(p.branches) > 0:
		return errors.New(`a "(" is never closed`)
	case p.symbol != 0 || p.previous == none:
		return p.unexpected()
	case len(p.closures) > 0:
		first := len(p.text)
		for _, c := range p.closures {
			first = min(first, c.pos)
		}
		return fmt.Errorf("the ring opened at character %d is never closed", first+1)
	}
	return nil
}

// peek returns the next byte, or 0 at the end.
func (p *smilesParser) peek() byte {
	if p.pos == len(p.text) {
		return 0
	}
	return p.text[p.pos]
}

// accept passes over the prefix if it comes next.
func (p *smilesParser) accept(prefix string) bool {
	found := strings.HasPrefix(p.text[p.pos:], prefix)
	if found {
		p.pos += len(prefix)
	}
	return found
}

// number reads up to the given count of digits, and reports how many there were.
func (p *smilesParser) number(most int) (value, digits int) {
	for ; digits < most && isDigit(p.peek()); digits++ {
		value = 10*value + int(p.peek()-'0')
		p.pos++
	}
	return value, digits
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func (p *smilesParser) unexpected() error {
	if p.pos == len(p.text) {
		return errors.New("it ends too soon")
	}
	r, _ := utf8.DecodeRuneInString(p.text[p.pos:])
	return fmt.Errorf("unexpected %q at character %d", string(r), p.pos+1)
}

func (p *smilesParser) readBond() error {
	switch {
	case p.symbol != 0 || p.previous == none:
		return p.unexpected()
	case p.accept("->") || p.accept("<-"):
		p.symbol = '>'
	case p.peek() == '<':
		return p.unexpected()
	default:
		p.symbol = p.peek()
		p.pos++
	}
	return nil
}

func (p *smilesParser) readPunctuation() error {
	c, depth := p.peek(), len(p.branches)
	switch {
	case p.symbol != 0 || p.previous == none:
		return p.unexpected()
	case c == '.':
		p.previous = none
	case p.opened || (c == ')' && depth == 0):
		return p.unexpected()
	case c == '(':
		p.branches, p.opened = append(p.branches, p.previous), true
	default:
		p.previous, p.branches = p.branches[depth-1], p.branches[:depth-1]
	}
	p.pos++
	return nil
}

func (p *smilesParser) readClosure() error {
	if p.previous == none || p.opened {
		return p.unexpected()
	}
	start := p.pos
	label, ok := p.ringNumber()
	if !ok {
		return p.unexpected()
	}
	first, isOpen := p.closures[label]
	if !isOpen {
		if p.closures == nil {
			p.closures = map[int]closure{}
		}
		p.closures[label], p.symbol = closure{p.previous, start, p.symbol}, 0
		return nil
	}
	delete(p.closures, label)
	if isUnwritten(p.symbol) {
		p.symbol = first.symbol
	} else if !isUnwritten(first.symbol) && first.symbol != p.symbol {
		return fmt.Errorf("ring bond %d is %c at one end and %c at the other", label, first.symbol, p.symbol)
	}
	if len(p.bonds) > MaxAtoms+MaxRings {
		return errTooManyRings
	}
	p.join(first.atom, p.previous)
	return nil
}

func (p *smilesParser) ringNumber() (label int, ok bool) {
	switch {
	case p.accept("%("):
		label, digits := p.number(5)
		return label, digits > 0 && p.accept(")")
	case p.accept("%"):
		label, digits := p.number(2)
		return label, digits == 2
	}
	label, _ = p.number(1)
	return label, true
}

// isUnwritten reports whether a bond symbol leaves the order to the atoms.
func isUnwritten(symbol byte) bool { return symbol == 0 || symbol == '/' || symbol == '\\' }

// join bonds two atoms with the pending symbol.
func (p *smilesParser) join(u, v int) {
	b := bond{u: u, v: v, order: 1}
	mayBeAromatic := func(a atom) bool { return a.lowercase || a.element == wildcard }
	switch x, y := p.atoms[u], p.atoms[v]; {
	case p.symbol == ':':
		b.kind = aromatic
	case !isUnwritten(p.symbol):
		b.order = strings.IndexByte(">-=#$", p.symbol)
	case mayBeAromatic(x) && mayBeAromatic(y) && (x.lowercase || y.lowercase):
		b.kind = implied
	}
	p.bonds, p.symbol = append(p.bonds, b), 0
}
