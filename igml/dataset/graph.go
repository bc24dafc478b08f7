package dataset

// Graph is a simple undirected graph: no self-loops, and each edge listed once.
type Graph struct {
	// Vertices holds the label of each vertex.
	Vertices []string
	Edges    []Edge
}

// Edge joins the vertices at positions U and V. An unlabelled edge has the label "".
type Edge struct {
	U, V  int
	Label string
}
