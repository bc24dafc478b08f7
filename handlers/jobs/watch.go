package jobs

import (
	"context"
	"errors"
	"time"

	"graphmetric/store"
)

// newWatch returns a function that, called again and again, rescues the runs
// whose heartbeat has stood still for the lease. It counts beats against its own
// clock, so the machines' clocks need not agree.
func (q *Queue) newWatch() func(context.Context) {
	var since map[store.Pulse]time.Time
	var lastLook time.Time
	return func(ctx context.Context) {
		pulses, err := q.store.Pulses(ctx)
		if err != nil || time.Since(lastLook) > q.lease/2 {
			since = nil // the database was out of reach, perhaps for the workers too
		}
		lastLook = time.Now()
		still := map[store.Pulse]time.Time{}
		for _, p := range pulses {
			if _, ours := q.working.Load(p.Claim); ours {
				continue
			}
			first, seen := since[p]
			if !seen {
				first = lastLook
			}
			still[p] = first
			if lastLook.Sub(first) >= q.lease {
				q.rescue(ctx, p)
			}
		}
		since = still
	}
}

// rescueAll rescues every held run without waiting, for a process that has the
// database to itself and has not begun to work. The watch gets any that it cannot.
func (q *Queue) rescueAll(ctx context.Context) {
	pulses, err := q.store.Pulses(ctx)
	if err != nil {
		q.log.Error("interrupted runs not listed", "error", err)
	}
	for _, p := range pulses {
		q.rescue(ctx, p)
	}
}

func (q *Queue) rescue(ctx context.Context, p store.Pulse) {
	switch status, err := q.store.Rescue(ctx, q, p); {
	case err == nil:
		q.log.Warn("run lost its process", "run", p.RunID, "status", status)
	case !errors.Is(err, store.ErrNotFound) && ctx.Err() == nil:
		q.log.Error("run not rescued", "run", p.RunID, "error", err)
	}
}
