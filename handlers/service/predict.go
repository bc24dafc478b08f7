package service

import (
	"context"

	"graphmetric/handlers/export"
	"graphmetric/igml"
	"graphmetric/igml/dataset"
	"graphmetric/igml/format"
)

// Input is the records of a file for a model: those that could be read, and how they were.
type Input struct {
	Data   *dataset.Dataset
	Report *format.Report
}

// Predictions is the answer to a file of records.
type Predictions struct {
	Input
	// Rows has one entry for each record of the input, in order.
	Rows []export.Outcome
}

// Predict reads the files, which need no classes, and classifies their records.
func (s *Service) Predict(ctx context.Context, f Fitted, files []format.File, opts format.Options) (*Predictions, error) {
	in, results, err := apply(ctx, s, f, files, opts, f.Predict)
	if err != nil {
		return nil, err
	}
	return &Predictions{Input: in, Rows: export.Outcomes(in.Data, in.Report.Skipped, results)}, nil
}

// Vectors is the place of a file's records in the learned space.
type Vectors struct {
	Input
	Features *igml.Features
}

// Transform reads the files, which need no classes, and finds the model's patterns in their records.
func (s *Service) Transform(ctx context.Context, f Fitted, files []format.File, opts format.Options) (Vectors, error) {
	in, features, err := apply(ctx, s, f, files, opts, f.Features)
	return Vectors{in, features}, err
}

// apply reads files for a model and gives their records to use, as one piece of heavy work.
func apply[T any](ctx context.Context, s *Service, f Fitted, files []format.File, opts format.Options,
	use func(context.Context, *dataset.Dataset) (T, error),
) (in Input, result T, err error) {
	if err = s.heavy.Acquire(ctx, 1); err != nil {
		return in, result, err
	}
	defer s.heavy.Release(1)
	if in.Data, in.Report, err = format.Read(ctx, files, opts.ForPrediction(f.Kind, f.Reading)); err == nil {
		result, err = use(ctx, in.Data)
	}
	return in, result, err
}
