package feature

import (
	"context"
	"slices"

	"graphmetric/igml/dataset"
	"graphmetric/igml/internal/parallel"
)

// Columns returns the column of each pattern over all rows. Patterns from one
// tree share prefixes, and no feature grows with the pattern, so each is looked
// for only in the rows that have the longest prefix that it shares with another.
// Equal patterns share one column's memory.
func (x *Index) Columns(ctx context.Context, patterns []Pattern, threads int) ([]Column, error) {
	tree := make(prefixTree, len(patterns))
	tokens := interner[token]{}
	all := make([]int, len(patterns))
	for i, p := range patterns {
		if err := x.check(p); err != nil {
			return nil, err
		}
		all[i], tree[i] = i, encode(tokens, p)
	}
	slices.SortFunc(all, func(a, b int) int { return slices.Compare(tree[a], tree[b]) })

	filter := x.spec // for a prefix that is not itself wanted
	if !filter.Relaxed() {
		filter = filter.presence()
	}
	columns := make([]Column, len(patterns))
	for level := tree.branches(all, 0, nil); len(level) > 0; {
		below := make([][]branch, len(level))
		err := parallel.For(ctx, threads, len(level), func(_, i int) error {
			b := level[i]
			spec, p := x.spec, patterns[b.members[0]]
			if b.ending == 0 {
				spec, p = filter, prefix(p, b.length)
			}
			c, err := x.column(ctx, spec, p, b.among)
			for _, member := range b.members[:b.ending] {
				columns[member] = c
			}
			below[i] = tree.branches(b.members[b.ending:], b.length, c.Rows)
			return err
		})
		if err != nil {
			return nil, err
		}
		level = slices.Concat(below...)
	}
	return columns, context.Cause(ctx)
}

// A token is one step in a pattern's growth: an item, an edge with its ends'
// labels, or a lone vertex.
type token struct {
	edge     dataset.Edge
	from, to string
	position int
}

func encode(tokens interner[token], p Pattern) []int32 {
	var code []int32
	for _, item := range p.Items {
		code = append(code, tokens.id(token{to: item, position: p.Position}))
	}
	labels := p.Graph.Vertices
	for _, e := range p.Graph.Edges {
		code = append(code, tokens.id(token{edge: e, from: labels[e.U], to: labels[e.V]}))
	}
	if code == nil {
		code = append(code, tokens.id(token{to: labels[0]}))
	}
	return code
}

// prefix returns the pattern made of p's first items or edges.
func prefix(p Pattern, length int) Pattern {
	if len(p.Items) > 0 {
		return Pattern{Items: p.Items[:length], Position: p.Position}
	}
	var g dataset.Graph
	numbers := interner[int]{}
	number := func(v int) int {
		id := int(numbers.id(v))
		if id == len(g.Vertices) {
			g.Vertices = append(g.Vertices, p.Graph.Vertices[v])
		}
		return id
	}
	for _, e := range p.Graph.Edges[:length] {
		g.Edges = append(g.Edges, dataset.Edge{U: number(e.U), V: number(e.V), Label: e.Label})
	}
	return Pattern{Graph: g}
}

// prefixTree is the compressed trie of the patterns' codes, unfolded level by level.
type prefixTree [][]int32

// A branch is the patterns whose codes agree on their first length tokens. The
// first ending of its members have no more.
type branch struct {
	members        []int
	length, ending int
	among          []int32
}

// branches divides sorted members, which agree on depth tokens, by the next.
func (t prefixTree) branches(members []int, depth int, among []int32) []branch {
	var out []branch
	for len(members) > 0 {
		first, n := t[members[0]], 1
		for n < len(members) && t[members[n]][depth] == first[depth] {
			n++
		}
		b := branch{members: members[:n], length: depth, among: among}
		for last := t[members[n-1]]; b.length < len(first) && first[b.length] == last[b.length]; {
			b.length++
		}
		for b.ending < n && len(t[members[b.ending]]) == b.length {
			b.ending++
		}
		out, members = append(out, b), members[n:]
	}
	return out
}
