package dataset

// forest keeps disjoint sets of vertices: each entry points towards its set's root.
type forest []int

func newForest(n int) forest {
	f := make(forest, n)
	for v := range f {
		f[v] = v
	}
	return f
}

func (f forest) root(v int) int {
	for f[v] != v {
		f[v] = f[f[v]]
		v = f[v]
	}
	return v
}

// join merges the sets of u and v, and reports whether they were apart.
func (f forest) join(u, v int) bool {
	u, v = f.root(u), f.root(v)
	f[u] = v
	return u != v
}
