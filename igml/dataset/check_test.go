package dataset_test

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"graphmetric/igml/dataset"
)

// lettered has a vertex for each letter, and an edge for each two ends.
func lettered(labels string, ends ...int) dataset.Graph {
	g := dataset.Graph{Vertices: strings.Split(labels, "")}
	for pair := range slices.Chunk(ends, 2) {
		g.Edges = append(g.Edges, dataset.Edge{U: pair[0], V: pair[1]})
	}
	return g
}

func TestCheckNamesTheFault(t *testing.T) {
	for _, c := range []struct {
		kind   dataset.Kind
		record dataset.Record
		want   string
	}{
		{"tree", dataset.Record{}, `"tree"`},
		{dataset.Graphs, dataset.Record{Graph: lettered("ab", 0, 2)}, "edge 0-2 names a vertex"},
		{dataset.Graphs, dataset.Record{Graph: lettered("ab", -1, 0)}, "names a vertex"},
		{dataset.Graphs, dataset.Record{Graph: lettered("ab", 1, 1)}, "self-loop"},
		{dataset.Graphs, dataset.Record{Graph: lettered("ab", 0, 1, 1, 0)}, "edge 0-1 is listed twice"},
		{dataset.Graphs, dataset.Record{Items: []string{"a"}}, "cannot have items"},
		{dataset.Itemsets, dataset.Record{Items: []string{"a", "b", "a"}}, `"a" is listed twice`},
		{dataset.Sequences, dataset.Record{Graph: lettered("a")}, "only a graph"},
	} {
		d := dataset.Dataset{Kind: c.kind, Records: []dataset.Record{{}, c.record}}
		if err := d.Check(); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want an error with %q", err, c.want)
		}
	}
}

func TestLargestComponent(t *testing.T) {
	salt := lettered("xabyc", 1, 2, 2, 4, 0, 3)
	if got, want := salt.LargestComponent(), lettered("abc", 0, 1, 1, 2); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if got := salt.LargestComponentVertices(); !slices.Equal(got, []int{1, 2, 4}) {
		t.Errorf("its vertices are %v", got)
	}
	if got := (dataset.Graph{}).LargestComponent(); len(got.Vertices) != 0 {
		t.Errorf("the empty graph gives %v", got)
	}
	a, b := lettered("abxy", 0, 1, 2, 3).LargestComponent(), lettered("xyab", 0, 1, 2, 3).LargestComponent()
	if !reflect.DeepEqual(a, b) {
		t.Errorf("a tie goes to %v or %v, by vertex order", a, b)
	}
}

func TestFingerprintSeesOrderOnlyInSequences(t *testing.T) {
	graph := func(g dataset.Graph) uint64 { return dataset.Record{Graph: g}.Fingerprint(dataset.Graphs) }
	if want := graph(lettered("abc", 0, 1, 1, 2)); graph(lettered("bca", 1, 0, 2, 0)) != want || graph(lettered("bac", 0, 1, 1, 2)) == want {
		t.Error("a graph's fingerprint must follow its structure and not its numbering")
	}
	ab, ba := dataset.Record{Items: []string{"a", "b"}}, dataset.Record{Items: []string{"b", "a"}}
	if ab.Fingerprint(dataset.Itemsets) != ba.Fingerprint(dataset.Itemsets) || ab.Fingerprint(dataset.Sequences) == ba.Fingerprint(dataset.Sequences) {
		t.Error("the order of items must matter in sequences alone")
	}
}
