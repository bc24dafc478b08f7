package chem

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
)

// parseV3000 reads the first connection table. Its other blocks, and the tables
// of R groups and templates after it, say nothing about the graph.
func (p *molfileParser) parseV3000() error {
	var block string
	var atoms, bonds, bondLines int
	positions := map[string]int{} // atoms have arbitrary numbers
	for {
		line, ok := p.nextV3000()
		if !ok {
			return errors.New(`the molfile ends before "END CTAB"`)
		}
		var err error
		switch f := splitV3000(line); {
		case len(f) < 2:
		case f[0] == "BEGIN":
			block = f[1]
		case f[0] == "END" && f[1] == "CTAB":
			if atoms != len(p.atoms) || bonds != bondLines {
				return fmt.Errorf("COUNTS says %d atoms and %d bonds, but there are %d and %d", atoms, bonds, len(p.atoms), bondLines)
			}
			return nil
		case f[0] == "END":
			block = ""
		case f[0] == "COUNTS":
			if _, err := fmt.Sscan(strings.Join(f[1:], " "), &atoms, &bonds); err != nil {
				return errors.New("COUNTS does not start with the numbers of atoms and bonds")
			}
			if atoms > MaxAtoms {
				return errTooManyAtoms
			}
		case block == "ATOM":
			err = p.readV3000Atom(f, positions)
		case block == "BOND":
			bondLines++
			err = p.readV3000Bond(f, positions)
		}
		if err != nil {
			return err
		}
	}
}

// nextV3000 returns the text of the next entry, whose lines are joined by a final "-".
func (p *molfileParser) nextV3000() (string, bool) {
	var entry strings.Builder
	for line, ok := p.next(); ok; line, ok = p.next() {
		text, found := strings.CutPrefix(line, "M  V30 ")
		if !found {
			continue
		}
		text, continues := strings.CutSuffix(text, "-")
		if entry.WriteString(text); !continues {
			return entry.String(), true
		}
	}
	return "", false
}

// splitV3000 splits an entry at the blanks outside quotes and parentheses, and
// puts it in upper case.
func splitV3000(entry string) []string {
	var fields []string
	start, quoted, listed := 0, false, false
	entry = strings.ToUpper(entry) + " "
	for i := range len(entry) {
		switch c := entry[i]; {
		case c == '"':
			quoted = !quoted
		case quoted:
		case c == '(' || c == ')':
			listed = c == '('
		case (c == ' ' || c == '\t') && !listed:
			if i > start {
				fields = append(fields, strings.Trim(entry[start:i], `"`))
			}
			start = i + 1
		}
	}
	return fields
}

func (p *molfileParser) readV3000Atom(fields []string, positions map[string]int) error {
	number, symbol := fields[0], fields[1]
	if _, taken := positions[number]; taken {
		return fmt.Errorf("two atoms have the number %.20q", number)
	}
	positions[number] = len(p.atoms)
	if symbol == "NOT" { // a list of the elements that the atom is not
		symbol = "*"
	}
	a, err := p.addAtom(symbol)
	if err != nil {
		return err
	}
	for _, field := range fields[2:] {
		key, text, _ := strings.Cut(field, "=")
		if key != "CHG" && key != "RAD" {
			continue
		}
		value, err := strconv.Atoi(text)
		if err != nil {
			return fmt.Errorf("%s is %.20q, not a number", key, text)
		}
		if key == "RAD" {
			a.setRadical(value)
		} else if err := a.setCharge(value); err != nil {
			return err
		}
	}
	return nil
}

func (p *molfileParser) readV3000Bond(fields []string, positions map[string]int) error {
	bondType, err := strconv.Atoi(fields[1])
	if err != nil || len(fields) < 4 {
		return errors.New("a bond needs a number, a type and two atoms")
	}
	for _, number := range fields[2:4] {
		if _, ok := positions[number]; !ok {
			return fmt.Errorf("there is no atom %.20q in the molecule", number)
		}
	}
	return p.addBond(positions[fields[2]], positions[fields[3]], bondType)
}
