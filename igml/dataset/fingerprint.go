package dataset

import "graphmetric/igml/internal/digest"

// Fingerprint hashes the content of a record of the given kind, without its ID
// and class. The order of vertices, edges and an itemset's items has no effect.
// Different records rarely share a fingerprint, but some regular graphs do.
func (r Record) Fingerprint(kind Kind) uint64 {
	var h uint64
	for _, color := range r.Graph.colors() {
		h += color
	}
	for _, item := range r.Items {
		if kind == Sequences {
			h = digest.Mix(h)
		}
		h += digest.Text(item)
	}
	return digest.Mix(h)
}

// colors hashes the surroundings of each vertex, by Weisfeiler-Lehman relabelling.
func (g Graph) colors() []uint64 {
	const rounds = 4
	colors := make([]uint64, len(g.Vertices))
	for v, label := range g.Vertices {
		colors[v] = digest.Text(label)
	}
	around := make([]uint64, len(colors))
	for range rounds {
		for _, e := range g.Edges {
			label := digest.Text(e.Label)
			around[e.U] += digest.Pair(label, colors[e.V])
			around[e.V] += digest.Pair(label, colors[e.U])
		}
		for v := range colors {
			colors[v], around[v] = digest.Pair(colors[v], around[v]), 0
		}
	}
	return colors
}
