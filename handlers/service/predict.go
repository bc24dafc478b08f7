package service

import (
	"context"

	"graphmetric/handlers/export"
	"graphmetric/igml/dataset"
	"graphmetric/igml/format"
)

// Predictions is the answer to a file of records.
type Predictions struct {
	// Data holds the records that could be read, and Report how they were.
	Data   *dataset.Dataset
	Report *format.Report
	// Rows has one entry for each record of the input, in order.
	Rows []export.Outcome
}

// Predict reads the files, which need no classes, and classifies their records.
func (s *Service) Predict(ctx context.Context, f Fitted, files []format.File, opts format.Options) (*Predictions, error) {
	if err := s.heavy.Acquire(ctx, 1); err != nil {
		return nil, err
	}
	defer s.heavy.Release(1)
	d, report, err := format.Read(ctx, files, opts.ForPrediction(f.Kind, f.Reading))
	if err != nil {
		return nil, err
	}
	results, err := f.Predict(ctx, d)
	if err != nil {
		return nil, err
	}
	return &Predictions{Data: d, Report: report, Rows: export.Outcomes(d, report.Skipped, results)}, nil
}
