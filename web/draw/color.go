package draw

import (
	"hash/crc32"
	"strconv"
	"strings"
)

// palette has a contrast of at least 3:1 against both white and near-black.
var palette = [...]string{
	"#3b7dd8", "#d9730d", "#2e9e5b", "#d6455d", "#9467d6", "#1499a8",
	"#b08800", "#cf56b0", "#6f9420", "#a9714b", "#6c7ae0", "#74869a",
}

// Color returns the colour, as "#rrggbb", of the pattern with the given number.
// Numbers start at 1, and the colours repeat after twelve.
func Color(number int) string {
	n := len(palette)
	return palette[((number-1)%n+n)%n]
}

const (
	ink     = "currentColor"
	neutral = "#808a96"
)

var elementColors = map[string]string{
	"C": ink, "H": ink, "*": ink,
	"N": "#3d74f0", "O": "#e5383b", "S": "#b08800", "Se": "#b08800", "P": "#d9730d",
	"F": "#1499a8", "Cl": "#1f9e4a", "Br": "#b8602f", "I": "#a05ad6", "B": "#c9687c",
}

func elementColor(symbol string) string {
	if color, ok := elementColors[symbol]; ok {
		return color
	}
	return neutral
}

// labelColor gives a label the same colour in every drawing. Small numbers, which
// most datasets use, all get different colours.
func labelColor(label string) string {
	if number, err := strconv.Atoi(label); err == nil {
		return Color(number + 1)
	}
	return Color(int(crc32.ChecksumIEEE([]byte(label)) % uint32(len(palette))))
}

// letterGroups colours the nucleotides as sequence viewers do, and sorts the other
// amino acids by their side chains. Each entry has the palette's colour of its index.
var letterGroups = [...]string{"C", "DE", "A", "TU", "KRH", "NQS", "G", "P", "ILMV", "FWY"}

func letterColor(label string) string {
	for i, group := range letterGroups {
		if len(label) == 1 && strings.Contains(group, strings.ToUpper(label)) {
			return palette[i]
		}
	}
	return labelColor(label)
}
