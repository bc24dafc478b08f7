package format

import (
	"fmt"

	"github.com/dustin/go-humanize"
)

// MaxUploadBytes is the most that the files of one Read may hold, as they are given.
const MaxUploadBytes = 256 << 20

const (
	maxUnpackedBytes  = 1 << 30
	maxFiles          = 100_000  // given, or members of archives
	maxDirectoryBytes = 24 << 20 // a zip's list of members, which is held in memory
	maxArchiveDepth   = 3
	maxLineBytes      = 16 << 20 // also a JSON record, an XML token and an SD record
	maxNesting        = 64       // of JSON and XML
	maxColumns        = 20_000
	maxRecords        = 1_000_000
	maxRecordSize     = 1_000_000  // vertices or items
	maxElements       = 30_000_000 // vertices, edges, items and attribute values in all
)

// pastLimit returns the error for too many things, such as "records".
func pastLimit(file string, line, limit int, things string) *Error {
	message := fmt.Sprintf("past the limit of %s %s", humanize.Comma(int64(limit)), things)
	return &Error{File: file, Line: line, Limit: true, Message: message}
}

// pastSize returns the error for something too large, such as "a line".
func pastSize(file string, line int, limit uint64, thing string) *Error {
	message := fmt.Sprintf("past the limit of %s for %s", humanize.IBytes(limit), thing)
	return &Error{File: file, Line: line, Limit: true, Message: message}
}
