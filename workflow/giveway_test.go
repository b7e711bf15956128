package workflow

import (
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
