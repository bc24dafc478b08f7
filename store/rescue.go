package store

import (
	"context"
	"database/sql"
	"fmt"
)

// MaxCrashes is how many processes may die under a run that gets no further, before it fails.
const MaxCrashes = 5

// Pulse is a claim with the number of its run's heartbeats so far.
type Pulse struct {
	Claim
	Beats int64
}

// Pulses lists the unfinished runs that only a live worker can be holding: all
// but those that wait in River's queue.
func (s *Store) Pulses(ctx context.Context) ([]Pulse, error) {
	return all(ctx, s.reader, func(p *Pulse) []any { return []any{&p.RunID, &p.JobID, &p.Beats} }, `SELECT id, job_id, beats FROM `+held+` ORDER BY id`)
}

const held = `runs WHERE ` + unfinished + ` AND NOT EXISTS (SELECT 1 FROM river_job j WHERE j.id = job_id AND j.state = 'available')`

// Rescue takes a run from a worker that has died, and queues it under a new job
// or fails it. It returns the new status, or ErrNotFound if the run has shown life since p.
func (s *Store) Rescue(ctx context.Context, q Queue, p Pulse) (status Status, err error) {
	type orphan struct {
		kind     Kind
		status   Status
		crashes  int
		progress Progress
	}
	err = s.write(ctx, func(tx *sql.Tx) error {
		o, err := one(ctx, tx, func(o *orphan) []any { return []any{&o.kind, &o.status, &o.crashes, asJSON(&o.progress)} },
			`SELECT kind, status, crashes, progress FROM `+held+` AND id = $1 AND job_id = $2 AND beats = $3`, p.RunID, p.JobID, p.Beats)
		if err != nil {
			return err
		}
		// River would leave the job "running" for ever, since it has no timeout.
		if _, err := tx.ExecContext(ctx, `DELETE FROM river_job WHERE id = $1`, p.JobID); err != nil {
			return err
		}
		if o.status == Running {
			o.crashes++
		}
		if o.crashes >= MaxCrashes {
			status = Failed
			return finish(ctx, tx, p.Claim, Result{Status: Failed, Progress: o.progress, Message: fmt.Sprintf(
				"the process died %d times in a row under this run, most likely for lack of memory: lower max_memory or max_size", o.crashes)})
		}
		status = Queued
		if err := change(ctx, tx, `UPDATE runs SET status = 'queued', crashes = $2,
			message = CASE WHEN started_at IS NULL THEN message ELSE $3 END WHERE id = $1`, p.RunID, o.crashes, Interrupted); err != nil {
			return err
		}
		return assignJob(ctx, tx, q, p.RunID, o.kind)
	})
	return status, err
}

// Interrupted is the message of a run that waits to be resumed.
const Interrupted = "the run was interrupted, and will go on from its last stored step"
