package testkit

import (
	"runtime/debug"
	"runtime/metrics"
	"time"
)

// PeakMiB runs work, and returns the most memory that the Go runtime held from
// the system meanwhile, sampled every few milliseconds.
func PeakMiB(work func()) float64 {
	debug.FreeOSMemory()
	stop, peak := make(chan struct{}), make(chan uint64, 1)
	go func() {
		samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
		var most uint64
		for running := true; running; {
			select {
			case <-stop:
				running = false
			case <-time.After(5 * time.Millisecond):
			}
			metrics.Read(samples)
			most = max(most, samples[0].Value.Uint64()-samples[1].Value.Uint64())
		}
		peak <- most
	}()
	func() {
		defer close(stop)
		work()
	}()
	return float64(<-peak) / (1 << 20)
}
