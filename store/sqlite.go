package store

import (
	"context"
	"database/sql"
	"errors"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"github.com/gofrs/flock"
	"github.com/pressly/goose/v3"
	"github.com/riverqueue/river/riverdriver/riversqlite"
	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"

	"graphmetric/migrations"
)

// FileName is the name of the SQLite database in a data folder.
const FileName = "graphmetric.db"

const (
	lockName      = "graphmetric.lock"
	sqliteReaders = 8

	// A commit is on the disk when it returns, deleting gives space back, and the
	// log shrinks again after a large upload.
	writerSettings = "_busy_timeout=10000&_journal_mode=WAL&_synchronous=FULL&_foreign_keys=on&_txlock=immediate" +
		"&_auto_vacuum=FULL&_pragma=journal_size_limit(16777216)&_error_rc=true"
	readerSettings = "_busy_timeout=10000&mode=ro&_error_rc=true"
)

// openFolder opens or creates the SQLite database, and locks the folder until Close or the end of the process.
func (s *Store) openFolder(ctx context.Context, dir string) error {
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return err
	}
	lock := flock.New(filepath.Join(dir, lockName))
	locked, err := lock.TryLock()
	if err != nil {
		return err
	}
	if !locked {
		return errors.New("already in use by another graphmetric server: stop that one, or choose another folder")
	}
	s.closers = append(s.closers, lock.Unlock)

	// River's driver wants a single connection, which our writes share.
	if s.writer, err = openSQLite(dir, writerSettings, 1); err != nil {
		return err
	}
	s.closers = append(s.closers, s.writer.Close)
	s.driver = riversqlite.New(s.writer)
	if err := migrations.Up(ctx, s.writer, goose.DialectSQLite3, s.driver); err != nil {
		return err
	}
	if s.reader, err = openSQLite(dir, readerSettings, sqliteReaders); err != nil {
		return err
	}
	s.closers = append(s.closers, s.reader.Close)
	return nil
}

func openSQLite(dir, settings string, connections int) (*sql.DB, error) {
	path, err := filepath.Abs(filepath.Join(dir, FileName))
	if err != nil {
		return nil, err
	}
	// The driver cuts a plain name at its first "?", so the path goes in a URI.
	uri := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/"), RawQuery: settings}
	db, err := sql.Open("sqlite", uri.String())
	if err != nil {
		return nil, err
	}
	db.SetMaxOpenConns(connections)
	db.SetMaxIdleConns(connections)
	return db, nil
}

func sqliteFull(err error) bool {
	e, ok := errors.AsType[*sqlite.Error](err)
	// A quota or a limit on file size shows as a failed write, and a full disk
	// under the log's index as a failure to enlarge it.
	return ok && slices.Contains([]int{sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR_WRITE, sqlite3.SQLITE_IOERR_SHMSIZE}, e.Code())
}

func systemFull(err error) bool {
	return errors.Is(err, syscall.ENOSPC) || errors.Is(err, syscall.EDQUOT) || errors.Is(err, syscall.EFBIG)
}
