package service

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"time"

	"graphmetric/igml/format"
	"graphmetric/store"
)

// StartUpload is CreateDataset for a user who can be asked. Where a read option
// might settle the matter, it keeps the files, and the *Error has their token in
// Upload. The files' readers must be able to seek.
func (s *Service) StartUpload(ctx context.Context, name string, files []format.File, opts format.Options) (Dataset, error) {
	d, err := s.CreateDataset(ctx, name, files, opts)
	question := asQuestion(err)
	if question == nil {
		return d, err
	}
	if err := s.heavy.Acquire(ctx, 1); err != nil {
		return Dataset{}, err
	}
	defer s.heavy.Release(1)
	kept := make([]store.UploadFile, len(files))
	for i, f := range files {
		if kept[i], err = readAgain(f); err != nil {
			return Dataset{}, err
		}
	}
	pending := Upload{Name: cmp.Or(oneLine(name), nameFromFiles(files)), Options: opts, Question: *question.Input}
	if question.Upload, err = s.store.CreateUpload(ctx, pending, kept); err != nil {
		return Dataset{}, err
	}
	return Dataset{}, question
}

// asQuestion returns err as an Error if a read option might settle it, and otherwise nil.
func asQuestion(err error) *Error {
	if e, ok := errors.AsType[*format.Error](err); ok && e.Option != "" && !e.Limit {
		return AsError(err)
	}
	return nil
}

func readAgain(f format.File) (store.UploadFile, error) {
	seeker, ok := f.Reader.(io.Seeker)
	if !ok {
		return store.UploadFile{}, fmt.Errorf("%s cannot be read a second time", f.Name)
	}
	if _, err := seeker.Seek(0, io.SeekStart); err != nil {
		return store.UploadFile{}, err
	}
	data, err := io.ReadAll(f.Reader)
	return store.UploadFile{Name: f.Name, Data: data}, err
}

// Upload returns a pending upload with its open question.
func (s *Service) Upload(ctx context.Context, token string) (Upload, error) {
	u, err := s.store.Upload(ctx, token)
	return u, missingUpload(err)
}

// AnswerUpload reads a pending upload again, with the answers laid over its read
// options; an empty answer clears an option, and an empty name keeps the one
// given before. It may ask again as StartUpload does, under the same token.
func (s *Service) AnswerUpload(ctx context.Context, token, name string, answers map[string]string) (Dataset, error) {
	u, err := s.Upload(ctx, token)
	if err != nil {
		return Dataset{}, err
	}
	values := map[string]string{}
	maps.Copy(values, u.Options.Values())
	maps.Copy(values, answers)
	if u.Options, err = format.ParseOptions(values); err != nil {
		return Dataset{}, err
	}
	u.Name = cmp.Or(oneLine(name), u.Name)
	kept, err := s.store.UploadFiles(ctx, token)
	if err != nil {
		return Dataset{}, missingUpload(err)
	}
	files := make([]format.File, len(kept))
	for i, f := range kept {
		files[i] = format.File{Name: f.Name, Reader: bytes.NewReader(f.Data)}
	}
	d, err := s.importFiles(ctx, u.Name, files, u.Options, token)
	if question := asQuestion(err); question != nil {
		u.Question, question.Upload = *question.Input, token
		return Dataset{}, cmp.Or(missingUpload(s.store.UpdateUpload(ctx, u)), error(question))
	}
	return d, missingUpload(err)
}

func missingUpload(err error) error {
	if errors.Is(err, store.ErrNotFound) {
		return newError(CodeNotFound, "", "this upload has been read already or has expired: look among the datasets, or upload the files again")
	}
	return err
}

// expireUploads removes old pending uploads now and then, until ctx ends.
func (s *Service) expireUploads(ctx context.Context) {
	for {
		if err := s.store.ExpireUploads(ctx, time.Now()); err != nil && ctx.Err() == nil {
			s.log.Error("old uploads not removed", "error", err)
		}
		select {
		case <-ctx.Done():
			return
		case <-time.After(time.Hour):
		}
	}
}
