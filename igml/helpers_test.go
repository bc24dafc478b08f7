package igml

import (
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"graphmetric/igml/dataset"
)

// configOf reads options written as "name=value name=value".
func configOf(text string) (Config, error) {
	values := map[string]string{}
	for _, field := range strings.Fields(text) {
		name, value, _ := strings.Cut(field, "=")
		values[name] = value
	}
	return ParseConfig(values)
}

// quickConfig is a short path over small patterns, with some options changed.
func quickConfig(tb testing.TB, text string) Config {
	tb.Helper()
	return must(configOf("max_size=4 steps=12 min_ratio=0.05 " + text))(tb)
}

// must returns a call's value, or ends the test with its error.
func must[T any](value T, err error) func(testing.TB) T {
	return func(tb testing.TB) T {
		tb.Helper()
		if err != nil {
			tb.Fatal(err)
		}
		return value
	}
}

func wantError(t *testing.T, err error, code Code, words string) {
	t.Helper()
	var e *Error
	if !errors.As(err, &e) || e.Code != code || !strings.Contains(e.Message, words) {
		t.Errorf("got %v, want an error of code %s with %q", err, code, words)
	}
}

func written(tb testing.TB, write func(io.Writer) error) []byte {
	tb.Helper()
	var out bytes.Buffer
	if err := write(&out); err != nil {
		tb.Fatal(err)
	}
	return out.Bytes()
}

// plantedGraphs returns random trees of 6 to 5+spread vertices. Those of class
// "yes" carry the chain P-Q-R, and the others P-Q and Q-R apart.
func plantedGraphs(n, spread int) *dataset.Dataset {
	rng := rand.New(rand.NewPCG(7, 7))
	d := &dataset.Dataset{Kind: dataset.Graphs}
	for i := range n {
		var g dataset.Graph
		attach := func(to int, label, bond string) int {
			g.Vertices = append(g.Vertices, label)
			g.Edges = append(g.Edges, dataset.Edge{U: to, V: len(g.Vertices) - 1, Label: bond})
			return len(g.Vertices) - 1
		}
		g.Vertices = []string{"C"}
		size := 6 + rng.IntN(spread)
		for v := 1; v < size; v++ {
			attach(max(0, v-1-rng.IntN(3)), string("CCCCNO"[rng.IntN(6)]), strconv.Itoa(1+rng.IntN(5)/4))
		}
		class := []string{"yes", "no"}[i%2]
		first, second := attach(rng.IntN(size), "Q", "1"), attach(rng.IntN(size), "Q", "1")
		if class == "yes" {
			second = first
		}
		attach(first, "P", "1")
		attach(second, "R", "1")
		d.Records = append(d.Records, dataset.Record{ID: "g" + strconv.Itoa(i), Class: class, Graph: g})
	}
	return d
}

// smallExample is the start of a built-in example.
func smallExample(kind dataset.Kind, n int) *dataset.Dataset {
	d := dataset.Example(kind)
	d.Records = d.Records[:n]
	return d
}

// variety covers each kind of data, feature and loss.
var variety = []struct {
	kind    dataset.Kind
	options string
}{
	{dataset.Graphs, ""},
	{dataset.Graphs, "full=true preset=paper"},
	{dataset.Graphs, "feature=log-count loss=triplet vote=distance"},
	{dataset.Graphs, "feature=exact-count max_size=3 full=true select_by=roc_auc"},
	{dataset.Graphs, "feature=asif max_size=3 split=100,0,0"},
	{dataset.Graphs, "feature=sim-asif max_size=2 ignore_edge_labels=true"},
	{dataset.Itemsets, "select_by=macro_f1"},
	{dataset.Sequences, "feature=count"},
	{dataset.Sequences, "positional=true split=80,0,20"},
	{dataset.Sequences, "gapped=true max_size=6 steps=4 min_ratio=0.5"},
}

// eachVariety runs check on a small model of each variety.
func eachVariety(t *testing.T, check func(t *testing.T, d *dataset.Dataset, m *Model)) {
	for _, v := range variety {
		t.Run(string(v.kind)+" "+v.options, func(t *testing.T) {
			d := smallExample(v.kind, 60)
			check(t, d, must(Fit(t.Context(), d, quickConfig(t, v.options)))(t))
		})
	}
}
