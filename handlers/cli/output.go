package cli

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// output is a file that a command will write, or standard output. A file is
// written beside its place and then renamed, so it is never seen half written.
type output struct {
	path string
	// old describes what is at path already, if anything.
	old fs.FileInfo
}

// newOutput checks that path can be written and is none of the inputs, so that
// a long run does not end with nowhere to put its result.
func newOutput(path string, inputs ...string) (output, error) {
	if path == standardStream {
		return output{path: path}, nil
	}
	if path == "" {
		return output{}, usageError{errors.New("the name of the output file is empty")}
	}
	o := output{path: path}
	if old, err := os.Stat(path); err == nil {
		o.old = old
		if old.IsDir() {
			return o, fmt.Errorf("cannot write %s: it is a folder", path)
		}
		if !old.Mode().IsRegular() {
			return o, nil
		}
		for _, input := range inputs {
			if info, err := os.Stat(input); err == nil && os.SameFile(info, old) {
				return o, usageError{fmt.Errorf("%s is both an input and the output", path)}
			}
		}
		if o.path, err = filepath.EvalSymlinks(path); err != nil {
			return o, err
		}
	}
	probe, err := o.createTemporary()
	if err != nil {
		return o, o.failure(err)
	}
	return o, errors.Join(probe.Close(), os.Remove(probe.Name()))
}

// createTemporary is not os.CreateTemp, whose files only their owner can read.
func (o output) createTemporary() (*os.File, error) {
	mode := fs.FileMode(0o666)
	if o.old != nil {
		mode = o.old.Mode().Perm()
	}
	return os.OpenFile(filepath.Join(filepath.Dir(o.path), ".graphmetric-"+rand.Text()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
}

// failure names the user's path in place of the temporary one.
func (o output) failure(err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		err = e.Err
	}
	return fmt.Errorf("cannot write %s: %w", o.path, err)
}

func (o output) write(con console, fill func(io.Writer) error) error {
	if o.path == standardStream {
		return buffered(con.out, fill)
	}
	write := o.replace
	if o.old != nil && !o.old.Mode().IsRegular() {
		write = o.stream
	}
	if err := write(fill); err != nil {
		return o.failure(err)
	}
	return nil
}

// stream writes to a device or a pipe, which must not be replaced.
func (o output) stream(fill func(io.Writer) error) error {
	file, err := os.OpenFile(o.path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return errors.Join(buffered(file, fill), file.Close())
}

func (o output) replace(fill func(io.Writer) error) error {
	file, err := o.createTemporary()
	if err != nil {
		return err
	}
	defer os.Remove(file.Name())
	if err := errors.Join(buffered(file, fill), file.Sync(), file.Close()); err != nil {
		return err
	}
	return os.Rename(file.Name(), o.path)
}

func buffered(w io.Writer, fill func(io.Writer) error) error {
	buffer := bufio.NewWriterSize(w, 64<<10)
	if err := fill(buffer); err != nil {
		return err
	}
	return buffer.Flush()
}
