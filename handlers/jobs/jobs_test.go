package jobs

import (
	"context"
	"errors"
	"log/slog"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"graphmetric/igml"
	"graphmetric/igml/dataset"
	"graphmetric/igml/format"
	"graphmetric/store"
	"graphmetric/store/storetest"
)

// work is what a test's runs do in place of a fit.
type work func(ctx context.Context, task store.Task, t *tracker) (store.Result, error)

var done = store.Result{Status: store.Done}

// process is a queue with a connection of its own, as in a separate process.
type process struct {
	*Queue
	t *testing.T
}

func newProcess(t *testing.T, dir, url string, opts Options, do work) process {
	s := storetest.Must(store.Open(t.Context(), dir, url))
	p := process{storetest.Must(New(s, slog.New(slog.DiscardHandler), opts)), t}
	p.lease = 2 * time.Second
	p.compute = func(ctx context.Context, _ *store.Store, task store.Task, t *tracker) (store.Result, error) {
		return do(ctx, task, t)
	}
	t.Cleanup(p.shutDown)
	return p
}

func (p process) start() process {
	storetest.Check(p.Start(p.t.Context()))
	return p
}

func (p process) shutDown() {
	storetest.Check(errors.Join(p.Stop(context.Background()), p.store.Close()))
}

// add queues a fit that asks for so much memory, and returns the model's ID.
func (p process) add(memory int64) int64 {
	c := igml.DefaultConfig()
	c.MaxMemory = memory
	id := storetest.Must(p.store.CreateDataset(p.t.Context(), "data", &dataset.Dataset{Kind: dataset.Graphs}, format.Summary{}, ""))
	return storetest.Must(p.store.CreateModel(p.t.Context(), p, id, "", c))
}

// await returns the model's run once it has the status and its message holds the text.
func (p process) await(id int64, status store.Status, text string) (run store.Run) {
	p.t.Helper()
	storetest.Await(p.t, string(status)+" "+text, func() bool {
		run = storetest.Must(p.store.Model(p.t.Context(), id)).Run
		reached := run.Status == status && strings.Contains(run.Message, text)
		if !reached && run.Status.Finished() {
			p.t.Fatalf("the run ended as %s %q, want %s %q", run.Status, run.Message, status, text)
		}
		return reached
	})
	return run
}

// solveOneStep reports a step, leaves a checkpoint and waits to be stopped.
func solveOneStep(ctx context.Context, _ store.Task, t *tracker) (store.Result, error) {
	t.report(igml.Progress{Phase: igml.PhasePath, Step: 1, Steps: 9, Latest: &igml.PathStep{Lambda: 7}})
	t.keep([]byte("one step"))
	<-ctx.Done()
	return store.Result{Status: store.Stopped, Message: "kept a step"}, nil
}

func (p process) awaitStep(id int64) {
	p.t.Helper()
	storetest.Await(p.t, "a stored step", func() bool {
		return len(storetest.Must(p.store.LivePath(p.t.Context(), id))) == 1 &&
			storetest.Must(p.store.Model(p.t.Context(), id)).Progress.Lambda == 7
	})
}

func echoCheckpoint(_ context.Context, task store.Task, _ *tracker) (store.Result, error) {
	return store.Result{Status: store.Done, Message: "from " + string(task.Checkpoint)}, nil
}

func TestFaultEndsOneRunOnly(t *testing.T) {
	storetest.Each(t, func(t *testing.T, dir, url string) {
		var outages atomic.Int32
		p := newProcess(t, dir, url, Options{}, func(_ context.Context, task store.Task, _ *tracker) (store.Result, error) {
			switch task.ModelID {
			case 1:
				panic("out of range\ngoroutine 7")
			case 2:
				return store.Result{}, errors.New("no convergence")
			case 3:
				return store.Result{}, &igml.Error{Code: igml.CodeStopped, Message: "out of time"}
			case 4:
				return store.Result{}, fromStore(store.ErrUnreadable)
			}
			if outages.Add(1) == 1 {
				return store.Result{}, fromStore(errors.New("connection reset"))
			}
			return done, nil
		}).start()
		p.await(p.add(1), store.Failed, "bug in graphmetric (out of range)")
		p.await(p.add(1), store.Failed, "no convergence")
		p.await(p.add(1), store.Stopped, "out of time")
		p.await(p.add(1), store.Failed, "cannot be read")
		p.await(p.add(1), store.Done, "")
	})
}

func TestShutdownHandsTheCheckpointOn(t *testing.T) {
	storetest.Each(t, func(t *testing.T, dir, url string) {
		var id int64
		for range store.MaxCrashes + 1 { // a shutdown is no crash
			p := newProcess(t, dir, url, Options{}, solveOneStep).start()
			if id == 0 {
				id = p.add(1)
			}
			p.await(id, store.Running, "")
			storetest.Check(p.Stop(t.Context()))
			p.await(id, store.Queued, store.Interrupted)
			p.shutDown()
		}
		newProcess(t, dir, url, Options{}, echoCheckpoint).start().await(id, store.Done, "from one step")
	})
}

func TestCancelBetweenProcessesKeepsStoredSteps(t *testing.T) {
	storetest.Each(t, func(t *testing.T, dir, url string) {
		first := newProcess(t, dir, url, Options{}, solveOneStep).start()
		id := first.add(1)
		first.awaitStep(id)
		first.shutDown()

		second := newProcess(t, dir, url, Options{}, func(ctx context.Context, task store.Task, t *tracker) (store.Result, error) {
			select {
			case <-ctx.Done():
				return store.Result{}, errors.New("stopped before the checkpoint was read")
			case <-time.After(3 * beatInterval):
				return solveOneStep(ctx, task, t)
			}
		})
		storetest.Check(second.store.CancelModel(t.Context(), id))
		second.start().await(id, store.Stopped, "kept a step")
	})
}

