package feature

import "slices"

// intersect returns what two ascending lists have in common.
func intersect(a, b []int32) []int32 {
	if len(a) > len(b) {
		a, b = b, a
	}
	common := make([]int32, 0, len(a))
	at := 0
	for _, row := range a {
		if at = seek(b, at, row); at == len(b) {
			break
		}
		if b[at] == row {
			common = append(common, row)
		}
	}
	return common
}

// seek returns the first position, from at on, where an ascending list reaches
// row. It takes time logarithmic in the distance.
func seek(rows []int32, at int, row int32) int {
	for at < len(rows) && rows[at] < row {
		stride := 1
		for at+2*stride < len(rows) && rows[at+2*stride] < row {
			stride *= 2
		}
		at += stride
	}
	return at
}

// post appends a row to an ascending list, unless it is there already.
func post(rows []int32, row int32) []int32 {
	if n := len(rows); n > 0 && rows[n-1] == row {
		return rows
	}
	return append(rows, row)
}

// interner numbers values from 0, in the order first seen.
type interner[K comparable] map[K]int32

func (t interner[K]) id(key K) int32 {
	id, ok := t[key]
	if !ok {
		id = int32(len(t))
		t[key] = id
	}
	return id
}

// appendAt appends to one of several lists, adding empty lists as needed.
func appendAt[T any](lists [][]T, at int32, value T) [][]T {
	for int(at) >= len(lists) {
		lists = append(lists, nil)
	}
	lists[at] = append(lists[at], value)
	return lists
}

// resized returns a slice of length n, in the memory of s if that is enough.
func resized[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }
