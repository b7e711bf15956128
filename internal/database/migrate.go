package database

import (
	"context"
	"database/sql"
	"embed"
	"fmt"
	"log/slog"
	"strings"

	"github.com/pressly/goose/v3"
	"github.com/riverqueue/river/riverdriver"
	"github.com/riverqueue/river/riverdriver/riverdatabasesql"
	"github.com/riverqueue/river/riverdriver/riversqlite"
	"github.com/riverqueue/river/rivermigrate"
)

const versionTable = "schema_versions"

// A migration is one text for both databases, in which only the name of the
// bytewise collation differs, or else a pair: N.sqlite.sql and N.postgres.sql.
//
//go:embed migrations/*.sql
var migrationFiles embed.FS

// RiverDriver returns the job queue's view of the database.
func (db *DB) RiverDriver() riverdriver.Driver[*sql.Tx] {
	if db.IsPostgres() {
		return riverdatabasesql.New(db.Pool())
	}

	return riversqlite.New(db.Pool())
}

// checkKnown refuses the schema of a later release.
func (db *DB) checkKnown(schema int64) error {
	known, err := db.lastSchema()
	if err != nil {
		return err
	}

	if schema > known {
		return fmt.Errorf("its schema is version %d and this Platen knows up to %d; run a newer release", schema, known)
	}

	return nil
}

func (db *DB) lastSchema() (int64, error) {
	provider, err := db.migrations()
	if err != nil {
		return 0, err
	}

	sources := provider.ListSources()

	return sources[len(sources)-1].Version, nil
}

func (db *DB) migrate(ctx context.Context) error {
	last, err := db.lastSchema()
	if err != nil {
		return err
	}

	return db.migrateTo(ctx, last)
}

func (db *DB) migrateTo(ctx context.Context, schema int64) error {
	release, err := db.Lock(ctx, "migrations")
	if err != nil {
		return err
	}
	defer release()

	provider, err := db.migrations()
	if err != nil {
		return err
	}

	current, _, err := provider.GetVersions(ctx)
	if err != nil {
		return fmt.Errorf("reading its schema version: %w", err)
	}

	if err := db.checkKnown(current); err != nil {
		return err
	}

	if current > schema {
		return fmt.Errorf("its schema is already version %d, and %d is wanted; give one that has never been used", current, schema)
	}

	if _, err := provider.UpTo(ctx, schema); err != nil {
		return err
	}

	queue, err := rivermigrate.New(db.RiverDriver(), &rivermigrate.Config{Logger: slog.New(slog.DiscardHandler)})
	if err != nil {
		return err
	}

	_, err = queue.Migrate(ctx, rivermigrate.DirectionUp, nil)

	return err
}

func (db *DB) migrations() (*goose.Provider, error) {
	files, err := migrationFiles.ReadDir("migrations")
	if err != nil {
		return nil, err
	}

	dialect, bytewise, other := goose.DialectSQLite3, "COLLATE BINARY", "postgres"
	if db.IsPostgres() {
		dialect, bytewise, other = goose.DialectPostgres, `COLLATE "C"`, "sqlite"
	}

	var steps []*goose.Migration

	for _, file := range files {
		if strings.HasSuffix(file.Name(), "."+other+".sql") {
			continue
		}

		version, err := goose.NumericComponent(file.Name())
		if err != nil {
			return nil, err
		}

		script, err := migrationFiles.ReadFile("migrations/" + file.Name())
		if err != nil {
			return nil, err
		}

		steps = append(steps, goose.NewGoMigration(version, &goose.GoFunc{RunTx: func(ctx context.Context, tx *sql.Tx) error {
			_, err := tx.ExecContext(ctx, strings.ReplaceAll(string(script), "COLLATE BINARY", bytewise))

			return err
		}}, nil))
	}

	return goose.NewProvider(dialect, db.Pool(), nil,
		goose.WithGoMigrations(steps...), goose.WithDisableGlobalRegistry(true), goose.WithTableName(versionTable))
}
