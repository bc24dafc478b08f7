package chem

import (
	"compress/gzip"
	"encoding/csv"
	"io"
	"math/rand/v2"
	"os"
	"strconv"
	"strings"
	"testing"

	"graphmetric/igml/internal/testkit"
)

func readTable(tb testing.TB, name string, separator rune) [][]string {
	tb.Helper()
	file, err := os.Open(testkit.Path(tb, "data/chem/"+name))
	if err != nil {
		tb.Fatal(err)
	}
	defer file.Close()
	var text io.Reader = file
	if strings.HasSuffix(name, ".gz") {
		if text, err = gzip.NewReader(file); err != nil {
			tb.Fatal(err)
		}
	}
	table := csv.NewReader(text)
	table.Comma = separator
	rows, err := table.ReadAll()
	if err != nil {
		tb.Fatal(err)
	}
	return rows
}

// The reference has RDKit's counts of atoms, bonds and aromatic bonds, and a
// Kekulé spelling, for each line of BBBP that RDKit accepts.
func TestBBBPAgreesWithRDKit(t *testing.T) {
	molecules, expected := readTable(t, "BBBP.csv", ','), readTable(t, "BBBP.expected.tsv", '\t')[1:]
	if len(expected) != 2039 {
		t.Fatalf("the reference has %d rows", len(expected))
	}
	for _, row := range expected {
		line, err := strconv.Atoi(row[0])
		if err != nil {
			t.Fatal(err)
		}
		g := mustParse(t, molecules[line-1][3])
		for i, got := range []int{len(g.Vertices), len(g.Edges), countAromatic(g)} {
			if strconv.Itoa(got) != row[i+1] {
				t.Errorf("line %d: %d %s, want %s", line, got, []string{"atoms", "bonds", "aromatic bonds"}[i], row[i+1])
			}
		}
		if !isomorphic(g, mustParse(t, row[4])) {
			t.Errorf("line %d: the Kekulé spelling gives another graph", line)
		}
	}
}

// Each molecule goes through a molfile with its atoms and bonds shuffled.
func TestBBBPGivesOneGraphInAnyAtomOrder(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, row := range readTable(t, "BBBP.expected.tsv", '\t')[1:] {
		p := smilesParser{text: row[4], previous: none}
		if err := p.parse(); err != nil {
			t.Fatal(err)
		}
		place := random.Perm(len(p.atoms))
		atoms, bonds := make([]string, len(p.atoms)), make([][3]int, len(p.bonds))
		for v, a := range p.atoms {
			if atoms[place[v]] = symbols[a.element]; a.charge != 0 {
				atoms[place[v]] += " " + strconv.Itoa(4-a.charge)
			}
		}
		for i, k := range random.Perm(len(bonds)) {
			bonds[i] = [3]int{place[p.bonds[k].u] + 1, place[p.bonds[k].v] + 1, p.bonds[k].order}
		}
		if g, err := ParseMolfile(v2000(atoms, bonds)); err != nil || !isomorphic(mustParse(t, row[4]), g) {
			t.Errorf("line %s: the molfile gives another graph, or the error %v", row[0], err)
		}
	}
}

func BenchmarkParseHIV(b *testing.B) {
	rows := readTable(b, "HIV.csv.gz", ',')[1:]
	for b.Loop() {
		for _, row := range rows {
			mustParse(b, row[0])
		}
	}
	b.ReportMetric(float64(len(rows)), "molecules")
}
