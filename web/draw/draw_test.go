package draw

import (
	"encoding/xml"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"graphmetric/igml/dataset"
	"graphmetric/web/draw/internal/drawtest"
)

// node is an element of a drawing.
type node struct {
	XMLName    xml.Name
	Attributes []xml.Attr `xml:",any,attr"`
	Text       string     `xml:",chardata"`
	Children   []node     `xml:",any"`
}

func (n node) attribute(name string) string {
	for _, a := range n.Attributes {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// all returns the elements with the given name, or every element for "".
func (n node) all(name string) []node {
	var found []node
	if name == "" || n.XMLName.Local == name {
		found = append(found, n)
	}
	for _, child := range n.Children {
		found = append(found, child.all(name)...)
	}
	return found
}

func (n node) words() string {
	var words []string
	for _, text := range n.all("text") {
		words = append(words, text.Text)
	}
	return strings.Join(words, " ")
}

// lines counts the solid or the dashed lines drawn in ink.
func (n node) lines(dashed bool) int {
	count := 0
	for _, p := range n.all("path") {
		if p.attribute("stroke") == ink && (p.attribute("stroke-dasharray") != "") == dashed {
			count += strings.Count(p.attribute("d"), "M")
		}
	}
	return count
}

// render draws a record, and fails unless the result is well formed, finite,
// repeatable and allowed by a strict content security policy.
func render(t *testing.T, r dataset.Record, s Style) node {
	t.Helper()
	var first, second strings.Builder
	for _, out := range []*strings.Builder{&first, &second} {
		if err := SVG(out, r, s); err != nil {
			t.Fatal(err)
		}
	}
	if first.String() != second.String() {
		t.Fatal("two drawings of one record differ")
	}
	var root node
	if err := xml.Unmarshal([]byte(first.String()), &root); err != nil {
		t.Fatalf("%v in %s", err, &first)
	}
	for _, n := range root.all("") {
		if !slices.Contains([]string{"svg", "title", "g", "path", "circle", "rect", "text"}, n.XMLName.Local) {
			t.Fatalf("a drawing holds <%s>", n.XMLName.Local)
		}
		for _, a := range n.Attributes {
			isFinite := a.Name.Local == "aria-label" || (!strings.Contains(a.Value, "NaN") && !strings.Contains(a.Value, "Inf"))
			if a.Name.Local == "style" || strings.HasPrefix(a.Name.Local, "on") || !isFinite {
				t.Fatalf("a drawing holds %s=%q", a.Name.Local, a.Value)
			}
		}
	}
	return root
}

func chain(edgeLabel string, labels ...string) dataset.Record {
	g := dataset.Graph{Vertices: labels}
	for v := 1; v < len(labels); v++ {
		g.Edges = append(g.Edges, dataset.Edge{U: v - 1, V: v, Label: edgeLabel})
	}
	return dataset.Record{Graph: g}
}

func TestMarkupStaysText(t *testing.T) {
	const markup = `"><b>&`
	names := dataset.Names{Labels: map[string]string{"O": markup}, EdgeLabels: map[string]string{"1": markup}}
	for name, c := range map[string]struct {
		r dataset.Record
		s Style
	}{
		"molecule":      {chain("1", "C", "O"), Style{Molecules: true}},
		"network":       {chain("1", markup, "O"), Style{}},
		"large network": {chain("1", slices.Repeat([]string{"O"}, 200)...), Style{}},
		"itemset":       {dataset.Record{Items: []string{"O", "\x00\xff"}}, Style{Kind: dataset.Itemsets}},
		"sequence":      {dataset.Record{Items: []string{"O", strings.Repeat(markup, 9)}}, Style{Kind: dataset.Sequences}},
	} {
		c.s.Names, c.s.Title = names, markup+"title"
		svg := render(t, c.r, c.s)
		if svg.attribute("aria-label") != c.s.Title || !slices.ContainsFunc(svg.all(""), func(n node) bool { return n.Text == markup }) {
			t.Errorf("%s: the title or the label is not shown as given", name)
		}
	}
}

func TestWhatLiesOutsideTheRecordIsRefused(t *testing.T) {
	pair := chain("", "a", "b")
	withEdge := func(u, v int) dataset.Record {
		r := chain("", "a", "b")
		r.Graph.Edges = append(r.Graph.Edges, dataset.Edge{U: u, V: v})
		return r
	}
	for name, c := range map[string]struct {
		r dataset.Record
		h Highlight
	}{
		"edge":         {r: withEdge(0, 2)},
		"loop":         {r: withEdge(1, 1)},
		"doubled edge": {r: withEdge(1, 0)},
		"match vertex": {pair, Highlight{Vertices: []int{-1}}},
		"match edge":   {pair, Highlight{Edges: [][2]int{{0, 2}}}},
		"match item":   {dataset.Record{Items: []string{"a"}}, Highlight{Vertices: []int{1}}},
	} {
		var out strings.Builder
		if err := SVG(&out, c.r, Style{Highlights: []Highlight{c.h}}); err == nil || out.Len() > 0 {
			t.Errorf("%s: error %v, and %d bytes written", name, err, out.Len())
		}
	}
}

func TestEveryKindShowsAMatchInItsPatternsColour(t *testing.T) {
	items := dataset.Record{Items: []string{"a", "b", "c"}}
	for name, c := range map[string]struct {
		r dataset.Record
		s Style
	}{
		"molecule":      {chain("1", "C", "C", "O"), Style{Molecules: true}},
		"network":       {chain("", "0", "1", "2"), Style{}},
		"large network": {chain("", slices.Repeat([]string{"0"}, 200)...), Style{}},
		"itemset":       {items, Style{Kind: dataset.Itemsets}},
		"sequence":      {items, Style{Kind: dataset.Sequences}},
	} {
		c.s.Highlights = []Highlight{{Vertices: []int{0, 2}, Color: 11}, {Vertices: []int{2}, Color: 12}}
		svg := render(t, c.r, c.s)
		for _, h := range c.s.Highlights {
			isMark := func(n node) bool {
				return slices.Contains([]string{n.attribute("stroke"), n.attribute("fill")}, Color(h.Color))
			}
			if !slices.ContainsFunc(svg.all(""), isMark) {
				t.Errorf("%s: pattern %d is not shown", name, h.Color)
			}
		}
	}
}

func TestWordsOfItemsAndNetworks(t *testing.T) {
	letters := func(s string) dataset.Record { return dataset.Record{Items: strings.Split(s, "")} }
	for _, c := range []struct {
		want string
		r    dataset.Record
		s    Style
	}{
		{"empty", dataset.Record{}, Style{}},
		{"^a b$", letters("ab"), Style{Kind: dataset.Itemsets}},
		{"^G T$", letters("GT"), Style{Kind: dataset.Sequences, Pattern: true}},
		{"^G … T$", letters("GT"), Style{Kind: dataset.Sequences, Pattern: true, Gapped: true}},
		{"^G 31 T$", letters("GT"), Style{Kind: dataset.Sequences, Pattern: true, Position: 31}},
		{"^A 1 (A ){9}10 A$", letters("AAAAAAAAAAA"), Style{Kind: dataset.Sequences}},
		{`\+ 7 more$`, letters(strings.Repeat("A", maxItems+7)), Style{Kind: dataset.Sequences}},
		{"^cites paper abcdefg…uvwxyz$", chain("cites", "paper", "abcdefghijklmnopqrstuvwxyz"), Style{}},
		{"too large to draw: 20001 vertices", dataset.Record{Graph: dataset.Graph{Vertices: make([]string, maxVertices+1)}}, Style{}},
	} {
		if got := render(t, c.r, c.s).words(); !regexp.MustCompile(c.want).MatchString(got) {
			t.Errorf("got %.80q, want %q", got, c.want)
		}
	}
}

// luminance is WCAG's relative luminance plus 0.05, so that a ratio of two is their contrast.
func luminance(t *testing.T, color string) float64 {
	t.Helper()
	rgb, err := strconv.ParseUint(color[1:], 16, 24)
	if err != nil {
		t.Fatal(err)
	}
	sum := 0.05
	for i, weight := range []float64{0.0722, 0.7152, 0.2126} {
		sum += weight * math.Pow((float64(rgb>>(8*i)&255)/255+0.055)/1.055, 2.4)
	}
	return sum
}

func TestColoursReadOnLightAndDark(t *testing.T) {
	colors := append(palette[:], neutral)
	for _, color := range elementColors {
		if color != ink {
			colors = append(colors, color)
		}
	}
	for _, color := range colors {
		own := luminance(t, color)
		if light, dark := luminance(t, "#ffffff")/own, own/luminance(t, "#1c1f24"); min(light, dark) < 3 {
			t.Errorf("%s has a contrast of %.1f on white and %.1f on near-black", color, light, dark)
		}
	}
	if Color(1) != palette[0] || Color(13) != Color(1) || Color(-11) != Color(1) {
		t.Error("pattern colours do not start at 1 and repeat after twelve")
	}
}

// FuzzGraph reads pairs of bytes as edges, and draws the graph in every manner.
func FuzzGraph(f *testing.F) {
	f.Add([]byte{0, 1, 1, 2, 2, 0, 2, 3})
	f.Add([]byte("abbccddeeffaagghhd"))
	f.Add([]byte("abacadaebcbdbecdcede"))
	f.Fuzz(func(t *testing.T, data []byte) {
		const most = 40
		var g dataset.Graph
		vertex, seen := map[byte]int{}, map[[2]int]bool{}
		for i, b := range data[:min(len(data), 4*most)] {
			if _, ok := vertex[b%most]; !ok {
				vertex[b%most] = len(g.Vertices)
				g.Vertices = append(g.Vertices, []string{"C", "C", "N", "C", "O-", "H", "N+"}[b/most])
			}
			if u, v := vertex[data[i-i%2]%most], vertex[b%most]; u != v && !seen[[2]int{min(u, v), max(u, v)}] {
				seen[[2]int{min(u, v), max(u, v)}] = true
				g.Edges = append(g.Edges, dataset.Edge{U: u, V: v, Label: []string{"1", "ar", "ar", "2", "ar", "3", ""}[b/most]})
			}
		}
		for _, s := range []Style{{Molecules: true}, {Molecules: true, Pattern: true}, {Names: dataset.Names{Labels: map[string]string{"C": "x"}}}} {
			render(t, dataset.Record{Graph: g}, s)
		}
	})
}

func BenchmarkRecords(b *testing.B) {
	for _, name := range []string{"chem/BBBP.csv", "tu/NCI1.zip", "tu/ENZYMES.zip", "other/DD.txt.gz"} {
		b.Run(strings.Split(name, "/")[1], func(b *testing.B) {
			d := drawtest.Dataset(b, name)
			largest := slices.MaxFunc(d.Records, func(x, y dataset.Record) int { return x.Size() - y.Size() })
			for label, records := range map[string][]dataset.Record{"all": d.Records, fmt.Sprint("largest-", largest.Size()): {largest}} {
				b.Run(label, func(b *testing.B) {
					for b.Loop() {
						for _, r := range records {
							if err := SVG(new(strings.Builder), r, Style{Molecules: d.Molecules, Names: d.Names}); err != nil {
								b.Fatal(err)
							}
						}
					}
					b.ReportMetric(b.Elapsed().Seconds()*1e3/float64(b.N*len(records)), "ms/record")
				})
			}
		})
	}
}
