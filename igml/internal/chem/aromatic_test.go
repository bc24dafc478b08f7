package chem

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// The counts of aromatic bonds are RDKit's, for each molecule's first spelling.
var aromaticCases = []struct {
	name      string
	aromatic  int
	spellings []string
}{
	{"benzene", 6, []string{"c1ccccc1", "C1=CC=CC=C1", "C1:C:C:C:C:C:1", "[H]c1[cH]cccc1"}},
	{"o-xylene", 6, []string{"Cc1ccccc1C", "CC1=CC=CC=C1C", "CC1C=CC=CC=1C"}},
	{"biphenyl", 12, []string{"c1ccccc1c1ccccc1", "c1ccccc1-c1ccccc1"}},
	{"biphenylene", 12, []string{"c1ccc2c(c1)c1ccccc12", "C1=CC=C2C3=CC=CC=C3C2=C1"}},
	{"pyrrole", 5, []string{"c1cc[nH]c1", "C1=CNC=C1", "[H]n1cccc1", "c1ccnc1"}},
	{"imidazole's tautomers", 5, []string{"Cc1c[nH]cn1", "Cc1cnc[nH]1", "Cc1cncn1"}},
	{"selenophene", 5, []string{"c1cc[se]c1", "C1=C[Se]C=C1"}},
	{"thiophene dioxide", 0, []string{"O=S1(=O)C=CC=C1", "O=s1(=O)cccc1"}},
	{"2-pyridone", 6, []string{"O=c1cccc[nH]1", "O=C1C=CC=CN1"}},
	{"caffeine", 10, []string{"Cn1cnc2c1c(=O)n(C)c(=O)n2C", "CN1C=NC2=C1C(=O)N(C(=O)N2C)C"}},
	{"quinone", 0, []string{"O=C1C=CC(=O)C=C1", "O=c1ccc(=O)cc1"}},
	{"fulvene", 0, []string{"C=C1C=CC=C1", "C=c1cccc1"}},
	{"tropone", 7, []string{"O=c1cccccc1", "O=C1C=CC=CC=C1"}},
	{"tropylium", 7, []string{"[cH+]1cccccc1", "[CH+]1C=CC=CC=C1"}},
	{"cyclopentadienide", 5, []string{"[cH-]1cccc1", "[CH-]1C=CC=C1"}},
	{"pyrylium", 6, []string{"c1cc[o+]cc1", "C1=CC=[O+]C=C1"}},
	{"cyclobutadiene", 0, []string{"C1=CC=C1", "c1ccc1"}},
	{"cyclooctatetraene", 0, []string{"C1=CC=CC=CC=C1", "c1ccccccc1"}},
	{"azulene, aromatic only round its rim", 10, []string{"c1ccc2cccc2cc1", "C1=CC2=CC=CC=CC2=C1"}},
	{"pyrene", 19, []string{"c1cc2ccc3cccc4ccc(c1)c2c34", "C1=CC2=C3C(=C1)C=CC4=CC=CC(=C43)C=C2"}},
	{"porphine", 22, []string{"C1=Cc2cc3ccc(cc4nc(cc5ccc(cc1n2)[nH]5)C=C4)[nH]3", "c1cc2cc3ccc(cc4ccc(cc5ccc(cc1n2)[nH]5)n4)[nH]3"}},
	{"fullerene", 90, []string{"c12c3c4c5c1c1c6c7c2c2c8c3c3c9c4c4c%10c5c5c1c1c6c6c%11c7c2c2c7c8c3c3c8c9c4c4c9c%10c5c5c1c1c6c6c%11c2c2c7c3c3c8c4c4c9c5c1c1c6c2c3c41"}},
	{"a wildcard in a ring", 6, []string{"c1cc*cc1", "C1=CC=*C=C1"}},
	{"pyridine as a ligand", 6, []string{"c1ccccn1->[Cu]", "C1=CC=CC=N1->[Cu]"}},
	{"pyridine N-oxide", 6, []string{"[O-][n+]1ccccc1", "O=n1ccccc1", "O=N1=CC=CC=C1"}},
	{"nitro", 0, []string{"C[N+](=O)[O-]", "CN(=O)=O"}},
	{"azide", 0, []string{"CN=[N+]=[N-]", "CN=N#N"}},
	{"diazo", 0, []string{"C=[N+]=[N-]", "C=N#N"}},
	{"perchlorate", 0, []string{"[O-][Cl+3]([O-])([O-])[O-]", "[O-]Cl(=O)(=O)=O"}},
	{"phosphorus ylide", 0, []string{"CC=[P+](C)[O-]", "CC=P(C)=O"}},
}

func TestOneGraphForEverySpelling(t *testing.T) {
	for _, c := range aromaticCases {
		t.Run(c.name, func(t *testing.T) {
			first := mustParse(t, c.spellings[0])
			if got := countAromatic(first); got != c.aromatic {
				t.Errorf("%d aromatic bonds, want %d", got, c.aromatic)
			}
			for _, smiles := range c.spellings[1:] {
				if g := mustParse(t, smiles); !isomorphic(first, g) {
					t.Errorf("%s gives %s, want %s", smiles, describe(g), describe(first))
				}
			}
		})
	}
}

func TestIsomersDiffer(t *testing.T) {
	for _, pair := range [][2]string{{"Cc1ccccc1C", "Cc1cccc(C)c1"}, {"C1CCCCC1", "C1CC1.C1CC1"}, {"Oc1ccccn1", "O=c1cccc[nH]1"}} {
		if isomorphic(mustParse(t, pair[0]), mustParse(t, pair[1])) {
			t.Errorf("%s and %s give one graph", pair[0], pair[1])
		}
	}
}

// mostCovered returns, by brute force, the most atoms that a matching of the bonds
// covers while covering all that must be, or -1.
func mostCovered(bonds []bond, left []demand) int {
	if len(bonds) == 0 {
		if slices.Contains(left, must) {
			return -1
		}
		return 0
	}
	most := mostCovered(bonds[1:], left)
	if b := bonds[0]; left[b.u] != never && left[b.v] != never {
		left = slices.Clone(left)
		left[b.u], left[b.v] = never, never
		if rest := mostCovered(bonds[1:], left); rest >= 0 {
			most = max(most, rest+2)
		}
	}
	return most
}

func TestMatchingAgreesWithBruteForce(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 3000 {
		n := 3 + random.IntN(10)
		m, demands := molecule{atoms: make([]atom, n)}, make([]demand, n)
		for v := range n {
			demands[v] = [...]demand{must, must, must, may}[random.IntN(4)]
			for u := range v {
				if random.IntN(n) < 3 {
					m.bonds = append(m.bonds, bond{u: u, v: v, kind: aromatic})
				}
			}
		}
		if err := m.index(); err != nil {
			t.Fatal(err)
		}
		mates, ok := match(&m, demands)
		covered := 0
		for v, w := range mates {
			if w != none && mates[w] == v && m.between(v, w) >= 0 {
				covered++
			} else if w != none || demands[v] == must {
				t.Fatalf("%v with demands %v: atom %d is wrong in %v", m.bonds, demands, v, mates)
			}
		}
		if want := mostCovered(m.bonds, demands); ok != (want >= 0) || (ok && covered != want) {
			t.Fatalf("%v with demands %v: %d atoms covered, want %d", m.bonds, demands, covered, want)
		}
	}
}
