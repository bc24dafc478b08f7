package format

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"io"
)

// jsonSplitter cuts a stream into records: the objects of one array, or objects
// that follow one another. Unlike a json.Decoder it knows each record's line,
// bounds its size and depth, and goes on after a broken one. It also lets through
// what Python and people write: NaN, Infinity, // comments and trailing commas.
type jsonSplitter struct {
	file  string
	input *bufio.Reader
	line  int
	// oneALine is set once the stream is seen to be JSON Lines, where the end of
	// a line ends a record whatever its brackets say.
	oneALine bool
	inArray  bool
	record   []byte
}

// isJSONLines reports whether a line after the first is a whole object, with no
// comma before it.
func isJSONLines(head []string) bool {
	whole := func(line string) bool { return line[0] == '{' && json.Valid([]byte(line)) }
	return len(head) > 1 && head[0][0] == '{' && len(head[0]) > 1 && most(head[1:], whole)
}

// next returns the next record and its first line, or io.EOF.
func (s *jsonSplitter) next() (record []byte, line int, err error) {
	for {
		c, err := s.input.ReadByte()
		switch {
		case err != nil:
			return nil, s.line, err
		case c == '\n':
			s.line++
		case c == '[' && !s.inArray:
			s.inArray = true
		case c == ']':
			s.inArray = false
		case c == '/' || c == '#' || c == '`':
			s.skipLine()
		case c > ' ' && c != ',':
			line = s.line
			err = s.readRecord(c)
			if s.line == line && !s.inArray && c == '{' {
				s.oneALine = true
			}
			return s.record, line, err
		}
	}
}

// skipLine moves up to the next line end.
func (s *jsonSplitter) skipLine() {
	for {
		if next, err := s.input.Peek(1); err != nil || next[0] == '\n' {
			return
		}
		_, _ = s.input.Discard(1) // just seen
	}
}

func (s *jsonSplitter) readRecord(c byte) error {
	start, depth, quoted, escaped := s.line, 0, false, false
	s.record = s.record[:0]
	if c != '{' && c != '[' { // not a record at all: the line is reported as one broken one
		s.record = append(s.record, c)
		s.skipLine()
		return nil
	}
	for {
		switch {
		case c == '\n':
			s.line++
			if next, _ := s.input.Peek(1); s.oneALine && s.line == start+1 && len(s.record) > 1 && !bytes.ContainsAny(next, " \t") {
				return nil
			}
			quoted, escaped = false, false
		case quoted:
			quoted, escaped = escaped || c != '"', !escaped && c == '\\'
		case c == '"':
			quoted = true
		case c == '/':
			s.skipLine()
			c = ' '
		case c == '{' || c == '[':
			depth++
		case c == '}' || c == ']':
			depth--
			s.record = bytes.TrimSuffix(bytes.TrimRight(s.record, " \t\n"), []byte(","))
		}
		if s.record = append(s.record, c); !quoted && (c == 'N' || c == 'y') {
			s.nullForNonFinite()
		}
		switch {
		case depth == 0:
			return nil
		case depth > maxNesting:
			return pastLimit(s.file, s.line, maxNesting, "levels of nesting")
		case len(s.record) > maxLineBytes:
			return pastSize(s.file, start, maxLineBytes, "a JSON record")
		}
		var err error
		if c, err = s.input.ReadByte(); errors.Is(err, io.EOF) {
			return nil // cut short, which parsing reports
		} else if err != nil {
			return err
		}
	}
}

func (s *jsonSplitter) nullForNonFinite() {
	for _, word := range []string{"NaN", "-Infinity", "Infinity"} {
		if before, ok := bytes.CutSuffix(s.record, []byte(word)); ok {
			s.record = append(before, "null"...) //nolint:gocritic // before is the record's own start
			return
		}
	}
}
