package chart

// ClassColor returns the colour, as "#rrggbb", that a map gives the class with
// this index, counted from 0. The colours repeat after eight.
func ClassColor(index int) string { return classColors[index%len(classColors)] }
