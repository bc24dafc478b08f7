package format

import (
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strings"
)

// graphmlKey is a declared attribute.
type graphmlKey struct {
	name, domain string
	fallback     string
}

// graphmlFile is the state of one GraphML file while its tokens stream past.
type graphmlFile struct {
	*attributedReader
	source *source
	line   int
	keys   map[string]*graphmlKey
	// defaults lists the keys that have a default value, in the file's order.
	defaults []*graphmlKey
	// open lists the elements that have started and not ended.
	open  []string
	graph *namedGraph
	// key is being declared or given a value, and content is that value so far.
	key     *graphmlKey
	content []byte
	// given holds the keys with a value in the open graph, and in its open vertex or edge.
	given map[string]map[*graphmlKey]bool
}

func (a *attributedReader) readGraphML(s *source) error {
	text, err := a.text(s)
	if err != nil {
		return err
	}
	f := &graphmlFile{attributedReader: a, source: s, keys: map[string]*graphmlKey{}, given: map[string]map[*graphmlKey]bool{}}
	for tokens := newXMLTokens(s.name, text); err == nil; {
		var token xml.Token
		token, err = tokens.next(len(f.content))
		f.line = tokens.line
		switch token := token.(type) {
		case xml.StartElement:
			err = f.start(token)
		case xml.EndElement:
			err = f.end()
		case xml.CharData:
			if f.key != nil {
				f.content = append(f.content, token...)
			}
		}
	}
	if syntax, malformed := errors.AsType[*xml.SyntaxError](err); malformed {
		return f.abandon(syntax)
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return damaged(s.name, err)
}

// abandon reports the rest of a malformed file as one broken record.
func (f *graphmlFile) abandon(syntax *xml.SyntaxError) error {
	e := &entry{source: f.source}
	if f.graph != nil {
		e = f.graph.entry
	}
	e.fault = ""
	e.fail(syntax.Line, "the XML is malformed (%s), so nothing more of this file is read", clip(syntax.Msg))
	return f.add(e)
}

func xmlAttribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return strings.TrimSpace(a.Value)
		}
	}
	return ""
}

// path names the open elements below the root, as in "graph/node/data".
func (f *graphmlFile) path() string {
	return strings.Join(f.open[min(1, len(f.open)):], "/")
}

func (f *graphmlFile) start(element xml.StartElement) error {
	f.open = append(f.open, element.Name.Local)
	attribute := func(name string) string { return xmlAttribute(element, name) }
	switch f.path() {
	case "key":
		if len(f.keys) == maxColumns {
			return pastLimit(f.source.name, f.line, maxColumns, "columns or fields")
		}
		f.key = &graphmlKey{name: cmp.Or(attribute("attr.name"), attribute("yfiles.type"), attribute("id")), domain: cmp.Or(attribute("for"), "all")}
		f.keys[attribute("id")] = f.key
	case "key/default":
		f.content = f.content[:0]
	case "graph":
		f.graph, f.given["graph"] = newNamedGraph(f.source, f.line), map[*graphmlKey]bool{}
		if id := attribute("id"); id != "G" { // what many programs call every graph
			f.graph.fallbackID = id
		}
		if attribute("edgedefault") == "directed" {
			f.tally(directedGraphs, f.source.name, f.line)
		}
	case "graph/node":
		f.graph.addVertex(f.line, attribute("id"), "")
		f.given["node"] = map[*graphmlKey]bool{}
		return f.graph.checkSize(f.line)
	case "graph/edge":
		f.graph.edges = append(f.graph.edges, namedEdge{u: attribute("source"), v: attribute("target"), line: f.line})
		f.given["edge"] = map[*graphmlKey]bool{}
		return f.graph.checkSize(f.line)
	case "graph/data", "graph/node/data", "graph/edge/data":
		f.key = cmp.Or(f.keys[attribute("key")], &graphmlKey{name: attribute("key")})
	case "graph/hyperedge":
		f.graph.fail(f.line, "the graph has a hyperedge")
	case "graph/node/graph", "graph/edge/graph":
		f.graph.fail(f.line, "the graph has another nested in it")
	}
	return nil
}

const directedGraphs = "directed graphs, read as undirected"

func (f *graphmlFile) end() error {
	path := f.path()
	f.open = f.open[:len(f.open)-1]
	switch path {
	case "key/default":
		f.key.fallback = strings.TrimSpace(string(f.content))
		f.defaults = append(f.defaults, f.key)
	case "key":
		f.key, f.content = nil, f.content[:0]
	case "graph/data", "graph/node/data", "graph/edge/data":
		owner, key, value := f.open[len(f.open)-1], f.key, strings.TrimSpace(string(f.content))
		f.key, f.content, f.given[owner][key] = nil, f.content[:0], true
		return f.set(owner, key, value)
	case "graph/node", "graph/edge":
		return f.setDefaults(strings.TrimPrefix(path, "graph/"))
	case "graph":
		err := cmp.Or(f.setDefaults("graph"), f.add(f.graph.connect()))
		f.graph = nil
		return err
	}
	return nil
}

// set gives the open graph, or its newest node or edge, an attribute.
func (f *graphmlFile) set(owner string, key *graphmlKey, value string) error {
	switch g := f.graph; owner {
	case "node":
		return f.vertexFields.addMember(f.reader, g.entry, g.Size()-1, key.name, value)
	case "edge":
		return f.edgeFields.addMember(f.reader, g.entry, len(g.edges)-1, key.name, value)
	default:
		return f.graphFields.add(f.reader, g.entry, key.name, value)
	}
}

func (f *graphmlFile) setDefaults(owner string) error {
	for _, key := range f.defaults {
		if slices.Contains([]string{owner, "all"}, key.domain) && !f.given[owner][key] {
			if err := f.set(owner, key, key.fallback); err != nil {
				return err
			}
		}
	}
	return nil
}
