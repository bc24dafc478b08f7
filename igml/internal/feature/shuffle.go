package feature

import (
	"encoding/binary"
	"slices"
)

// A shuffle counts the occurrences of a subsequence that share no position.
// Where the pattern repeats an item this is NP-hard, since an item of the text
// can serve several places. Copies can always be untangled so that none
// overtakes another, so a search need only know how many have filled each
// place. It reads the text once, and branches on the place that an item serves.
type shuffle struct {
	*watch
	pattern, text []int32
	copies        int
	// filled counts the copies that have an item at each place of the pattern.
	filled []int
	// latest[place*copies+c] is the last position at which copy c could fill a
	// place, were places not competing for items.
	latest []int
	// failed holds the earliest position from which a state is known to fail.
	failed      map[string]int
	failedBytes int
	key         []byte
}

// most returns the count, for a text that holds the pattern.
func (s *shuffle) most(text []int32) int {
	s.text = s.text[:0]
	for _, item := range text {
		if slices.Contains(s.pattern, item) {
			s.text = append(s.text, item)
		}
	}
	s.filled = resized(s.filled, len(s.pattern))
	low, high := 1, len(s.text)
	for _, item := range s.pattern {
		high = min(high, occurrences(s.text, item)/occurrences(s.pattern, item))
	}
	for low < high {
		if middle := (low + high + 1) / 2; s.holds(middle) {
			low = middle
		} else {
			high = middle - 1
		}
	}
	return low
}

func occurrences(items []int32, item int32) int {
	count := 0
	for _, other := range items {
		if other == item {
			count++
		}
	}
	return count
}

func (s *shuffle) holds(copies int) bool {
	s.copies = copies
	s.failed, s.failedBytes = emptied(s.failed), 0
	clear(s.filled)
	return s.schedule() && s.search(0)
}

// schedule fills s.latest, and reports whether every place has a position.
func (s *shuffle) schedule() bool {
	s.latest = resized(s.latest, len(s.pattern)*s.copies)
	for place, item := range slices.Backward(s.pattern) {
		at := len(s.text)
		for c := s.copies - 1; c >= 0; c-- {
			if place+1 < len(s.pattern) {
				at = min(at, s.latest[(place+1)*s.copies+c])
			}
			for at--; at >= 0 && s.text[at] != item; {
				at--
			}
			if at < 0 {
				return false
			}
			s.latest[place*s.copies+c] = at
		}
	}
	return true
}

// open reports whether some copy waits for an item at the place.
func (s *shuffle) open(place int) bool {
	if place == 0 {
		return s.filled[0] < s.copies
	}
	return s.filled[place] < s.filled[place-1]
}

// search reports whether the text from a position on completes all copies.
// Passing over an item that some copy waits for never helps.
func (s *shuffle) search(from int) bool {
	if s.filled[len(s.filled)-1] == s.copies {
		return true
	}
	deadline := len(s.text)
	for place, n := range s.filled {
		if n < s.copies {
			deadline = min(deadline, s.latest[place*s.copies+n])
		}
	}
	if s.spend(len(s.filled)) || from > deadline {
		return false
	}
	if len(s.failed) > 0 {
		if at, ok := s.failed[string(s.state())]; ok && at <= from {
			return false
		}
	}
	for at, tried := from, false; at <= deadline && !tried; at++ {
		for place, item := range s.pattern {
			if item != s.text[at] || !s.open(place) {
				continue
			}
			s.filled[place]++
			if s.search(at + 1) {
				return true
			}
			s.filled[place]--
			tried = true
		}
	}
	if s.failedBytes += len(s.filled) + entryBytes; s.failedBytes > maxMemoBytes {
		clear(s.failed)
		s.failedBytes = 0
	}
	s.failed[string(s.state())] = from
	return false
}

func (s *shuffle) state() []byte {
	s.key = s.key[:0]
	for _, n := range s.filled {
		s.key = binary.AppendUvarint(s.key, uint64(n))
	}
	return s.key
}
