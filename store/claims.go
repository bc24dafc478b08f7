package store

import (
	"context"
	"database/sql"

	"graphmetric/igml"
)

// JobKind is the kind of River job that works on a run.
const JobKind = "graphmetric_run"

// Claim is a job's right to write to a run. Methods that take one return
// ErrNotFound once the run is finished, deleted or given to another job, so a
// worker that was taken for dead can do no harm when it comes back.
type Claim struct{ RunID, JobID int64 }

const claimed = `runs.id = $1 AND job_id = $2 AND ` + unfinished

// Task is what a worker needs to know of a run.
type Task struct {
	Claim
	Kind Kind
	// Part is the step for KindFull and the split for KindSplit.
	Part               int
	DatasetID, ModelID int64
	Config             igml.Config
	Plan               igml.Plan
	// Crashes counts the processes that died under the run since it last got further.
	Crashes int
	// Checkpoint is nil if the run has none.
	Checkpoint []byte
}

// Result is how a run ended. ModelResult and SplitResult make those that have something to keep.
type Result struct {
	Status   Status
	Message  string
	Progress Progress

	data    []byte
	outcome *Outcome
}

// Task returns the claimed run.
func (s *Store) Task(ctx context.Context, c Claim) (Task, error) {
	into := func(t *Task) []any {
		return []any{&t.RunID, &t.JobID, &t.Kind, &t.Part, &t.DatasetID, &t.ModelID, asJSON(&t.Config), asJSON(&t.Plan), &t.Crashes, &t.Checkpoint}
	}
	return one(ctx, s.reader, into, `SELECT runs.id, job_id, kind, part, coalesce(m.dataset_id, e.dataset_id), coalesce(m.id, 0),
			coalesce(m.config, e.config), coalesce(e.plan, '{}'), crashes, (SELECT data FROM run_checkpoints WHERE run_id = runs.id)
		FROM runs LEFT JOIN models m ON m.id = model_id LEFT JOIN evaluations e ON e.id = evaluation_id WHERE `+claimed, c.RunID, c.JobID)
}

// Start marks the run as running.
func (s *Store) Start(ctx context.Context, c Claim) error {
	return change(ctx, s.writer, `UPDATE runs SET status = 'running', message = '', started_at = coalesce(started_at, $3) WHERE `+claimed,
		c.RunID, c.JobID, now())
}

// Beat shows that the run's worker lives, stores its progress unless that is nil,
// and reports whether the run was canceled.
func (s *Store) Beat(ctx context.Context, c Claim, p *Progress) (canceled bool, err error) {
	return one(ctx, s.writer, single[bool],
		`UPDATE runs SET beats = beats + 1, progress = coalesce(nullif($3, 'null'), progress) WHERE `+claimed+` RETURNING canceled`,
		c.RunID, c.JobID, asJSON(&p))
}

// SaveSteps stores consecutive steps of the live path, in place of all from the first of them on.
func (s *Store) SaveSteps(ctx context.Context, c Claim, steps []igml.PathStep) error {
	return s.write(ctx, func(tx *sql.Tx) error {
		if _, err := one(ctx, tx, single[int64], `SELECT id FROM runs WHERE `+claimed, c.RunID, c.JobID); err != nil {
			return err
		}
		if _, err := tx.ExecContext(ctx, `DELETE FROM run_steps WHERE run_id = $1 AND step >= $2`, c.RunID, steps[0].Step); err != nil {
			return err
		}
		for _, step := range steps {
			if err := change(ctx, tx, `INSERT INTO run_steps (run_id, step, data) VALUES ($1, $2, $3)`, c.RunID, step.Step, asJSON(&step)); err != nil {
				return err
			}
		}
		return nil
	})
}

// SaveCheckpoint replaces the run's checkpoint. If more steps lie behind it than
// behind any before, the run is getting somewhere and its crashes are forgotten.
func (s *Store) SaveCheckpoint(ctx context.Context, c Claim, data []byte, steps int) error {
	return s.write(ctx, func(tx *sql.Tx) error {
		if err := change(ctx, tx, `UPDATE runs SET
				crashes = CASE WHEN furthest < $3 THEN 0 ELSE crashes END,
				furthest = CASE WHEN furthest < $3 THEN $3 ELSE furthest END
			WHERE `+claimed, c.RunID, c.JobID, steps); err != nil {
			return err
		}
		return change(ctx, tx, `INSERT INTO run_checkpoints (run_id, data) VALUES ($1, $2)
			ON CONFLICT (run_id) DO UPDATE SET data = excluded.data`, c.RunID, data)
	})
}

// SetMessage says why an unfinished run waits.
func (s *Store) SetMessage(ctx context.Context, c Claim, message string) error {
	return change(ctx, s.writer, `UPDATE runs SET message = $3 WHERE `+claimed, c.RunID, c.JobID, text(message))
}

// Release puts the run back in the queue under the same job, with its checkpoint.
func (s *Store) Release(ctx context.Context, c Claim, message string) error {
	return change(ctx, s.writer, `UPDATE runs SET status = 'queued', message = $3 WHERE `+claimed, c.RunID, c.JobID, text(message))
}

// Finish ends the run.
func (s *Store) Finish(ctx context.Context, c Claim, r Result) error {
	return s.write(ctx, func(tx *sql.Tx) error { return finish(ctx, tx, c, r) })
}

func finish(ctx context.Context, tx *sql.Tx, c Claim, r Result) error {
	if err := change(ctx, tx, `UPDATE runs SET status = $3, message = $4, progress = $5, outcome = $6, finished_at = $7 WHERE `+claimed,
		c.RunID, c.JobID, r.Status, text(r.Message), asJSON(&r.Progress), asJSON(&r.outcome), now()); err != nil {
		return err
	}
	if err := tidy(ctx, tx); err != nil || r.data == nil {
		return err
	}
	return change(ctx, tx, `INSERT INTO run_results (run_id, data) VALUES ($1, $2)`, c.RunID, r.data)
}
