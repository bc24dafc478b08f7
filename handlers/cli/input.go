package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"time"

	"graphmetric/handlers/export"
	"graphmetric/igml/dataset"
	"graphmetric/igml/format"
)

const (
	// standardStream stands for standard input or output in place of a path.
	standardStream = "-"

	fetchTimeout = 10 * time.Minute
	// maxSkipsShown bounds the skipped records that a command other than inspect lists.
	maxSkipsShown = 5
)

// tuSource is where TUDatasets come from.
type tuSource struct {
	TUURL string `name:"tu-url" env:"GRAPHMETRIC_TU_URL" default:"${tu_url}" placeholder:"URL" help:"Where to fetch TUDatasets from."`
}

// input is the data that a command reads.
type input struct {
	Files []string `arg:"" optional:"" name:"file" help:"Data files, archives or folders that make one dataset; - is standard input."`
	TU    string   `name:"tu" placeholder:"NAME" help:"Fetch this TUDataset, such as MUTAG, in place of files."`
	tuSource
	Read readFlags `embed:""`
}

// options checks the command line's part in reading, before any work is done.
func (in *input) options() (format.Options, error) {
	if (len(in.Files) == 0) == (in.TU == "") {
		return format.Options{}, usageError{errors.New("name the data: either files, or a TUDataset with --tu")}
	}
	return in.Read.parse()
}

func (in *input) read(ctx context.Context, con console, opts format.Options) (*dataset.Dataset, *format.Report, error) {
	if in.TU != "" {
		file, err := format.FetchTU(ctx, &http.Client{Timeout: fetchTimeout}, in.TUURL, in.TU)
		if err != nil {
			return nil, nil, err
		}
		return format.Read(ctx, []format.File{file}, opts)
	}

	paths, err := expandFolders(in.Files)
	if err != nil {
		return nil, nil, err
	}
	files := make([]format.File, len(paths))
	for i, path := range paths {
		if path == standardStream {
			// Only Read is passed on: standard input has Seek too, but a pipe refuses it.
			files[i] = format.File{Name: "standard input", Reader: struct{ io.Reader }{con.in}}
			continue
		}
		file, err := os.Open(path)
		if err != nil {
			return nil, nil, err
		}
		defer file.Close()
		files[i] = format.File{Name: filepath.ToSlash(path), Reader: file}
	}
	return format.Read(ctx, files, opts)
}

// expandFolders replaces each folder by the files within it, less hidden ones.
func expandFolders(paths []string) ([]string, error) {
	var files []string
	for _, path := range paths {
		if info, err := os.Stat(path); err != nil || !info.IsDir() {
			files = append(files, path) // opening it reports what is wrong
			continue
		}
		before := len(files)
		err := fs.WalkDir(os.DirFS(path), ".", func(name string, entry fs.DirEntry, err error) error {
			hidden := name != "." && strings.HasPrefix(entry.Name(), ".")
			switch {
			case err != nil:
				return fmt.Errorf("%s: %w", path, err)
			case hidden && entry.IsDir():
				return fs.SkipDir
			case !hidden && !entry.IsDir():
				files = append(files, filepath.Join(path, name))
			}
			return nil
		})
		if err != nil {
			return nil, err
		}
		if len(files) == before {
			return nil, fmt.Errorf("the folder %s has no files", path)
		}
	}
	return files, nil
}

// warnOf tells of whatever was dropped in reading.
func (c console) warnOf(report *format.Report) {
	c.warn(report.Warnings)
	for i, skip := range report.Skipped {
		if i == maxSkipsShown {
			c.notef("warning: skipped %d more; \"graphmetric inspect\" lists them all", len(report.Skipped)-i)
			break
		}
		c.notef("warning: skipped %s", export.SkipText(skip))
	}
}
