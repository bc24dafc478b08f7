package draw

import (
	"strings"
	"testing"

	"graphmetric/igml/dataset"
	"graphmetric/web/draw/internal/drawtest"
)

func TestWholeMoleculesHaveHydrogensAndDoubleBonds(t *testing.T) {
	for _, c := range []struct {
		smiles, words string
		lines         int
	}{
		{"C", "C H 4", 0},
		{"CC#N", "N", 4},
		{"C=C=C", "C", 4},
		{"NCC(=O)O", "N H 2 O O H", 5},
		{"C[NH3+].[Cl-].[Ca+2]", "C H 3 N H 3 + Cl − Ca 2+", 1},
		{"c1ccncc1", "N", 9},
		{"c1cnccn1", "N N", 9},
		{"c1ccc2[nH]ccc2c1", "N H", 14},
		{"O=c1[nH]c2ccccc2[nH]c1=O", "O N H N H O", 18},
		{"c1ccc2cccc2cc1", "", 16},
	} {
		svg := render(t, drawtest.Molecule(t, c.smiles), Style{Molecules: true})
		if svg.words() != c.words || svg.lines(false) != c.lines || svg.lines(true)+len(svg.all("circle")) > 0 {
			t.Errorf("%s: %q and %d lines, want %q and %d", c.smiles, svg.words(), svg.lines(false), c.words, c.lines)
		}
	}
	porphine := drawtest.Molecule(t, "c1cc2cc3ccc(cc4ccc(cc5ccc(cc1n2)[nH]5)n4)[nH]3")
	if words := render(t, porphine, Style{Molecules: true}).words(); strings.Count(words, "H") != 2 {
		t.Errorf("porphine reads %q", words)
	}
}

func TestPatternsClaimOnlyWhatTheyMatch(t *testing.T) {
	s := Style{Molecules: true, Pattern: true}
	phenol := render(t, drawtest.Molecule(t, "Oc1ccccc1"), s)
	if phenol.words() != "O" || phenol.lines(false) != 7 || len(phenol.all("circle")) != 1 {
		t.Errorf("phenol has %q, %d lines and %d circles", phenol.words(), phenol.lines(false), len(phenol.all("circle")))
	}
	if part := render(t, chain("ar", "C", "C", "N", "C"), s); part.words() != "N" || part.lines(true) != 3 {
		t.Errorf("part of a ring has %q and %d dashed lines", part.words(), part.lines(true))
	}
	if words := render(t, chain("", "C", "O"), s).words(); words != "C O" {
		t.Errorf("a single bond reads %q", words)
	}
}

func TestWhichGraphsAreMolecules(t *testing.T) {
	named := func(labels ...string) Style {
		names := dataset.Names{Labels: map[string]string{}, EdgeLabels: map[string]string{"0": "Double"}}
		for i, label := range labels {
			names.Labels[string(rune('0'+i))] = label
		}
		return Style{Names: names}
	}
	for name, c := range map[string]struct {
		r    dataset.Record
		s    Style
		want bool
	}{
		"named elements and bonds":    {chain("0", "0", "1"), named("C", "O"), true},
		"named amino acids":           {chain("", "0", "1"), named("C", "N", "A", "G"), false},
		"elements and bonds":          {chain("single", "C", "Cl"), Style{}, true},
		"letters alone":               {chain("", "C", "N"), Style{}, false},
		"numbers":                     {chain("1", "6", "8"), Style{}, false},
		"edges that are not bonds":    {chain("near", "C", "O"), Style{}, false},
		"molecule with renamed atoms": {chain("1", "C", "O"), Style{Molecules: true, Names: dataset.Names{Labels: map[string]string{"O": "oxygen"}}}, true},
	} {
		if _, got := asMolecule(c.r.Graph, c.s); got != c.want {
			t.Errorf("%s: a molecule is %v, want %v", name, got, c.want)
		}
	}
}

func TestHydrogenVerticesAreFoldedUnlessMatched(t *testing.T) {
	r := chain("1", "H", "C", "C", "O", "H")
	for _, c := range []struct {
		bonds int
		s     Style
	}{
		{2, Style{}},
		{3, Style{Highlights: []Highlight{{Vertices: []int{3, 4}, Edges: [][2]int{{3, 4}}}}}},
		{4, Style{Pattern: true}},
	} {
		if svg := render(t, r, c.s); svg.lines(false) != c.bonds || !strings.HasSuffix(svg.words(), "O H") {
			t.Errorf("%+v: %q and %d bonds, want %d", c.s, svg.words(), svg.lines(false), c.bonds)
		}
	}
}

func TestABondBehindAnotherHasAGap(t *testing.T) {
	for smiles, gaps := range map[string]int{"CN1C2CCC1CC(C2)OCCCc1ccccc1": 1, "C12C3C4C1C5C2C3C45": 2} {
		r := drawtest.Molecule(t, smiles)
		if got := render(t, r, Style{Molecules: true, Pattern: true}).lines(false) - len(r.Graph.Edges); got != gaps {
			t.Errorf("%s has %d gaps, want %d", smiles, got, gaps)
		}
	}
}
