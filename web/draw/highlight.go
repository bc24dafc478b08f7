package draw

// drawHalos lays a translucent band under each match in a graph. A match that
// meets earlier ones is drawn narrower, so that all of them stay visible.
func drawHalos(c *canvas, highlights []Highlight, pos []point, width float64) {
	layers := make([]int, len(pos))
	for _, h := range highlights {
		layer := 0
		for _, v := range h.Vertices {
			layer = max(layer, layers[v])
		}
		band := width * max(1-0.3*float64(layer), 0.3)
		var edges, vertices path
		for _, e := range h.Edges {
			edges.add(pos[e[0]], pos[e[1]])
		}
		for _, v := range h.Vertices {
			vertices.add(pos[v], pos[v])
			layers[v] = layer + 1
		}
		c.printf(`<g class="match" opacity=".38"><title>Pattern %d</title>`, h.Color)
		c.stroke(edges, Color(h.Color), 0.7*band, "")
		c.stroke(vertices, Color(h.Color), band, "")
		c.printf("</g>")
	}
}

// marksAt lists, for each of n vertices or items, the highlights that hold it.
func marksAt(highlights []Highlight, n int) [][]int {
	marks := make([][]int, n)
	for k, h := range highlights {
		for _, v := range h.Vertices {
			if v < n {
				marks[v] = append(marks[v], k)
			}
		}
	}
	return marks
}

func renumber(highlights []Highlight, moved []int) []Highlight {
	renumbered := make([]Highlight, len(highlights))
	for k, h := range highlights {
		r := &renumbered[k]
		r.Color = h.Color
		for _, v := range h.Vertices {
			r.Vertices = append(r.Vertices, moved[v])
		}
		for _, e := range h.Edges {
			r.Edges = append(r.Edges, [2]int{moved[e[0]], moved[e[1]]})
		}
	}
	return renumbered
}
