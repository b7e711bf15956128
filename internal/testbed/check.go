package testbed

import (
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
)

// OK stops the test if err is not nil.
func OK(tb testing.TB, err error) {
	tb.Helper()

	if err != nil {
		tb.Fatal(err)
	}
}

// Equal fails the test with the difference, if there is one. Empty and nil are equal.
func Equal[T any](tb testing.TB, what string, got, want T) {
	tb.Helper()

	if diff := cmp.Diff(want, got, cmpopts.EquateEmpty()); diff != "" {
		tb.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

// Eventually waits for background work. The limit only ends a test that hangs.
func Eventually(tb testing.TB, what string, happened func() bool) {
	tb.Helper()

	for start := time.Now(); !happened(); {
		waited := time.Since(start)
		if waited > 2*time.Minute {
			tb.Fatalf("gave up waiting until %s", what)
		}

		// Asking often during a long wait would take the processor from the work.
		time.Sleep(min(10*time.Millisecond+waited/10, 250*time.Millisecond))
	}
}
