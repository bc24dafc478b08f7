package store

import (
	"bytes"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"time"

	"graphmetric/igml"
	"graphmetric/igml/dataset"
)

// Model is what is known of a model without loading it.
type Model struct {
	ID int64
	// DatasetID is 0, and DatasetName empty, for an uploaded model file.
	DatasetID   int64
	DatasetName string
	Name        string
	CreatedAt   time.Time
	// Config holds the options as they were asked for.
	Config igml.Config
	// Run is the model's fit.
	Run
	// Outcome is nil unless the fit left a usable model.
	Outcome *Outcome
}

// Outcome sums up a model at the step that its fit chose.
type Outcome struct {
	Kind   dataset.Kind `json:"kind"`
	Step   int          `json:"step"`
	Lambda float64      `json:"lambda"`
	// Steps counts the steps solved, and Patterns and Groups those with a weight.
	Steps    int         `json:"steps"`
	Patterns int         `json:"patterns"`
	Groups   int         `json:"groups"`
	Full     bool        `json:"full"`
	Scores   igml.Scores `json:"scores"`
	Choices  []string    `json:"choices,omitempty"`
	Warnings []string    `json:"warnings,omitempty"`
}

// ModelResult returns the end of a run that gave m.
func ModelResult(m *igml.Model) (Result, error) {
	write := m.WriteJSON
	if m.HasPath() {
		write = m.WriteArchive
	}
	var file bytes.Buffer
	if err := write(&file); err != nil {
		return Result{}, err
	}
	r := Result{Status: Done, data: file.Bytes(), outcome: &Outcome{
		Kind: m.Kind, Step: m.Step, Lambda: m.Lambda, Steps: len(m.Path), Patterns: len(m.Patterns), Groups: len(m.Groups()),
		Full: m.Full != nil, Scores: m.Scores, Choices: m.Choices, Warnings: m.Warnings,
	}}
	if m.Stopped != nil {
		r.Status, r.Message = Stopped, m.Stopped.Message
	}
	return r, nil
}

const selectModels = `SELECT m.id, coalesce(d.id, 0), coalesce(d.name, ''), m.name, m.created_at, config, outcome, ` + runFields + `
	FROM models m JOIN runs r ON r.model_id = m.id AND r.kind = 'fit' LEFT JOIN datasets d ON d.id = m.dataset_id`

func modelColumns(m *Model) []any {
	return append([]any{&m.ID, &m.DatasetID, &m.DatasetName, &m.Name, timeColumn{&m.CreatedAt}, asJSON(&m.Config), asJSON(&m.Outcome)},
		runColumns(&m.Run)...)
}

// CreateModel queues a fit and returns the model's ID.
func (s *Store) CreateModel(ctx context.Context, q Queue, datasetID int64, name string, c igml.Config) (id int64, err error) {
	err = s.write(ctx, func(tx *sql.Tx) (err error) {
		if err := exists(ctx, tx, "datasets", datasetID); err != nil {
			return err
		}
		if id, err = insertModel(ctx, tx, datasetID, name, c); err != nil {
			return err
		}
		return admit(ctx, tx, q, newRun{kind: KindFit, modelID: id, steps: c.Steps})
	})
	return id, err
}

// ImportModel stores a finished model that has no dataset, and returns its ID.
func (s *Store) ImportModel(ctx context.Context, name string, m *igml.Model) (id int64, err error) {
	result, err := ModelResult(m)
	if err != nil {
		return 0, err
	}
	result.Progress = Progress{Step: len(m.Path), Steps: m.Config.Steps, Lambda: m.Lambda, Patterns: len(m.Patterns)}
	err = s.write(ctx, func(tx *sql.Tx) (err error) {
		if id, err = insertModel(ctx, tx, 0, name, m.Config); err != nil {
			return err
		}
		runID, err := newRun{kind: KindFit, modelID: id}.insert(ctx, tx)
		if err != nil {
			return err
		}
		return finish(ctx, tx, Claim{RunID: runID}, result)
	})
	return id, err
}

