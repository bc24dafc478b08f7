package store

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"time"
)

// Page selects a stretch of a list.
type Page struct{ Offset, Limit int }

// querier is a pool or a transaction.
type querier interface {
	ExecContext(ctx context.Context, query string, args ...any) (sql.Result, error)
	QueryContext(ctx context.Context, query string, args ...any) (*sql.Rows, error)
	QueryRowContext(ctx context.Context, query string, args ...any) *sql.Row
}

// columns returns where each column of a row goes in a T.
type columns[T any] func(*T) []any

// single is the columns of a row that has one.
func single[T any](v *T) []any { return []any{v} }

// jsonOnly is the columns of a row that has one, in JSON.
func jsonOnly[T any](v *T) []any { return []any{asJSON(v)} }

// one returns the first row of a query, or ErrNotFound.
func one[T any](ctx context.Context, q querier, into columns[T], query string, args ...any) (T, error) {
	var v T
	err := q.QueryRowContext(ctx, query, args...).Scan(into(&v)...)
	if errors.Is(err, sql.ErrNoRows) {
		err = ErrNotFound
	}
	return v, err
}

// all returns the rows of a query, and never a nil list without an error.
func all[T any](ctx context.Context, q querier, into columns[T], query string, args ...any) ([]T, error) {
	rows, err := q.QueryContext(ctx, query, args...)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	list := []T{}
	for rows.Next() {
		var v T
		if err := rows.Scan(into(&v)...); err != nil {
			return nil, err
		}
		list = append(list, v)
	}
	return list, rows.Err()
}

func count(ctx context.Context, q querier, from string, args ...any) (int, error) {
	return one(ctx, q, single[int], `SELECT count(*) FROM `+from, args...)
}

// change runs a statement, and returns ErrNotFound if it met no row.
func change(ctx context.Context, q querier, statement string, args ...any) error {
	result, err := q.ExecContext(ctx, statement, args...)
	if err != nil {
		return err
	}
	n, err := result.RowsAffected()
	if err == nil && n == 0 {
		return ErrNotFound
	}
	return err
}

func nextID(ctx context.Context, tx *sql.Tx, table string) (int64, error) {
	return one(ctx, tx, single[int64], `UPDATE counters SET last_id = last_id + 1 WHERE name = $1 RETURNING last_id`, table)
}

// text makes a string fit for PostgreSQL, which refuses NUL and invalid UTF-8.
func text(s string) string {
	return strings.ToValidUTF8(strings.ReplaceAll(s, "\x00", ""), "\uFFFD")
}

// orNull stores the ID 0 as NULL.
func orNull(id int64) sql.NullInt64 { return sql.NullInt64{Int64: id, Valid: id != 0} }

// jsonColumn reads and writes a value as JSON text.
type jsonColumn[T any] struct{ v *T }

func asJSON[T any](v *T) jsonColumn[T] { return jsonColumn[T]{v} }

func (c jsonColumn[T]) Value() (driver.Value, error) {
	data, err := json.Marshal(c.v)
	return string(data), err
}

func (c jsonColumn[T]) Scan(src any) error {
	var stored sql.Null[[]byte]
	if err := stored.Scan(src); err != nil {
		return err
	}
	if err := json.Unmarshal(stored.V, c.v); err != nil {
		return fmt.Errorf("stored JSON: %s", err.Error()) // unwrapped: it is no fault of the user's
	}
	return nil
}

// timeColumn reads Unix milliseconds, and NULL as the zero time.
type timeColumn struct{ t *time.Time }

func (c timeColumn) Scan(src any) error {
	var ms sql.NullInt64
	err := ms.Scan(src)
	if ms.Valid {
		*c.t = time.UnixMilli(ms.Int64).UTC()
	}
	return err
}

func now() int64 { return time.Now().UnixMilli() }
