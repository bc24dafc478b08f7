package learn_test

import (
	"cmp"
	"maps"
	"slices"
	"testing"

	"graphmetric/igml/internal/learn"
	"graphmetric/igml/internal/testkit"
)

// targets is the least speed-up over the authors' recorded time, and the most MiB where that is set.
var targets = map[string]struct{ speedUp, mib float64 }{
	"aids": {30, 100}, "bzr": {30, 0}, "enzymes": {30, 0}, "mutagenicity": {30, 600},
	"bzr-15": {490.28 / 600, 1024}, // ten minutes
}

// otherSpeedUp is the target of the cases not listed.
const otherSpeedUp = 10

// BenchmarkReference solves each reference problem, checks it against its known
// optimum, and reports what it took. "x-authors" divides the time recorded for
// the authors' program by ours; for bzr-15 theirs covers only 48 of the steps.
// Set GOMAXPROCS=1 for one thread.
func BenchmarkReference(b *testing.B) {
	cases := referenceCases(b)
	delete(cases, "mutag-full") // its path is that of mutag, and package igml checks the rest
	for _, name := range slices.Sorted(maps.Keys(cases)) {
		b.Run(name, func(b *testing.B) {
			p := cases[name].problem(b)
			var steps []learn.Step
			peak := testkit.PeakMiB(func() {
				for b.Loop() {
					steps = solvePath(b, p)
				}
			})
			cases[name].check(b, steps)
			var total learn.Step
			for _, s := range steps {
				total.Visited += s.Visited
				total.Traversal += s.Traversal
				total.Solving += s.Solving
			}
			speedUp, target := cases[name].PeerSeconds*float64(b.N)/b.Elapsed().Seconds(), targets[name]
			if speedUp < cmp.Or(target.speedUp, otherSpeedUp) || target.mib > 0 && peak > target.mib {
				b.Errorf("%.1f times the authors' speed in %.0f MiB misses the target %+v", speedUp, peak, target)
			}
			b.ReportMetric(speedUp, "x-authors")
			b.ReportMetric(peak, "peak-MiB")
			b.ReportMetric(float64(steps[len(steps)-1].Built), "built")
			b.ReportMetric(float64(total.Visited), "visited")
			b.ReportMetric(total.Traversal.Seconds(), "traversal-s")
			b.ReportMetric(total.Solving.Seconds(), "solving-s")
		})
	}
}
