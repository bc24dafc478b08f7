package upload

import (
	"io"
	"maps"
	"net/http"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"graphmetric/handlers/internal/apptest"
	"graphmetric/handlers/internal/problem"
)

func post(t *testing.T, fields ...apptest.Field) *http.Request {
	return apptest.Scenario{Request: "POST /", Form: fields}.NewRequest(t, "http://localhost")
}

// temporaryFiles gives the test a temporary folder of its own, and returns a way to count what is in it.
func temporaryFiles(t *testing.T) func() int {
	dir := t.TempDir()
	t.Setenv("TMPDIR", dir)
	t.Setenv("TMP", dir)
	return func() int {
		entries, err := os.ReadDir(dir)
		if err != nil {
			t.Fatal(err)
		}
		return len(entries)
	}
}

var large = strings.Repeat("x", 2*memoryBytes)

func TestLargeFilesGoToDiskUntilClose(t *testing.T) {
	count := temporaryFiles(t)
	form, err := Read(post(t, apptest.File("../b.txt", large), apptest.File("a.txt", "small"),
		apptest.Field{Name: FileField}, apptest.Field{Name: FileField, Content: "pasted"},
		apptest.Field{Name: "kind", Content: "graph"}, apptest.Field{Name: "neighbors", Filename: "pairs.csv", Content: "0,1"}))
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, file := range form.Files {
		content, err := io.ReadAll(file.Reader)
		if err != nil {
			t.Fatal(err)
		}
		got = append(got, file.Name, strings.Replace(string(content), large, "large", 1))
	}
	if want := []string{"b.txt", "large", "a.txt", "small", FileField, "pasted"}; !slices.Equal(got, want) {
		t.Errorf("files %.20q, want %q", got, want)
	}
	if !maps.Equal(form.Values, map[string]string{"kind": "graph", "neighbors": "0,1"}) {
		t.Errorf("values %v", form.Values)
	}
	during := count()
	if form.Close(); during == 0 || count() != 0 {
		t.Errorf("%d temporary files, and %d after Close", during, count())
	}
}

func TestFailedUploadsLeaveNothing(t *testing.T) {
	count := temporaryFiles(t)
	const cut = 3 * memoryBytes / 2
	for name, c := range map[string]struct {
		body   func(io.ReadCloser) io.Reader
		status int
	}{
		"cut short": {func(r io.ReadCloser) io.Reader { return io.LimitReader(r, cut) }, http.StatusUnprocessableEntity},
		"too large": {func(r io.ReadCloser) io.Reader { return http.MaxBytesReader(nil, r, cut) }, http.StatusRequestEntityTooLarge},
		"stalled": {func(r io.ReadCloser) io.Reader {
			return io.MultiReader(io.LimitReader(r, cut), iotest.ErrReader(os.ErrDeadlineExceeded))
		}, http.StatusRequestTimeout},
	} {
		r := post(t, apptest.File("a.txt", large))
		r.Body = io.NopCloser(c.body(r.Body))
		if _, err := Read(r); err == nil || problem.Status(err) != c.status || count() != 0 || len(slots) != 0 {
			t.Errorf("%s: error %v, %d temporary files, %d slots held", name, err, count(), len(slots))
		}
	}
}

func TestTooManyPartsSuggestsAZip(t *testing.T) {
	_, err := Read(post(t, slices.Repeat([]apptest.Field{apptest.File("a.graphml", "x")}, 1001)...))
	if err == nil || problem.Status(err) != http.StatusRequestEntityTooLarge || !strings.Contains(err.Error(), "zip") {
		t.Errorf("error %v", err)
	}
}
