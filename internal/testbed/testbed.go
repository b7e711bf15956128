// Package testbed gives each test a database and a store of its own: SQLite
// with a folder, and PostgreSQL with an S3 server, both started here on
// loopback. It is for tests only.
package testbed

import (
	"os"
	"path/filepath"
	"sync"
	"testing"

	"platen/internal/blob"
	"platen/internal/config"
	"platen/internal/database"
	"platen/internal/ident"
)

// ServersVariable adds PostgreSQL and S3 to every test when it is set. A server
// that cannot be started then fails the test. `make test-all` sets it.
const ServersVariable = "PLATEN_TEST_SERVERS"

var (
	mu       sync.Mutex
	cleanups []func()
)

// Main runs a package's tests and then stops the servers that they started.
func Main(m *testing.M) {
	code := m.Run()

	mu.Lock()
	for i := len(cleanups) - 1; i >= 0; i-- {
		cleanups[i]()
	}
	mu.Unlock()

	os.Exit(code)
}

// AtExit has Main call a function after the last test.
func AtExit(cleanup func()) {
	mu.Lock()
	defer mu.Unlock()

	cleanups = append(cleanups, cleanup)
}

// Each runs test once for each pair of database and store, with a migrated database and nothing in either.
func Each(t *testing.T, test func(t *testing.T, c config.Config)) {
	t.Helper()
	t.Parallel()

	t.Run("sqlite+folder", func(t *testing.T) { test(t, Local(t)) })
	t.Run("postgres+s3", func(t *testing.T) { test(t, Servers(t)) })
}

// NeedAll skips a test that needs more than `make test` provides.
func NeedAll(tb testing.TB, what string) {
	tb.Helper()

	if os.Getenv(ServersVariable) == "" {
		tb.Skip("needs " + what + ": run make test-all")
	}
}

// Servers returns a configuration with a migrated PostgreSQL database and a new prefix on the S3 server.
func Servers(tb testing.TB) config.Config {
	tb.Helper()

	NeedAll(tb, "PostgreSQL and versitygw")

	template, err := postgresTemplate()
	OK(tb, err)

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

// ModuleRoot returns the folder of go.mod, which is at or above that of the package under test.
func ModuleRoot(tb testing.TB) string {
	tb.Helper()

	dir, err := os.Getwd()
	OK(tb, err)

	for ; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
	}
	tb.Fatal("the test does not run inside the module")

	return ""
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
