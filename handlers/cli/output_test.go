//go:build unix

package cli

import (
	"io"
	"os"
	"strings"
	"syscall"
	"testing"
)

func writeOutput(path, content string, failure error) error {
	o, err := newOutput(path)
	if err != nil {
		return err
	}
	return o.write(console{}, func(w io.Writer) error {
		if _, err := io.WriteString(w, content); err != nil {
			return err
		}
		return failure
	})
}

func TestFailedWriteKeepsTheOldFile(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, "m.json", "old")
	err := writeOutput("m.json", strings.Repeat("new", 100_000), syscall.ENOSPC)
	if err == nil || err.Error() != "cannot write m.json: no space left on device" {
		t.Errorf("error %v", err)
	}
	if entries, _ := os.ReadDir("."); len(entries) != 1 || readFile(t, "m.json") != "old" {
		t.Errorf("left %v", entries)
	}
}

func TestOutputKeepsLinksAndPermissions(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, "models/m.json", "old")
	if err := os.Symlink("models/m.json", "link.json"); err != nil {
		t.Fatal(err)
	}
	if err := writeOutput("link.json", "new", nil); err != nil {
		t.Fatal(err)
	}
	if info, err := os.Stat("models/m.json"); err != nil || info.Mode().Perm() != 0o600 || readFile(t, "models/m.json") != "new" {
		t.Errorf("file %+v, error %v", info, err)
	}
}

func TestOutputToAPipeIsNotReplaced(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := syscall.Mkfifo("pipe", 0o600); err != nil {
		t.Fatal(err)
	}
	written := make(chan error, 1)
	go func() { written <- writeOutput("pipe", "through", nil) }()
	if got, err := readFile(t, "pipe"), <-written; got != "through" || err != nil {
		t.Errorf("read %q, error %v", got, err)
	}
	if info, err := os.Stat("pipe"); err != nil || info.Mode().IsRegular() {
		t.Errorf("file %+v, error %v", info, err)
	}
}
