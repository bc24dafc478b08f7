package feature

import (
	"fmt"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"graphmetric/igml/format"
	"graphmetric/igml/internal/testkit"
)

// BenchmarkColumn looks for 50 random subgraphs of a dataset in each of its
// records, with no prefix to narrow the search and an empty cache.
func BenchmarkColumn(b *testing.B) {
	for _, c := range []struct {
		file    string
		feature Name
		size    int
	}{
		{"tu/Mutagenicity.zip", Presence, 8},
		{"tu/Mutagenicity.zip", Count, 8},
		{"tu/Mutagenicity.zip", ExactCount, 8},
		{"tu/Mutagenicity.zip", ASIF, 8},
		{"tu/Mutagenicity.zip", SimASIF, 8},
		{"tu/FRANKENSTEIN.zip", ExactCount, 8},
		{"tu/IMDB-BINARY.zip", Presence, 8},
		{"tu/IMDB-BINARY.zip", Presence, 12},
		{"other/DD.txt.gz", Presence, 30},
	} {
		name, _, _ := strings.Cut(c.file[strings.Index(c.file, "/")+1:], ".")
		b.Run(fmt.Sprintf("%s/%s/%d", name, c.feature, c.size), func(b *testing.B) {
			file, err := os.Open(testkit.Path(b, "data/"+c.file))
			if err != nil {
				b.Fatal(err)
			}
			defer file.Close()
			d, _, err := format.Read(b.Context(), []format.File{{Name: c.file, Reader: file}}, format.Options{})
			if err != nil {
				b.Fatal(err)
			}
			rng := rand.New(rand.NewPCG(1, 7))
			patterns := make([]Pattern, 50)
			for i := range patterns {
				chain := subgraphChain(rng, d.Records[rng.IntN(len(d.Records))].Graph, c.size, c.size-1+rng.IntN(c.size))
				patterns[i] = chain[len(chain)-1]
			}
			spec := Spec{Kind: d.Kind, Name: c.feature, Levels: DefaultLevels, Rho: DefaultRho, Threshold: DefaultThreshold}.Trained(d.Records)
			for b.Loop() {
				b.StopTimer()
				x := NewIndex(spec, d.Records)
				columnOf(b, x, Pattern{Graph: path(2, false)}, nil) // builds the index
				b.StartTimer()
				for _, p := range patterns {
					columnOf(b, x, p, nil)
				}
			}
			b.ReportMetric(float64(b.Elapsed().Microseconds())/float64(b.N*len(patterns)*len(d.Records)), "µs/record")
		})
	}
}
