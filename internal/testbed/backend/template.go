package backend

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"sync"
	"testing"

	"platen/internal/config"
	"platen/internal/database"
	"platen/internal/testbed"
)

// Migrating takes longer than most tests, so each test binary does it once and copies the result.
var (
	sqliteTemplate   = sync.OnceValues(migrateSQLite)
	postgresTemplate = sync.OnceValues(migratePostgres)
)

func migrate(location string) error {
	db, err := database.Open(context.Background(), location)
	if err != nil {
		return fmt.Errorf("migrating the template database: %w", err)
	}

	return db.Close()
}

// migrateSQLite returns the bytes of a database file. Closing it has emptied the write-ahead log.
func migrateSQLite() ([]byte, error) {
	dir, err := os.MkdirTemp("", "platen-test-")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(dir) }()

	path := filepath.Join(dir, "template.db")
	if err := migrate(path); err != nil {
		return nil, err
	}

	return os.ReadFile(path)
}

// migratePostgres returns the name of a template database.
func migratePostgres() (string, error) {
	const name = "migrated"

	address, err := postgresAddress()
	if err != nil {
		return "", fmt.Errorf("starting PostgreSQL: %w", err)
	}

	if err := postgresExec(address, "CREATE DATABASE "+name); err != nil {
		return "", fmt.Errorf("creating the template database: %w", err)
	}

	return name, migrate(postgresURL(address, name))
}

func copySQLiteTemplate(tb testing.TB, path string) {
	tb.Helper()

	template, err := sqliteTemplate()
	testbed.OK(tb, err)
	testbed.OK(tb, os.MkdirAll(filepath.Dir(path), 0o750))
	testbed.OK(tb, os.WriteFile(path, template, 0o600))
}

// WithoutDatabase returns the same store with a database that was never migrated.
// An SQLite file is removed, and a PostgreSQL database is replaced by a new one.
func WithoutDatabase(tb testing.TB, c config.Config) config.Config {
	tb.Helper()

	if c.Database != "" {
		c.Database = EmptyPostgres(tb)

		return c
	}

	path := c.DatabaseLocation()
	testbed.OK(tb, errors.Join(os.RemoveAll(path), os.RemoveAll(path+"-wal"), os.RemoveAll(path+"-shm")))

	return c
}

// EmptyPostgres returns the URL of a new PostgreSQL database that has no tables.
func EmptyPostgres(tb testing.TB) string {
	tb.Helper()
	testbed.NeedAll(tb, "PostgreSQL")

	return newPostgresDatabase(tb, "template1")
}
