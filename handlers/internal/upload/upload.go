// Package upload reads multipart forms, for the pages and the REST API alike.
package upload

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"mime/multipart"
	"net/http"
	"os"
	"strings"

	"graphmetric/handlers/guard"
	"graphmetric/handlers/service"
	"graphmetric/igml/format"
)

const (
	// FileField is the form field of the data files.
	FileField = "file"
	// MaxValueBytes bounds what is held in memory: a form's other fields, or a body that is no upload.
	MaxValueBytes = 32 << 20
	// MaxBytes bounds a whole upload. It leaves room for the form around the files.
	MaxBytes = format.MaxUploadBytes + 1<<20

	// memoryBytes is how much of the files is kept in memory. The rest goes to temporary files.
	memoryBytes = 1 << 20
)

// slots bounds the uploads in hand, and so the temporary files of this process. More wait their turn.
var slots = make(chan struct{}, 16)

// Form is a multipart form that has been received.
type Form struct {
	// Files holds the parts named FileField, in order. Their readers can seek.
	Files []format.File
	// Values holds the other fields: the last, where one repeats, and the content, where one is a file.
	Values map[string]string

	parts  *multipart.Form
	opened []io.Closer
}

// Read receives the form of a request. What is wrong with the request is a *service.Error.
func Read(r *http.Request) (*Form, error) {
	reader, err := r.MultipartReader()
	if err != nil {
		return nil, &service.Error{Code: service.CodeInvalid, Field: FileField,
			Message: "the body must be multipart/form-data, with the data in a field named " + FileField}
	}
	select {
	case slots <- struct{}{}:
	case <-r.Context().Done():
		return nil, r.Context().Err()
	}
	form := &Form{Values: map[string]string{}}
	if form.parts, err = reader.ReadForm(memoryBytes); err == nil {
		err = form.collect()
	}
	if err != nil {
		form.Close()
		return nil, explain(err)
	}
	return form, nil
}

// Close removes the temporary files. It must be called, once.
func (f *Form) Close() {
	for _, file := range f.opened {
		_ = file.Close() // it was only read
	}
	if f.parts != nil {
		_ = f.parts.RemoveAll() // the request is answered either way
	}
	<-slots
}

func (f *Form) collect() error {
	for name, values := range f.parts.Value {
		if name != FileField {
			f.Values[name] = values[len(values)-1]
		}
	}
	room := int64(MaxValueBytes)
	for name, headers := range f.parts.File {
		for _, header := range headers {
			file, err := header.Open()
			if err != nil {
				return err
			}
			f.opened = append(f.opened, file)
			if name == FileField {
				f.Files = append(f.Files, format.File{Name: header.Filename, Reader: file})
				continue
			}
			if room -= header.Size; room < 0 {
				return &http.MaxBytesError{Limit: MaxValueBytes}
			}
			content, err := io.ReadAll(file)
			if err != nil {
				return err
			}
			f.Values[name] = string(content)
		}
	}
	// A part without a file name is data too, unless it is a file input that was left empty.
	for _, content := range f.parts.Value[FileField] {
		if content != "" {
			f.Files = append(f.Files, format.File{Name: FileField, Reader: strings.NewReader(content)})
		}
	}
	return nil
}

func explain(err error) error {
	if e, ok := errors.AsType[*http.MaxBytesError](err); ok {
		return &service.Error{Code: service.CodeTooLarge, Message: guard.TooLarge(e.Limit)}
	}
	switch {
	case errors.Is(err, multipart.ErrMessageTooLarge):
		return &service.Error{Code: service.CodeTooLarge,
			Message: "the form has over 1,000 parts or over 10 MiB of text: send many files as one zip, and long text as a file"}
	case errors.Is(err, os.ErrDeadlineExceeded):
		return &service.Error{Code: service.CodeTimeout, Message: "the upload stalled or took too long"}
	case errors.As(err, new(*fs.PathError)):
		return err // the temporary folder is at fault
	}
	return &service.Error{Code: service.CodeInvalid, Message: fmt.Sprintf("the form is incomplete or malformed (%v)", err)}
}
