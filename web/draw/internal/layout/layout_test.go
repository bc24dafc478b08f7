package layout

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"graphmetric/igml/dataset"
	"graphmetric/web/draw/internal/drawtest"
)

// overlap is the distance, in bonds, below which two atoms' letters touch.
const overlap = 0.5

func withoutCharges(g dataset.Graph) dataset.Graph {
	for v, label := range g.Vertices {
		g.Vertices[v] = strings.TrimRight(label, "+-0123456789")
	}
	return g
}

func place(t *testing.T, smiles string) (dataset.Graph, []Point) {
	t.Helper()
	g := withoutCharges(drawtest.Molecule(t, smiles).Graph)
	return g, Molecule(g)
}

// unevenness is the largest error in a bond's length.
func unevenness(g dataset.Graph, pos []Point) float64 {
	worst := 0.0
	for _, e := range g.Edges {
		worst = max(worst, math.Abs(Length(pos[e.U]-pos[e.V])-1))
	}
	return worst
}

func near(a, b float64) bool { return math.Abs(a-b) < 1e-6 }

func TestFlatMoleculesAreExact(t *testing.T) {
	for name, smiles := range map[string]string{
		"cholesterol":     "CC(C)CCCC(C)C1CCC2C1(CCC3C2CC=C4C3(CCC(C4)O)C)C",
		"sucrose":         "C(C1C(C(C(C(O1)OC2(C(C(C(O2)CO)O)O)CO)O)O)O)O",
		"penicillin salt": "CC1(C(N2C(S1)C(C2=O)NC(=O)CC3=CC=CC=C3)C(=O)[O-])C.[Na+]",
		"spiro":           "O=C1CC2(CCCC2)CC(=O)N1",
		"coronene":        "c1cc2ccc3ccc4ccc5ccc6ccc1c1c2c3c4c5c61",
		"crown ether":     "C1COCCOCCOCCOCCOCCO1",
	} {
		g, pos := place(t, smiles)
		if f := Measure(g, pos, 0.8); f != (Faults{}) || !near(unevenness(g, pos), 0) {
			t.Errorf("%s: %+v, and a bond off by %.2f", name, f, unevenness(g, pos))
		}
		for _, ring := range g.Rings() {
			n, want := len(ring), 120*degree
			if n <= largestSmallRing {
				want = math.Pi - 2*math.Pi/float64(n)
			}
			for i := range ring {
				if got := angleAt(pos[ring[i]], pos[ring[(i+1)%n]], pos[ring[(i+2)%n]]); !near(got, want) {
					t.Errorf("%s: a ring of %d has an angle of %.0f°", name, n, got/degree)
				}
			}
		}
	}
}

func TestChainsZigzagAcrossThePage(t *testing.T) {
	_, pos := place(t, strings.Repeat("C", 41))
	if low, high := bounds(pos); !near(real(high-low), 20*math.Sqrt(3)) || !near(imag(high-low), 0.5) {
		t.Errorf("the chain spans %v", high-low)
	}
}

func TestTripleBondsAreStraight(t *testing.T) {
	if _, pos := place(t, "CC#CC"); !near(Length(pos[3]-pos[0]), 3) {
		t.Errorf("butyne's ends are %v apart", Length(pos[3]-pos[0]))
	}
}

func TestPartOfAnAromaticRingIsCurled(t *testing.T) {
	g, _ := place(t, "c1ccccc1")
	g.Edges = g.Edges[:5]
	if pos := Molecule(g); !near(Length(pos[5]-pos[0]), 1) {
		t.Errorf("the ends of an open ring are %v apart", Length(pos[5]-pos[0]))
	}
}

func TestSteroidsRiseToTheRight(t *testing.T) {
	g, pos := place(t, "CC12CCC3C(CCC4=CC(=O)CCC34C)C1CCC2O")
	if d := Centre(pos, g.Rings()[0]) - mean(pos); real(d) < 1 || imag(d) < 0.5 {
		t.Errorf("the five-ring lies at %v", d)
	}
}

