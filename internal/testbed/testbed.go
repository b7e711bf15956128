// Package testbed holds what tests of any package need: assertions, skips, a small disk and a virus scanner.
// It links no database and no S3 client, so that a small package's tests build quickly; backend has those.
package testbed

import (
	"os"
	"path/filepath"
	"sync"
	"testing"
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

// NeedAll skips a test that needs more than `make test` provides.
func NeedAll(tb testing.TB, what string) {
	tb.Helper()

	if os.Getenv(ServersVariable) == "" {
		tb.Skip("needs " + what + ": run make test-all")
	}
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
