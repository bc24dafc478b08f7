package draw

import (
	"slices"
	"strconv"
)

// strip is the grid of a sequence's drawing.
type strip struct {
	width, pitch float64 // of a cell, and from one cell to the next
	perRow       int
	rowHeight    float64
}

const (
	cellHeight = 24
	laneHeight = 6
)

func (t strip) centre(i int) point {
	return complex(t.pitch*float64(i%t.perRow)+t.width/2, t.rowHeight*float64(i/t.perRow))
}

// drawSequence draws a strip of coloured cells, in rows, with positions above
// and a bar under each match.
func drawSequence(c *canvas, items []string, s Style) {
	shown := items[:min(len(items), maxItems)]
	lanes := assignLanes(s.Highlights)
	first := s.Position // the number of the first cell, or 0 for no numbers
	if !s.Pattern && !s.Gapped {
		first = max(first, 1)
	}
	t := newStrip(shown, s)
	t.rowHeight = cellHeight + 4 + laneHeight*float64(slices.Max(append(lanes, -1))+1)
	if first > 0 {
		t.rowHeight += 14
	}
	for i, marks := range marksAt(s.Highlights, len(shown)) {
		at, name := t.centre(i), s.Names.Label(shown[i])
		text, color, outline := shorten(name, 10), letterColor(name), 0.0
		if len(marks) > 0 {
			outline = 1.2
		}
		c.titled(name, text, func() {
			c.box(at, complex(t.width/2, cellHeight/2), 3, tint(color, outline))
			c.text(at, text, font{size: itemFont, anchor: "middle", faint: len(s.Highlights) > 0 && len(marks) == 0})
		})
		if s.Gapped && i+1 < len(shown) {
			c.text(at+complex(t.pitch/2, -3), "…", font{size: itemFont - 1, anchor: "middle", faint: true})
		}
		if first > 0 && (i%t.perRow == 0 || ((first+i)%10 == 0 && i%t.perRow > 1)) {
			c.text(at-(cellHeight/2+7)*1i, strconv.Itoa(first+i), font{size: 10, anchor: "middle", faint: true})
		}
	}
	for k, h := range s.Highlights {
		t.drawMatch(c, h, lanes[k])
	}
	drawRest(c, items)
}

func newStrip(items []string, s Style) strip {
	t := strip{width: 20}
	for _, item := range items {
		t.width = max(t.width, textWidth(shorten(s.Names.Label(item), 10), itemFont)+8)
	}
	if t.pitch = t.width + 2; s.Gapped {
		t.pitch += 14
	}
	room := 480.0
	if s.Pattern {
		room = 290 // eight letters with gaps, the default size
	} else if len(items) > 200 {
		room = 960
	}
	if t.perRow = max(int(room/t.pitch), 1); t.perRow > 10 {
		t.perRow -= t.perRow % 10
	}
	return t
}

// assignLanes gives each match the first lane in which it overlaps no other.
func assignLanes(highlights []Highlight) []int {
	lanes := make([]int, len(highlights))
	overlap := func(a, b []int) bool {
		return len(a) > 0 && len(b) > 0 && slices.Min(a) <= slices.Max(b) && slices.Min(b) <= slices.Max(a)
	}
	for k, h := range highlights {
		var taken []int
		for j, earlier := range highlights[:k] {
			if overlap(h.Vertices, earlier.Vertices) {
				taken = append(taken, lanes[j])
			}
		}
		for slices.Contains(taken, lanes[k]) {
			lanes[k]++
		}
	}
	return lanes
}

// drawMatch draws a bar under the matched cells, and a thin line across its gaps.
func (t strip) drawMatch(c *canvas, h Highlight, lane int) {
	if len(h.Vertices) == 0 {
		return
	}
	var bars, gaps path
	matched := slices.Sorted(slices.Values(h.Vertices))
	last := matched[len(matched)-1]
	for i := matched[0]; i <= min(last, maxItems-1); i++ {
		at := t.centre(i) + complex(0, cellHeight/2+5+laneHeight*float64(lane))
		from, to := at-complex(t.pitch/2, 0), at+complex(t.pitch/2, 0)
		if i == matched[0] {
			from += 3
		}
		if i == last {
			to -= 3
		}
		if _, found := slices.BinarySearch(matched, i); found {
			bars.add(from, to)
		} else {
			gaps.add(from, to)
		}
	}
	c.printf(`<g class="match"><title>Pattern %d</title>`, h.Color)
	c.stroke(bars, Color(h.Color), 4, "")
	c.stroke(gaps, Color(h.Color), 1, "")
	c.printf("</g>")
}
