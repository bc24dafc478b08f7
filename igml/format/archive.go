package format

import (
	"archive/tar"
	"archive/zip"
	"errors"
	"io"
	"path"
	"slices"
	"strings"
)

func (u *unpacker) archiveData(s *source) (*io.SectionReader, error) {
	r, err := s.open()
	if err != nil {
		return nil, err
	}
	return u.randomAccess(r, s.size)
}

// directoryReader bounds what is read while a zip's list of members is loaded.
type directoryReader struct {
	io.ReaderAt
	name   string
	read   int
	loaded bool
}

func (d *directoryReader) ReadAt(p []byte, offset int64) (int, error) {
	if !d.loaded {
		if d.read += len(p); d.read > maxDirectoryBytes {
			return 0, pastSize(d.name, 0, maxDirectoryBytes, "an archive's list of members")
		}
	}
	return d.ReaderAt.ReadAt(p, offset)
}

func (u *unpacker) addZip(s *source, depth int) error {
	data, err := u.archiveData(s)
	if err != nil {
		return damaged(s.name, err)
	}
	directory := &directoryReader{ReaderAt: data, name: s.name}
	archive, err := zip.NewReader(directory, data.Size())
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // names never become paths
		return damaged(s.name, err)
	}
	directory.loaded = true
	var members []*source
	for _, f := range archive.File {
		if f.Flags&1 != 0 {
			return errorAt(s.name, 0, "the archive has a password: unpack it first")
		}
		// The zip reader fails on a member that is larger than it claims.
		if err := u.claim(s.name, f.UncompressedSize64); err != nil {
			return err
		}
		switch f.Name {
		case "xl/workbook.xml":
			s.workbook = true
		case "word/document.xml", "META-INF/manifest.xml", "xl/workbook.bin":
			u.sources = append(u.sources, s) // an office document, which detection names
			return nil
		}
		if f.Mode().IsRegular() {
			members = append(members, &source{name: f.Name, size: int64(f.UncompressedSize64), open: func() (io.Reader, error) { return f.Open() }})
		}
	}
	if s.workbook {
		s.members = members
		u.sources = append(u.sources, s)
		return nil
	}
	return u.addMembers(s, members, depth)
}

func (u *unpacker) addTar(s *source, depth int) error {
	data, err := u.archiveData(s)
	if err != nil {
		return damaged(s.name, err)
	}
	var members []*source
	for archive := tar.NewReader(data); len(members) <= maxFiles; {
		header, err := archive.Next()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return damaged(s.name, err)
		}
		if offset, _ := data.Seek(0, io.SeekCurrent); header.Typeflag == tar.TypeReg {
			members = append(members, sectionSource(header.Name, io.NewSectionReader(data, offset, header.Size)))
		}
	}
	return u.addMembers(s, members, depth)
}

// addMembers unpacks an archive's members in the natural order of their names,
// without those that macOS and Windows leave in folders.
func (u *unpacker) addMembers(archive *source, members []*source, depth int) error {
	if u.files+len(members) > maxFiles {
		return pastLimit(archive.name, 0, maxFiles, "files and archive members")
	}
	for _, m := range members {
		m.name = path.Clean("/" + strings.ToValidUTF8(strings.ReplaceAll(m.name, `\`, "/"), "?"))[1:]
	}
	members = slices.DeleteFunc(members, func(m *source) bool {
		name := "/" + strings.ToLower(m.name)
		return strings.Contains(name, "/.") || strings.Contains(name, "/__macosx/") ||
			path.Base(name) == "thumbs.db" || path.Base(name) == "desktop.ini"
	})
	if len(members) == 0 {
		return errorAt(archive.name, 0, "the archive holds no files")
	}
	sortByName(members)
	for _, m := range members {
		if err := u.add(m, depth); err != nil {
			return err
		}
	}
	return nil
}

func sortByName(sources []*source) {
	slices.SortStableFunc(sources, func(a, b *source) int { return compareNatural(a.name, b.name) })
}
