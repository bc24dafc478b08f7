// Package apptest holds what the tests under handlers share.
package apptest

import (
	"os"
	"path/filepath"
	"testing"
)

// Path returns the location of a public dataset, such as "data/tu/MUTAG.zip".
// The test is skipped where IGML_TESTDATA is unset.
func Path(tb testing.TB, name string) string {
	tb.Helper()
	root, found := os.LookupEnv("IGML_TESTDATA")
	if !found || root == "" {
		tb.Skipf("needs %s: set IGML_TESTDATA to the folder of public datasets", name)
	}
	return filepath.Join(root, name)
}
