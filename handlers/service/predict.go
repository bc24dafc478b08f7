package service

import (
	"context"

	"graphmetric/igml"
	"graphmetric/igml/dataset"
	"graphmetric/igml/format"
)

// Predictions is the answer to a file of records.
type Predictions struct {
	// Data holds the records that could be read, and Report how they were.
	Data   *dataset.Dataset
	Report *format.Report
	// Rows has one entry for each record of the input, in order.
	Rows []Row
}

// Row is the result for one input record, or why it has none. Exactly one of Prediction and Skip is set.
type Row struct {
	ID         string
	Prediction *igml.Prediction
	// Record is the position in Predictions.Data, where there is a Prediction.
	Record int
	Skip   *format.Skip
}

// Predict reads the files, which need no classes, and classifies their records.
func (s *Service) Predict(ctx context.Context, f Fitted, files []format.File, opts format.Options) (*Predictions, error) {
	if err := s.heavy.Acquire(ctx, 1); err != nil {
		return nil, err
	}
	defer s.heavy.Release(1)
	return Predict(ctx, f.Model, files, opts)
}

// Predict is Service.Predict for a model that is not stored.
func Predict(ctx context.Context, m *igml.Model, files []format.File, opts format.Options) (*Predictions, error) {
	d, report, err := format.Read(ctx, files, opts.ForPrediction(m.Kind, m.Reading))
	if err != nil {
		return nil, err
	}
	results, err := m.Predict(ctx, d)
	if err != nil {
		return nil, err
	}
	rows := make([]Row, 0, len(results)+len(report.Skipped))
	for record, skips := 0, report.Skipped; record < len(results) || len(skips) > 0; {
		if len(skips) > 0 && (skips[0].Position <= len(rows) || record == len(results)) {
			rows, skips = append(rows, Row{ID: skips[0].ID, Skip: &skips[0]}), skips[1:]
			continue
		}
		rows = append(rows, Row{ID: results[record].ID, Prediction: &results[record], Record: record})
		record++
	}
	return &Predictions{Data: d, Report: report, Rows: rows}, nil
}
