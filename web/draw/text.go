package draw

import (
	"cmp"
	"unicode"
	"unicode/utf8"
)

type font struct {
	size   float64
	anchor string // "start", "middle" or "end"
	color  string // ink where empty
	faint  bool
}

// text writes one line, centred vertically on the point.
func (c *canvas) text(at point, text string, f font) {
	half := complex(textWidth(text, f.size)/2, f.size/2)
	switch f.anchor {
	case "start":
		c.cover(at+complex(real(half), 0), half)
	case "end":
		c.cover(at-complex(real(half), 0), half)
	default:
		c.cover(at, half)
	}
	opacity := ""
	if f.faint {
		opacity = ` fill-opacity=".7"`
	}
	c.printf(`<text x="%s" y="%s" font-size="%s" text-anchor="%s" fill="%s"%s>%s</text>`, number(real(at)),
		number(imag(at)+0.36*f.size), number(f.size), f.anchor, cmp.Or(f.color, ink), opacity, escape(text))
}

// textWidth estimates the width of text in Helvetica, from a few classes of letter.
func textWidth(text string, size float64) float64 {
	ems := 0.0
	for _, r := range text {
		switch {
		case r == 'i' || r == 'j' || r == 'l':
			ems += 0.23
		case r == 'I' || r == 'f' || r == 't' || r == ' ' || r == '.' || r == ',' || r == ':':
			ems += 0.28
		case r == 'r' || r == '-' || r == '(' || r == ')':
			ems += 0.34
		case r == 'M' || r == 'm' || r == 'W' || r == '@' || r == '%':
			ems += 0.88
		case r == 'O' || r == 'G' || r == 'Q':
			ems += 0.78
		case unicode.IsUpper(r) || r == 'w' || r == '&':
			ems += 0.71
		case r >= 0x2E80 || r == '…': // East Asian scripts and emoji
			ems += 1.05
		default:
			ems += 0.56
		}
	}
	return ems * size
}

// shorten cuts the middle out of a long text, since names often differ only at an end.
func shorten(text string, most int) string {
	if utf8.RuneCountInString(text) <= most {
		return text
	}
	runes := []rune(text)
	return string(runes[:most/2]) + "…" + string(runes[len(runes)-(most-1)/2:])
}
