package igml

import (
	"fmt"
	"strconv"
	"strings"

	"graphmetric/igml/internal/loss"
)

// parsePairs reads lines of "sample,neighbor", which may stand under a header:
// positions in a dataset of the given number of records.
func parsePairs(text string, records int) ([][2]int, error) {
	var pairs [][2]int
	number, header := 0, true
	text = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(strings.TrimPrefix(text, "\uFEFF"))
	for line := range strings.Lines(text) {
		number++
		fields := strings.FieldsFunc(line, func(r rune) bool { return strings.ContainsRune(",;\t\" \n", r) })
		if len(fields) == 0 {
			continue
		}
		first := header
		header = false
		if _, err := strconv.ParseFloat(fields[0], 64); err != nil && first {
			continue
		}
		pair, err := parsePair(fields, records)
		if err != nil {
			return nil, optionError("neighbors", "line %d: %v", number, err)
		}
		pairs = append(pairs, pair)
	}
	if len(pairs) == 0 {
		return nil, optionError("neighbors", "has no pairs: it needs lines of sample,neighbor, such as 0,72")
	}
	return pairs, nil
}

func parsePair(fields []string, records int) (pair [2]int, err error) {
	if len(fields) != len(pair) {
		return pair, fmt.Errorf("expected the two fields sample,neighbor but found %d", len(fields))
	}
	for i, field := range fields {
		if pair[i], err = parseInt(field, 0, records-1); err != nil {
			return pair, fmt.Errorf("a record's position %w, not %.40q", err, field)
		}
	}
	if pair[0] == pair[1] {
		return pair, fmt.Errorf("record %d is paired with itself", pair[0])
	}
	return pair, nil
}

// givenStart returns those of the user's pairs that lie within the training part.
func (t *task) givenStart() (*start, error) {
	pairs, err := parsePairs(t.config.Neighbors, len(t.data.Records))
	if err != nil {
		return nil, err
	}
	s := &start{neighbors: make([]loss.Neighbors, len(t.split.Train))}
	rows, dropped := indexOf(t.split.Train), 0
	for _, pair := range pairs {
		i, trainsOnSample := rows[pair[0]]
		j, trainsOnNeighbor := rows[pair[1]]
		switch {
		case !trainsOnSample || !trainsOnNeighbor:
			dropped++
		case t.training.truth[i] == t.training.truth[j]:
			s.neighbors[i].Same = append(s.neighbors[i].Same, int32(j))
		default:
			s.neighbors[i].Different = append(s.neighbors[i].Different, int32(j))
		}
	}
	if dropped > 0 {
		s.warnings = append(s.warnings, fmt.Sprintf("dropped %d of the %d pairs, which lie outside the training part; split 100,0,0 uses them all", dropped, len(pairs)))
	}
	return s, nil
}
