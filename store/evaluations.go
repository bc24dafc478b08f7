package store

import (
	"context"
	"database/sql"
	"encoding/json"
	"time"

	"graphmetric/igml"
)

// Evaluation is a plan of splits, each of which is a run.
type Evaluation struct {
	ID          int64
	DatasetID   int64
	DatasetName string
	CreatedAt   time.Time
	Config      igml.Config
	Plan        igml.Plan
	// Splits holds the run of each split, in order.
	Splits []Run
}

// SplitResult returns the end of a run that gave split.
func SplitResult(split igml.SplitResult) (Result, error) {
	data, err := json.Marshal(split)
	r := Result{Status: Done, data: data}
	if split.Stopped != nil {
		r.Status, r.Message = Stopped, split.Stopped.Message
	}
	return r, err
}

const selectEvaluations = `SELECT e.id, d.id, d.name, e.created_at, config, plan FROM evaluations e JOIN datasets d ON d.id = e.dataset_id`

func evaluationColumns(e *Evaluation) []any {
	return []any{&e.ID, &e.DatasetID, &e.DatasetName, timeColumn{&e.CreatedAt}, asJSON(&e.Config), asJSON(&e.Plan)}
}

// CreateEvaluation queues a run for each of the plan's splits, and returns the evaluation's ID.
func (s *Store) CreateEvaluation(ctx context.Context, q Queue, datasetID int64, c igml.Config, plan igml.Plan) (id int64, err error) {
	err = s.write(ctx, func(tx *sql.Tx) (err error) {
		if err := exists(ctx, tx, "datasets", datasetID); err != nil {
			return err
		}
		if id, err = nextID(ctx, tx, "evaluations"); err != nil {
			return err
		}
		if err := change(ctx, tx, `INSERT INTO evaluations (id, dataset_id, created_at, config, plan) VALUES ($1, $2, $3, $4, $5)`,
			id, datasetID, now(), asJSON(&c), asJSON(&plan)); err != nil {
			return err
		}
		runs := make([]newRun, plan.Splits())
		for i := range runs {
			runs[i] = newRun{kind: KindSplit, evaluationID: id, part: i, steps: c.Steps}
		}
		return admit(ctx, tx, q, runs...)
	})
	return id, err
}

// Evaluation returns one evaluation.
func (s *Store) Evaluation(ctx context.Context, id int64) (Evaluation, error) {
	e, err := one(ctx, s.reader, evaluationColumns, selectEvaluations+` WHERE e.id = $1`, id)
	if err != nil {
		return e, err
	}
	e.Splits, err = all(ctx, s.reader, runColumns, `SELECT `+runFields+` FROM runs WHERE evaluation_id = $1 ORDER BY part`, id)
	if err == nil && len(e.Splits) == 0 {
		err = ErrNotFound // deleted between the two queries
	}
	return e, err
}

// EvaluationIDs returns a page of a dataset's evaluations, or of all for the ID 0, newest first, and how many there are.
func (s *Store) EvaluationIDs(ctx context.Context, datasetID int64, page Page) ([]int64, int, error) {
	ids, err := all(ctx, s.reader, single[int64], `SELECT id FROM evaluations`+ofDataset+` ORDER BY id DESC LIMIT $2 OFFSET $3`,
		datasetID, page.Limit, page.Offset)
	if err != nil {
		return nil, 0, err
	}
	total, err := count(ctx, s.reader, `evaluations`+ofDataset, datasetID)
	return ids, total, err
}

// SplitResults returns the results of the splits that have one so far, in order.
func (s *Store) SplitResults(ctx context.Context, evaluationID int64) ([]igml.SplitResult, error) {
	return all(ctx, s.reader, jsonOnly[igml.SplitResult],
		`SELECT data FROM run_results JOIN runs ON id = run_id WHERE evaluation_id = $1 ORDER BY part`, evaluationID)
}

// CancelEvaluation asks an evaluation's unfinished runs to stop.
func (s *Store) CancelEvaluation(ctx context.Context, id int64) error {
	return s.cancel(ctx, "evaluations", "evaluation_id", id)
}

// DeleteEvaluation removes an evaluation with its runs, finished or not.
func (s *Store) DeleteEvaluation(ctx context.Context, id int64) error {
	return s.remove(ctx, "evaluations", id)
}
