package store

import (
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"graphmetric/igml"
	"graphmetric/store/storetest"
)

// queueFit returns a new dataset and a queued model of it.
func queueFit(t *testing.T, s *Store) (datasetID, modelID int64) {
	datasetID = addDataset(t, s, "data")
	return datasetID, storetest.Must(s.CreateModel(t.Context(), testQueue{s, 10}, datasetID, "", igml.DefaultConfig()))
}

// take does to the oldest unfinished run what a worker does before it computes.
func take(t *testing.T, s *Store) Claim {
	c := storetest.Must(one(t.Context(), s.reader, func(c *Claim) []any { return []any{&c.RunID, &c.JobID} },
		`SELECT id, job_id FROM runs WHERE `+unfinished+` ORDER BY id`))
	storetest.Check(change(t.Context(), s.writer, `UPDATE river_job SET state = 'running' WHERE id = $1`, c.JobID))
	storetest.Check(s.Start(t.Context(), c))
	return c
}

func crash(t *testing.T, s *Store) Status {
	return storetest.Must(s.Rescue(t.Context(), testQueue{s, 10}, storetest.Must(s.Pulses(t.Context()))[0]))
}

func TestQueueLimitHoldsAmongConcurrentRequests(t *testing.T) {
	storetest.Each(t, func(t *testing.T, dir, url string) {
		ctx, s := t.Context(), open(t, dir, url)
		id, q := addDataset(t, s, "data"), testQueue{s, 3}
		_, err := s.CreateEvaluation(ctx, q, id, igml.DefaultConfig(), igml.Plan{Repeats: 4})
		wantError(t, err, ErrQueueFull)
		wantRows(t, s, 0, "evaluations", "runs", "river_job")

		var wg sync.WaitGroup
		var refused atomic.Int32
		for range 8 {
			wg.Go(func() {
				if _, err := s.CreateModel(ctx, q, id, "", igml.DefaultConfig()); err != nil {
					refused.Add(1)
				}
			})
		}
		wg.Wait()
		if refused.Load() != 5 {
			t.Errorf("%d of 8 were refused by a queue of 3", refused.Load())
		}
		wantRows(t, s, 3, "models", "runs", "river_job")
	})
}

func TestDatasetInUseIsNotDeleted(t *testing.T) {
	storetest.Each(t, func(t *testing.T, dir, url string) {
		ctx, s := t.Context(), open(t, dir, url)
		id, model := queueFit(t, s)
		evaluation := storetest.Must(s.CreateEvaluation(ctx, testQueue{s, 10}, id, igml.DefaultConfig(), igml.Plan{Repeats: 2}))
		wantError(t, s.DeleteDataset(ctx, id), ErrInUse)
		storetest.Check(s.CancelModel(ctx, model))
		wantError(t, s.DeleteDataset(ctx, id), ErrInUse)
		storetest.Check(s.CancelEvaluation(ctx, evaluation))
		storetest.Check(s.DeleteDataset(ctx, id))
		wantRows(t, s, 0, "dataset_records", "models", "evaluations", "runs", "river_job")
	})
}

func TestRescueKeepsTheCheckpointAndShutsOutTheOldWorker(t *testing.T) {
	storetest.Each(t, func(t *testing.T, dir, url string) {
		ctx, s := t.Context(), open(t, dir, url)
		_, model := queueFit(t, s)
		if waiting := storetest.Must(s.Pulses(ctx)); len(waiting) != 0 {
			t.Errorf("a run that waits in the queue is watched: %v", waiting)
		}
		old := take(t, s)
		storetest.Check(s.SaveCheckpoint(ctx, old, []byte("step 3"), 3))
		stale := storetest.Must(s.Pulses(ctx))[0]
		storetest.Must(s.Beat(ctx, old, &Progress{Step: 3}))
		storetest.Must(s.Beat(ctx, old, nil))
		_, err := s.Rescue(ctx, testQueue{s, 10}, stale)
		wantError(t, err, ErrNotFound)

		crash(t, s)
		if m := storetest.Must(s.Model(ctx, model)); m.Status != Queued || m.Message != Interrupted || m.Progress.Step != 3 {
			t.Errorf("after a rescue: %+v", m.Run)
		}
		if task := storetest.Must(s.Task(ctx, take(t, s))); string(task.Checkpoint) != "step 3" || task.Crashes != 1 {
			t.Errorf("the new worker got %+v", task)
		}
		_, err = s.Beat(ctx, old, nil)
		wantError(t, err, ErrNotFound)
		wantError(t, s.SaveCheckpoint(ctx, old, []byte("late"), 9), ErrNotFound)
		wantError(t, s.SaveSteps(ctx, old, []igml.PathStep{{}}), ErrNotFound)
		wantError(t, s.Finish(ctx, old, Result{Status: Done}), ErrNotFound)
		wantRows(t, s, 1, "river_job")
	})
}

func TestRunThatKeepsKillingItsProcessFails(t *testing.T) {
	storetest.Each(t, func(t *testing.T, dir, url string) {
		ctx, s := t.Context(), open(t, dir, url)
		_, model := queueFit(t, s)
		const furthest = 2 * MaxCrashes
		crashes := 0
		for status := Queued; status == Queued; status = crash(t, s) {
			crashes++
			storetest.Check(s.SaveCheckpoint(ctx, take(t, s), []byte("data"), min(crashes, furthest)))
		}
		if want := furthest + MaxCrashes - 1; crashes != want {
			t.Errorf("failed at crash %d, want %d: only those without progress count", crashes, want)
		}
		if m := storetest.Must(s.Model(ctx, model)); m.Status != Failed || !strings.Contains(m.Message, "died 5 times") {
			t.Errorf("%+v", m.Run)
		}
		wantRows(t, s, 0, "river_job", "run_checkpoints")
	})
}

func TestLivePathStartsAgainWithANewTrial(t *testing.T) {
	storetest.Each(t, func(t *testing.T, dir, url string) {
		ctx, s := t.Context(), open(t, dir, url)
		_, model := queueFit(t, s)
		c := take(t, s)
		storetest.Check(s.SaveSteps(ctx, c, []igml.PathStep{{Step: 0}, {Step: 1}, {Step: 2}}))
		storetest.Check(s.SaveSteps(ctx, c, []igml.PathStep{{Step: 0, Lambda: 8}}))
		storetest.Check(s.SaveSteps(ctx, c, []igml.PathStep{{Step: 1, Lambda: 4}}))
		if path := storetest.Must(s.LivePath(ctx, model)); len(path) != 2 || path[0].Lambda != 8 || path[1].Lambda != 4 {
			t.Errorf("path %+v", path)
		}
		storetest.Check(s.Finish(ctx, c, Result{Status: Failed}))
		wantRows(t, s, 0, "run_steps")
	})
}
