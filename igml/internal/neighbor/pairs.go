package neighbor

import (
	"cmp"
	"context"
	"slices"

	"graphmetric/igml/internal/digest"
	"graphmetric/igml/internal/loss"
	"graphmetric/igml/internal/parallel"
)

// Pairs returns the k nearest references of each one's own class and of the
// others, or as many as there are. The queries of s must be its references.
// Records at equal distances are drawn by lot, from a distinct key for each row.
func (s *Space) Pairs(ctx context.Context, k int, keys []uint64, threads int) ([]loss.Neighbors, error) {
	neighbors := make([]loss.Neighbors, len(keys))
	scanners := make([]scanner, parallel.Threads(threads))
	p := s.points
	err := parallel.For(ctx, threads, p.len(), func(worker, point int) error {
		if scanners[worker] == nil {
			scanners[worker] = s.newScanner()
		}
		same, different := nearest{points: p}, nearest{points: p}
		scanners[worker](int(s.queries.of[p.first[point]]), func(_ int, d distances) {
			from, to := p.classStart[p.class[point]], p.classStart[p.class[point]+1]
			same.reset(k+1, d) // one of them is the record itself
			same.offer(from, to)
			different.reset(k, d)
			different.offer(0, from)
			different.offer(to, p.len())
		})
		near, far := same.result(), different.result()
		for _, row := range p.rows.at(int32(point)) {
			if ctx.Err() != nil {
				return context.Cause(ctx)
			}
			neighbors[row] = loss.Neighbors{Same: p.draw(near, row, k, keys), Different: p.draw(far, row, k, keys)}
		}
		return nil
	})
	return neighbors, err
}

// draw returns the first k rows of the points in list, other than self.
func (p *points) draw(list []found, self int32, k int, keys []uint64) []int32 {
	type candidate struct {
		distance float64
		lot      uint64
		row      int32
	}
	compare := func(a, b candidate) int {
		return cmp.Or(cmp.Compare(a.distance, b.distance), cmp.Compare(a.lot, b.lot))
	}
	best := make([]candidate, 0, k+1)
	for _, f := range list {
		for _, row := range p.rows.at(f.point) {
			c := candidate{f.distance, digest.Pair(keys[self], keys[row]), row}
			if row == self || len(best) == k && compare(c, best[k-1]) > 0 {
				continue
			}
			at, _ := slices.BinarySearchFunc(best, c, compare)
			best = slices.Insert(best, at, c)
			best = best[:min(k, len(best))]
		}
	}
	rows := make([]int32, len(best))
	for i, c := range best {
		rows[i] = c.row
	}
	return rows
}