func TestDeleteEndsARun(t *testing.T) {
	storetest.Each(t, func(t *testing.T, dir, url string) {
		p := newProcess(t, dir, url, Options{Runs: 1}, solveOneStep).start()
		first, second := p.add(1), p.add(1)
		p.awaitStep(first)
		p.await(second, store.Queued, "")
		storetest.Check(p.store.DeleteModel(t.Context(), first))
		p.await(second, store.Running, "")
	})
}

func TestProgressAndCancelCrossProcesses(t *testing.T) {
	t.Parallel()
	url := storetest.Postgres(t)
	server := newProcess(t, "", url, Options{}, nil)
	newProcess(t, "", url, Options{}, solveOneStep).start()
	id := server.add(1)
	server.awaitStep(id)
	storetest.Check(server.store.CancelModel(t.Context(), id))
	if run := server.await(id, store.Stopped, "kept a step"); run.Progress.Step != 1 || run.Elapsed() <= 0 {
		t.Errorf("%+v", run)
	}
}

func TestLongRunIsLeftWithItsWorker(t *testing.T) {
	t.Parallel()
	url := storetest.Postgres(t)
	worker := newProcess(t, "", url, Options{}, solveOneStep).start()
	id := worker.add(1)
	worker.awaitStep(id)
	other := newProcess(t, "", url, Options{}, echoCheckpoint).start()
	time.Sleep(2 * other.lease)
	storetest.Check(other.store.CancelModel(t.Context(), id))
	other.await(id, store.Stopped, "kept a step")
}

func TestServerWithoutWorkersNoticesADeadOne(t *testing.T) {
	t.Parallel()
	url := storetest.Postgres(t)
	server := newProcess(t, "", url, Options{NoWorkers: true}, nil).start()
	id := server.add(1)
	storetest.Exec(t, url, `UPDATE river_job SET state = 'running'; UPDATE runs SET status = 'running', started_at = 1`)
	server.await(id, store.Queued, store.Interrupted)
}

func TestRunOutlivesLostConnections(t *testing.T) {
	t.Parallel()
	url, proceed := storetest.Postgres(t), make(chan struct{})
	p := newProcess(t, "", url, Options{}, func(context.Context, store.Task, *tracker) (store.Result, error) {
		<-proceed
		return done, nil
	}).start()
	id := p.add(1)
	p.await(id, store.Running, "")
	storetest.Exec(t, url, `SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid()`)
	close(proceed)
	newProcess(t, "", url, Options{}, nil).await(id, store.Done, "")
}

func TestResultWaitsForRoomAndThenFails(t *testing.T) {
	t.Parallel()
	url := storetest.Postgres(t)
	p := newProcess(t, "", url, Options{}, func(context.Context, store.Task, *tracker) (store.Result, error) {
		return store.SplitResult(igml.SplitResult{})
	})
	p.patience = 3 * time.Second
	storetest.Exec(t, url, `CREATE FUNCTION no_room() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE disk_full; END';
		CREATE TRIGGER no_room BEFORE INSERT ON run_results EXECUTE FUNCTION no_room()`)
	p.start().await(p.add(1), store.Failed, "the disk is full")

	id := p.add(1)
	p.await(id, store.Running, "the disk is full")
	storetest.Exec(t, url, `DROP TRIGGER no_room ON run_results`)
	p.await(id, store.Done, "")
}

func TestRunsWaitForMemory(t *testing.T) {
	storetest.Each(t, func(t *testing.T, dir, url string) {
		p := newProcess(t, dir, url, Options{Runs: 3, Memory: 100}, solveOneStep).start()
		first, second := p.add(60), p.add(40)
		p.await(first, store.Running, "")
		p.await(second, store.Running, "")
		third := p.add(500)
		p.await(third, store.Queued, "waiting for memory")
		storetest.Check(p.store.CancelModel(t.Context(), first))
		p.await(first, store.Stopped, "")
		p.await(third, store.Queued, "waiting for memory")
		storetest.Check(p.store.CancelModel(t.Context(), second))
		p.await(third, store.Running, "")
	})
}

func TestSharesOfTheBudget(t *testing.T) {
	b := newBudget(Options{Cores: 8, Runs: 4, Memory: 100})
	for _, c := range []struct {
		name                string
		threads, unfinished int
		memory              int64
		wantThreads         int
		wantMemory          int64
	}{
		{"alone", 0, 1, 10, 8, 10},
		{"beside one", 0, 2, 10, 4, 10},
		{"in a long queue", 0, 50, 10, 2, 10},
		{"only two fit in memory", 0, 50, 50, 4, 50},
		{"asks for too much", 64, 50, 500, 8, 100},
		{"asks for little", 1, 1, 10, 1, 10},
	} {
		got := b.limit(store.Task{Config: igml.Config{Threads: c.threads, MaxMemory: c.memory}}, c.unfinished).Config
		if got.Threads != c.wantThreads || got.MaxMemory != c.wantMemory {
			t.Errorf("%s: %d threads and %d bytes, want %d and %d", c.name, got.Threads, got.MaxMemory, c.wantThreads, c.wantMemory)
		}
	}
}

func TestSuspectRunsAlone(t *testing.T) {
	b, task := newBudget(Options{Memory: 100}), store.Task{Config: igml.Config{MaxMemory: 1}}
	release := storetest.Must(b.reserve(t.Context(), task, func() { t.Error("the first run had to wait") }))
	task.Crashes = suspectCrashes
	waited := false
	storetest.Must(b.reserve(t.Context(), task, func() {
		waited = true
		release()
	}))
	if !waited {
		t.Error("a run that crashed twice started beside another")
	}
}
