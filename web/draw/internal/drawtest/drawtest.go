// Package drawtest reads the records that the tests of drawings use.
package drawtest

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"graphmetric/igml/dataset"
	"graphmetric/igml/format"
)

// Molecule reads one SMILES string.
func Molecule(tb testing.TB, smiles string) dataset.Record {
	tb.Helper()
	return read(tb, strings.NewReader("smiles,class\n"+smiles+",a\n")).Records[0]
}

// Dataset reads a public dataset, and skips the test where IGML_TESTDATA is unset.
func Dataset(tb testing.TB, name string) *dataset.Dataset {
	tb.Helper()
	root := os.Getenv("IGML_TESTDATA")
	if root == "" {
		tb.Skip("IGML_TESTDATA is unset: it names the folder of public datasets")
	}
	file, err := os.Open(filepath.Join(root, "data", filepath.FromSlash(name)))
	if err != nil {
		tb.Fatal(err)
	}
	defer file.Close()
	return read(tb, file)
}

func read(tb testing.TB, r io.Reader) *dataset.Dataset {
	tb.Helper()
	d, _, err := format.Read(tb.Context(), []format.File{{Name: "records", Reader: r}}, format.Options{})
	if err != nil {
		tb.Fatal(err)
	}
	return d
}
