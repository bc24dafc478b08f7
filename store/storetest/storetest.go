// Package storetest gives tests empty databases.
package storetest

import (
	"context"
	"crypto/rand"
	"net/url"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"
)

// Each runs a test twice, in parallel: with an empty folder for SQLite, and with the URL from Postgres.
func Each(t *testing.T, test func(t *testing.T, dir, url string)) {
	t.Parallel()
	t.Run("sqlite", func(t *testing.T) {
		t.Parallel()
		test(t, t.TempDir(), "")
	})
	t.Run("postgres", func(t *testing.T) {
		t.Parallel()
		test(t, "", Postgres(t))
	})
}

// Postgres creates a database that lasts as long as the test, and returns its
// URL. The test is skipped where IGML_TEST_POSTGRES is unset.
func Postgres(tb testing.TB) string {
	tb.Helper()
	server := os.Getenv("IGML_TEST_POSTGRES")
	if server == "" {
		tb.Skip("needs PostgreSQL: set IGML_TEST_POSTGRES to the URL of a user who may create databases")
	}
	address, err := url.Parse(server)
	if err != nil {
		tb.Fatal(err)
	}
	name := "graphmetric_test_" + strings.ToLower(rand.Text())
	Exec(tb, server, "CREATE DATABASE "+name)
	tb.Cleanup(func() { Exec(tb, server, "DROP DATABASE "+name+" WITH (FORCE)") })
	address.Path = "/" + name
	return address.String()
}

// Exec runs a statement in the PostgreSQL database at url.
func Exec(tb testing.TB, url, statement string) {
	tb.Helper()
	ctx := context.Background() // the test's own has ended when its cleanups run
	conn, err := pgx.Connect(ctx, url)
	if err != nil {
		tb.Fatal(err)
	}
	defer conn.Close(ctx)
	if _, err := conn.Exec(ctx, statement); err != nil {
		tb.Fatal(err)
	}
}

// Await calls reached until it returns true, and fails the test if that takes two minutes.
func Await(tb testing.TB, what string, reached func() bool) {
	tb.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !reached(); time.Sleep(25 * time.Millisecond) {
		if time.Now().After(deadline) {
			tb.Fatalf("gave up waiting for %s", what)
		}
	}
}

// Must returns v, and panics if err is not nil. It is for the steps of a test that are not under test.
func Must[T any](v T, err error) T {
	Check(err)
	return v
}

// Check is Must for a step that returns only an error.
func Check(err error) {
	if err != nil {
		panic(err)
	}
}
