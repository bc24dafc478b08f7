package store

import (
	"context"
	"database/sql"
	"time"

	"graphmetric/igml"
)

// Status says where a run stands.
type Status string

// The statuses. A run that is interrupted goes from Running back to Queued.
const (
	Queued  Status = "queued"
	Running Status = "running"
	Done    Status = "done"
	// Stopped is a run that was canceled or met a limit. It keeps the steps that it solved.
	Stopped Status = "stopped"
	Failed  Status = "failed"
)

// Finished reports whether the status is final.
func (s Status) Finished() bool { return s != Queued && s != Running }

const unfinished = `status IN ('queued', 'running')`

// Kind says what a run computes.
type Kind string

// The kinds of run.
const (
	KindFit   Kind = "fit"
	KindFull  Kind = "full"
	KindSplit Kind = "split"
)

// Run is the state of one piece of background work.
type Run struct {
	Status Status
	// Message says why a run stopped, failed or waits, and is otherwise empty.
	Message  string
	Progress Progress
	// StartedAt and FinishedAt are zero until then.
	StartedAt, FinishedAt time.Time
}

// Progress is how far a run has come.
type Progress struct {
	// Phase is empty before the run starts.
	Phase igml.Phase `json:"phase,omitempty"`
	// Step counts the steps solved, out of Steps.
	Step  int `json:"step"`
	Steps int `json:"steps"`
	// Lambda and Patterns are those of the newest step.
	Lambda   float64 `json:"lambda,omitempty"`
	Patterns int     `json:"patterns"`
	// Trial describes the settings that the preset "best" is trying.
	Trial string `json:"trial,omitempty"`
}

// Elapsed is the time from the run's first start to its end, or to now.
func (r Run) Elapsed() time.Duration {
	switch {
	case r.StartedAt.IsZero():
		return 0
	case r.FinishedAt.IsZero():
		return max(time.Since(r.StartedAt), 0)
	}
	return max(r.FinishedAt.Sub(r.StartedAt), 0)
}

const runFields = `status, message, progress, started_at, finished_at`

func runColumns(r *Run) []any {
	return []any{&r.Status, &r.Message, asJSON(&r.Progress), timeColumn{&r.StartedAt}, timeColumn{&r.FinishedAt}}
}

// Queue gives runs their jobs.
type Queue interface {
	// Enqueue inserts a job for the run as a part of tx, and returns the job's ID.
	Enqueue(ctx context.Context, tx *sql.Tx, runID int64, kind Kind) (int64, error)
	// Limit is the most runs that may be unfinished at a time.
	Limit() int
}

// newRun is a run of a model or of an evaluation.
type newRun struct {
	kind                  Kind
	modelID, evaluationID int64
	part, steps           int
}

func (r newRun) insert(ctx context.Context, tx *sql.Tx) (int64, error) {
	id, err := nextID(ctx, tx, "runs")
	if err != nil {
		return 0, err
	}
	return id, change(ctx, tx,
		`INSERT INTO runs (id, kind, model_id, evaluation_id, part, status, progress) VALUES ($1, $2, $3, $4, $5, 'queued', $6)`,
		id, r.kind, orNull(r.modelID), orNull(r.evaluationID), r.part, asJSON(&Progress{Steps: r.steps}))
}

// admit inserts and queues the runs, or returns ErrQueueFull.
func admit(ctx context.Context, tx *sql.Tx, q Queue, runs ...newRun) error {
	waiting, err := count(ctx, tx, `runs WHERE `+unfinished)
	if err != nil {
		return err
	}
	if waiting+len(runs) > q.Limit() {
		return ErrQueueFull
	}
	for _, r := range runs {
		id, err := r.insert(ctx, tx)
		if err != nil {
			return err
		}
		if err := assignJob(ctx, tx, q, id, r.kind); err != nil {
			return err
		}
	}
	return nil
}

func assignJob(ctx context.Context, tx *sql.Tx, q Queue, runID int64, kind Kind) error {
	jobID, err := q.Enqueue(ctx, tx, runID, kind)
	if err != nil {
		return err
	}
	return change(ctx, tx, `UPDATE runs SET job_id = $2 WHERE id = $1`, runID, jobID)
}

// cancel asks the unfinished runs of the model or evaluation to stop. Those that
// wait stop at once, except a fit with a checkpoint, which a worker must turn into a model.
func (s *Store) cancel(ctx context.Context, table, column string, id int64) error {
	return s.write(ctx, func(tx *sql.Tx) error {
		if err := exists(ctx, tx, table, id); err != nil {
			return err
		}
		if _, err := tx.ExecContext(ctx, `UPDATE runs SET canceled = TRUE WHERE `+column+` = $1 AND `+unfinished, id); err != nil {
			return err
		}
		if _, err := tx.ExecContext(ctx, `UPDATE runs SET status = 'stopped', message = 'the run was canceled while it waited', finished_at = $2
			WHERE `+column+` = $1 AND status = 'queued' AND (kind <> 'fit' OR id NOT IN (SELECT run_id FROM run_checkpoints))`, id, now()); err != nil {
			return err
		}
		return tidy(ctx, tx)
	})
}

// remove deletes a model or an evaluation. The workers of its runs notice at their next Beat.
func (s *Store) remove(ctx context.Context, table string, id int64) error {
	return s.write(ctx, func(tx *sql.Tx) error {
		if err := change(ctx, tx, `DELETE FROM `+table+` WHERE id = $1`, id); err != nil {
			return err
		}
		return tidy(ctx, tx)
	})
}

// tidy removes what only unfinished runs need: live paths, checkpoints and waiting jobs.
func tidy(ctx context.Context, tx *sql.Tx) error {
	for _, statement := range []string{
		`DELETE FROM run_steps WHERE run_id NOT IN (SELECT id FROM runs WHERE ` + unfinished + `)`,
		`DELETE FROM run_checkpoints WHERE run_id NOT IN (SELECT id FROM runs WHERE ` + unfinished + `)`,
		`DELETE FROM river_job WHERE kind = '` + JobKind + `' AND state = 'available' AND id NOT IN (SELECT job_id FROM runs WHERE ` + unfinished + `)`,
	} {
		if _, err := tx.ExecContext(ctx, statement); err != nil {
			return err
		}
	}
	return nil
}

// RunCounts returns the number of runs with each status.
func (s *Store) RunCounts(ctx context.Context) (map[Status]int, error) {
	type group struct {
		status Status
		n      int
	}
	groups, err := all(ctx, s.reader, func(g *group) []any { return []any{&g.status, &g.n} }, `SELECT status, count(*) FROM runs GROUP BY status`)
	counts := map[Status]int{Queued: 0, Running: 0, Done: 0, Stopped: 0, Failed: 0}
	for _, g := range groups {
		counts[g.status] = g.n
	}
	return counts, err
}

// Ping reads from the database.
func (s *Store) Ping(ctx context.Context) error {
	_, err := count(ctx, s.reader, `counters`)
	return err
}
