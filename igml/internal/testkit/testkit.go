// Package testkit holds what the library's tests share.
package testkit

import (
	"os"
	"path/filepath"
	"testing"
)

// Path returns the location of a file in the folder that IGML_TESTDATA names,
// and skips the test where that is unset.
func Path(tb testing.TB, name string) string {
	tb.Helper()
	root := os.Getenv("IGML_TESTDATA")
	if root == "" {
		tb.Skip("IGML_TESTDATA is unset: it names the folder of public datasets and known optima")
	}
	return filepath.Join(root, filepath.FromSlash(name))
}