func insertModel(ctx context.Context, tx *sql.Tx, datasetID int64, name string, c igml.Config) (int64, error) {
	id, err := nextID(ctx, tx, "models")
	if err != nil {
		return 0, err
	}
	if name == "" {
		name = fmt.Sprintf("Model %d", id)
	}
	return id, change(ctx, tx, `INSERT INTO models (id, dataset_id, name, created_at, config) VALUES ($1, $2, $3, $4, $5)`,
		id, orNull(datasetID), text(name), now(), asJSON(&c))
}

// Model returns one model's description.
func (s *Store) Model(ctx context.Context, id int64) (Model, error) {
	return one(ctx, s.reader, modelColumns, selectModels+` WHERE m.id = $1`, id)
}

// ofDataset is the condition that dataset_id is $1, or that $1 is 0.
const ofDataset = ` WHERE (dataset_id = CAST($1 AS BIGINT) OR CAST($1 AS BIGINT) = 0)`

// Models returns a page of a dataset's models, or of all for the ID 0, newest first, and how many there are.
func (s *Store) Models(ctx context.Context, datasetID int64, page Page) ([]Model, int, error) {
	list, err := all(ctx, s.reader, modelColumns, selectModels+ofDataset+` ORDER BY m.id DESC LIMIT $2 OFFSET $3`, datasetID, page.Limit, page.Offset)
	if err != nil {
		return nil, 0, err
	}
	total, err := count(ctx, s.reader, `models`+ofDataset, datasetID)
	return list, total, err
}

// LivePath returns the steps that an unfinished fit has solved.
func (s *Store) LivePath(ctx context.Context, modelID int64) ([]igml.PathStep, error) {
	return all(ctx, s.reader, jsonOnly[igml.PathStep],
		`SELECT data FROM run_steps WHERE run_id = (SELECT id FROM runs WHERE model_id = $1 AND kind = 'fit') ORDER BY step`, modelID)
}

// Fitted loads the model that a fit left.
func (s *Store) Fitted(ctx context.Context, modelID int64) (*igml.Model, error) {
	return s.readModel(ctx, modelID, KindFit, 0)
}

// FittedFull loads the model that QueueFull asked for.
func (s *Store) FittedFull(ctx context.Context, modelID int64, step int) (*igml.Model, error) {
	return s.readModel(ctx, modelID, KindFull, step)
}

func (s *Store) readModel(ctx context.Context, modelID int64, kind Kind, part int) (*igml.Model, error) {
	data, err := one(ctx, s.reader, single[[]byte],
		`SELECT data FROM run_results JOIN runs ON id = run_id WHERE model_id = $1 AND kind = $2 AND part = $3`, modelID, kind, part)
	if err != nil {
		return nil, err
	}
	return igml.ReadModel(bytes.NewReader(data))
}

// QueueFull queues the full metric at one step of a model, unless that is
// already queued, running or done.
func (s *Store) QueueFull(ctx context.Context, q Queue, modelID int64, step int) error {
	return s.write(ctx, func(tx *sql.Tx) error {
		if err := exists(ctx, tx, "models", modelID); err != nil {
			return err
		}
		if _, err := tx.ExecContext(ctx, `DELETE FROM `+fullRun+` AND status IN ('stopped', 'failed')`, modelID, step); err != nil {
			return err
		}
		if n, err := count(ctx, tx, fullRun, modelID, step); n > 0 || err != nil {
			return err
		}
		return admit(ctx, tx, q, newRun{kind: KindFull, modelID: modelID, part: step})
	})
}

const fullRun = `runs WHERE model_id = $1 AND kind = 'full' AND part = $2`

// FullRun returns the run that QueueFull made, or nil if there is none.
func (s *Store) FullRun(ctx context.Context, modelID int64, step int) (*Run, error) {
	run, err := one(ctx, s.reader, runColumns, `SELECT `+runFields+` FROM `+fullRun, modelID, step)
	if errors.Is(err, ErrNotFound) {
		return nil, nil
	}
	return &run, err
}

// CancelModel asks a model's unfinished runs to stop.
func (s *Store) CancelModel(ctx context.Context, id int64) error {
	return s.cancel(ctx, "models", "model_id", id)
}

// DeleteModel removes a model with its runs, finished or not.
func (s *Store) DeleteModel(ctx context.Context, id int64) error { return s.remove(ctx, "models", id) }
