package chem

import (
	"errors"
	"strings"
	"testing"
)

var smilesCases = []struct{ name, smiles, want string }{
	{"bonds", "C-C=CC#C", "C C C C C | 0-1:1 1-2:2 2-3:1 3-4:3"},
	{"quadruple bond", "[Mo]$[Mo]", "Mo Mo | 0-1:4"},
	{"two-letter atoms", "ClCBr", "Cl C Br | 0-1:1 1-2:1"},
	{"S before c is not scandium", "Sc1c[cH+]1", "S C C C+ | 0-1:1 1-2:ar 2-3:ar 1-3:ar"},
	{"nested branches", "C(C(F)Cl)(=O)N", "C C F Cl O N | 0-1:1 1-2:1 1-3:1 0-4:2 0-5:1"},
	{"salt", "[Na+].[Cl-]", "Na+ Cl- |"},
	{"dot in a branch", "C(.O)N", "C O N | 0-2:1"},
	{"ring bond across a dot", "C1.O1", "C O | 0-1:1"},
	{"ring bond order at either end", "C=1CC1.C1CC=1", "C C C C C C | 0-1:1 1-2:1 0-2:2 3-4:1 4-5:1 3-5:2"},
	{"ring number 0", "C0CC0", "C C C | 0-1:1 1-2:1 0-2:1"},
	{"long ring numbers", "C%12CC%12%(345).N%(345)", "C C C N | 0-1:1 1-2:1 0-2:1 2-3:1"},
	{"1 and %01 are one number", "C1CC%01", "C C C | 0-1:1 1-2:1 0-2:1"},
	{"ring number after a branch", "C(O)1CC1", "C O C C | 0-1:1 0-2:1 2-3:1 0-3:1"},
	{"charges", "[Fe++].[Fe+3].[O--].[S-2].[N+0].[U+15]", "Fe+2 Fe+3 O-2 S-2 N U+15 |"},
	{"isotope and class", "[13CH3:12][018OH]", "C O | 0-1:1"},
	{"hydrogen atoms", "[2H]C([H])([3H])O[H].[H+]", "C O | 0-1:1"},
	{"mercury is not hydrogen", "[Hg].[He]", "Hg He |"},
	{"chirality", "[C@H][C@@H][C@TH2][C@AL1][Pt@SP3][As@TB20][Co@OH30]", "C C C C Pt As Co | 0-1:1 1-2:1 2-3:1 3-4:1 4-5:1 5-6:1"},
	{"cis and trans", `F/C=C\F`, "F C C F | 0-1:1 1-2:2 2-3:1"},
	{"wildcards", "*C[*:1]", "* C * | 0-1:1 1-2:1"},
	{"dative bonds", "N->[Pt]<-N", "N Pt N | 0-1:1 1-2:1"},
	{"a name after it", " CO\tmethanol\n", "C O | 0-1:1"},
	{"valence is not checked", "C[NH]=C", "C N C | 0-1:1 1-2:2"},
}

func TestSMILESSyntax(t *testing.T) {
	for _, c := range smilesCases {
		t.Run(c.name, func(t *testing.T) {
			if got := describe(mustParse(t, c.smiles)); got != c.want {
				t.Errorf("%s gives %q, want %q", c.smiles, got, c.want)
			}
		})
	}
}

var brokenSMILES = map[string]string{
	" ":         "empty",
	"C(C":       "never closed",
	"CC1CC":     "ring opened at character 3",
	"CC)":       `")" at character 3`,
	"C()C":      `")" at character 3`,
	"C((C))":    `"(" at character 3`,
	"(C)C":      `"(" at character 1`,
	"C(C=)C":    `")" at character 5`,
	"C(1)CC1":   `"1" at character 3`,
	"1CC1":      `"1" at character 1`,
	"=C":        `"=" at character 1`,
	`C=N\#N`:    `"#" at character 5`,
	"C..C":      `"." at character 3`,
	"C.":        "ends too soon",
	"C=":        "ends too soon",
	"[CH3":      "ends too soon",
	"C%1":       "ends too soon",
	"[Xx]":      `"X" at character 2`,
	"[]":        `"]" at character 2`,
	"[C:]":      `"]" at character 4`,
	"[C@TB]":    `"]" at character 6`,
	"NaCl":      `"a" at character 2`,
	"CC>>CO":    `">" at character 3`,
	"Cé":        `"é" at character 2`,
	"C=1CC#1":   "= at one end and # at the other",
	"C11":       "bonded to itself",
	"C1C1":      "twice",
	"Cc":        "outside any ring",
	"c1cccc1":   "fit no pattern",
	"Cn1ccccc1": "fit no pattern",
	"[H][H]":    "no atom other than hydrogen",
}

func TestBrokenSMILESNamesTheCause(t *testing.T) {
	for smiles, want := range brokenSMILES {
		if _, err := ParseSMILES(smiles); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: error %v, want one with %q", smiles, err, want)
		}
	}
}

func TestLimits(t *testing.T) {
	mustParse(t, strings.Repeat("C(", MaxAtoms-1)+"C"+strings.Repeat(")", MaxAtoms-1))
	if _, err := ParseSMILES(strings.Repeat("C", MaxAtoms+1)); !errors.Is(err, errTooManyAtoms) {
		t.Errorf("one atom too many: %v", err)
	}
	mustParse(t, strings.Repeat("c1ccccc1", MaxRings))
	if _, err := ParseSMILES(strings.Repeat("C1CC1.", MaxRings) + "C1CC1"); !errors.Is(err, errTooManyRings) {
		t.Errorf("one ring too many: %v", err)
	}
}

func FuzzSMILES(f *testing.F) {
	for _, c := range smilesCases {
		f.Add(c.smiles)
	}
	for _, c := range aromaticCases {
		f.Add(c.spellings[0])
	}
	for smiles := range brokenSMILES {
		f.Add(smiles)
	}
	f.Fuzz(func(t *testing.T, smiles string) {
		if g, err := ParseSMILES(smiles); err == nil {
			checkGraph(t, g)
		}
	})
}
