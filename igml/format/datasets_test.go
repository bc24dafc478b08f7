package format

import (
	"fmt"
	"os"
	"path"
	"testing"

	"graphmetric/igml/dataset"
	"graphmetric/igml/internal/testkit"
)

func openPublic(tb testing.TB, name string) []File {
	tb.Helper()
	f, err := os.Open(testkit.Path(tb, name))
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(func() { f.Close() })
	return []File{{Name: path.Base(name), Reader: f}}
}

// The counts are those that the datasets' sources publish. A file with options is
// one that asks without them.
func TestPublicDatasets(t *testing.T) {
	const graphs, itemsets, sequences = dataset.Graphs, dataset.Itemsets, dataset.Sequences
	for _, c := range []struct {
		file, options, format     string
		kind                      dataset.Kind
		records, classes, skipped int
	}{
		{"tu/AIDS.zip", "", "tu", graphs, 2000, 2, 0},
		{"tu/BZR.zip", "", "tu", graphs, 405, 2, 0},
		{"tu/COX2.zip", "", "tu", graphs, 467, 2, 0},
		{"tu/DBLP_v1.zip", "", "tu", graphs, 19456, 2, 0},
		{"tu/DHFR.zip", "", "tu", graphs, 756, 2, 0},
		{"tu/ENZYMES.zip", "", "tu", graphs, 600, 6, 0},
		{"tu/FRANKENSTEIN.zip", "", "tu", graphs, 4337, 2, 0},
		{"tu/IMDB-BINARY.zip", "", "tu", graphs, 1000, 2, 0},
		{"tu/MUTAG.zip", "", "tu", graphs, 188, 2, 0},
		{"tu/Mutagenicity.zip", "", "tu", graphs, 4337, 2, 0},
		{"tu/NCI1.zip", "", "tu", graphs, 4110, 2, 0},
		{"tu/NCI109.zip", "", "tu", graphs, 4127, 2, 0},
		{"tu/PTC_MR.zip", "", "tu", graphs, 344, 2, 0},
		{"other/DD.txt.gz", "", "dgcnn", graphs, 1178, 2, 0},
		{"other/MUTAG.txt", "", "dgcnn", graphs, 188, 2, 0},
		{"other/mutag.jsonl", "", "json", graphs, 188, 2, 0},
		{"other/mutag-graphml.zip", "", "graphml", graphs, 135, 2, 0},
		{"gspan/Chemical_340", "", "gspan", graphs, 340, 0, 0},
		{"gspan/graph.data.5", "", "gspan", graphs, 5, 0, 0},
		{"gspan/cpdb", "", "gspan", graphs, 684, 2, 0},
		{"gspan/mutagen.gsp", "", "gspan", graphs, 684, 2, 0},
		{"chem/BBBP.csv", "", "table", graphs, 2050, 2, 0},
		{"chem/HIV.csv.gz", "class_column=HIV_active", "table", graphs, 41127, 2, 0},
		{"chem/tox21.csv.gz", "class_column=SR-p53", "table", graphs, 7831, 2, 0},
		{"chem/smiles_cas_N6512.smi", "", "table", graphs, 6506, 2, 6},
		{"chem/PTC_pn_MR.smi", "", "table", graphs, 344, 2, 0},
		{"chem/solubility.test.sdf", "", "sdf", graphs, 257, 3, 0},
		{"chem/bzr.sdf", "", "sdf", graphs, 163, 0, 0},
		{"chem/atropisomers.sdf", "", "sdf", graphs, 5, 0, 0},
		{"itemset/car.data", "class_column=7", "table", itemsets, 1728, 4, 0},
		{"itemset/nursery.data", "class_column=9", "table", itemsets, 12960, 5, 0},
		{"itemset/car.txt", "kind=itemset", "items", itemsets, 1728, 4, 0},
		{"itemset/dna", "", "libsvm", itemsets, 2000, 3, 0},
		{"sequence/promoters.data", "", "table", sequences, 106, 2, 0},
		{"sequence/promoters.txt", "", "items", sequences, 106, 2, 0},
		{"sequence/splice.data", "", "table", sequences, 3190, 3, 0},
		{"sequence/acp240.txt", "", "fasta", sequences, 240, 2, 0},
	} {
		t.Run(c.file, func(t *testing.T) {
			t.Parallel()
			if c.options != "" {
				if err := mustFail(t, openPublic(t, "data/"+c.file), Options{}); err.Option+"="+err.Suggested != c.options {
					t.Errorf("without options: %v; want it to suggest %s", err, c.options)
				}
			}
			d, report, err := Read(t.Context(), openPublic(t, "data/"+c.file), options(t, c.options))
			if err != nil {
				t.Fatal(err)
			}
			got := fmt.Sprint(report.Format, " ", d.Kind, len(d.Records), len(d.Classes()), len(report.Skipped))
			if want := fmt.Sprint(c.format, " ", c.kind, c.records, c.classes, c.skipped); got != want {
				t.Errorf("format, kind, records, classes and skipped are %s, want %s", got, want)
			}
			if err := d.Check(); err != nil {
				t.Error(err)
			}
		})
	}
}

func TestMUTAGIsTheSameInThreeFormats(t *testing.T) {
	for _, name := range []string{"tu/MUTAG.zip", "other/MUTAG.txt", "other/mutag.jsonl"} {
		d, report, err := Read(t.Context(), openPublic(t, "data/"+name), Options{})
		if err != nil {
			t.Fatal(err)
		}
		if s := Summarize(d, report); s.Vertices != 3371 || s.Edges != 3721 || len(s.VertexLabels) != 7 {
			t.Errorf("%s has %d vertices, %d edges and %d labels, want 3371, 3721 and 7", name, s.Vertices, s.Edges, len(s.VertexLabels))
		}
	}
}
