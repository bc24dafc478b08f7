package igml

import (
	"encoding/json"
	"math"
	"os"
	"testing"

	"graphmetric/igml/dataset"
	"graphmetric/igml/format"
	"graphmetric/igml/internal/testkit"
)

// readPublic reads a file under IGML_TESTDATA.
func readPublic(tb testing.TB, name string, options format.Options) *dataset.Dataset {
	tb.Helper()
	file := must(os.Open(testkit.Path(tb, name)))(tb)
	defer file.Close()
	d, _, err := format.Read(tb.Context(), []format.File{{Name: name, Reader: file}}, options)
	if err != nil {
		tb.Fatal(err)
	}
	return d
}

// knownFull is what the authors' program found for the full metric on MUTAG, and how long it took.
type knownFull struct {
	Train, Neighbors string
	FullObjective    float64 `json:"full_objective"`
	PeerSeconds      float64 `json:"peer_seconds"`
}

// fullReference returns that case, and a function that fits it and checks the optimum.
func fullReference(tb testing.TB) (knownFull, func()) {
	var cases map[string]knownFull
	if err := json.Unmarshal(must(os.ReadFile(testkit.Path(tb, "reference/cases.json")))(tb), &cases); err != nil {
		tb.Fatal(err)
	}
	known := cases["mutag-full"]
	d, c := readPublic(tb, "reference/"+known.Train, format.Options{}), must(configOf("split=100,0,0 max_size=8 full=true step=50"))(tb)
	c.Neighbors = string(must(os.ReadFile(testkit.Path(tb, "reference/"+known.Neighbors)))(tb))
	return known, func() {
		m := must(Fit(tb.Context(), d, c))(tb)
		if math.Abs(m.Full.Objective/known.FullObjective-1) > 2e-6 || m.Full.RelativeGap > c.Tolerance {
			tb.Errorf("objective %v with the gap %v, want %v", m.Full.Objective, m.Full.RelativeGap, known.FullObjective)
		}
	}
}

func TestFullMetricOnGivenPairsReachesTheKnownOptimum(t *testing.T) {
	_, fitAndCheck := fullReference(t)
	fitAndCheck()
}

// BenchmarkReference adds the full metric to the benchmark of that name in package learn.
func BenchmarkReference(b *testing.B) {
	const target = 10
	known, fitAndCheck := fullReference(b)
	peak := testkit.PeakMiB(func() {
		for b.Loop() {
			fitAndCheck()
		}
	})
	speedUp := known.PeerSeconds * float64(b.N) / b.Elapsed().Seconds()
	if speedUp < target {
		b.Errorf("%.1f times the authors' speed misses the target of %d", speedUp, target)
	}
	b.ReportMetric(speedUp, "x-authors")
	b.ReportMetric(peak, "peak-MiB")
}
