package format

import (
	"bufio"
	"encoding/xml"
	"io"
)

// xmlTokens streams XML within the limits on nesting and on a token's size.
type xmlTokens struct {
	*bufio.Reader
	file    string
	decoder *xml.Decoder
	// line is where the newest token starts, and room is how much more it may take.
	line, room, depth int
}

// newXMLTokens reads text that is UTF-8 by now, whatever it declares.
func newXMLTokens(file string, text io.Reader) *xmlTokens {
	t := &xmlTokens{Reader: bufio.NewReader(text), file: file}
	t.decoder = xml.NewDecoder(t)
	t.decoder.Entity = xml.HTMLEntity
	t.decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	return t
}

// ReadByte is how the decoder takes its input.
func (t *xmlTokens) ReadByte() (byte, error) {
	if t.room--; t.room < 0 {
		return 0, pastSize(t.file, t.line, maxLineBytes, "an XML element's tag or text")
	}
	return t.Reader.ReadByte()
}

// next returns the next token. The caller holds kept bytes of the same text already.
func (t *xmlTokens) next(kept int) (xml.Token, error) {
	t.room = maxLineBytes - kept
	t.line, _ = t.decoder.InputPos()
	token, err := t.decoder.Token()
	switch token.(type) {
	case xml.StartElement:
		if t.depth++; t.depth > maxNesting {
			return nil, pastLimit(t.file, t.line, maxNesting, "levels of nesting")
		}
	case xml.EndElement:
		t.depth--
	}
	return token, err
}
