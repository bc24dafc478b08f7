package mine

import (
	"context"
	"slices"

	"graphmetric/igml/dataset"
	"graphmetric/igml/internal/feature"
)

// crowdOf returns the most embeddings worth listing in a graph. In a sparse one
// most children are absent, and proving that for each costs as much as the list,
// so the limit only guards memory. In a dense one most are found at once.
func crowdOf(g dataset.Graph) int {
	if len(g.Edges) > 3*len(g.Vertices) {
		return 256
	}
	return 4096
}

// matchCrowded completes the tally for the graphs whose embeddings are too many
// to list. A search for one child stops at its first match, which in such a
// graph is seldom far off.
func (w *graphWalker) matchCrowded(ctx context.Context, rows []int32) error {
	if len(rows) == 0 {
		return nil
	}
	slices.Sort(rows)
	for _, key := range w.possibleKeys(rows) {
		m := w.moveOf(key)
		if !w.code.admits(m.edge(w.code.vertices)) {
			continue
		}
		found, err := w.space.matcher().Column(ctx, w.space.Pattern(append(w.moves, m)), rows)
		if err != nil {
			return err
		}
		if len(found.Rows) == 0 {
			continue
		}
		column := w.tally.bin(key)
		*column = merge(*column, found, w.space.counted)
		if len(w.closes) < len(w.tally.bins) {
			w.closes = append(w.closes, true)
		}
		w.closes[w.tally.slot[key]] = true
	}
	return nil
}

// possibleKeys returns the extensions whose labels occur in the given graphs.
func (w *graphWalker) possibleKeys(rows []int32) (keys []int) {
	s, c := w.space, &w.code
	var hops []int32
	for _, row := range rows {
		hops = append(hops, s.hopsIn(row)...)
	}
	slices.Sort(hops)
	for _, hop := range slices.Compact(hops) {
		for k := range c.vertices {
			if w.forward && w.path>>k&1 != 0 && hop >= w.least[k] {
				keys = append(keys, w.forwardKey(k, hop))
			}
			if w.targets>>k&1 != 0 && s.hops[hop].vertex == c.label[k] {
				keys = append(keys, w.backwardKey(k, hop))
			}
		}
	}
	return keys
}

// hopsIn returns the hops of a graph, not all of them just once.
func (s *graphSpace) hopsIn(row int32) (hops []int32) {
	for _, a := range s.arcs[s.firstArc[s.firstVertex[row]]:s.firstArc[s.firstVertex[row+1]]] {
		if len(hops) == 0 || hops[len(hops)-1] != a.hop {
			hops = append(hops, a.hop)
		}
	}
	return hops
}

// merge joins two columns that have no row in common.
func merge(a, b feature.Column, valued bool) (both feature.Column) {
	for i, j := 0, 0; i < len(a.Rows) || j < len(b.Rows); {
		from, at := &a, &i
		if i == len(a.Rows) || j < len(b.Rows) && b.Rows[j] < a.Rows[i] {
			from, at = &b, &j
		}
		both.Rows = append(both.Rows, from.Rows[*at])
		if valued {
			both.Values = append(both.Values, from.Value(*at))
		}
		*at++
	}
	return both
}
