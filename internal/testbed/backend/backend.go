// Package backend gives each test a database and a store of its own: SQLite
// with a folder, and PostgreSQL with an S3 server, both started here on
// loopback. It is for tests only.
package backend

import (
	"path/filepath"
	"testing"

	"platen/internal/blob"
	"platen/internal/config"
	"platen/internal/database"
	"platen/internal/ident"
	"platen/internal/testbed"
)

// Each runs test once for each pair of database and store, with a migrated database and nothing in either.
func Each(t *testing.T, test func(t *testing.T, c config.Config)) {
	t.Helper()
	t.Parallel()

	t.Run("sqlite+folder", func(t *testing.T) { test(t, Local(t)) })
	t.Run("postgres+s3", func(t *testing.T) { test(t, Servers(t)) })
}

// Servers returns a configuration with a migrated PostgreSQL database and a new prefix on the S3 server.
func Servers(tb testing.TB) config.Config {
	tb.Helper()

	testbed.NeedAll(tb, "PostgreSQL and versitygw")

	template, err := postgresTemplate()
	testbed.OK(tb, err)

	c := Unused(tb)
	c.Database = newPostgresDatabase(tb, template)
	c.Storage, c.S3 = "s3://"+bucketName+"/"+ident.New(), s3Options(tb)

	return c
}

// Local returns the default configuration, with a migrated SQLite database.
func Local(tb testing.TB) config.Config {
	tb.Helper()

	c := Unused(tb)
	copySQLiteTemplate(tb, c.DatabaseLocation())

	return c
}

// Unused returns the default configuration. Its data folder does not exist yet, and has a name that needs escaping.
func Unused(tb testing.TB) config.Config {
	tb.Helper()

	return config.Config{Data: filepath.Join(tb.TempDir(), "dades #1 [100%]"), Listen: "127.0.0.1:0"}
}

// Database opens the configured database until the test ends.
func Database(tb testing.TB, c config.Config) *database.DB {
	tb.Helper()

	db, err := database.Open(tb.Context(), c.DatabaseLocation())
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(func() { _ = db.Close() })

	return db
}

// Store opens the configured store.
func Store(tb testing.TB, c config.Config) blob.Store {
	tb.Helper()

	store, err := blob.Open(tb.Context(), c.StorageLocation(), c.S3)
	if err != nil {
		tb.Fatal(err)
	}

	return store
}
