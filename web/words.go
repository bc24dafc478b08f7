package web

import (
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/dustin/go-humanize"
)

// absent stands where a figure does not exist.
const absent = "–"

func whole(n int) string { return humanize.Comma(int64(n)) }

// Count writes a number with its noun: "1 record", "1,200 records".
func Count(n int, noun string) string {
	if n != 1 {
		noun = plural(noun)
	}
	return whole(n) + " " + noun
}

func plural(noun string) string {
	switch noun {
	case "class":
		return "classes"
	case "vertex":
		return "vertices"
	default:
		return noun + "s"
	}
}

// capital starts one of the program's own phrases with a capital letter.
func capital(s string) string {
	if s == "" || s[0] < 'a' || s[0] > 'z' {
		return s
	}
	return strings.ToUpper(s[:1]) + s[1:]
}

// sentence gives an error's message the form of a sentence.
func sentence(message string) string {
	word, _, _ := strings.Cut(message, " ")
	if !strings.ContainsAny(word, "._:") { // the name of a file or an option keeps its spelling
		message = capital(message)
	}
	if !strings.HasSuffix(message, ".") && !strings.HasSuffix(message, "?") {
		message += "."
	}
	return message
}

// first returns at most the first n of a list.
func first[T any](list []T, n int) []T { return list[:min(n, len(list))] }

// figure writes a measured value with three significant digits.
func figure(x float64) string {
	switch size := math.Abs(x); {
	case x == math.Trunc(x) && size < 1e9, size >= 100 && size < 1e9:
		return whole(int(math.Round(x)))
	case size >= 1e-3 && size < 100:
		return strconv.FormatFloat(x, 'f', 2-int(math.Floor(math.Log10(size))), 64)
	default:
		return strconv.FormatFloat(x, 'e', 1, 64)
	}
}

// score writes a value between 0 and 1, or a dash for NaN.
func score(x float64) string {
	if math.IsNaN(x) {
		return absent
	}
	return strconv.FormatFloat(x, 'f', 3, 64)
}

// percent writes a fraction, and says 0% and 100% only where they are exact.
func percent(fraction float64) string {
	switch {
	case fraction > 0 && fraction < 0.005:
		return "<1%"
	case fraction < 1 && fraction >= 0.995:
		return ">99%"
	}
	return strconv.FormatFloat(100*fraction, 'f', 0, 64) + "%"
}

// length writes a fraction as an SVG length.
func length(fraction float64) string {
	return strconv.FormatFloat(100*min(max(fraction, 0), 1), 'f', 1, 64) + "%"
}

// ratio is part/total, and 0 where there is no total.
func ratio[T int | float64](part, total T) float64 {
	if total == 0 {
		return 0
	}
	return float64(part) / float64(total)
}

func duration(d time.Duration) string {
	if d < 10*time.Second {
		return strconv.FormatFloat(d.Seconds(), 'f', 1, 64) + "s"
	}
	return d.Round(time.Second).String()
}

// wilson returns the 95% Wilson score interval of a share of count in total.
// Unlike the normal approximation, it stays honest at 0% and 100%.
func wilson(count, total int) (low, high float64) {
	if total == 0 {
		return 0, 1
	}
	const z = 1.959964
	n, p := float64(total), ratio(count, total)
	centre := p + z*z/(2*n)
	spread := z * math.Sqrt(p*(1-p)/n+z*z/(4*n*n))
	low, high = (centre-spread)/(1+z*z/n), (centre+spread)/(1+z*z/n)
	if count == 0 {
		low = 0
	}
	if count == total {
		high = 1
	}
	return low, high
}
