package format

import (
	"archive/zip"
	"bytes"
	"io"
	"strings"
	"testing"
)

// zeros is a file of any size that takes no memory.
type zeros struct{}

func (zeros) ReadAt(p []byte, _ int64) (int, error) {
	clear(p)
	return len(p), nil
}

// rawZip returns an archive of empty members that claim a size.
func rawZip(t *testing.T, members int, claimed uint64) string {
	t.Helper()
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for range members {
		if _, err := archive.CreateRaw(&zip.FileHeader{Name: "m", UncompressedSize64: claimed}); err != nil {
			t.Fatal(err)
		}
	}
	archive.Close()
	return out.String()
}

func TestLimits(t *testing.T) {
	long := strings.Repeat("x", maxLineBytes+1)
	for _, c := range []struct {
		name  string
		files []File
		want  string
	}{
		{"upload size", []File{{Reader: io.NewSectionReader(zeros{}, 0, MaxUploadBytes+1)}}, "256 MiB for the files given"},
		{"unpacked size", one(rawZip(t, 2, maxUnpackedBytes/2+1)).open(), "1.0 GiB for the unpacked files"},
		{"archive members", one(rawZip(t, maxFiles+1, 0)).open(), "100,000 files"},
		{"archives in archives", one(gzipped(gzipped(gzipped(gzipped("1 a a"))))).open(), "3 archives"},
		{"line length", one("t # 0\nv 0 " + long).open(), "line 2: past the limit of 16 MiB for a line"},
		{"JSON record", one(`{"nodes": "` + long).open(), "a JSON record"},
		{"XML token", one(`<graphml a="` + long).open(), "XML element"},
		{"SD record", one(molfile("m") + strings.Repeat("\n", maxLineBytes/15)).open(), "an SD record"},
		{"JSON nesting", one(`{"nodes": ` + strings.Repeat("[", 100)).open(), "64 levels"},
		{"XML nesting", one("<graphml>" + strings.Repeat("<a>", 100)).open(), "64 levels"},
		{"columns", one(strings.Repeat("a,", maxColumns+1) + "a\n").open(), "20,000 columns"},
		{"graphs that DGCNN text claims", one("99999999999\n1 0\n0 0\n").open(), "1,000,000 records"},
		{"vertices that DGCNN text claims", one("1\n99999999999 0\n0 0\n").open(), "1,000,000 vertices"},
		{"vertices that JSON claims", one(`{"edge_index": [], "num_nodes": 1e12}`).open(), "1,000,000 vertices"},
		{"vertices that an edge implies", one(`{"edge_index": [[0], [2000000000]]}`).open(), "1,000,000 vertices"},
		{"graphs that an indicator implies", tu("graph_indicator", "2000000000\n").open(), "1,000,000 records"},
		{"sequence length", one(">a\n" + strings.Repeat("A", maxRecordSize+1)).open(), "items in a record"},
	} {
		t.Run(c.name, func(t *testing.T) {
			if err := mustFail(t, c.files, Options{}); !err.Limit || !strings.Contains(err.Error(), c.want) {
				t.Errorf("got %v (limit: %v), want a limit with %q", err, err.Limit, c.want)
			}
		})
	}
}

func TestGzipIsMeasuredBeforeItIsParsed(t *testing.T) {
	u := &unpacker{ctx: t.Context(), unpacked: maxUnpackedBytes - 100}
	defer u.close()
	err := u.addFiles(one(gzipped(strings.Repeat("x", 101))).open())
	if err == nil || !strings.Contains(err.Error(), "the unpacked files") {
		t.Errorf("got %v, want the limit on the unpacked size", err)
	}
}
