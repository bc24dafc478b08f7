package draw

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
