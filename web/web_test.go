package web

import (
	"math"
	"net/url"
	"slices"
	"strings"
	"testing"
	"time"

	"graphmetric/igml"
)

func TestWilsonSolvesTheScoreEquation(t *testing.T) {
	// The bounds are the roots of (count/total − p)² = 1.96²·p(1 − p)/total, found by bisection.
	for _, c := range []struct {
		count, total int
		low, high    float64
	}{{81, 263, 0.2553, 0.3662}, {15, 148, 0.0624, 0.1605}, {0, 20, 0, 0.1611}, {1, 29, 0.0061, 0.1718}} {
		if low, high := wilson(c.count, c.total); math.Abs(low-c.low) > 1e-4 || math.Abs(high-c.high) > 1e-4 {
			t.Errorf("%d of %d: %.4f to %.4f, want %.4f to %.4f", c.count, c.total, low, high, c.low, c.high)
		}
	}
}

func TestNumbersAndMessagesReadWell(t *testing.T) {
	for _, c := range [][2]string{
		{percent(0), "0%"}, {percent(0.001), "<1%"}, {percent(0.999), ">99%"}, {percent(1), "100%"},
		{figure(0), "0"}, {figure(0.012345), "0.0123"}, {figure(-1.5), "-1.50"}, {figure(1234.5), "1,235"}, {figure(2e-7), "2.0e-07"},
		{Count(1, "vertex"), "1 vertex"}, {Count(1200, "vertex"), "1,200 vertices"},
		{sentence("the file is empty"), "The file is empty."}, {sentence("max_size must be 1"), "max_size must be 1."},
		{sentence("data.csv, line 2: no class"), "data.csv, line 2: no class."},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}

func TestAnAddressIsNotChangedByItsCopies(t *testing.T) {
	base := ModelAddress(7).WithInt("step", 3)
	if got := base.With("class", "a&b").Item("records", 2).String(); got != "/models/7/records/2?class=a%26b&step=3" {
		t.Errorf("the copy is %s", got)
	}
	if got := base.String(); got != "/models/7?step=3" {
		t.Errorf("the original is %s", got)
	}
}

func TestARunningFitShowsItsPathSoFar(t *testing.T) {
	steps := Steps{Config: igml.DefaultConfig(), Marked: -1, Solved: []igml.PathStep{
		{Lambda: 100}, {Step: 1, Lambda: 50, Groups: 1, Weights: []igml.GroupWeight{{Weight: 0.2}}},
	}}
	run := Run{Name: "Model 1", Address: ModelAddress(1), Status: "running", Config: steps.Config, Done: 2, Total: 100, Elapsed: 75 * time.Second}
	var page strings.Builder
	if err := TrainingPage(Training{Run: run, Steps: steps, Phase: igml.PhasePath}).Render(t.Context(), &page); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"2 of 100", "1m15s", `class="chart"`, `action="/models/1/cancel"`, "data-live"} {
		if !strings.Contains(page.String(), want) {
			t.Errorf("the page lacks %q", want)
		}
	}
	if end := steps.axis().End; end != 1 {
		t.Errorf("the growing chart's axis ends at λ = %g, want 1", end)
	}
}

func TestCardsAreFilteredSortedAndPaged(t *testing.T) {
	group := func(id, small, large int, items ...string) igml.Group {
		return igml.Group{ID: id, Counts: []int{small, large}, Members: []igml.Pattern{{Items: items}}}
	}
	m := Model{
		Metric: &igml.Model{Classes: []string{"small", "large"}, ClassSizes: []int{10, 100}},
		Groups: []igml.Group{group(0, 5, 40, "a", "b"), group(1, 0, 90, "a"), group(2, 9, 60, "b", "c", "d")},
	}
	for query, want := range map[string][]int{
		"":                   {0, 1, 2},
		"class=small":        {0, 2}, // by share of the class, not by count
		"size=1":             {1},
		"label=b&sort=large": {2, 0},
		"label=z":            {},
		"sort=contrast":      {1, 2, 0},
		"sort=common":        {1, 2, 0},
		"sort=small":         {1, 0, 2},
		"top=2&page=2":       {2},
		"top=-1&page=9":      {0, 1, 2},
	} {
		values, err := url.ParseQuery(query)
		if err != nil {
			t.Fatal(err)
		}
		groups, _ := m.cards(Address{Query: values})
		got := []int{}
		for _, g := range groups {
			got = append(got, g.ID)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%q shows %v, want %v", query, got, want)
		}
	}
}
