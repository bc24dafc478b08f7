package format

import (
	"cmp"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/width"
)

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

func formatNumber(x float64) string {
	if x == 0 {
		return "0" // also for -0
	}
	if abs := math.Abs(x); abs < 1e-6 || abs >= 1e21 {
		return strconv.FormatFloat(x, 'g', -1, 64)
	}
	return strconv.FormatFloat(x, 'f', -1, 64)
}

// plainDigits rewrites full-width digits and the typographic minus in ASCII.
func plainDigits(s string) string {
	for i := range len(s) {
		if s[i] > unicode.MaxASCII {
			return strings.ReplaceAll(width.Narrow.String(s), "−", "-")
		}
	}
	return s
}

// parseNumber reads a finite decimal number.
func parseNumber(s string) (float64, bool) {
	s = plainDigits(s)
	if s == "" || strings.Trim(s, "0123456789+-.eE") != "" || strings.ContainsAny(s, "_xX") {
		return 0, false
	}
	x, err := strconv.ParseFloat(s, 64)
	return x, err == nil
}

var (
	decimalComma = regexp.MustCompile(`^[-+]?\d+,\d+([eE][-+]?\d+)?$`)
	grouped      = regexp.MustCompile(`^([-+]?\d{1,3}(?:[,.' \x{a0}\x{202f}]\d{3})+)([.,])(\d+)$`)
)

// plainNumber rewrites 0,5 and 1,234.5 and 1.234,5 with a point and no grouping,
// and leaves anything else. 1,234 is a fraction only where commas are known to be
// decimal, as in a table with semicolons.
func plainNumber(cell string, commaIsDecimal bool) string {
	if len(cell) < 3 || cell[0] > '9' || !strings.ContainsAny(cell, ",' \u00a0\u202f") {
		return cell
	}
	if comma := strings.IndexByte(cell, ','); decimalComma.MatchString(cell) && (commaIsDecimal || len(cell)-comma != len(",234")) {
		return cell[:comma] + "." + cell[comma+1:]
	}
	if m := grouped.FindStringSubmatch(cell); m != nil && !strings.Contains(m[1], m[2]) {
		return strings.NewReplacer(",", "", ".", "", "'", "", " ", "", "\u00a0", "", "\u202f", "").Replace(m[1]) + "." + m[3]
	}
	return cell
}

func isNumber(s string) bool {
	_, ok := parseNumber(s)
	return ok
}

// parseInt reads a whole number, which may be spelled 12.0 or 1.2e1. One that is
// too large for any limit comes back as the largest 32-bit integer.
func parseInt(s string) (int, bool) {
	if n, err := strconv.ParseInt(s, 10, 32); err == nil {
		return int(n), true
	}
	x, ok := parseNumber(s)
	if !ok || x != math.Trunc(x) {
		return 0, false
	}
	return int(max(min(x, math.MaxInt32), -math.MaxInt32)), true
}

// canonical gives 1, +1 and 1.0 one spelling. Plain digits stay as they are, so
// that codes keep their leading zeros and long numbers their last digits.
func canonical(s string) string {
	if isDigits(s) {
		return s
	}
	x, ok := parseNumber(s)
	switch {
	case !ok:
		return norm.NFC.String(s)
	case math.Abs(x) >= 1<<53:
		return strings.TrimPrefix(s, "+")
	}
	return formatNumber(x)
}

func isDigits(s string) bool { return s != "" && leadingDigits(s) == s }

func leadingDigits(s string) string {
	end := 0
	for end < len(s) && '0' <= s[end] && s[end] <= '9' {
		end++
	}
	return s[:end]
}

// isMissing reports whether a value is empty, or is what R, pandas, a database
// or a spreadsheet writes for a value that it lacks.
func isMissing(s string) bool {
	switch s {
	case "", "?", "NA", "N/A", "n/a", "<NA>", "NaN", "nan", "NULL", "null", `\N`,
		"#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!":
		return true
	}
	return false
}

// nameKey reduces a column's name to its letters and digits, in lower case.
func nameKey(name string) string {
	return strings.Map(func(c rune) rune {
		if unicode.IsLetter(c) || unicode.IsDigit(c) {
			return unicode.ToLower(c)
		}
		return -1
	}, name)
}

// compareNatural orders names so that 2.graphml comes before 10.graphml.
func compareNatural(a, b string) int {
	for a != "" && b != "" {
		x, y := leadingDigits(a), leadingDigits(b)
		if x == "" || y == "" {
			x, y = a[:1], b[:1]
		}
		a, b = a[len(x):], b[len(y):]
		if isDigits(x) && isDigits(y) {
			x, y = strings.TrimLeft(x, "0"), strings.TrimLeft(y, "0")
		}
		if order := cmp.Or(cmp.Compare(len(x), len(y)), cmp.Compare(x, y)); order != 0 {
			return order
		}
	}
	return cmp.Compare(len(a), len(b))
}

// count returns how many of the values pass the test.
func count[T any](values []T, test func(T) bool) int {
	n := 0
	for _, v := range values {
		if test(v) {
			n++
		}
	}
	return n
}

// most reports whether more than half of the values pass the test.
func most[T any](values []T, test func(T) bool) bool { return 2*count(values, test) > len(values) }

// all reports whether every value passes the test.
func all[T any](values []T, test func(T) bool) bool { return count(values, test) == len(values) }
