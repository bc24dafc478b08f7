package store

import (
	"context"
	"database/sql"
	"errors"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/jackc/pgx/v5/stdlib"
	"github.com/pressly/goose/v3"
	"github.com/riverqueue/river/riverdriver/riverdatabasesql"

	"graphmetric/migrations"
)

const (
	postgresConnections = 8
	connectTimeout      = 10 * time.Second

	// The keys of advisory locks. Any numbers would do.
	migrationLock = 0x69676d6c01
	writeLock     = 0x69676d6c02
)

// openPostgres connects and migrates. Any number of processes may do so at once.
func (s *Store) openPostgres(ctx context.Context, url string) error {
	config, err := pgxpool.ParseConfig(url)
	if err != nil { // not passed on, since it may repeat the password
		return errors.New("the database address is not of the form postgres://user:password@host:port/database")
	}
	if config.ConnConfig.ConnectTimeout == 0 {
		config.ConnConfig.ConnectTimeout = connectTimeout
	}
	db := stdlib.OpenDB(*config.ConnConfig)
	db.SetMaxOpenConns(postgresConnections)
	db.SetMaxIdleConns(postgresConnections)
	db.SetConnMaxIdleTime(time.Minute)
	s.reader, s.writer, s.closers = db, db, append(s.closers, db.Close)

	config.MinConns, config.MaxConns = 0, 1
	listener, err := pgxpool.NewWithConfig(ctx, config)
	if err != nil {
		return err
	}
	s.closers = append(s.closers, func() error { listener.Close(); return nil })
	s.driver = riverdatabasesql.NewWithPgxListener(db, listener)

	// The lock lasts as long as this otherwise idle transaction.
	tx, err := db.BeginTx(ctx, nil)
	if err != nil {
		return err
	}
	if _, err = tx.ExecContext(ctx, `SELECT pg_advisory_xact_lock($1)`, int64(migrationLock)); err == nil {
		err = migrations.Up(ctx, db, goose.DialectPostgres, s.driver)
	}
	return errors.Join(err, tx.Rollback())
}

// lockWrites waits for the other writing transactions to end. The timeout frees
// the lock if this machine freezes or is cut off while it holds it.
func lockWrites(ctx context.Context, tx *sql.Tx) error {
	_, err := tx.ExecContext(ctx,
		`SELECT set_config('idle_in_transaction_session_timeout', '60s', true), pg_advisory_xact_lock($1)`, int64(writeLock))
	return err
}

func postgresFull(err error) bool {
	const diskFull = "53100"
	e, ok := errors.AsType[*pgconn.PgError](err)
	return ok && e.Code == diskFull
}
