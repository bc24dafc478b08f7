package format

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

// text opens a source as UTF-8 whose lines end in "\n". Every reader gets its
// input here.
func (r *reader) text(s *source) (io.Reader, error) {
	raw, err := s.open()
	if err != nil {
		return nil, damaged(s.name, err)
	}
	buffered := bufio.NewReaderSize(contextReader{r.ctx, raw}, int(min(s.size+1, 64<<10)))
	start, err := buffered.Peek(min(512, buffered.Size()))
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, damaged(s.name, err)
	}
	var decoded io.Reader = buffered
	if enc := wideEncoding(start); enc != nil {
		decoded = enc.NewDecoder().Reader(buffered)
	} else if enc, err := htmlindex.Get(r.opts.Encoding); err == nil && !bytes.HasPrefix(start, []byte("\ufeff")) {
		decoded = enc.NewDecoder().Reader(buffered)
	}
	return transform.NewReader(decoded, cleaner{legacy: &r.legacyText}), nil
}

// wideEncoding recognizes UTF-16 and UTF-32 by their mark, and UTF-16 without
// one by the zero in every other byte.
func wideEncoding(start []byte) encoding.Encoding {
	var zeros [2]int
	for i, c := range start {
		if c == 0 {
			zeros[i%2]++
		}
	}
	switch s := string(start); {
	case strings.HasPrefix(s, "\xff\xfe\x00\x00"), strings.HasPrefix(s, "\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case strings.HasPrefix(s, "\xfe\xff"), 4*zeros[0] > len(s) && 10*zeros[1] < zeros[0]:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	case strings.HasPrefix(s, "\xff\xfe"), 4*zeros[1] > len(s) && 10*zeros[0] < zeros[1]:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	}
	return nil
}

// cleaner unifies line ends, drops invisible padding, and reads any byte that is
// not UTF-8 as Windows-1252, which it records in legacy.
type cleaner struct {
	transform.NopResetter
	legacy *bool
}

func (t cleaner) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	for read < len(src) {
		if len(dst)-written < utf8.UTFMax {
			return written, read, transform.ErrShortDst
		}
		if c := src[read]; c >= ' ' && c < utf8.RuneSelf {
			dst[written] = c
			written, read = written+1, read+1
			continue
		}
		rest := src[read:]
		if !atEOF && (!utf8.FullRune(rest) || rest[0] == '\r' && len(rest) < 3) {
			return written, read, transform.ErrShortSrc
		}
		c, size := utf8.DecodeRune(rest)
		switch {
		case c == utf8.RuneError && size == 1:
			c, *t.legacy = charmap.Windows1252.DecodeByte(rest[0]), true
		case bytes.HasPrefix(rest, []byte("\r\r\n")): // CRLF, converted once more
			c, size = '\n', 3
		case bytes.HasPrefix(rest, []byte("\r\n")):
			c, size = '\n', 2
		case c == '\r':
			c = '\n'
		}
		read += size
		if c != 0 && c != '\x1a' && c != '\ufeff' && c != '\u200b' {
			written += utf8.EncodeRune(dst[written:], c)
		}
	}
	return written, read, nil
}

// lines reads a source line by line. After next has returned false, err says
// whether the end was reached.
type lines struct {
	file    string
	scanner *bufio.Scanner
	number  int
	text    string
	err     error
}

func (r *reader) lines(s *source) *lines {
	text, err := r.text(s)
	l := &lines{file: s.name, err: err, scanner: bufio.NewScanner(eagerReader{text})}
	l.scanner.Buffer(nil, maxLineBytes+1)
	return l
}

// eagerReader fills each buffer that it is given. A Scanner searches its whole line
// again after every read, so short reads would make a long line quadratic.
type eagerReader struct{ r io.Reader }

func (e eagerReader) Read(p []byte) (n int, err error) {
	for n < len(p) && err == nil {
		var more int
		more, err = e.r.Read(p[n:])
		n += more
	}
	return n, err
}

// nextRaw moves to the next line, blank or not, and leaves its spaces on.
func (l *lines) nextRaw() bool {
	for l.err == nil && l.scanner.Scan() {
		l.number++
		if l.text = l.scanner.Text(); !isFence(l.text) {
			return true
		}
	}
	switch err := l.scanner.Err(); {
	case errors.Is(err, bufio.ErrTooLong):
		l.err = pastSize(l.file, l.number+1, maxLineBytes, "a line")
	case err != nil:
		l.err = damaged(l.file, err)
	}
	return false
}

// next moves to the next line that is not blank, and trims it.
func (l *lines) next() bool {
	for l.nextRaw() {
		if l.text = strings.TrimSpace(l.text); l.text != "" {
			return true
		}
	}
	return false
}

// fields splits the line at spaces, unless it has more words than a record may.
func (l *lines) fields() []string {
	if len(l.text) > 2*maxRecordSize {
		words := 0
		for range strings.FieldsSeq(l.text) {
			words++
		}
		if words > maxRecordSize+1 {
			l.err = pastLimit(l.file, l.number, maxRecordSize, "words on a line")
			return []string{""}
		}
	}
	return strings.Fields(l.text)
}

func (l *lines) errorf(format string, args ...any) *Error {
	return errorAt(l.file, l.number, format, args...)
}

// isFence recognizes the line around text that was copied from Markdown.
func isFence(line string) bool { return strings.HasPrefix(line, "```") }

// isComment recognizes a comment line. It spares a spreadsheet's #N/A.
func isComment(line string) bool {
	if strings.HasPrefix(line, "#") {
		return !isMissing(strings.Fields(clip(line))[0])
	}
	return strings.HasPrefix(line, "%") || strings.HasPrefix(line, "//")
}
