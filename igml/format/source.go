package format

import (
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path"
	"regexp"
	"strings"
)

// source is an unpacked file that can be read more than once.
type source struct {
	name     string
	size     int64
	open     func() (io.Reader, error)
	workbook bool
	members  []*source // of a workbook
	format   string
}

// stem returns the file's name without its folders and extension.
func (s *source) stem() string {
	base := path.Base(s.name)
	return strings.TrimSuffix(base, path.Ext(base))
}

func sectionSource(name string, data *io.SectionReader) *source {
	return &source{name: name, size: data.Size(), open: func() (io.Reader, error) {
		return io.NewSectionReader(data, 0, data.Size()), nil
	}}
}

// unpacker turns files and archives into sources. It knows every unpacked size
// before anything is parsed.
type unpacker struct {
	ctx      context.Context
	sources  []*source
	files    int
	unpacked int64
	spooled  []*os.File
}

func (u *unpacker) close() {
	for _, f := range u.spooled {
		f.Close()
		os.Remove(f.Name())
	}
}

func (u *unpacker) addFiles(files []File) error {
	room := int64(MaxUploadBytes)
	for _, f := range files {
		if f.Reader == nil {
			return errorAt(f.Name, 0, "the file has no content")
		}
		data, err := u.randomAccess(f.Reader, room)
		if err != nil {
			return fmt.Errorf("reading %s: %w", f.Name, err)
		}
		if room -= data.Size(); room < 0 {
			return pastSize(f.Name, 0, MaxUploadBytes, "the files given")
		}
		if err := u.add(sectionSource(strings.ReplaceAll(f.Name, `\`, "/"), data), 0); err != nil {
			return err
		}
	}
	return nil
}

// randomAccess returns the rest of r. A stream is copied, to memory if it is
// small and otherwise to a temporary file, and is cut one byte past the limit.
func (u *unpacker) randomAccess(r io.Reader, limit int64) (*io.SectionReader, error) {
	if file, ok := r.(interface {
		io.ReaderAt
		io.Seeker
	}); ok {
		start, startErr := file.Seek(0, io.SeekCurrent)
		end, endErr := file.Seek(0, io.SeekEnd)
		if startErr == nil && endErr == nil && end > start {
			_, err := file.Seek(start, io.SeekStart)
			return io.NewSectionReader(file, start, end-start), err
		}
	}
	const inMemory = 1 << 20
	r = io.LimitReader(contextReader{u.ctx, r}, limit+1)
	start, err := io.ReadAll(io.LimitReader(r, inMemory))
	if err != nil || len(start) < inMemory {
		return io.NewSectionReader(bytes.NewReader(start), 0, int64(len(start))), err
	}
	file, err := os.CreateTemp("", "igml-input-")
	if err != nil {
		return nil, err
	}
	u.spooled = append(u.spooled, file)
	_ = os.Remove(file.Name()) // where an open file can be removed, a crash then leaves nothing behind
	size, err := io.Copy(file, io.MultiReader(bytes.NewReader(start), r))
	return io.NewSectionReader(file, 0, size), err
}

type contextReader struct {
	ctx context.Context
	r   io.Reader
}

func (c contextReader) Read(p []byte) (int, error) {
	if c.ctx.Err() != nil {
		return 0, context.Cause(c.ctx)
	}
	return c.r.Read(p)
}

var (
	bzip2Magic   = regexp.MustCompile(`^BZh[1-9]1AY&SY`)
	packedSuffix = regexp.MustCompile(`(?i)\.(gz|gzip|bz2)$`)
)

// add unpacks a file, which lies inside depth archives.
func (u *unpacker) add(s *source, depth int) error {
	if u.files++; u.files > maxFiles {
		return pastLimit(s.name, 0, maxFiles, "files and archive members")
	}
	r, err := s.open()
	if err != nil {
		return damaged(s.name, err)
	}
	magic, err := io.ReadAll(io.LimitReader(contextReader{u.ctx, r}, 512))
	if err != nil {
		return damaged(s.name, err)
	}
	var unpack func(*source, int) error
	switch start := string(magic); {
	case strings.HasPrefix(start, "\x1f\x8b"):
		unpack = u.compressed(func(r io.Reader) (io.Reader, error) { return gzip.NewReader(r) })
	case bzip2Magic.MatchString(start):
		unpack = u.compressed(func(r io.Reader) (io.Reader, error) { return bzip2.NewReader(r), nil })
	case strings.HasPrefix(start, "PK\x03\x04"), strings.HasPrefix(start, "PK\x05\x06"):
		unpack = u.addZip
	case len(start) == 512 && (start[257:263] == "ustar\x00" || start[257:265] == "ustar  \x00"):
		unpack = u.addTar
	default:
		u.sources = append(u.sources, s)
		return nil
	}
	if depth == maxArchiveDepth {
		return pastLimit(s.name, 0, maxArchiveDepth, "archives inside one another")
	}
	return unpack(s, depth+1)
}

func damaged(name string, err error) error {
	if known, ok := errors.AsType[*Error](err); ok {
		return known
	}
	return errorAt(name, 0, "the file is damaged or cut short (%v)", err)
}

func (u *unpacker) claim(name string, size uint64) error {
	if size > uint64(maxUnpackedBytes-u.unpacked) {
		return pastSize(name, 0, maxUnpackedBytes, "the unpacked files")
	}
	u.unpacked += int64(size)
	return nil
}

// compressed unpacks one compressed stream. Only a full pass tells its size.
func (u *unpacker) compressed(decompress func(io.Reader) (io.Reader, error)) func(*source, int) error {
	return func(s *source, depth int) error {
		inner := &source{name: packedSuffix.ReplaceAllString(s.name, ""), open: func() (io.Reader, error) {
			r, err := s.open()
			if err != nil {
				return nil, err
			}
			return decompress(r)
		}}
		r, err := inner.open()
		if err == nil {
			inner.size, err = io.Copy(io.Discard, io.LimitReader(contextReader{u.ctx, r}, maxUnpackedBytes-u.unpacked+1))
		}
		if err != nil {
			return damaged(s.name, err)
		}
		if err := u.claim(s.name, uint64(inner.size)); err != nil {
			return err
		}
		return u.add(inner, depth)
	}
}
