package feature

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"

	"graphmetric/igml/dataset"
)

// A scenario is a feature with the sort of data to try it on.
type scenario struct {
	Spec
	positional, table bool
}

func (s scenario) String() string {
	name := fmt.Sprintf("%s/%s", s.Kind, s.Name)
	for i, on := range []bool{s.Gapped, s.positional, s.table} {
		if on {
			name += []string{"-gapped", "-positional", "-table"}[i]
		}
	}
	return name
}

func scenarios() []scenario {
	all := []scenario{
		{Spec: Spec{Kind: dataset.Itemsets, Name: Presence}},
		{Spec: Spec{Kind: dataset.Graphs, Name: ASIF}},
		{Spec: Spec{Kind: dataset.Graphs, Name: SimASIF}},
		{Spec: Spec{Kind: dataset.Graphs, Name: SimASIF}, table: true},
	}
	for _, name := range []Name{Presence, Count, LogCount, ExactCount, ExactLogCount} {
		all = append(all, scenario{Spec: Spec{Kind: dataset.Graphs, Name: name}})
		for i := range 4 {
			all = append(all, scenario{Spec: Spec{Kind: dataset.Sequences, Name: name, Gapped: i&1 != 0}, positional: i&2 != 0})
		}
	}
	return all
}

// A sample is some records, and chains of patterns that each extend the one before.
type sample struct {
	spec    Spec
	records []dataset.Record
	chains  [][]Pattern
}

// sample draws patterns from the first half of the records. The other half has
// a label that those lack.
func (s scenario) sample(seed uint64) sample {
	const records, chains = 8, 4
	rng := rand.New(rand.NewPCG(seed, 1))
	labels, edgeLabels := 1+rng.IntN(3), rng.IntN(2)*2
	out := sample{spec: s.Spec}
	for i := range records {
		out.records = append(out.records, s.record(rng, labels+2*i/records, edgeLabels))
	}
	if s.Relaxed() {
		out.spec.Levels, out.spec.Rho, out.spec.Threshold = 1+rng.IntN(4), 0.1+rng.Float64(), 0.3*float64(rng.IntN(3))
		if s.table {
			out.spec.Labels = randomTable(rng, labels+1)
		}
		out.spec = out.spec.Trained(out.records[:records/2])
	}
	for i := range chains {
		out.chains = append(out.chains, s.chain(rng, out.records[i]))
	}
	return out
}

func randomTable(rng *rand.Rand, labels int) *Dissimilarity {
	table := map[string]map[string]float64{}
	for a := range labels {
		table[strconv.Itoa(a)] = map[string]float64{}
		for b := range labels {
			if a != b && rng.IntN(4) > 0 {
				table[strconv.Itoa(a)][strconv.Itoa(b)] = 0.3 * rng.Float64()
			}
		}
	}
	return &Dissimilarity{Table: table}
}

func (s scenario) record(rng *rand.Rand, labels, edgeLabels int) dataset.Record {
	var r dataset.Record
	switch {
	case s.Kind == dataset.Itemsets:
		for _, item := range rng.Perm(5 + labels)[:1+rng.IntN(6)] {
			r.Items = append(r.Items, strconv.Itoa(item))
		}
	case s.Kind == dataset.Sequences:
		for range 1 + rng.IntN(14) {
			r.Items = append(r.Items, strconv.Itoa(rng.IntN(labels)))
		}
	case s.Relaxed():
		r.Graph = randomGraph(rng, 2+rng.IntN(6), rng.IntN(3), labels, edgeLabels)
	default:
		r.Graph = randomGraph(rng, 2+rng.IntN(11), rng.IntN(8), labels, edgeLabels)
	}
	return r
}

// randomGraph returns a tree with some more edges, where some vertices are
// copies of others and the last may stand alone.
func randomGraph(rng *rand.Rand, n, extra, labels, edgeLabels int) dataset.Graph {
	g := dataset.Graph{Vertices: []string{strconv.Itoa(rng.IntN(labels))}}
	joined := map[[2]int]bool{}
	join := func(u, v int, label string) {
		if key := [2]int{min(u, v), max(u, v)}; u != v && !joined[key] {
			joined[key] = true
			g.Edges = append(g.Edges, dataset.Edge{U: u, V: v, Label: label})
		}
	}
	edgeLabel := func() string { return []string{"", "x"}[rng.IntN(max(edgeLabels, 1))] }
	for v := 1; v < n; v++ {
		u := rng.IntN(v)
		if v < 3 || rng.IntN(5) > 0 {
			g.Vertices = append(g.Vertices, strconv.Itoa(rng.IntN(labels)))
			if v < 3 || v < n-1 || rng.IntN(4) > 0 {
				join(u, v, edgeLabel())
			}
			continue
		}
		g.Vertices = append(g.Vertices, g.Vertices[u])
		for _, e := range g.Edges {
			if e.U == u || e.V == u {
				join(e.U+e.V-u, v, e.Label)
			}
		}
		if rng.IntN(2) == 0 {
			join(u, v, edgeLabel())
		}
	}
	for range extra {
		join(rng.IntN(n), rng.IntN(n), edgeLabel())
	}
	return g
}

func (s scenario) chain(rng *rand.Rand, r dataset.Record) []Pattern {
	if s.Kind == dataset.Graphs {
		chain := subgraphChain(rng, r.Graph, 6, 8)
		if !s.Relaxed() {
			chain = slices.Insert(chain, 0, Pattern{Graph: dataset.Graph{Vertices: chain[0].Graph.Vertices[:1]}})
		}
		return chain
	}
	var chain []Pattern
	start := rng.IntN(len(r.Items))
	for end := start + 1; end <= min(start+5, len(r.Items)); end++ {
		p := Pattern{Items: r.Items[start:end]}
		if s.positional {
			p.Position = start + 1
		}
		chain = append(chain, p)
	}
	return chain
}

// subgraphChain grows a connected subgraph of g edge by edge, and returns each stage.
func subgraphChain(rng *rand.Rand, g dataset.Graph, maxVertices, maxEdges int) []Pattern {
	var chain []Pattern
	var p dataset.Graph
	first := g.Edges[rng.IntN(len(g.Edges))].U
	number := map[int]int{first: 0}
	p.Vertices = []string{g.Vertices[first]}
	unused := slices.Clone(g.Edges)
	for len(p.Edges) < maxEdges {
		var choices []int
		for i, e := range unused {
			_, u := number[e.U]
			_, v := number[e.V]
			if u && v || (u || v) && len(number) < maxVertices {
				choices = append(choices, i)
			}
		}
		if choices == nil {
			break
		}
		i := choices[rng.IntN(len(choices))]
		e := unused[i]
		unused = slices.Delete(unused, i, i+1)
		for _, v := range []int{e.U, e.V} {
			if _, ok := number[v]; !ok {
				number[v], p.Vertices = len(number), append(p.Vertices, g.Vertices[v])
			}
		}
		p.Edges = append(p.Edges, dataset.Edge{U: number[e.U], V: number[e.V], Label: e.Label})
		chain = append(chain, Pattern{Graph: p})
	}
	return chain
}

// dense returns a column with its zeros.
func dense(c Column, n int) []float64 {
	values := make([]float64, n)
	for k, row := range c.Rows {
		values[row] = c.Value(k)
	}
	return values
}
