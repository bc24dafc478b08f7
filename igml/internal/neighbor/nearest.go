package neighbor

import "math"

// found is a point and its distance from a query.
type found struct {
	distance float64
	point    int32
	rows     int32
}

// nearest collects the points that hold a query's k nearest rows, with all
// that tie with the last of them.
type nearest struct {
	points *points
	k      int
	d      distances
	// list ascends by distance. Its first inside entries are the fewest that
	// hold k rows, and they hold rows of them.
	list         []found
	inside, rows int
	// bound is the distance beyond which no point is wanted.
	bound float64
}

func (n *nearest) reset(k int, d distances) {
	*n = nearest{points: n.points, k: k, d: d, list: n.list[:0], bound: math.Inf(1)}
}

// search returns the nearest among all points. The last answer, which may be for
// another variant of the same query, gives a bound that rules out points at once.
func (n *nearest) search(k int, d distances) []found {
	bound := math.Inf(1)
	if n.rows >= k && d.sieve == nil {
		bound = math.Inf(-1)
		for _, f := range n.list[:n.inside] {
			bound = max(bound, d.to[f.point]+d.slack)
		}
	}
	n.reset(k, d)
	n.bound = bound
	n.offer(0, n.points.len())
	return n.result()
}

// offer considers the points from one number up to another.
func (n *nearest) offer(from, to int) {
	if n.d.sieve != nil {
		n.d.sieve.offer(n, from, to)
		return
	}
	for {
		from += firstWithin(n.d.to[from:to], n.bound)
		if from == to {
			return
		}
		n.insert(int32(from), n.d.to[from])
		from++
	}
}

// firstWithin returns the index of the first distance that is at most bound, or len(d).
func firstWithin(d []float64, bound float64) int {
	for i, x := range d {
		if x <= bound {
			return i
		}
	}
	return len(d)
}

func (n *nearest) insert(point int32, distance float64) {
	f := found{distance, point, int32(n.points.rows.size(point))}
	n.list = append(n.list, f)
	list := n.list
	at := len(list) - 1
	for ; at > 0 && list[at-1].distance > f.distance; at-- {
		list[at] = list[at-1]
	}
	list[at] = f
	if at < n.inside || n.rows < n.k {
		n.inside++
		n.rows += int(f.rows)
		for n.rows-int(list[n.inside-1].rows) >= n.k {
			n.inside--
			n.rows -= int(list[n.inside].rows)
		}
	}
	if n.rows >= n.k {
		n.bound = list[n.inside-1].distance + n.d.slack
		for list[len(list)-1].distance > n.bound {
			list = list[:len(list)-1]
		}
	}
	n.list = list
}

// result returns the points, nearest first, with their true distances. Those
// that differ only by rounding are made equal. It is valid until the next reset.
func (n *nearest) result() []found {
	level := 0.0
	for i := range n.list {
		if d := n.list[i].distance + n.d.offset; d > level+n.d.slack {
			level = d
		}
		n.list[i].distance = level
	}
	return n.list
}
