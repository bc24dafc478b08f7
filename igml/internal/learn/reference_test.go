package learn_test

import (
	"encoding/csv"
	"encoding/json"
	"math"
	"os"
	"strconv"
	"strings"
	"testing"

	"graphmetric/igml/dataset"
	"graphmetric/igml/format"
	"graphmetric/igml/internal/feature"
	"graphmetric/igml/internal/learn"
	"graphmetric/igml/internal/loss"
	"graphmetric/igml/internal/testkit"
)

// referenceCase is a problem whose optimum the paper's authors' program found at every step.
type referenceCase struct {
	Train, Neighbors, Path, Options string
	PeerSeconds                     float64 `json:"peer_seconds"`
}

func referenceCases(tb testing.TB) map[string]referenceCase {
	tb.Helper()
	data, err := os.ReadFile(testkit.Path(tb, "reference/cases.json"))
	if err != nil {
		tb.Fatal(err)
	}
	var cases map[string]referenceCase
	if err := json.Unmarshal(data, &cases); err != nil {
		tb.Fatal(err)
	}
	return cases
}

// option returns the value of a flag in the case's command line.
func (c referenceCase) option(flag, otherwise string) string {
	if _, rest, ok := strings.Cut(c.Options, flag+" "); ok {
		return strings.Fields(rest)[0]
	}
	return otherwise
}

func (c referenceCase) problem(tb testing.TB) learn.Problem {
	tb.Helper()
	file, err := os.Open(testkit.Path(tb, "reference/"+c.Train))
	if err != nil {
		tb.Fatal(err)
	}
	defer file.Close()
	options, err := format.ParseOptions(map[string]string{"kind": c.option("--kind", "graph")})
	if err != nil {
		tb.Fatal(err)
	}
	d, _, err := format.Read(tb.Context(), []format.File{{Name: c.Train, Reader: file}}, options)
	if err != nil {
		tb.Fatal(err)
	}
	if strings.Contains(c.Options, "--ignore-edge-labels") {
		for _, r := range d.Records {
			for e := range r.Graph.Edges {
				r.Graph.Edges[e].Label = ""
			}
		}
	}
	size, err := strconv.Atoi(c.option("--max-size", ""))
	if err != nil {
		tb.Fatal(err)
	}
	build := loss.Pairwise
	if c.option("--loss", "") == "triplet" {
		build = loss.Triplet
	}
	p := newProblem(d.Kind, feature.Name(c.option("--feature", "presence")), d.Records, build(c.neighbors(tb, d.Records)))
	p.MaxSize, p.Steps = size, 100
	return p
}

// newProblem returns a problem with the paper's constants.
func newProblem(kind dataset.Kind, name feature.Name, records []dataset.Record, l *loss.Loss) learn.Problem {
	spec := feature.Spec{Kind: kind, Name: name, Levels: feature.DefaultLevels, Rho: feature.DefaultRho, Threshold: feature.DefaultThreshold}
	return learn.Problem{Records: records, Feature: spec.Trained(records), Loss: l, MinRatio: 0.01, Eta: 1, Tolerance: 1e-6}
}

func (c referenceCase) neighbors(tb testing.TB, records []dataset.Record) []loss.Neighbors {
	tb.Helper()
	neighbors := make([]loss.Neighbors, len(records))
	for _, row := range readNumbers(tb, c.Neighbors, ',') {
		i, j := int(row[0]), int32(row[1])
		if records[i].Class == records[j].Class {
			neighbors[i].Same = append(neighbors[i].Same, j)
		} else {
			neighbors[i].Different = append(neighbors[i].Different, j)
		}
	}
	return neighbors
}

// readNumbers reads a table with a header.
func readNumbers(tb testing.TB, name string, separator rune) [][]float64 {
	tb.Helper()
	file, err := os.Open(testkit.Path(tb, "reference/"+name))
	if err != nil {
		tb.Fatal(err)
	}
	defer file.Close()
	reader := csv.NewReader(file)
	reader.Comma = separator
	lines, err := reader.ReadAll()
	if err != nil {
		tb.Fatal(err)
	}
	rows := make([][]float64, len(lines)-1)
	for i, line := range lines[1:] {
		rows[i] = make([]float64, len(line))
		for k, cell := range line {
			if rows[i][k], err = strconv.ParseFloat(cell, 64); err != nil {
				tb.Fatal(err)
			}
		}
	}
	return rows
}

// check compares a path with the known optimum, on all the steps that are known.
func (c referenceCase) check(tb testing.TB, steps []learn.Step) {
	tb.Helper()
	const agreement = 2e-6 // both sides stop at a gap of 1e-6
	if len(steps) != 100 {
		tb.Fatalf("the path has %d steps, want 100", len(steps))
	}
	for i, known := range readNumbers(tb, c.Path, '\t') {
		s := steps[i]
		if math.Abs(s.Lambda/known[1]-1) > agreement || math.Abs(s.Objective/known[2]-1) > agreement || s.RelativeGap > 1e-6 {
			tb.Fatalf("step %d: λ = %v, objective = %v, gap = %v; want %v and %v", i, s.Lambda, s.Objective, s.RelativeGap, known[1], known[2])
		}
	}
}

func solvePath(tb testing.TB, p learn.Problem) []learn.Step {
	tb.Helper()
	var steps []learn.Step
	err := learn.Path(tb.Context(), p, func(s learn.Step) error {
		steps = append(steps, s)
		return nil
	})
	if err != nil {
		tb.Fatal(err)
	}
	return steps
}

// The larger cases are checked by BenchmarkReference.
func TestKnownOptima(t *testing.T) {
	cases := referenceCases(t)
	for _, name := range []string{
		"mutag", "mutag-edges", "enzymes", "aids", "bzr",
		"mutag-triplet", "mutag-log", "mutag-asif", "ptc-sim-asif", "car", "promoters",
	} {
		t.Run(name, func(t *testing.T) { cases[name].check(t, solvePath(t, cases[name].problem(t))) })
	}
}

var strategies = []learn.Strategy{learn.SSP, learn.RSSP, learn.WSP, learn.WSPRSSP}

func TestStrategiesReachTheKnownOptimumAtDifferentCost(t *testing.T) {
	c := referenceCases(t)["mutag"]
	visited, kept := map[learn.Strategy]int{}, map[learn.Strategy]int{}
	for _, strategy := range strategies {
		p := c.problem(t)
		p.Strategy = strategy
		steps := solvePath(t, p)
		c.check(t, steps)
		for _, s := range steps {
			visited[strategy] += s.Visited
			kept[strategy] += s.WorkingSet
		}
	}
	if visited[learn.RSSP] >= visited[learn.SSP] || visited[learn.WSPRSSP] >= visited[learn.WSP] {
		t.Errorf("the range rules spare no visits: %v", visited)
	}
	if kept[learn.WSP] >= kept[learn.SSP] {
		t.Errorf("the working set is no smaller than the safe set: %v", kept)
	}
}
