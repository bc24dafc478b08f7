package format

import (
	"compress/gzip"
	"fmt"
	"io"
	"strings"
	"testing"
)

// BenchmarkHIV reads the gzipped table of 41,127 molecules once, twice and four
// times over. The time a record stays level where reading is linear.
func BenchmarkHIV(b *testing.B) {
	unpacked, err := gzip.NewReader(openPublic(b, "data/chem/HIV.csv.gz")[0].Reader)
	if err != nil {
		b.Fatal(err)
	}
	text, err := io.ReadAll(unpacked)
	if err != nil {
		b.Fatal(err)
	}
	header, rows, _ := strings.Cut(string(text), "\n")
	for _, copies := range []int{1, 2, 4} {
		b.Run(fmt.Sprint(copies, "x"), func(b *testing.B) {
			input, records := one(gzipped(header+"\n"+strings.Repeat(rows, copies))), 0
			for b.Loop() {
				d, _ := mustRead(b, input, Options{ClassColumn: "HIV_active"})
				records += len(d.Records)
			}
			b.ReportMetric(float64(b.Elapsed().Microseconds())/float64(records), "µs/record")
		})
	}
}

// BenchmarkRefuseBomb shows the time and the memory that it takes to refuse a
// small gzip file that unpacks to 4 GiB.
func BenchmarkRefuseBomb(b *testing.B) {
	bomb := one(strings.Repeat(gzipped(strings.Repeat("1 a b\n", 16<<20/6)), 256))
	b.ReportAllocs()
	for b.Loop() {
		if err := mustFail(b, bomb.open(), Options{}); !err.Limit {
			b.Fatal(err)
		}
	}
}
