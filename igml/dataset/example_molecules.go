package dataset

import (
	"math/rand/v2"
	"strings"
	"unicode"
)

// The parts of the example's molecules, in SMILES. A scaffold has three places,
// each written "(*)", no two of them on neighbouring atoms.
var (
	scaffolds = []string{
		"c1c(*)cc(*)cc1(*)",               // benzene
		"c1c(*)nc(*)cc1(*)",               // pyridine
		"n1c(*)nc(*)cc1(*)",               // pyrimidine
		"c1c(*)ccc2c(*)cc(*)cc12",         // naphthalene
		"c1c(*)ccc2c(*)cc(*)nc12",         // quinoline
		"c1c(*)cc2sc(*)nc2c1(*)",          // benzothiazole
		"c1c(*)cc2cc(*)oc2c1(*)",          // benzofuran
		"c1cc(*)ccc1-c1cc(*)cc(*)c1",      // biphenyl
		"c1cc(*)ccc1Oc1cc(*)cc(*)c1",      // diphenyl ether
		"c1cc(*)ccc1NC(=O)c1cc(*)cc(*)c1", // benzanilide
	}
	motifs = []string{
		"N8CCC8=O",    // β-lactam
		"N8CCN(C)CC8", // piperazine
		"S(=O)(=O)N",  // sulfonamide, through its sulfur
	}
	// nearMisses hold every smaller piece of the motifs.
	nearMisses = []string{
		"N8CCCC8=O", "N8CCC8", "N8CCCN(C)CC8", "NCCC(=O)N", "S(=O)(=O)C", "NS(=O)(=O)C",
	}
	sideGroups = []string{"C", "CC", "OC", "O", "N", "F", "Cl", "Br", "C#N", "C(F)(F)F", "C(=O)O", "C(=O)C"}
)

// exampleMolecules returns a source of molecules, no two spelled alike, in
// which only the first class has a motif.
func exampleMolecules() func(rng *rand.Rand, class int) Record {
	seen := map[string]bool{}
	return func(rng *rand.Rand, class int) Record {
		smiles := spellMolecule(rng, class == 0)
		for seen[smiles] {
			smiles = spellMolecule(rng, class == 0)
		}
		seen[smiles] = true
		return Record{Graph: assemble(smiles)}
	}
}

func spellMolecule(rng *rand.Rand, active bool) string {
	groups := []string{pick(rng, nearMisses), pick(rng, sideGroups), ""}
	if active {
		groups[0] = pick(rng, motifs)
	}
	// Near misses are about as common in both classes.
	if active && rng.IntN(5) > 0 {
		groups[2] = pick(rng, nearMisses)
	} else if rng.IntN(4) > 0 {
		groups[2] = pick(rng, sideGroups)
	}
	smiles := pick(rng, scaffolds)
	for _, i := range rng.Perm(len(groups)) {
		smiles = strings.Replace(smiles, "*", groups[i], 1)
	}
	return strings.ReplaceAll(smiles, "()", "")
}

// assemble builds the graph of a string made of the parts above. It knows only
// the notation that they use: the full SMILES reader depends on this package.
func assemble(smiles string) Graph {
	var (
		g        Graph
		aromatic []bool
		branches []int
		rings    = map[rune]int{}
		last     = -1
		bond     string
	)
	join := func(u, v int) {
		label := bond
		switch {
		case label != "":
		case aromatic[u] && aromatic[v]:
			label = "ar"
		default:
			label = "1"
		}
		g.Edges, bond = append(g.Edges, Edge{U: u, V: v, Label: label}), ""
	}
	for _, c := range smiles {
		switch c {
		case '(':
			branches = append(branches, last)
		case ')':
			last, branches = branches[len(branches)-1], branches[:len(branches)-1]
		case '-', '=', '#':
			bond = map[rune]string{'-': "1", '=': "2", '#': "3"}[c]
		case 'l', 'r':
			g.Vertices[last] += string(c)
		case '1', '2', '8':
			if start, open := rings[c]; open {
				join(start, last)
				delete(rings, c)
			} else {
				rings[c] = last
			}
		default:
			g.Vertices = append(g.Vertices, string(unicode.ToUpper(c)))
			aromatic = append(aromatic, unicode.IsLower(c))
			if last >= 0 {
				join(last, len(g.Vertices)-1)
			}
			last = len(g.Vertices) - 1
		}
	}
	return g
}
