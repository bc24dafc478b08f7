package feature

import "slices"

// sequenceQuery finds a run of items, or with Spec.Gapped a subsequence. A
// positional pattern has its first item at one place, so it occurs at most once.
type sequenceQuery struct {
	itemQuery
	spec     Spec
	position int
	shuffle  shuffle
}

func (q *sequenceQuery) value(row int32) float64 {
	text := q.index.records[row]
	q.shuffle.spend(len(text))
	start := q.first(text)
	switch {
	case start < 0:
		return 0
	case q.spec.Binary():
		return 1
	case q.position > 0:
		return q.spec.OfCount(1)
	}
	return q.spec.OfCount(q.count(text[start:]))
}

// first returns where the earliest occurrence starts, or -1.
func (q *sequenceQuery) first(text []int32) int {
	start := q.position - 1
	if q.position == 0 {
		if !q.spec.Gapped {
			return q.nextRun(text, 0)
		}
		start = slices.Index(text, q.pattern[0])
	}
	if start < 0 || start > len(text)-len(q.pattern) || text[start] != q.pattern[0] {
		return -1
	}
	if !q.spec.Gapped {
		text = text[:start+len(q.pattern)]
	}
	if lastStart(text[start:], q.pattern) < 0 {
		return -1
	}
	return start
}

// nextRun returns where the pattern next stands unbroken, or -1.
func (q *sequenceQuery) nextRun(text []int32, from int) int {
	head, n := q.pattern[0], len(q.pattern)
	for at := from; at+n <= len(text); at++ {
		if text[at] == head && slices.Equal(text[at:at+n], q.pattern) {
			return at
		}
	}
	return -1
}

// lastStart returns the latest place from which pattern is a subsequence of text, or -1.
func lastStart(text, pattern []int32) int {
	left := len(pattern)
	for at, item := range slices.Backward(text) {
		if item == pattern[left-1] {
			if left--; left == 0 {
				return at
			}
		}
	}
	return -1
}

// count counts the starts, or the disjoint occurrences, in a text that starts with one.
func (q *sequenceQuery) count(text []int32) int {
	count := 0
	switch {
	case q.spec.Gapped && q.spec.Exact():
		return q.shuffle.most(text)
	case q.spec.Gapped:
		for _, item := range text[:lastStart(text, q.pattern)+1] {
			if item == q.pattern[0] {
				count++
			}
		}
	default:
		stride := 1
		if q.spec.Exact() {
			stride = len(q.pattern)
		}
		for at := 0; at >= 0; at = q.nextRun(text, at+stride) {
			count++
		}
	}
	return count
}

func (q *sequenceQuery) locate(row int32) []int {
	text := q.index.records[row]
	at := q.first(text)
	if at < 0 {
		return nil
	}
	match := make([]int, len(q.pattern))
	for i, item := range q.pattern {
		at += slices.Index(text[at:], item)
		match[i] = at
		at++
	}
	return match
}
