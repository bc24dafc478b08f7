package chem

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
)

// v2000 writes a molfile. An atom is its symbol, then perhaps its charge code.
func v2000(atoms []string, bonds [][3]int, properties ...string) []string {
	lines := []string{"", "  test", "", fmt.Sprintf("%3d%3d  0  0  0  0  0  0  0  0999 V2000", len(atoms), len(bonds))}
	for _, a := range atoms {
		symbol, code, _ := strings.Cut(a, " ")
		lines = append(lines, fmt.Sprintf("%10.4f%10.4f%10.4f %-3s 0%3s", -1234.5, -1234.5, 0.0, symbol, code))
	}
	for _, b := range bonds {
		lines = append(lines, fmt.Sprintf("%3d%3d%3d  0", b[0], b[1], b[2]))
	}
	return slices.Concat(lines, properties, []string{"M  END"})
}

func v3000(entries ...string) []string {
	lines := []string{"title", "", "", "  0  0  0     0  0            999 V3000", "M  V30 BEGIN CTAB"}
	for _, entry := range entries {
		lines = append(lines, "M  V30 "+entry)
	}
	return append(lines, "M  V30 END CTAB", "M  END")
}

// ringOf returns the bonds of a ring that has the given bond types in turn.
func ringOf(types ...int) [][3]int {
	var bonds [][3]int
	for i, bondType := range types {
		bonds = append(bonds, [3]int{i + 1, (i+1)%len(types) + 1, bondType})
	}
	return bonds
}

func replaceLine(lines []string, i int, line string) []string {
	return slices.Replace(slices.Clone(lines), i, i+1, line)
}

var (
	methanol = v2000([]string{"C", "O"}, [][3]int{{1, 2, 1}})
	pyrrole  = []string{"N", "C", "C", "C", "C"}

	molfileCases = []struct {
		name, smiles string
		lines        []string
	}{
		{"empty title", "CO", methanol},
		{"title line lost", "CO", methanol[1:]},
		{"blank lines before the title", "CO", append([]string{"", ""}, methanol...)},
		{"no M  END", "CO", methanol[:len(methanol)-1]},
		{"no version", "CO", replaceLine(methanol, 3, "  2  1")},
		{"atom off its columns", "C[O-]", replaceLine(methanol, 5, "1.5 0 0 O 0 5")},
		{"carriage returns", "CO", strings.Split(strings.Join(methanol, "\r\n"), "\n")},
		{"counts that run together", "C1" + strings.Repeat("C", 109) + "1", v2000(slices.Repeat([]string{"C"}, 110), ringOf(slices.Repeat([]int{1}, 110)...))},
		{"Kekulé ring", "c1cc[nH]c1", v2000(pyrrole, ringOf(1, 2, 1, 2, 1))},
		{"aromatic bonds without the NH", "c1cc[nH]c1", v2000(pyrrole, ringOf(4, 4, 4, 4, 4))},
		{"aromatic bonds in a carboxyl group", "OC=O", v2000([]string{"C", "O", "O"}, [][3]int{{1, 2, 4}, {1, 3, 4}})},
		{"hydrogen and deuterium", "c1cc[nH]c1", v2000(slices.Concat(pyrrole, []string{"H", "D"}), append(ringOf(4, 4, 4, 4, 4), [3]int{1, 6, 1}, [3]int{7, 2, 1}))},
		{"charge codes", "[Na+].[O-2].[Al+3]", v2000([]string{"Na 3", "O 6", "Al 1"}, nil)},
		{"M  CHG overrides the codes", "[Na].[Fe+2].[Cl-]", v2000([]string{"Na 3", "Fe", "CL"}, nil, "M  CHG  1   2   2", "M  CHG  1   3  -1")},
		{"radical", "[N]1C=CC=C1", v2000(pyrrole, ringOf(1, 2, 1, 2, 1), "M  RAD  1   1   2")},
		{"nitro", "[NH+](=O)[O-]", v2000([]string{"N", "O", "O", "H"}, [][3]int{{1, 2, 2}, {1, 3, 2}, {1, 4, 1}})},
		{"R group with an alias", "C*", v2000([]string{"C", "R#"}, [][3]int{{1, 2, 1}}, "A    2", "M  CHG", "M  RGP  1   2   1")},
		{"V3000", "[O-]C#N", v3000(
			"COUNTS 3 2 0 0 0", "BEGIN ATOM", "10 C 0 0 0 0 ATTCHORD=(2 CHG=1)", `7 "N" 0 0 0 0 CLASS="a CHG=2"`, "3 O 0 0 0 0 CH-", "G=-1", "END ATOM",
			"BEGIN BOND", "1 3 10 7", "2 1 3 10 CFG=1", "END BOND", "BEGIN COLLECTION", "MDLV30/STEABS ATOMS=(1 10)", "END COLLECTION")},
		{"V3000 dative and hydrogen bonds", "N[Pt].O", v3000(
			"COUNTS 3 2", "BEGIN ATOM", "1 N 0 0 0 0", "2 Pt 0 0 0 0", "3 O 0 0 0 0", "END ATOM", "BEGIN BOND", "1 9 1 2", "2 10 1 3", "END BOND")},
	}
)

func TestMolfileGivesTheGraphOfItsSMILES(t *testing.T) {
	for _, c := range molfileCases {
		t.Run(c.name, func(t *testing.T) {
			g, err := ParseMolfile(c.lines)
			if err != nil || !isomorphic(g, mustParse(t, c.smiles)) {
				t.Errorf("got %s, error %v; want %s", describe(g), err, c.smiles)
			}
		})
	}
}

func TestBrokenMolfileNamesTheCauseAndLine(t *testing.T) {
	atoms := []string{"C", "O"}
	for _, c := range []struct {
		want  string
		line  int
		lines []string
	}{
		{"no counts line", 0, []string{"title"}},
		{"no atom other than hydrogen", 0, v2000(nil, nil)},
		{"twice", 0, v2000(atoms, [][3]int{{1, 2, 1}, {2, 1, 1}})},
		{"numbers of atoms and bonds", 4, replaceLine(methanol, 3, "water")},
		{"an atom was expected", 7, replaceLine(methanol, 3, "  3  1")},
		{"a bond was expected", 6, replaceLine(methanol, 3, "  1  1")},
		{"more bonds than", 7, replaceLine(methanol, 3, "  2  0")},
		{"ends before", 8, replaceLine(methanol, 3, "  2  2")},
		{`"Zz" is not an element`, 5, v2000([]string{"Zz"}, nil)},
		{"not a charge code", 5, v2000([]string{"C 9"}, nil)},
		{"no atom 3", 7, v2000(atoms, [][3]int{{1, 3, 1}})},
		{"bond type 8", 7, v2000(atoms, [][3]int{{1, 2, 8}})},
		{"no atom 0", 7, v2000(atoms, nil, "M  CHG  1   0   1")},
		{"outside -15 to 15", 7, v2000(atoms, nil, "M  CHG  1   1  99")},
		{"more than 10000 atoms", 6, v3000("COUNTS 2000000000 0")},
		{"COUNTS says 2 atoms", 7, v3000("COUNTS 2 0")},
		{"two atoms have the number", 9, v3000("COUNTS 2 0", "BEGIN ATOM", "1 C", "1 O")},
		{`no atom "2"`, 8, v3000("COUNTS 0 1", "BEGIN BOND", "1 1 2 3")},
		{"END CTAB", 6, v3000("COUNTS 0 0")[:6]},
	} {
		_, err := ParseMolfile(c.lines)
		at := &Error{}
		if errors.As(err, &at); err == nil || !strings.Contains(err.Error(), c.want) || at.Line != c.line {
			t.Errorf("error %v on line %d, want %q on line %d", err, at.Line, c.want, c.line)
		}
	}
}

func FuzzMolfile(f *testing.F) {
	for _, c := range molfileCases {
		if len(c.lines) < 50 {
			f.Add(strings.Join(c.lines, "\n"))
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		if g, err := ParseMolfile(strings.Split(text, "\n")); err == nil {
			checkGraph(t, g)
		}
	})
}
