package igml

import (
	"testing"
	"time"

	"graphmetric/igml/format"
	"graphmetric/igml/internal/testkit"
)

// BenchmarkFit times whole fits of public datasets, with their neighbour search,
// baselines and scoring. Each must finish its path within the default
// max_memory, and within its target time on two cores if it has one.
func BenchmarkFit(b *testing.B) {
	for _, fit := range []struct {
		name, file, classColumn, options string
		target                           time.Duration
	}{
		{name: "MUTAG", file: "tu/MUTAG.zip", target: 5 * time.Second},
		{name: "BZR", file: "tu/BZR.zip", target: 5 * time.Second},
		{name: "NCI1", file: "tu/NCI1.zip", target: time.Minute},
		{name: "Mutagenicity", file: "tu/Mutagenicity.zip", target: time.Minute},
		{name: "IMDB-BINARY", file: "tu/IMDB-BINARY.zip"},
		{name: "HIV", file: "chem/HIV.csv.gz", classColumn: "HIV_active"},
		{name: "NCI1-15", file: "tu/NCI1.zip", options: "preset=paper max_size=15"},
		{name: "DD-30", file: "other/DD.txt.gz", options: "preset=paper max_size=30"},
		{name: "DBLP_v1-30", file: "tu/DBLP_v1.zip", options: "preset=paper max_size=30"},
		{name: "DD-triplet-10", file: "other/DD.txt.gz", options: "preset=paper max_size=10 loss=triplet"},
		{name: "DBLP_v1-triplet-10", file: "tu/DBLP_v1.zip", options: "preset=paper max_size=10 loss=triplet"},
	} {
		b.Run(fit.name, func(b *testing.B) {
			d := readPublic(b, "data/"+fit.file, format.Options{ClassColumn: fit.classColumn})
			c := must(configOf(fit.options))(b)
			var m *Model
			peak := testkit.PeakMiB(func() {
				for b.Loop() {
					m = must(Fit(b.Context(), d, c))(b)
				}
			})
			if m.Stopped != nil {
				b.Error(m.Stopped.Message)
			}
			if each := b.Elapsed() / time.Duration(b.N); fit.target > 0 && each > fit.target {
				b.Errorf("took %v, and the target is %v", each, fit.target)
			}
			var path float64
			for _, step := range m.Path {
				path += step.TraversalSeconds + step.SolvingSeconds
			}
			b.ReportMetric(peak, "peak-MiB")
			b.ReportMetric(path, "path-s")
			b.ReportMetric(float64(m.Path[len(m.Path)-1].Built), "built")
		})
	}
}
