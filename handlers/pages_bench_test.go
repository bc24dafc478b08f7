package handlers

import (
	"compress/gzip"
	"fmt"
	"io"
	"net/http"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"graphmetric/handlers/internal/apptest"
	"graphmetric/handlers/service"
	"graphmetric/igml"
)

// firstOfHIV returns the header and the first molecules of the HIV table.
func firstOfHIV(b *testing.B, molecules int) string {
	b.Helper()
	file, err := os.Open(apptest.Path(b, "data/chem/HIV.csv.gz"))
	if err != nil {
		b.Fatal(err)
	}
	defer file.Close()
	unpacked, err := gzip.NewReader(file)
	if err != nil {
		b.Fatal(err)
	}
	table, err := io.ReadAll(unpacked)
	if err != nil {
		b.Fatal(err)
	}
	return strings.Join(strings.Fields(string(table))[:1+molecules], "\n")
}

// BenchmarkPages times whole requests for the pages of 20,000 molecules and of
// a model of them with at least 2,000 patterns. The target is 200 ms a page.
// The metric first-ms is the first request, which fills the server's caches.
func BenchmarkPages(b *testing.B) {
	const molecules, patterns = 20_000, 2_000
	s := newSite(b, service.Options{})
	data := s.post("/datasets", sent{"file@HIV.csv": firstOfHIV(b, molecules), "class_column": "HIV_active"}).has(http.StatusOK).path
	model := s.train(data, sent{"split": "20,5,75", "steps": "14", "min_ratio": "0.0007", "max_size": "7", "eta": "10"}).path
	fitted, err := s.svc.Fitted(b.Context(), 1, service.ChosenStep)
	if err != nil {
		b.Fatal(err)
	}
	step := slices.IndexFunc(fitted.Path, func(step igml.PathStep) bool { return step.Patterns >= patterns })
	if step < 0 {
		b.Fatalf("the path ends with only %d patterns", fitted.Path[len(fitted.Path)-1].Patterns)
	}
	b.Logf("step %d has %d patterns, %d of them distinct", step, fitted.Path[step].Patterns, fitted.Path[step].Groups)
	at := fmt.Sprint("?step=", step)
	if fitted, err = s.svc.Fitted(b.Context(), 1, step); err != nil {
		b.Fatal(err)
	}
	tested := fmt.Sprint(model, "/records/", fitted.Split.Test[0]+1)
	for _, page := range [][2]string{
		{"dataset", data + "?page=900"},
		{"model", model + at},
		{"model-96-cards", model + at + "&top=96&sort=contrast"},
		{"pattern", fmt.Sprint(model, "/patterns/", fitted.Groups()[0].ID+1, at)},
		{"record", tested + at},
		{"distance", tested + "/distance" + at + "&to=20000"},
		{"tree", model + "/tree" + at},
		{"map", model + "/records" + at},
	} {
		b.Run(page[0], func(b *testing.B) {
			s, start := s.in(b), time.Now()
			s.get(page[1]).has(http.StatusOK)
			first := time.Since(start)
			for b.Loop() {
				s.get(page[1])
			}
			b.ReportMetric(float64(first.Milliseconds()), "first-ms")
		})
	}
}
