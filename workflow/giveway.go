package workflow

import (
	"context"
	"sync/atomic"
	"time"
)

// longestYield is the most that one step of a backlog waits, so that searches without end only slow it.
const longestYield = 100 * time.Millisecond

// searches counts those that this process is working on. A backlog can keep every
// core busy for minutes and nobody waits for it, so it gives way to them.
type searches struct{ running atomic.Int32 }

func (s *searches) begin() (end func()) {
	s.running.Add(1)

	return func() { s.running.Add(-1) }
}

// giveWay returns when no search is running, or after longestYield.
func (s *searches) giveWay(ctx context.Context) {
	const step = 10 * time.Millisecond

	for range longestYield / step {
		if s.running.Load() == 0 || !sleep(ctx, step) {
			return
		}
	}
}
