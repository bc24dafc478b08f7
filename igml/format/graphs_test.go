package format

import (
	"maps"
	"slices"
	"testing"
)

// tu returns a TUDataset of two one-edge graphs, with parts replaced or added.
// A part that is given as "-" is left out.
func tu(changes ...string) files {
	parts := map[string]string{
		"A": "1, 2\n2, 1\n3, 4\n4, 3\n", "graph_indicator": "1\n1\n2\n2\n", "graph_labels": "1\n-1\n", "node_labels": "0\n1\n1\n2\n",
	}
	for pair := range slices.Chunk(changes, 2) {
		parts[pair[0]] = pair[1]
	}
	var f files
	for _, part := range sortedKeys(parts) {
		if parts[part] != "-" {
			f = append(f, "DS_"+part+".txt", parts[part])
		}
	}
	return f
}

func inFolder(folder string, f files) files {
	f = slices.Clone(f)
	for i := 0; i < len(f); i += 2 {
		f[i] = folder + f[i]
	}
	return f
}

const tuRecords = "1: 0 1 0-1; -1: 1 2 0-1"

func TestTU(t *testing.T) {
	attributes := tu("node_attributes", "0.1, 5\n0.2, 5\n0.3, 7\n0.4, 5\n")
	runQuirks(t, []quirk{
		{name: "several files", files: tu(), want: tuRecords, ids: "1,2"},
		{name: "members in any folder", files: one(zipped(inFolder("a/b/", tu()))), want: tuRecords},
		{name: "doubled slashes", files: one(zipped(inFolder("DS//", tu()))), want: tuRecords},
		{name: "backslashes", files: one(zipped(inFolder(`DS\`, tu()))), want: tuRecords},
		{name: "beside __MACOSX", files: one(zipped(append(inFolder("__MACOSX/DS/._", tu("A", "\x00\x05")), tu()...))), want: tuRecords},
		{name: "gzipped member", files: append(tu("A", "-"), "DS_A.txt.gz", gzipped("1,2\n3,4")), want: tuRecords},
		{name: "edges listed once", files: tu("A", "1, 2\n3, 4\n"), want: tuRecords},
		{name: "edges listed more than twice", files: tu("A", "1,2\n2,1\n1,2\n2,1\n3,4\n3,4\n"), want: tuRecords},
		{name: "self-loops", files: tu("A", "1,1\n1,2\n3,4\n4,4\n"), want: tuRecords, warning: "self-loops dropped: 2"},
		{name: "isolated vertices and edgeless graphs", files: tu("A", "1,2\n"), want: "1: 0 1 0-1; -1: 1 2"},
		{name: "no edges at all", files: tu("A", ""), want: "1: 0 1; -1: 1 2"},
		{name: "no vertex labels", files: tu("node_labels", "-"), want: "1: 0 0 0-1; -1: 0 0 0-1", warning: "degree_labels"},
		{name: "degree labels", files: tu("node_labels", "-", "A", "1,2\n2,1\n"), options: "degree_labels=true", want: "1: 1 1 0-1; -1: 0 0"},
		{name: "degree labels carry over to prediction", train: tu("node_labels", "-"), options: "degree_labels=true", files: one("t # 0\nv 0 C\nv 1 C\nv 2 O\ne 0 1\n"), want: ": 1 1 0 0-1"},
		{name: "several label columns", files: tu("node_labels", "0, 1\n0,2\n0, 1\n1, 1\n"), want: "1: 0,1 0,2 0-1; -1: 0,1 1,1 0-1"},
		{name: "edge labels", files: tu("edge_labels", "5\n5\n6\n6\n"), want: "1: 0 1 0-1/5; -1: 1 2 0-1/6"},
		{name: "an edge with two labels", files: tu("edge_labels", "5\n7\n6\n6\n"), want: "1: 0 1 0-1/5; -1: 1 2 0-1/6", warning: "another label"},
		{name: "vertices not grouped by graph", files: tu("graph_indicator", "1\n2\n1\n2\n", "A", "1,3\n2,4\n"), want: tuRecords},
		{name: "a graph without vertices", files: tu("graph_indicator", "1\n1\n3\n3\n", "graph_labels", "1\n7\n-1\n"), want: tuRecords, ids: "1,3", skipped: []int{3}},
		{name: "no classes", files: tu("graph_labels", "-"), want: ": 0 1 0-1; : 1 2 0-1"},
		{name: "several tasks", files: tu("graph_labels", "0, 1\n1, 0\n"), asks: "class_column: 1 2"},
		{name: "one of several tasks", files: tu("graph_labels", "0, 1\n1, -1\n"), options: "class_column=2", want: tuRecords},
		{name: "graph attributes cut", files: tu("graph_labels", "-", "graph_attributes", "2.5\n0.5\n"), options: "threshold=1", want: "1: 0 1 0-1; 0: 1 2 0-1"},
		{name: "attributes ignored", files: attributes, want: tuRecords, warning: "attributes are ignored"},
		{name: "attributes binned", files: attributes, options: "attribute_bins=2", want: "1: 0:0,0 1:0,0 0-1; -1: 1:1,1 2:1,0 0-1"},
		{name: "one attribute binned", files: attributes, options: "attribute_bins=4 attributes=1", want: "1: 0:0 1:1 0-1; -1: 1:2 2:3 0-1"},
		{
			name: "prediction uses the training bins", train: attributes, options: "attribute_bins=2 attributes=1",
			files: tu("node_attributes", "8,0\n9,0\n0.29,0\n7,0\n"), want: "1: 0:1 1:1 0-1; -1: 1:0 2:1 0-1",
		},
		{name: "nothing to bin", files: tu(), options: "attribute_bins=2", refusal: "no numeric vertex attributes"},
		{name: "an edge between two graphs", files: tu("A", "1, 2\n\n2, 3\n"), refusal: "DS_A.txt, line 3: the edge 2, 3 joins two graphs"},
		{name: "vertices from 0", files: tu("A", "0, 1\n"), refusal: `line 1: "0" is not a vertex`},
		{name: "too few classes", files: tu("graph_labels", "1\n"), refusal: "1 lines for 2 graphs"},
		{name: "too many vertex labels", files: tu("node_labels", "0\n0\n0\n0\n0\n"), refusal: "5 lines for 4 vertices"},
		{name: "too few edge labels", files: tu("edge_labels", "1\n"), refusal: "fewer lines"},
		{name: "a missing part", files: tu("graph_indicator", "-"), refusal: "lacks its NAME_graph_indicator.txt"},
		{name: "the edges alone", files: files{"DS_A.txt", "1, 2\n2, 1\n"}, refusal: "lacks its NAME_graph_indicator.txt"},
		{name: "two datasets", files: append(inFolder("a/", tu()), inFolder("b/", tu())...), refusal: "different TUDatasets"},
		{name: "a table named like a part", files: files{"group_A.txt", "smiles,y\nCO,1\n"}, want: "1: C O 0-1/1"},
	})
}

func TestTUReadmeGivesDisplayNames(t *testing.T) {
	for readme, want := range map[string][3]map[string]string{
		"(4) DS_node_labels.txt\n\nNode labels:\n\n  0  C\n  1  N\n  9  F\n\nEdge labels:\n 5 single\n\nReferences\n2 authors":                       {{"0": "C", "1": "N"}, {"5": "single"}, nil},
		"Node labels:\t[symbol]\nNode labels were converted using this map:\nComponent 0:\n\t2\tCl\nClass labels were converted:\n\t-1\tnot toxic\n": {{"2": "Cl"}, nil, {"-1": "not toxic"}},
	} {
		d, _ := mustRead(t, append(tu("edge_labels", "5\n5\n6\n6\n"), "README.txt", readme), Options{})
		if n := d.Names; !maps.Equal(n.Labels, want[0]) || !maps.Equal(n.EdgeLabels, want[1]) || !maps.Equal(n.Classes, want[2]) {
			t.Errorf("%q gives %v, want %v", readme, n, want)
		}
	}
}

func TestGSpan(t *testing.T) {
	const edge = "v 0 1\nv 1 2\ne 0 1 3\n"
	runQuirks(t, []quirk{
		{name: "no class", files: one("t # 7\n" + edge), want: ": 1 2 0-1/3", ids: "7"},
		{name: "class", files: one("t # 0 1\n" + edge), want: "1: 1 2 0-1/3"},
		{name: "class and name", files: one("t # 0 1 a.mol\n" + edge), want: "1: 1 2 0-1/3"},
		{name: "a miner's support is no class", files: one("t # 0 * 34\n" + edge), want: ": 1 2 0-1/3"},
		{name: "ids repeat", files: one("t # 0 a\nv 0 1\nt # 0 b\nv 0 2\n"), want: "a: 1; b: 2", ids: "0,0"},
		{name: "class -1 ends nothing", files: one("t # 0 -1\nv 0 1\nt # -1 1\nv 0 2\n"), want: "-1: 1; 1: 2"},
		{name: "t # -1 ends the file", files: one("t # 0 1\nv 0 1\nt # -1\nt # 1 0\nv 0 2\n"), want: "1: 1", warning: "line 4: ignored"},
		{name: "1, +1 and 1.0 are one class", files: one("t # 0 1\nv 0 1\nt # 1 +1\nv 0 1\nt # 2 1.000\nv 0 1\n"), want: "1: 1; 1: 1; 1: 1"},
		{name: "vertex ids from 1", files: one("t # 0 1\nv 1 a\nv 2 b\ne 1 2 c\n"), want: "1: a b 0-1/c"},
		{name: "vertex ids with gaps, out of order", files: one("t # 0 1\nv 90 a\nv 4 b\nv 17 c\ne 17 90 x\n"), want: "1: a b c 2-0/x"},
		{name: "edges before vertices", files: one("t # 0 1\ne 0 1 x\nv 0 a\nv 1 b\n"), want: "1: a b 0-1/x"},
		{name: "labels are words", files: one("t # 0 toxic\nv 0 carbon\nv 1 amino group\ne 0 1 single\n"), want: "toxic: carbon amino group 0-1/single"},
		{name: "labels are names", files: one("t # 0 1\nv 0 -1\nv 1 007\n"), want: "1: -1 007"},
		{name: "no edge labels", files: one("t # 0 1\nv 0 a\nv 1 b\ne 0 1\ne 1 0\n"), want: "1: a b 0-1"},
		{name: "comments and tabs", files: one("# by me\nt\t#\t0\t1\nv\t0\ta\n"), want: "1: a"},
		{name: "an undeclared vertex", files: one("t # 0 a\nv 0 1\ne 0 5 1\nt # 1 b\nv 0 2\n"), want: "b: 2", skipped: []int{3}},
		{name: "a vertex declared twice", files: one("t # 0 a\nv 0 1\nv 0 2\nt # 1 b\nv 0 2\n"), want: "b: 2", skipped: []int{3}},
		{name: "a stray line", files: one("t # 0 a\nv 0 1\noops\nt # 1 b\nv 0 2\n"), want: "b: 2", skipped: []int{3}},
		{name: "an empty graph", files: one("t # 0 a\nt # 1 b\nv 0 2\n"), want: "b: 2", skipped: []int{1}},
		{name: "measurements for classes", files: one("t # 0 0.5\nv 0 1\nt # 1 1.7\nv 0 1\nt # 2 2.1\nv 0 1\n"), refusal: "set threshold"},
		{name: "every record broken", files: one("t # 0 a\nv 0 1\ne 0 5 1\n"), refusal: "line 3: no record can be read"},
		{name: "another kind expected", files: one("t # 0 1\n" + edge), options: "kind=sequence", refusal: "holds graphs"},
	})
}

func TestDGCNN(t *testing.T) {
	const last = "1 b\n9 0\n"
	runQuirks(t, []quirk{
		{name: "plain", files: one("2\n3 -1\n5 2 1 2\n6 1 0\n7 1 0\n" + last), want: "-1: 5 6 7 0-1 0-2; b: 9"},
		{name: "attributes after the neighbours", files: one("1\n2 0\n5 1 1 0.5\n6 1 0 1.5\n"), want: "0: 5 6 0-1", warning: "attribute_bins"},
		{name: "attributes binned", files: one("1\n2 0\n5 1 1 0.5\n6 1 0 1.5\n"), options: "attribute_bins=2", want: "0: 5:0 6:1 0-1"},
		{name: "a neighbour out of range", files: one("2\n2 a\n5 1 1\n6 1 2\n" + last), want: "b: 9", skipped: []int{4}},
		{name: "too few neighbours", files: one("2\n2 a\n5 3 1\n6 1 0\n" + last), want: "b: 9", skipped: []int{3}},
		{name: "a missing vertex line", files: one("2\n3 a\n5 1 1\n6 1 0\n" + last), want: "b: 9", skipped: []int{2}},
		{name: "an extra vertex line", files: one("2\n1 a\n5 0\n6 1 0\n" + last), refusal: "line 4"},
		{name: "cut short", files: one("3\n" + last + "2 a\n5 1 1\n"), want: "b: 9", skipped: []int{4}, warning: "announces 3 graphs and holds 2"},
	})
}

func TestJSON(t *testing.T) {
	const (
		nodeLink = `{"directed": false, "graph": {"label": 1, "name": "g"}, "nodes": [{"id": "a", "label": "C"}, {"id": "b", "label": "O"}], "links": [{"source": "b", "target": "a", "label": 2}]}`
		oneHot   = `{"edge_index": [[0, 1], [1, 0]], "node_feat": [[0.0, 1.0, 0.0], [1.0, 0.0, 0.0]], "edge_attr": [[0, 1], [0, 1]], "y": [-1], "num_nodes": 2}`
		first    = "1: C O 1-0/2"
		second   = "-1: 1 0 0-1/1"
	)
	runQuirks(t, []quirk{
		{name: "node-link with links", files: one(nodeLink), want: first, ids: "g"},
		{name: "node-link with edges", files: one(`{"nodes": [{"id": 5, "element": "N"}, {"id": 2.0, "element": "C"}], "edges": [{"source": 5, "target": 2}], "class": "x"}`), want: "x: N C 0-1"},
		{name: "nodes without ids", files: one(`{"nodes": [{"colour": "r"}, {"colour": "g"}], "links": [{"source": 0, "target": 1, "weight": 3}]}`), want: ": r g 0-1", warning: "weight"},
		{name: "one-hot features", files: one(oneHot), want: second},
		{name: "JSON Lines", files: one(oneHot + "\n\n" + oneHot), want: second + "; " + second},
		{name: "an array", files: one("[\n" + nodeLink + ",\n" + nodeLink + ",\n]"), want: first + "; " + first},
		{name: "under a key", files: one(`{"graphs": [` + nodeLink + `]}`), want: first},
		{name: "indented", files: one("{\n  \"nodes\": [\n    {\"id\": 1, \"label\": \"a/b\\\"}\"}\n  ],\n  \"links\": []\n}\n"), want: `: a/b"}`},
		{name: "edges as pairs", files: one(`{"edge_index": [[0, 1], [1, 2], [2, 0]], "x": [[6], [6], [8]], "y": 1}`), want: "1: 6 6 8 0-1 1-2 2-0"},
		{name: "no edges", files: one(`{"edge_index": [[], []], "num_nodes": 2, "y": [[0]]}`), want: "0: 0 0"},
		{name: "whole-number features are a tuple", files: one(`{"edge_index": [], "node_feat": [[5, 0, 4], [7, 0, 3]], "y": [1]}`), want: "1: 5,0,4 7,0,3"},
		{name: "measured features are attributes", files: one(`{"edge_index": [], "node_feat": [[0.5, 1], [1, 0]], "y": [1]}`), want: "1: 0 0", warning: "attribute_bins"},
		{name: "measured features binned", files: one(`{"edge_index": [], "node_feat": [[0.5, 1], [1, 0]], "y": [1]}`), options: "attribute_bins=2", want: "1: 0,1 1,0"},
		{name: "NaN is no class", files: one(`{"edge_index": [], "x": [1], "y": [NaN]}`), want: ": 1"},
		{name: "several tasks", files: one(`{"edge_index": [], "x": [1], "y": [0, 1]}` + "\n" + `{"edge_index": [], "x": [1], "y": [1, 0]}`), asks: "class_column: y1 y2"},
		{name: "several attributes", files: one(`{"nodes": [{"id": 1, "shape": "o", "colour": "r"}], "links": []}`), asks: "vertex_label: colour shape"},
		{name: "a chosen attribute", files: one(`{"nodes": [{"id": 1, "shape": "o", "colour": "r"}], "links": []}`), options: "vertex_label=shape", want: ": o", warning: "colour"},
		{name: "some vertices unlabelled", files: one(`{"nodes": [{"id": 1, "label": "a"}, {"id": 2}], "links": []}`), want: ": a ?", warning: "without a label"},
		{name: "directed", files: one(`{"directed": true, "nodes": [{"id": 1, "label": "a"}], "links": []}`), want: ": a", warning: "undirected"},
		{name: "a line cut short", files: one(oneHot[:60] + "\n" + oneHot + "\n" + oneHot[:9] + "\n" + oneHot), want: second + "; " + second, skipped: []int{1, 3}},
		{name: "a line of text", files: one(oneHot + "\noops\n" + oneHot), want: second + "; " + second, skipped: []int{2}},
		{name: "an unknown vertex", files: one(`{"edge_index": [[0], [4]], "x": [1, 1], "y": 0}` + "\n" + oneHot), want: second, skipped: []int{1}},
		{name: "a missing feature", files: one(`{"edge_index": [], "x": [[null, 1, 0]], "y": 0}` + "\n" + oneHot), want: second, skipped: []int{1}},
		{name: "no graph", files: one(`{"format": "other"}`), refusal: `neither "nodes" nor "edge_index"`},
	})
}

func graphml(graphs string) string {
	return `<?xml version="1.0" encoding="ISO-8859-1"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="d0" for="node" attr.name="label"><default>C</default></key><key id="d1" for="edge" attr.name="bond"/><key id="d2" for="graph" attr.name="class"/>
` + graphs + "\n</graphml>"
}

func vertexFile(label string) string {
	return graphml(`<graph id="G"><node id="n"><data key="d0">` + label + `</data></node></graph>`)
}

func TestGraphML(t *testing.T) {
	const graph = `<graph id="g"><data key="d2">1</data><edge source="a" target="b"><data key="d1">2</data></edge><node id="a"/><node id="b"><data key="d0">O</data></node></graph>`
	const record = "1: C O 0-1/2"
	three := files{"1.graphml", vertexFile("a"), "10.graphml", vertexFile("c"), "2.graphml", vertexFile("b")}
	with := func(more ...string) files { return slices.Concat(three, more) }
	runQuirks(t, []quirk{
		{name: "class as a graph attribute, and a default label", files: one(graphml(graph)), want: record, ids: "g"},
		{name: "many graphs a file", files: one(graphml(graph + graph)), want: record + "; " + record},
		{name: "a class list in numeric file order", files: one(zipped(with("labels.txt", "x\ny\nz\n", "README.md", "Hello"))), want: "x: a; y: b; z: c", ids: "1,2,10"},
		{name: "files given in the shell's order", files: with("y.txt", "x\ny\nz\n"), want: "x: a; y: b; z: c"},
		{name: "a class list on one line", files: with("DS.Labels", "1 -1 1\n"), want: "1: a; -1: b; 1: c"},
		{name: "a class list with a header", files: with("y.csv", "class\n1\n0\n1\n"), want: "1: a; 0: b; 1: c"},
		{name: "a class list by name", files: with("y.csv", "file,class\n10.graphml,z\n1.graphml,x\n"), want: "x: a; : b; z: c"},
		{name: "a class list of the wrong length", files: with("y.txt", "1\n0\n"), refusal: "2 classes for 3 graphs"},
		{name: "a broken file keeps its place in the list", files: with("3.graphml", vertexFile("<"), "y.txt", "w\nx\ny\nz\n"), want: "w: a; x: b; z: c", skipped: []int{4}},
		{name: "a folder a class", files: slices.Concat(inFolder("pos/", three[:4]), inFolder("neg/", three[4:])), want: "neg: b; pos: a; pos: c"},
		{name: "an unknown vertex", files: one(graphml("<graph>\n<node id='a'/><edge source='a' target='z'/></graph>" + graph)), want: record, skipped: []int{5}},
		{name: "a nested graph", files: one(graphml("<graph><node id='a'><graph><node id='b'/></graph></node></graph>" + graph)), want: record, skipped: []int{4}},
		{name: "entities are not expanded", files: one(`<!DOCTYPE graphml [<!ENTITY e "x">]><graphml><graph><node id="&e;"/></graph></graphml>`), refusal: "malformed"},
		{name: "other XML", files: one(`<?xml version="1.0"?><gexf/>`), refusal: "not GraphML"},
	})
}
