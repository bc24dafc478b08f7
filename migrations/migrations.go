// Package migrations brings a database to this release's schema. The same SQL
// files serve SQLite and PostgreSQL. A released file is never edited: a change
// is a new file, whose number is the new format version.
package migrations

import (
	"context"
	"database/sql"
	"embed"
	"fmt"

	"github.com/pressly/goose/v3"
	"github.com/riverqueue/river/riverdriver"
	"github.com/riverqueue/river/rivermigrate"
)

//go:embed *.sql
var files embed.FS

// Up applies what is missing of the application's tables and of River's. It
// refuses a database of a later format. Neither goose nor River locks by
// default, so the caller must keep other processes from migrating meanwhile.
func Up(ctx context.Context, db *sql.DB, dialect goose.Dialect, queue riverdriver.Driver[*sql.Tx]) error {
	provider, err := goose.NewProvider(dialect, db, files, goose.WithDisableGlobalRegistry(true))
	if err != nil {
		return err
	}
	// goose takes a version that it does not know for "nothing to do".
	stored, known, err := provider.GetVersions(ctx)
	if err != nil {
		return err
	}
	if stored > known {
		return fmt.Errorf("the database has format version %d, which is newer than this release's %d: upgrade graphmetric", stored, known)
	}
	if _, err := provider.Up(ctx); err != nil {
		return err
	}
	migrator, err := rivermigrate.New(queue, nil)
	if err != nil {
		return err
	}
	_, err = migrator.Migrate(ctx, rivermigrate.DirectionUp, nil)
	return err
}
