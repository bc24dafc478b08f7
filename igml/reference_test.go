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

func TestFullMetricOnGivenPairsReachesTheKnownOptimum(t *testing.T) {
	var cases map[string]struct {
		Train, Neighbors string
		FullObjective    float64 `json:"full_objective"`
	}
	if err := json.Unmarshal(must(os.ReadFile(testkit.Path(t, "reference/cases.json")))(t), &cases); err != nil {
		t.Fatal(err)
	}
	known := cases["mutag-full"]
	c := must(configOf("split=100,0,0 max_size=8 full=true step=50"))(t)
	c.Neighbors = string(must(os.ReadFile(testkit.Path(t, "reference/"+known.Neighbors)))(t))
	m := must(Fit(t.Context(), readPublic(t, "reference/"+known.Train, format.Options{}), c))(t)
	if math.Abs(m.Full.Objective/known.FullObjective-1) > 2e-6 || m.Full.RelativeGap > c.Tolerance {
		t.Errorf("objective %v with the gap %v, want %v", m.Full.Objective, m.Full.RelativeGap, known.FullObjective)
	}
}
