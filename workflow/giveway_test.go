package workflow

import (
	"bytes"
	"io"
	"runtime"
	"slices"
	"testing"
	"testing/synctest"
	"time"
)

func TestABacklogWaitsForSearchesButNotForEver(t *testing.T) {
	t.Parallel()

	synctest.Test(t, func(t *testing.T) {
		var s searches

		wantWait := func(want time.Duration) {
			start := time.Now()
			if s.giveWay(t.Context()); time.Since(start) != want {
				t.Errorf("it waited %s, want %s", time.Since(start), want)
			}
		}

		wantWait(0)

		end := s.begin()
		wantWait(longestYield)

		time.AfterFunc(25*time.Millisecond, end)
		wantWait(30 * time.Millisecond)
	})
}

func TestUploadsGiveWayToASearchOnlyWhenTheyCouldTakeEveryCore(t *testing.T) {
	var s searches

	pauses := func() (n int) {
		body, end := s.courteous(bytes.NewReader(make([]byte, 4*uploadStretch)))
		defer end()

		body.(*courteousBody).pause = func(time.Duration) { n++ }

		if read, err := io.Copy(io.Discard, body); err != nil || read != 4*uploadStretch {
			t.Fatalf("%d bytes were read: %v", read, err)
		}

		return n
	}

	s.uploads.Store(int32(runtime.GOMAXPROCS(0)) - 1)
	noSearch := pauses()

	defer s.begin()()

	everyCore := pauses()

	s.uploads.Add(-1)

	if got := []int{noSearch, everyCore, pauses()}; !slices.Equal(got, []int{0, 4, 0}) {
		t.Errorf("pauses without a search, with one, and with a core to spare: %v", got)
	}
}
