package format

import (
	"bufio"
	"cmp"
	"encoding/json"
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"

	"graphmetric/igml/dataset"
)

type jsonObject map[string]json.RawMessage

// take removes and returns the first of the keys that has a value.
func (o jsonObject) take(keys ...string) json.RawMessage {
	for _, key := range keys {
		value := o[key]
		if delete(o, key); value != nil && string(value) != "null" {
			return value
		}
	}
	return nil
}

// jsonList returns an array's elements, or nil for anything else.
func jsonList(value json.RawMessage) []json.RawMessage {
	var elements []json.RawMessage
	if len(value) == 0 || value[0] != '[' || json.Unmarshal(value, &elements) != nil {
		return nil
	}
	return elements
}

// jsonText spells a value as a label would be: a list as "[a,b]", a list of one
// as its element, and null and objects as "".
func jsonText(value json.RawMessage) string {
	if len(value) == 0 {
		return ""
	}
	switch value[0] {
	case '"':
		var text string
		_ = json.Unmarshal(value, &text) // part of a record that has been parsed
		return strings.TrimSpace(text)
	case 'n', '{':
		return ""
	case '[':
		elements := jsonList(value)
		if len(elements) == 1 {
			return jsonText(elements[0])
		}
		parts := make([]string, len(elements))
		for i, element := range elements {
			parts[i] = cmp.Or(jsonText(element), "null")
		}
		return unlessZero(len(parts), "["+strings.Join(parts, ",")+"]")
	}
	return canonical(string(value))
}

func (a *attributedReader) readJSON(s *source) error {
	_, head, err := a.head(s)
	if err != nil {
		return err
	}
	text, err := a.text(s)
	if err != nil {
		return err
	}
	splitter := &jsonSplitter{file: s.name, input: bufio.NewReader(text), line: 1, oneALine: isJSONLines(head)}
	for {
		record, line, err := splitter.next()
		switch {
		case errors.Is(err, io.EOF):
			if splitter.inArray {
				a.warn("%s ends before its array does, so it may be cut short", s.name)
			}
			return nil
		case err != nil:
			return damaged(s.name, err)
		}
		if err := a.addJSON(s, line, record); err != nil {
			return err
		}
	}
}

// addJSON adds a graph, or the graphs that an object lists under "graphs" or "data".
func (a *attributedReader) addJSON(s *source, line int, record json.RawMessage) error {
	g := newNamedGraph(s, line)
	var object jsonObject
	err := json.Unmarshal(record, &object)
	switch syntax, malformed := errors.AsType[*json.SyntaxError](err); {
	case malformed && record[0] == '{':
		before := string(record[:max(0, min(syntax.Offset-1, int64(len(record))))])
		g.fail(line+strings.Count(before, "\n"), "the JSON is malformed: %v", syntax)
		err = nil
	case err != nil:
		g.fail(line, "the record is not a JSON object")
		err = nil
	case object["edge_index"] != nil:
		err = a.addEdgeIndex(g.entry, object)
	case object["nodes"] != nil:
		err = a.addNodeLink(g, object)
	default:
		graphs := jsonList(object.take("graphs", "data"))
		for _, graph := range graphs {
			if err := a.addJSON(s, line, graph); err != nil {
				return err
			}
		}
		if len(graphs) > 0 {
			return nil
		}
		g.fail(line, `the object has neither "nodes" nor "edge_index"`)
	}
	return cmp.Or(err, a.addGraphFields(g.entry, object), a.add(g.connect()))
}

// addGraphFields takes what is left of the object, and its "graph" member, as the
// graph's attributes. A list of classes becomes a field for each.
func (a *attributedReader) addGraphFields(e *entry, object jsonObject) error {
	if jsonText(object.take("directed")) == "true" {
		a.tally(directedGraphs, e.source.name, e.line)
	}
	var inner jsonObject
	_ = json.Unmarshal(object.take("graph"), &inner) // old NetworkX writes an empty list here
	for _, o := range []jsonObject{object, inner} {
		for _, name := range sortedKeys(o) {
			values := jsonList(o[name])
			if len(values) == 1 && jsonList(values[0]) != nil {
				values = jsonList(values[0])
			}
			switch {
			case name == "multigraph" || strings.HasPrefix(name, "num_"):
			case len(values) <= 1:
				if err := a.graphFields.add(a.reader, e, name, jsonText(o[name])); err != nil {
					return err
				}
			case namedLikeClass(name):
				for i, value := range values {
					if err := a.graphFields.add(a.reader, e, name+strconv.Itoa(i+1), jsonText(value)); err != nil {
						return err
					}
				}
			default:
				a.warn("the graphs' list %q is ignored", clip(name))
			}
		}
	}
	return nil
}

