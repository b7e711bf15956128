package workflow

import (
	"context"
	"io"
	"runtime"
	"sync/atomic"
	"time"
)

// longestYield is the most that one step of a backlog waits, so that searches without end only slow it.
const longestYield = 100 * time.Millisecond

// searches counts those that this process is working on. A backlog can keep every
// core busy for minutes and nobody waits for it, so it gives way to them.
type searches struct{ running, uploads atomic.Int32 }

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

// An upload that gives way pauses for uploadPause after each uploadStretch, which still leaves it 50 MB/s.
const (
	uploadStretch = 256 << 10
	uploadPause   = 5 * time.Millisecond
)

// courteous returns the body of an upload, which gives way to searches while uploads could take every core.
func (s *searches) courteous(body io.Reader) (_ io.Reader, end func()) {
	s.uploads.Add(1)

	return &courteousBody{Reader: body, searches: s, pause: time.Sleep}, func() { s.uploads.Add(-1) }
}

type courteousBody struct {
	io.Reader

	searches *searches
	pause    func(time.Duration)
	stretch  int
}

func (b *courteousBody) Read(p []byte) (int, error) {
	if b.stretch >= uploadStretch {
		if b.stretch = 0; b.searches.running.Load() > 0 && int(b.searches.uploads.Load()) >= runtime.GOMAXPROCS(0) {
			b.pause(uploadPause)
		}
	}

	n, err := b.Reader.Read(p)
	b.stretch += n

	return n, err
}
