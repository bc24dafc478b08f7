// Package store keeps datasets, models, evaluations and their runs in SQLite or
// PostgreSQL, with the same SQL for both. Each method that writes does all of
// its work or none.
package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"slices"

	"github.com/riverqueue/river/riverdriver"
)

// The errors that callers tell apart.
var (
	ErrNotFound   = errors.New("not found")
	ErrInUse      = errors.New("the dataset has unfinished runs")
	ErrUnreadable = errors.New("the stored records cannot be read")
	ErrQueueFull  = errors.New("the queue is full")
)

// Store is an open database. It is safe for concurrent use.
type Store struct {
	// On PostgreSQL reader and writer are one pool.
	reader, writer *sql.DB
	driver         riverdriver.Driver[*sql.Tx]
	// shared is set for PostgreSQL, which other processes may be using.
	shared  bool
	closers []func() error
}

// Open opens the PostgreSQL database at url or, if that is empty, the SQLite
// database in the folder dir, which only one process can have open. It creates
// or upgrades the tables.
func Open(ctx context.Context, dir, url string) (*Store, error) {
	s := &Store{shared: url != ""}
	var err error
	if s.shared {
		if err = s.openPostgres(ctx, url); err != nil {
			err = fmt.Errorf("PostgreSQL: %w", err)
		}
	} else if err = s.openFolder(ctx, dir); err != nil {
		err = fmt.Errorf("data folder %q: %w", dir, err)
	}
	if err != nil {
		return nil, errors.Join(err, s.Close())
	}
	return s, nil
}

// Driver returns the driver that keeps River's queue in the same database, so
// that a run and its job are created in one transaction.
func (s *Store) Driver() riverdriver.Driver[*sql.Tx] { return s.driver }

// Shared reports whether other processes may work on the same database.
func (s *Store) Shared() bool { return s.shared }

// Close closes the database, and frees the data folder for another server.
func (s *Store) Close() error {
	var err error
	for _, closer := range slices.Backward(s.closers) {
		err = errors.Join(err, closer())
	}
	s.closers = nil
	return err
}

// DiskFull reports whether err says that there was no room to write.
func DiskFull(err error) bool { return sqliteFull(err) || postgresFull(err) || systemFull(err) }

// write runs do in a transaction, beside which no other one of ours runs: SQLite
// has one writer anyway, and PostgreSQL is made to match. Transactions are few
// and short, and this way a check holds until the commit.
func (s *Store) write(ctx context.Context, do func(tx *sql.Tx) error) error {
	tx, err := s.writer.BeginTx(ctx, nil)
	if err != nil {
		return err
	}
	defer func() { _ = tx.Rollback() }() // fails only after a commit, or where the database has rolled back
	if s.shared {
		if err := lockWrites(ctx, tx); err != nil {
			return err
		}
	}
	if err := do(tx); err != nil {
		return err
	}
	return tx.Commit()
}