func TestBridgesAndMacrocyclesAreLegible(t *testing.T) {
	for name, c := range map[string]struct {
		smiles    string
		crossings int
	}{
		"nortropine":   {"N1C2CCC1CC(O)C2", 0},
		"quinuclidine": {"OC1CN2CCC1CC2", 0},
		"strychnine":   {"C1CN2CC3=CCOC4CC(=O)N5C6C4C3CC2C61C7=CC=CC=C75", 0},
		"porphine":     {"c1cc2cc3ccc(cc4ccc(cc5ccc(cc1n2)[nH]5)n4)[nH]3", 0},
		"odd ring":     {"O=C1CCCCCCCCCCCCC(C)C1", 0},
		"rifampicin":   {"CC1C=CC=C(C(=O)NC2=C(C(=C3C(=C2O)C(=C(C4=C3C(=O)C(O4)(OC=CC(C(C(C(C(C(C1O)C)O)C)OC(=O)C)C)OC)C)C)O)O)C=NN5CCN(CC5)C)C", 0},
		"morphine":     {"CN1CCC23C4C1CC5=C2C(=C(C=C5)O)OC3C(C=C4)O", 1},
		"tropine":      {"CN1C2CCC1CC(O)C2", 1},
		"camphor":      {"CC1(C2CCC1(C(=O)C2)C)C", 1},
		"adamantane":   {"C1C2CC3CC1CC(C2)C3", 1},
		"cubane":       {"C12C3C4C1C5C2C3C45", 2},
	} {
		g, pos := place(t, c.smiles)
		if f := Measure(g, pos, overlap); f != (Faults{Crossings: c.crossings}) {
			t.Errorf("%s: %+v", name, f)
		}
	}
}

// hasCage reports whether a molecule holds a ring system whose customary drawing is in perspective.
func hasCage(g dataset.Graph) bool {
	return slices.ContainsFunc(ringSystems(newGraph(g)), func(s *system) bool {
		s.layOut()
		return s.upright && Measure(s.Graph, s.pos, 0).Crossings > 0
	})
}

func TestLayoutOfBBBP(t *testing.T) {
	d := drawtest.Dataset(t, "chem/BBBP.csv")
	var overlapping, inCages, crossing, uneven int
	for _, r := range d.Records {
		g := withoutCharges(r.Graph)
		pos := Molecule(g)
		f := Measure(g, pos, overlap)
		overlapping += min(f.Overlaps, 1)
		if f.Crossings > 0 && hasCage(g) {
			inCages++
		} else if f.Crossings > 0 {
			crossing++
		}
		if unevenness(g, pos) > 0.1 {
			uneven++
		}
	}
	t.Logf("of %d molecules: %d with overlapping atoms, %d with a cage in perspective, %d others with crossing bonds, %d with a bond off by a tenth",
		len(d.Records), overlapping, inCages, crossing, uneven)
	if overlapping > 0 || 200*crossing > len(d.Records) || 8*uneven > len(d.Records) {
		t.Error("want no overlaps, other crossings in at most 0.5%, and uneven bonds in at most an eighth")
	}
}

// grid returns a square grid with a diagonal in each cell.
func grid(side int) dataset.Graph {
	g := dataset.Graph{Vertices: make([]string, side*side)}
	for v := range g.Vertices {
		for _, w := range []int{v - 1, v - side, v - side - 1} {
			if w >= 0 && w%side <= v%side {
				g.Edges = append(g.Edges, dataset.Edge{U: v, V: w})
			}
		}
	}
	return g
}

// The larger grid takes the sparse model.
func TestStressUnfoldsAGrid(t *testing.T) {
	for _, side := range []int{6, 25} {
		g := grid(side)
		if f := Measure(g, Network(g), overlap); f != (Faults{}) {
			t.Errorf("side %d: %+v", side, f)
		}
	}
}

func TestSmallNetworksLeaveRoomForLabels(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 100 {
		g, density := dataset.Graph{Vertices: make([]string, 2+random.IntN(30))}, math.Pow(random.Float64(), 3)
		for v := range g.Vertices {
			for u := range v {
				if random.Float64() < density {
					g.Edges = append(g.Edges, dataset.Edge{U: u, V: v})
				}
			}
		}
		if f := Measure(g, Network(g), 0.65); f.Overlaps > 0 {
			t.Errorf("%d vertices with edges %v: %+v", len(g.Vertices), g.Edges, f)
		}
	}
}
