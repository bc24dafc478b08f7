package draw

import (
	"maps"
	"math"
	"slices"

	"graphmetric/igml/dataset"
	"graphmetric/web/draw/internal/layout"
)

const (
	// labelledUpTo is the number of vertices up to which each shows its label.
	labelledUpTo = 100
	// edgeLabelsUpTo is the same for edges.
	edgeLabelsUpTo = 40
	nodeRadius     = 11
	nodeFont       = 12
)

// drawNetwork draws a graph that is not known to be a molecule.
func drawNetwork(c *canvas, g dataset.Graph, s Style) {
	n := network{Graph: g, Style: s, marks: marksAt(s.Highlights, len(g.Vertices))}
	if len(g.Vertices) <= labelledUpTo {
		n.drawLabelled(c)
	} else {
		n.drawDots(c)
	}
}

type network struct {
	dataset.Graph
	Style
	marks [][]int
}

// color is the label's colour. Beside highlights it gives way to the patterns' colours.
func (n network) color(v int) string {
	switch {
	case len(n.marks[v]) > 0:
		return Color(n.Highlights[n.marks[v][0]].Color)
	case len(n.Highlights) > 0:
		return neutral
	}
	return labelColor(n.Vertices[v])
}

func (n network) drawLabelled(c *canvas) {
	texts, halves := make([]string, len(n.Vertices)), make([]point, len(n.Vertices))
	widest := 0.0
	for v, label := range n.Vertices {
		texts[v] = shorten(n.Names.Label(label), 14)
		halves[v] = complex(max(nodeRadius, textWidth(texts[v], nodeFont)/2+4), nodeRadius)
		widest = max(widest, 2*real(halves[v]))
	}
	unit := 42.0
	named := len(n.Edges) <= edgeLabelsUpTo && slices.ContainsFunc(n.Edges, func(e dataset.Edge) bool { return e.Label != "" })
	if named {
		unit = 58
	}
	pos := toCanvas(layout.Network(n.Graph), unit+1.3*(widest-2*nodeRadius), unit+0.4*(widest-2*nodeRadius))
	drawHalos(c, n.Highlights, pos, 2*nodeRadius+8)

	var lines path
	for i, e := range n.Edges {
		along := layout.Unit(pos[e.V] - pos[e.U])
		from := pos[e.U] + layout.Scale(along, rimDistance(halves[e.U], along))
		to := pos[e.V] - layout.Scale(along, rimDistance(halves[e.V], along))
		if name := n.Names.EdgeLabel(e.Label); named && name != "" {
			drawNamedEdge(c, &lines, from, n.clearSpot(i, from, to, pos), to, name)
		} else {
			lines.add(from, to)
		}
	}
	c.stroke(lines, ink, 1.3, n.edgeOpacity())
	for v, p := range pos {
		c.titled(n.Names.Label(n.Vertices[v]), texts[v], func() {
			c.box(p, halves[v], nodeRadius, tint(n.color(v), 1.5))
			c.text(p, texts[v], font{size: nodeFont, anchor: "middle"})
		})
	}
}

// edgeOpacity fades the edges of dense graphs, which would otherwise drown the vertices.
func (n network) edgeOpacity() string {
	density := float64(len(n.Edges)) / float64(len(n.Vertices))
	return ` stroke-opacity="` + number(min(max(1/density, 0.15), 0.7)) + `"`
}

// rimDistance returns the distance, in a direction, from the centre of a pill to its rim.
func rimDistance(half, direction point) float64 {
	straight, x, y := real(half)-imag(half), math.Abs(real(direction)), math.Abs(imag(direction))
	if imag(half)*x < straight*y {
		return imag(half) / y
	}
	return straight*x + math.Sqrt(imag(half)*imag(half)-straight*straight*y*y)
}

// clearSpot returns the middle of an edge, or a point to one side where another edge passes there.
func (n network) clearSpot(edge int, from, to point, pos []point) point {
	best, most := from, -1.0
	for _, share := range [...]float64{0.5, 0.36, 0.64, 0.22, 0.78} {
		spot, room := from+layout.Scale(to-from, share), 13.0
		for i, e := range n.Edges {
			if i != edge {
				room = min(room, layout.Clearance(spot, pos[e.U], pos[e.V]))
			}
		}
		if room > most {
			best, most = spot, room
		}
	}
	return best
}

// drawNamedEdge writes the edge's name in a gap at the given spot.
func drawNamedEdge(c *canvas, lines *path, from, spot, to point, name string) {
	const size, half = 10, 7
	text, along := shorten(name, 6), layout.Unit(to-from)
	gap := rimDistance(complex(max(textWidth(text, size)/2+3, half), half), along)
	for _, end := range [...]point{from, to} {
		if layout.Length(end-spot) > gap {
			lines.add(end, spot+layout.Scale(layout.Unit(end-spot), gap))
		}
	}
	c.titled(name, text, func() { c.text(spot, text, font{size: size, anchor: "middle", faint: true}) })
}

// drawDots draws a large graph with a dot for each vertex, whose label is its tooltip.
func (n network) drawDots(c *canvas) {
	const unit, radius = 18, 3.6
	pos := toCanvas(layout.Network(n.Graph), unit, unit)
	// A large graph is shown shrunk, so its highlights grow with it.
	halo := max(18, 0.6*math.Sqrt(float64(len(pos))))
	lines := make(path, 0, len(n.Edges))
	for _, e := range n.Edges {
		lines.add(pos[e.U], pos[e.V])
	}
	c.stroke(lines, ink, 0.8, n.edgeOpacity())

	byLabel := map[string][]int{}
	for v, label := range n.Vertices {
		if len(n.marks[v]) == 0 {
			byLabel[label] = append(byLabel[label], v)
		}
	}
	for _, label := range slices.Sorted(maps.Keys(byLabel)) {
		c.printf(`<g fill="%s"><title>%s</title>`, n.color(byLabel[label][0]), escape(shorten(n.Names.Label(label), longestTooltip)))
		for _, v := range byLabel[label] {
			c.circle(pos[v], radius, "")
		}
		c.printf("</g>")
	}
	drawHalos(c, n.Highlights, pos, 1.4*halo)
	for v, marks := range n.marks {
		if len(marks) > 0 {
			c.titled(n.Names.Label(n.Vertices[v]), "", func() {
				c.circle(pos[v], 0.3*halo, ` fill="`+n.color(v)+`" stroke="`+ink+`"`)
			})
		}
	}
}
