package service

import (
	"fmt"
	"testing"

	"graphmetric/igml/dataset"
	"graphmetric/igml/format"
	"graphmetric/store/storetest"
)

// BenchmarkRecords loads 20,000 molecules from SQLite, and from the cache.
func BenchmarkRecords(b *testing.B) {
	ctx, s := b.Context(), open(b, Options{DataDir: b.TempDir()})
	d := dataset.Example(dataset.Graphs)
	for i := 0; len(d.Records) < 20_000; i++ {
		r := d.Records[i]
		r.ID = fmt.Sprint("copy-", i)
		d.Records = append(d.Records, r)
	}
	id := storetest.Must(s.addDataset(ctx, "large", d, format.Summary{}, "")).ID
	b.Run("stored", func(b *testing.B) {
		for b.Loop() {
			storetest.Must(s.store.Records(ctx, id))
		}
	})
	b.Run("cached", func(b *testing.B) {
		storetest.Must(s.Records(ctx, id))
		for b.Loop() {
			storetest.Must(s.Records(ctx, id))
		}
	})
}