// addNodeLink reads NetworkX's node-link form.
func (a *attributedReader) addNodeLink(g *namedGraph, object jsonObject) error {
	var nodes, links []jsonObject
	if json.Unmarshal(object.take("nodes"), &nodes) != nil {
		g.fail(g.line, `"nodes" is not a list of objects`)
	}
	if object["adjacency"] != nil {
		g.fail(g.line, "the graph is in NetworkX's adjacency form: write it with node_link_data")
	}
	if list := object.take("links", "edges"); list != nil && json.Unmarshal(list, &links) != nil {
		g.fail(g.line, `the edges are not a list of objects with a "source" and a "target"`)
	} else if list == nil {
		a.tally(`graphs with neither "links" nor "edges", read as edgeless`, g.source.name, g.line)
	}
	for v, node := range nodes {
		g.addVertex(g.line, cmp.Or(canonical(jsonText(node.take("id"))), strconv.Itoa(v)), "")
		if err := a.addMemberFields(&a.vertexFields, g.entry, v, node); err != nil {
			return err
		}
	}
	for i, link := range links {
		u, v := jsonText(link.take("source", "from")), jsonText(link.take("target", "to"))
		g.edges = append(g.edges, namedEdge{u: canonical(u), v: canonical(v), line: g.line})
		link.take("key") // tells a multigraph's edges apart
		if err := a.addMemberFields(&a.edgeFields, g.entry, i, link); err != nil {
			return err
		}
	}
	return nil
}

func (a *attributedReader) addMemberFields(t *fieldTable, e *entry, member int, object jsonObject) error {
	for _, name := range sortedKeys(object) {
		if err := t.addMember(a.reader, e, member, name, jsonText(object[name])); err != nil {
			return err
		}
	}
	return nil
}

// addEdgeIndex reads the form of PyTorch Geometric and OGB: a matrix of edges, and
// a row of features for each vertex and each edge.
func (a *attributedReader) addEdgeIndex(e *entry, object jsonObject) error {
	edges, ok := edgeIndex(object.take("edge_index"))
	if !ok {
		e.fail(e.line, `"edge_index" is not two equally long lists of vertex numbers`)
	}
	vertexRows := jsonList(object.take("node_feat", "x", "node_features", "node_labels"))
	edgeRows := jsonList(object.take("edge_attr", "edge_feat", "edge_features", "edge_labels"))
	highest := -1
	for _, edge := range edges {
		highest = max(highest, edge.U, edge.V)
	}
	n, stated := parseInt(jsonText(object.take("num_nodes")))
	if !stated {
		n = cmp.Or(len(vertexRows), highest+1)
	}
	switch {
	case n > maxRecordSize:
		return pastRecordSize(e.source.name, e.line)
	case len(vertexRows) != 0 && len(vertexRows) != n:
		e.fail(e.line, "there are %d rows of features for %d vertices", len(vertexRows), n)
	case len(edgeRows) != 0 && len(edgeRows) != len(edges):
		e.fail(e.line, "there are %d rows of features for %d edges", len(edgeRows), len(edges))
	case highest >= n:
		e.fail(e.line, "an edge uses vertex %d, but they are numbered from 0 to %d", highest, n-1)
	}
	if e.fault != "" {
		return nil
	}
	e.Graph = dataset.Graph{Vertices: make([]string, n), Edges: edges}
	return cmp.Or(a.addRows(&a.vertexFields, e, "node_feat", vertexRows), a.addRows(&a.edgeFields, e, "edge_attr", edgeRows))
}

func (a *attributedReader) addRows(t *fieldTable, e *entry, name string, rows []json.RawMessage) error {
	for i, row := range rows {
		if err := t.addMember(a.reader, e, i, name, jsonText(row)); err != nil {
			return err
		}
	}
	return nil
}

// edgeIndex reads [[sources…], [targets…]], or a list of pairs.
func edgeIndex(value json.RawMessage) (edges []dataset.Edge, ok bool) {
	var matrix [][]json.Number
	if value != nil && json.Unmarshal(value, &matrix) != nil {
		return nil, false
	}
	if len(matrix) == 2 && len(matrix[0]) == len(matrix[1]) {
		sources, targets := matrix[0], matrix[1]
		matrix = make([][]json.Number, len(sources))
		for i := range matrix {
			matrix[i] = []json.Number{sources[i], targets[i]}
		}
	}
	for _, pair := range slices.DeleteFunc(matrix, func(row []json.Number) bool { return len(row) == 0 && len(matrix) == 1 }) {
		if len(pair) != 2 {
			return nil, false
		}
		u, uOK := parseInt(pair[0].String())
		v, vOK := parseInt(pair[1].String())
		if !uOK || !vOK || u < 0 || v < 0 {
			return nil, false
		}
		edges = append(edges, dataset.Edge{U: u, V: v})
	}
	return edges, true
}
