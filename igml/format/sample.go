package format

import (
	"regexp"
	"slices"
	"strings"

	"graphmetric/igml/dataset"
	"graphmetric/igml/internal/chem"
)

// content is what a table's records are made of.
type content int

const (
	// categories: each cell of a row is an item.
	categories content = iota
	molecules
	sequences
	baskets
)

// The names of data columns, as nameKey spells them.
var (
	moleculeName = regexp.MustCompile(`smiles|^(smi|smile|structure|mol)$`)
	sequenceName = regexp.MustCompile(`sequences?$|^(aa|dna|rna|nt)?seqs?$|^(peptide|dna|rna)s?$`)
	basketName   = regexp.MustCompile(`^(items|itemsets?|baskets?|itemlist)$`)

	letterRun      = regexp.MustCompile(`^([A-Z][A-Z*.-]*|[a-z][a-z*.-]*|[.-]+[A-Za-z*.-]+)$`)
	nucleotideRun  = regexp.MustCompile(`(?i)^[ACGTUN-]{4,}$`)
	blocksOfLetter = regexp.MustCompile(`^([A-Za-z]{10}\s+)+[A-Za-z]{1,10}$`)
)

func namedContent(name string) content {
	switch key := nameKey(name); {
	case moleculeName.MatchString(key):
		return molecules
	case sequenceName.MatchString(key):
		return sequences
	case basketName.MatchString(key):
		return baskets
	}
	return categories
}

// sample is the first rows of a table, from which its layout is worked out.
type sample struct {
	rows []row
	// width is the number of cells that a row usually has.
	width int
	opts  *Options
	// atoms caches the size of each cell as a molecule, 0 if it is none.
	atoms map[string]int
}

func (r *reader) newSample(rows []row) *sample {
	s := &sample{rows: rows, opts: &r.opts, atoms: map[string]int{}}
	widths := map[int]int{}
	for _, w := range rows {
		if widths[len(w.cells)]++; widths[len(w.cells)] >= widths[s.width] {
			s.width = len(w.cells)
		}
	}
	return s
}

func (r *reader) takeSample(rows rowSource) (*sample, error) {
	const mostRows, mostBytes = 250, 1 << 20
	var first []row
	size := 0
	err := rows(func(w row) bool {
		for _, cell := range w.cells {
			size += len(cell) + 16
		}
		first = append(first, w)
		return len(first) < mostRows && (size < mostBytes || len(first) < 3)
	})
	return r.newSample(first), err
}

// from returns the sample without its first rows.
func (s *sample) from(i int) *sample {
	rest := *s
	rest.rows = s.rows[min(i, len(s.rows)):]
	return &rest
}

// values returns a column's cells that are not missing.
func (s *sample) values(j int) []string {
	var values []string
	for _, w := range s.rows {
		if !isMissing(w.cell(j)) {
			values = append(values, w.cell(j))
		}
	}
	return values
}

func (s *sample) column(j int) *column {
	c := &column{position: j}
	for _, w := range s.rows {
		c.observe(w.cell(j))
	}
	return c
}

func (s *sample) atomsIn(cell string) int {
	if cell == "" || !strings.ContainsRune("BCFINOPSbcnops[*", rune(cell[0])) {
		return 0
	}
	n, known := s.atoms[cell]
	if !known {
		// Words after a SMILES are passed over, so without this "C grade" would be methane.
		if smiles, rest, _ := strings.Cut(cell, " "); rest == "" || strings.HasPrefix(rest, "|") {
			graph, _ := chem.ParseSMILES(smiles)
			n = len(graph.Vertices)
		}
		s.atoms[cell] = n
	}
	return n
}

// fits reports whether one cell could be a molecule, or a run of letters.
func (s *sample) fits(cell string, what content) bool {
	if what == molecules {
		return s.atomsIn(cell) > 0
	}
	return letterRun.MatchString(cell[:min(len(cell), 200)]) || blocksOfLetter.MatchString(cell)
}

// holds reports whether a column's values are molecules, or DNA, RNA or protein
// sequences, whatever the column is called.
func (s *sample) holds(j int, what content) bool {
	values := s.values(j)
	// Titles and headers stand above the first value that fits.
	first := slices.IndexFunc(values, func(cell string) bool { return s.fits(cell, what) })
	if first < 0 || first > maxPreamble {
		return false
	}
	fitting := slices.DeleteFunc(slices.Clone(values), func(cell string) bool { return !s.fits(cell, what) })
	if 2*len(fitting) < len(values)-first || 4*len(fitting) < len(values) {
		return false
	}
	// Categories repeat. "CI" and "CNS" happen to be SMILES, and "unacc" to be RNA.
	c := s.from(first).column(j)
	repeated := len(c.values) <= fewValues && 2*len(c.values) <= c.filled
	if what == molecules {
		return s.areMolecules(fitting, repeated, len(fitting) == len(values)-first)
	}
	return areSequences(fitting, repeated)
}

// areMolecules judges cells that parse as SMILES. whole says that no other cell is among them.
func (s *sample) areMolecules(cells []string, repeated, whole bool) bool {
	if s.opts.Kind == dataset.Sequences && most(cells, func(cell string) bool { return s.fits(cell, sequences) }) {
		return false
	}
	return slices.ContainsFunc(cells, func(cell string) bool {
		atoms := s.atomsIn(cell)
		return atoms > 3 || atoms > 1 && strings.ContainsAny(cell, "=#([") || !repeated && (atoms == 3 || atoms == 2 && whole && len(cells) > 1)
	})
}

// areSequences judges cells that are runs of letters.
func areSequences(cells []string, repeated bool) bool {
	text := strings.Join(cells, "")
	if most(cells, nucleotideRun.MatchString) {
		return !repeated || len(text) >= 8*len(cells)
	}
	// Six letters name no common amino acid, and are an eighth of English text.
	rare := count([]byte(strings.ToUpper(text)), func(c byte) bool { return strings.IndexByte("BJOUXZ", c) >= 0 })
	shortest := 6
	if text != strings.ToUpper(text) {
		shortest = 15
	}
	return !repeated && len(text) >= shortest*len(cells) && 25*rare < len(text)
}

// holdsAny reports whether one of the first columns, or the last, holds molecules or sequences.
func (s *sample) holdsAny() bool {
	return slices.ContainsFunc([]int{0, 1, 2, max(0, s.width-1)}, func(j int) bool {
		return s.holds(j, molecules) || s.width <= 4 && s.holds(j, sequences)
	})
}

// listSeparator returns what separates the items inside a column's cells, or ""
// where too few cells are lists.
func (s *sample) listSeparator(j int) string {
	values := slices.DeleteFunc(s.values(j), blocksOfLetter.MatchString)
	best, bestCells := "", 0
	for _, separator := range []string{";", "|", ","} {
		if cells := count(values, func(cell string) bool { return strings.Contains(cell, separator) }); cells > bestCells {
			best, bestCells = separator, cells
		}
	}
	switch spaced := count(values, func(cell string) bool { return strings.ContainsAny(cell, " \t\n") }); {
	case 10*bestCells > len(values):
		return best
	case 4*spaced > len(values):
		return " "
	}
	return ""
}

// holdsLists reports whether most of a column's cells list several items.
func (s *sample) holdsLists(j int) bool {
	separator := s.listSeparator(j)
	return separator != "" && (separator != " " || !s.column(j).few()) && most(s.values(j), func(cell string) bool {
		return strings.Contains(cell, separator) && !decimalComma.MatchString(cell)
	})
}
