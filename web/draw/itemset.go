package draw

import "fmt"

const (
	itemFont = 13
	// maxItems is the number of items that a drawing shows before it counts the rest.
	maxItems = 3000
)

// drawRest says how many items were left out.
func drawRest(c *canvas, items []string) {
	if rest := len(items) - maxItems; rest > 0 {
		c.text(complex(0, imag(c.high)+itemFont), fmt.Sprintf("+ %d more", rest), font{size: itemFont, anchor: "start", faint: true})
	}
}

// drawItemset draws a chip for each item, in rows. A chip in a match has its
// pattern's colour, and a dot for each pattern that holds it.
func drawItemset(c *canvas, items []string, s Style) {
	const half, padding, gap, dot, mostDots = 12, 10, 6, 9, 6
	shown := items[:min(len(items), maxItems)]
	rowWidth := 220.0
	if len(shown) > 12 {
		rowWidth = 420
	}
	var x, y float64
	for i, marks := range marksAt(s.Highlights, len(shown)) {
		name := s.Names.Label(shown[i])
		text, dots := shorten(name, 32), marks[:min(len(marks), mostDots)]
		room := dot * float64(len(dots))
		width := textWidth(text, itemFont) + 2*padding + room
		if x > 0 && x+width > rowWidth {
			x, y = 0, y+2*half+gap
		}
		look := tint(neutral, 0)
		if len(marks) > 0 {
			look = tint(Color(s.Highlights[marks[0]].Color), 2)
		}
		c.titled(name, text, func() {
			c.box(complex(x+width/2, y), complex(width/2, half), half, look)
			c.text(complex(x+(width+room)/2, y), text, font{size: itemFont, anchor: "middle"})
			for k, mark := range dots {
				c.circle(complex(x+padding+dot*float64(k), y), 3.5, ` fill="`+Color(s.Highlights[mark].Color)+`"`)
			}
		})
		x += width + gap
	}
	drawRest(c, items)
}
