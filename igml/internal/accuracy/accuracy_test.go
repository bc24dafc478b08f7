package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"graphmetric/igml"
	"graphmetric/igml/internal/testkit"
)

// scratch returns settings with an empty cache and page, and a function that runs them and returns the page.
func scratch(t *testing.T, args ...string) (*settings, func() string) {
	t.Helper()
	dir := t.TempDir()
	s, err := parse(append(args, "-cache", dir, "-o", filepath.Join(dir, "page.md")))
	if err == nil {
		err = os.WriteFile(s.page, []byte("above\n"+beginMark+"stale\n"+endMark+"below\n"), 0o644)
	}
	if err != nil {
		t.Fatal(err)
	}
	return &s, func() string {
		if err := s.run(t.Context()); err != nil {
			t.Fatal(err)
		}
		text, err := os.ReadFile(s.page)
		if err != nil {
			t.Fatal(err)
		}
		return string(text)
	}
}

func TestPageShowsMissesStopsAndGaps(t *testing.T) {
	s, run := scratch(t, "-splits", "0")
	scored := func(f1 float64) measurement {
		scores := igml.Scores{Test: &igml.Score{MicroF1: f1}, Baselines: &igml.Baselines{}}
		return measurement{Result: igml.SplitResult{Scores: scores}, Seconds: 20, Machine: "an abacus"}
	}
	stopped := scored(0.97)
	stopped.Result.Stopped = &igml.Stop{Message: "out of time"}
	for _, err := range []error{
		s.cache.save(sources[0], bestRun, 0, scored(0.99)), s.cache.save(sources[0], bestRun, 1, scored(1)),
		s.cache.save(sources[1], bestRun, 0, scored(0.5)), s.cache.save(sources[0], paperRun, 0, stopped),
	} {
		if err != nil {
			t.Fatal(err)
		}
	}
	page := run()
	for _, want := range []string{
		"| AIDS | 0.977 | 0.995 ± 0.007 | +0.018 |", "| 1–2 | 20 s |", "1 of the 2 datasets measured. Misses: BZR.",
		"| COX2 | 0.777 | not measured |", "| 0.976 | 0.970 | -0.006 | 0.977 | no result |", "out of time", "an abacus", "above\n", "below\n",
	} {
		if !strings.Contains(page, want) || strings.Contains(page, "stale") {
			t.Fatalf("no %q in:\n%s", want, page)
		}
	}
}

func TestMeasuresOnceAndThenReadsTheCache(t *testing.T) {
	s, run := scratch(t, "-datasets", "promoters", "-runs", "paper", "-splits", "1")
	s.data = testkit.Path(t, "")
	first := run()
	if !strings.Contains(first, "| promoters | 30 | 0.800 | 0.") {
		t.Fatalf("promoters was not measured:\n%s", first)
	}
	if s.data = ""; run() != first {
		t.Error("the second run gave another page")
	}
}
