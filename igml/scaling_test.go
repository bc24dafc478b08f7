package igml

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"graphmetric/igml/internal/testkit"
)

// BenchmarkScaling measures the neighbour search (all kernel depths on
// validation, then the pairs) and the k-NN scoring of 100 steps, on generated
// graphs of 10 to 39 vertices. Run it with -benchtime 1x.
func BenchmarkScaling(b *testing.B) {
	for _, n := range []int{2000, 5000, 10000, 20000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			d, c := plantedGraphs(n, 30), must(configOf("max_size=4"))(b)
			rng := rand.New(rand.NewPCG(1, 1))
			for i := range d.Records {
				if rng.IntN(4) == 0 { // noise, so that the path selects many patterns
					d.Records[i].Class = d.Records[rng.IntN(n)].Class
				}
			}
			split := d.Split(c.Split, c.Seed)
			measure := func(name string, work func(b *testing.B, t *task)) {
				b.Run(name, func(b *testing.B) {
					for b.Loop() {
						b.ReportMetric(testkit.PeakMiB(func() { work(b, must(prepare(d, c, split))(b)) }), "peak-MiB")
					}
				})
			}
			measure("neighbors", func(b *testing.B, t *task) { must(t.start(b.Context()))(b) })
			m := must(fitSplit(b.Context(), d, c, split, hooks{}))(b)
			measure("scoring", func(b *testing.B, t *task) {
				for step := range m.Path {
					must(t.validate(b.Context(), m.sketch(step)))(b)
				}
				b.ReportMetric(float64(m.Path[len(m.Path)-1].Groups), "groups")
			})
		})
	}
}
