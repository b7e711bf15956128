package core

import (
	"bytes"
	"runtime"
	"testing"
	"testing/synctest"
	"time"

	"platen/internal/blob"
	"platen/internal/testbed"
)

func TestABacklogWaitsForReadersButNotForEver(t *testing.T) {
	t.Parallel()

	synctest.Test(t, func(t *testing.T) {
		var s Readers

		wantWait := func(want time.Duration) {
			start := time.Now()
			if s.YieldToReads(t.Context()); time.Since(start) != want {
				t.Errorf("it waited %s, want %s", time.Since(start), want)
			}
		}

		wantWait(0)

		end := s.Begin()
		wantWait(maxYield)

		time.AfterFunc(25*time.Millisecond, end)
		wantWait(30 * time.Millisecond)
	})
}

func TestAReaderThatTakesLongLosesTheRightOfWay(t *testing.T) {
	t.Parallel()

	synctest.Test(t, func(t *testing.T) {
		var r Readers

		end := r.Begin()
		time.Sleep(maxReadPriority - time.Millisecond)
		testbed.Equal(t, "readers just before", r.running.Load(), 1)

		time.Sleep(2 * time.Millisecond)
		testbed.Equal(t, "readers just after", r.running.Load(), 0)

		end()
		testbed.Equal(t, "readers once it has ended", r.running.Load(), 0)
	})
}

func TestWritesGiveWayToAReaderOnlyWhenCoresAreShort(t *testing.T) {
	const size = 4*writeChunk + 1

	folder, err := blob.Open(t.Context(), t.TempDir(), blob.S3Options{})
	testbed.OK(t, err)

	synctest.Test(t, func(t *testing.T) {
		r := &Readers{}
		store := r.Throttle(folder)

		pauses := func(key string) (put, extended int) {
			start := time.Now()

			testbed.OK(t, store.Put(t.Context(), key, bytes.NewReader(make([]byte, size)), size))
			put = int(time.Since(start) / writePause)

			draft, err := store.Begin(t.Context(), key+"-draft", size)
			testbed.OK(t, err)

			draft, err = store.Extend(t.Context(), draft, bytes.NewReader(make([]byte, size)))
			testbed.OK(t, err)
			testbed.Equal(t, "bytes stored", draft.Stored, size)

			return put, int(time.Since(start)/writePause) - put
		}
		want := func(key string, n int) {
			if put, extended := pauses(key); put != n || extended != n {
				t.Errorf("%s: %d and %d pauses, want %d", key, put, extended, n)
			}
		}

		r.writes.Store(int32(runtime.GOMAXPROCS(0)) - 2)
		want("no-reader", 0)

		defer r.Begin()()

		want("one-core-left", 4)

		r.writes.Add(-1)
		want("two-cores-left", 0)
	})
}
