package service

import (
	"context"
	"io"
	"iter"
	"time"

	"graphmetric/igml"
)

const watchInterval = 200 * time.Millisecond

// StartModel queues a fit. An empty name becomes "Model" and the ID.
func (s *Service) StartModel(ctx context.Context, datasetID int64, name string, c igml.Config) (Model, error) {
	name, err := cleanName(name)
	if err != nil {
		return Model{}, err
	}
	d, err := s.Records(ctx, datasetID)
	if err != nil {
		return Model{}, err
	}
	if err := c.ValidateFor(d); err != nil {
		return Model{}, err
	}
	id, err := s.store.CreateModel(ctx, s.queue, datasetID, name, c)
	if err != nil {
		return Model{}, missing(err, "dataset", datasetID)
	}
	return s.Model(ctx, id)
}

// ImportModel stores a model file as a finished model without a dataset. The caller bounds the file's size.
func (s *Service) ImportModel(ctx context.Context, name string, file io.Reader) (Model, error) {
	name, err := cleanName(name)
	if err != nil {
		return Model{}, err
	}
	if err := s.heavy.Acquire(ctx, 1); err != nil {
		return Model{}, err
	}
	defer s.heavy.Release(1)
	m, err := igml.ReadModel(file)
	if err != nil {
		return Model{}, err
	}
	id, err := s.store.ImportModel(ctx, name, m)
	if err != nil {
		return Model{}, err
	}
	return s.Model(ctx, id)
}

// Model returns a model's description, with the status and progress of its fit.
func (s *Service) Model(ctx context.Context, id int64) (Model, error) {
	m, err := s.store.Model(ctx, id)
	return m, missing(err, "model", id)
}

// Models returns a page of a dataset's models, or of all models for the ID 0,
// newest first, and how many there are.
func (s *Service) Models(ctx context.Context, datasetID int64, page Page) ([]Model, int, error) {
	return s.store.Models(ctx, datasetID, bounded(page))
}

// WatchModel yields the model now and whenever its run changes, in whichever
// process that is, until it is finished, an error was yielded or ctx ends.
func (s *Service) WatchModel(ctx context.Context, id int64) iter.Seq2[Model, error] {
	return func(yield func(Model, error) bool) {
		var last Run
		for {
			m, err := s.Model(ctx, id)
			if ctx.Err() != nil {
				return
			}
			if err != nil || m.Run != last {
				if !yield(m, err) || err != nil || m.Status.Finished() {
					return
				}
			}
			last = m.Run
			select {
			case <-ctx.Done():
			case <-time.After(watchInterval):
			}
		}
	}
}

// LivePath returns the steps that an unfinished fit has solved, with their
// weights. It is empty once the fit has ended: Fitted has the path then.
func (s *Service) LivePath(ctx context.Context, id int64) ([]igml.PathStep, error) {
	return s.store.LivePath(ctx, id)
}

// CancelModel stops a model's fit, and any full metric under way for it. A
// running fit ends as Stopped within about a second, with the steps it has
// solved. A finished model stays as it is.
func (s *Service) CancelModel(ctx context.Context, id int64) (Model, error) {
	if err := s.store.CancelModel(ctx, id); err != nil {
		return Model{}, missing(err, "model", id)
	}
	return s.Model(ctx, id)
}

// DeleteModel removes a model, and ends its runs.
func (s *Service) DeleteModel(ctx context.Context, id int64) error {
	return missing(s.store.DeleteModel(ctx, id), "model", id)
}
