// Package service holds the operations that the pages and the REST API share.
// AsError turns whatever they return into an Error fit for users.
//
// Datasets, models and features that it returns may be shared with other
// callers through a cache, and must not be changed.
package service

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"runtime"
	"sync"
	"time"

	"golang.org/x/sync/semaphore"

	"graphmetric/handlers/jobs"
	"graphmetric/igml/format"
	"graphmetric/store"
)

// The store's descriptions, which the service passes on as they are.
type (
	// Dataset describes a dataset, without its records.
	Dataset = store.Dataset
	// Upload is a set of files that waits for the answer to a question.
	Upload = store.Upload
	// Model describes a model and its fit, without its patterns.
	Model = store.Model
	// Outcome sums up a fitted model.
	Outcome = store.Outcome
	// Run is the state of one piece of background work.
	Run = store.Run
	// Progress is how far a Run has come.
	Progress = store.Progress
	// Status says where a Run stands.
	Status = store.Status
	// Page selects a stretch of a list. A Limit of 0 means 50.
	Page = store.Page
)

// The statuses of a Run.
const (
	Queued  = store.Queued
	Running = store.Running
	Done    = store.Done
	Stopped = store.Stopped
	Failed  = store.Failed
)

// The defaults of Options.Memory and Options.QueueLimit.
const (
	DefaultMemory     = jobs.DefaultMemory
	DefaultQueueLimit = jobs.DefaultQueueLimit
)

const (
	cacheBytes = 1 << 30
	// heavyRequests is how many requests may read files or predict at a time.
	heavyRequests = 4
	stopTime      = 15 * time.Second
)

// Options says where a Service keeps its data and what it may use. Zero stands for the default.
type Options struct {
	// DataDir is the folder of the SQLite database. It is not used if DatabaseURL names a PostgreSQL database.
	DataDir     string
	DatabaseURL string
	// TUBaseURL is where FetchDataset downloads from.
	TUBaseURL string
	Logger    *slog.Logger

	// Cores (default: all) and Memory, in bytes, are shared by the runs of this
	// process, of which there are at most Runs at a time (default: 2, or 1 on one core).
	Cores  int
	Memory int64
	Runs   int
	// QueueLimit is the most runs that may be queued or running.
	QueueLimit int
	// NoWorkers leaves the runs to other processes.
	NoWorkers bool
}

// Service is the application without its HTTP. It is safe for concurrent use.
type Service struct {
	store     *store.Store
	queue     *jobs.Queue
	cache     *cache
	heavy     *semaphore.Weighted
	log       *slog.Logger
	tuBaseURL string

	stop       context.CancelFunc
	background sync.WaitGroup
}

// Open opens the database, migrates it and starts to work on its runs. ctx
// bounds only the opening: the work goes on until Close.
func Open(ctx context.Context, opts Options) (*Service, error) {
	if min(int64(opts.Cores), opts.Memory, int64(opts.Runs), int64(opts.QueueLimit)) < 0 {
		return nil, errors.New("the limits on cores, memory, runs and the queue cannot be negative")
	}
	db, err := store.Open(ctx, opts.DataDir, opts.DatabaseURL)
	if err != nil {
		return nil, err
	}
	life, stop := context.WithCancel(context.WithoutCancel(ctx))
	s := &Service{
		store: db, cache: newCache(life, cacheBytes), heavy: semaphore.NewWeighted(heavyRequests), stop: stop,
		log: cmp.Or(opts.Logger, slog.New(slog.DiscardHandler)), tuBaseURL: cmp.Or(opts.TUBaseURL, format.DefaultTUBaseURL),
	}
	limits := jobs.Options{
		Cores: cmp.Or(opts.Cores, machineCores()), Memory: opts.Memory, Runs: opts.Runs, QueueLimit: opts.QueueLimit, NoWorkers: opts.NoWorkers,
	}
	if s.queue, err = jobs.New(db, s.log, limits); err == nil {
		err = s.queue.Start(ctx)
	}
	if err != nil {
		stop()
		return nil, errors.Join(err, db.Close())
	}
	s.background.Go(func() { s.expireUploads(life) })
	return s, nil
}

// machineCores returns the cores that the process may use. It also lets Go run
// more threads than that: a request then gets a thread of its own, which the
// system favours, where it would have waited its turn behind the fits' goroutines.
var machineCores = sync.OnceValue(func() int {
	cores := runtime.GOMAXPROCS(0)
	runtime.GOMAXPROCS(2*cores + 2)
	return cores
})

// Close puts the runs of this process back in the queue with their checkpoints, and closes the database.
func (s *Service) Close() error {
	ctx, cancel := context.WithTimeout(context.Background(), stopTime)
	defer cancel()
	s.stop()
	s.background.Wait()
	return errors.Join(s.queue.Stop(ctx), s.store.Close())
}

// Health returns an error if the database cannot be read.
func (s *Service) Health(ctx context.Context) error { return s.store.Ping(ctx) }

// RunCounts returns the number of fits, full metrics and splits with each status.
func (s *Service) RunCounts(ctx context.Context) (map[Status]int, error) {
	return s.store.RunCounts(ctx)
}

// Backup copies the database of a data folder, even while a server uses it, to
// a new file or into a folder. It returns the path of the copy.
func Backup(ctx context.Context, dataDir, destination string) (string, error) {
	return store.Backup(ctx, dataDir, destination)
}

// bounded fills in the default of a page and keeps it in range.
func bounded(p Page) Page {
	const usual, most = 50, 1000
	if p.Limit <= 0 {
		p.Limit = usual
	}
	return Page{Offset: max(p.Offset, 0), Limit: min(p.Limit, most)}
}
