package apptest

import (
	"archive/zip"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
)

// Chains is gSpan text of 40 chains of carbon. Those of class 1 end in N, and those of class -1 in O.
func Chains() string {
	var text strings.Builder
	for id := range 40 {
		class, end, length := "1", "N", 2+id/2%4
		if id%2 == 1 {
			class, end = "-1", "O"
		}
		fmt.Fprintf(&text, "t # %d %s\nv 0 %s\n", id, class, end)
		for v := 1; v <= length; v++ {
			fmt.Fprintf(&text, "v %d C\n", v)
		}
		for v := 1; v <= length; v++ {
			fmt.Fprintf(&text, "e %d %d 1\n", v-1, v)
		}
	}
	return text.String()
}

// NewChains is gSpan text to predict with a model of Chains: a chain that ends
// in N, a broken record, and one that ends in O and is named like a formula.
const NewChains = "t # first\nv 0 N\nv 1 C\ne 0 1 1\nt # broken\nv 0 C\ne 0 9 1\nt # =1+1\nv 0 O\nv 1 C\ne 0 1 1\n"

// AmbiguousTable is a table of molecules in which either "toxic" or "soluble" could be the class.
const AmbiguousTable = "smiles,toxic,soluble\nCCO,0,1\nCCN,1,1\nCCC,0,0\nCCCl,1,0\nCCCO,0,1\nCCCN,1,0\n"

// TUServer starts a server on loopback that offers one TUDataset, PAIRS, of two graphs. It returns its address.
func TUServer(tb testing.TB) string {
	tb.Helper()
	mux := http.NewServeMux()
	mux.HandleFunc("GET /PAIRS.zip", func(w http.ResponseWriter, _ *http.Request) {
		archive := zip.NewWriter(w)
		defer archive.Close()
		for part, content := range map[string]string{"A": "1, 2\n3, 4\n", "graph_indicator": "1\n1\n2\n2\n", "graph_labels": "0\n1\n"} {
			member, err := archive.Create("PAIRS/PAIRS_" + part + ".txt")
			if err == nil {
				_, err = io.WriteString(member, content)
			}
			if err != nil {
				tb.Error(err)
			}
		}
	})
	server := httptest.NewServer(mux)
	tb.Cleanup(server.Close)
	return server.URL
}
