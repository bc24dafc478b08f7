package chem

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
)

// parseV2000 reads from the counts line, which has just been taken. Fields are
// cut by column, since those of three digits run together.
func (p *molfileParser) parseV2000() error {
	counts, ok := integers(p.lines[p.read-1], 2)
	if !ok || counts[0] < 0 || counts[1] < 0 {
		return errors.New("the counts line does not start with the numbers of atoms and bonds")
	}
	for i := range counts[0] + counts[1] {
		line, ok := p.next()
		if !ok {
			return fmt.Errorf("the molfile ends before its %d atoms and %d bonds", counts[0], counts[1])
		}
		read := p.readV2000Atom
		if i >= counts[0] {
			read = p.readV2000Bond
		}
		if err := read(line); err != nil {
			return err
		}
	}
	return p.readV2000Properties()
}

// column returns the text between two columns, without blanks.
func column(line string, from, to int) string {
	return strings.TrimSpace(line[min(from, len(line)):min(to, len(line))])
}

// integers reads the first n fields of three columns each.
func integers(line string, n int) ([]int, bool) {
	values := make([]int, n)
	for i := range values {
		var err error
		if values[i], err = strconv.Atoi(column(line, 3*i, 3*i+3)); err != nil {
			return nil, false
		}
	}
	return values, true
}

func (p *molfileParser) readV2000Atom(line string) error {
	symbol, code := column(line, 31, 34), column(line, 36, 39)
	// Some programs drift from the columns, but keep blanks between the fields.
	if len(line) < 32 || line[30] != ' ' || line[31] == ' ' {
		if f := append(strings.Fields(line), "", ""); len(f) >= 6 {
			symbol, code = f[3], f[5]
		}
	}
	if symbol == "" || isDigit(symbol[0]) {
		return errors.New("an atom was expected here: check the counts line")
	}
	a, err := p.addAtom(symbol)
	if err != nil {
		return err
	}
	switch code {
	case "", "0":
	case "4":
		a.radicals = 1
	case "1", "2", "3", "5", "6", "7":
		a.charge = 4 - int(code[0]-'0')
	default:
		return fmt.Errorf("%.20q is not a charge code", code)
	}
	return nil
}

func (p *molfileParser) readV2000Bond(line string) error {
	fields, ok := integers(line, 3)
	if !ok {
		return errors.New("a bond was expected here: check the counts line")
	}
	for _, number := range fields[:2] {
		if err := p.checkAtomNumber(number); err != nil {
			return err
		}
	}
	return p.addBond(fields[0]-1, fields[1]-1, fields[2])
}

func (p *molfileParser) checkAtomNumber(number int) error {
	if number < 1 || number > len(p.atoms) {
		return fmt.Errorf("there is no atom %d among the molecule's %d", number, len(p.atoms))
	}
	return nil
}

// readV2000Properties reads charges and radicals. The first such line cancels
// all that the atom block gave.
func (p *molfileParser) readV2000Properties() error {
	cancelled := false
	for line, ok := p.next(); ok; line, ok = p.next() {
		switch tag := column(line, 0, 6); {
		case tag == "M  CHG" || tag == "M  RAD":
			for v := 0; v < len(p.atoms) && !cancelled; v++ {
				p.atoms[v].charge, p.atoms[v].radicals = 0, 0
			}
			cancelled = true
			if err := p.readAtomValues(tag, strings.Fields(line[len(tag):])); err != nil {
				return err
			}
		case strings.HasPrefix(line, "A  ") || strings.HasPrefix(line, "G  "):
			p.read = min(p.read+1, len(p.lines)) // the next line is free text
		case isBondLine(line):
			return errors.New("there are more bonds than the counts line says")
		}
	}
	return nil
}

// isBondLine tells a bond from a property and from an old atom list, which has T or F.
func isBondLine(line string) bool {
	_, ok := integers(line, 3)
	return ok
}

// readAtomValues reads a count, then pairs of an atom and its value.
func (p *molfileParser) readAtomValues(tag string, fields []string) error {
	if len(fields)%2 == 0 {
		return fmt.Errorf("%q needs a count, then pairs of numbers", tag)
	}
	for i := 1; i < len(fields); i += 2 {
		number, err1 := strconv.Atoi(fields[i])
		value, err2 := strconv.Atoi(fields[i+1])
		if err1 != nil || err2 != nil {
			return fmt.Errorf("%q holds something other than numbers", tag)
		}
		if err := p.checkAtomNumber(number); err != nil {
			return err
		}
		if a := &p.atoms[number-1]; tag == "M  RAD" {
			a.setRadical(value)
		} else if err := a.setCharge(value); err != nil {
			return err
		}
	}
	return nil
}
