package workflow

import (
	"context"
	"io"
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"platen/internal/blob"
)

const (
	// longestYield is the most that one step of a backlog waits, so that readers without end only slow it.
	longestYield = 100 * time.Millisecond

	// longestRead is how long a reader has the right of way. One that takes longer is a download, or has a slow line.
	longestRead = time.Second
)

// readers counts the pages and searches that this process is working on. Backlogs and
// the writing of masters can keep every core busy for minutes, so they give way to them.
type readers struct{ running, writes atomic.Int32 }

// Attend says that a person is waiting for a page, until end is called.
func (s *Service) Attend() (end func()) { return s.readers.begin() }

func (r *readers) begin() (end func()) {
	r.running.Add(1)

	leave := sync.OnceFunc(func() { r.running.Add(-1) })
	overdue := time.AfterFunc(longestRead, leave)

	return func() {
		overdue.Stop()
		leave()
	}
}

// giveWay returns when no reader is waiting, or after longestYield.
func (r *readers) giveWay(ctx context.Context) {
	const step = 10 * time.Millisecond

	for range longestYield / step {
		if r.running.Load() == 0 || !sleep(ctx, step) {
			return
		}
	}
}

// A write that gives way pauses for writePause after each writeStretch, which still leaves it 50 MB/s.
const (
	writeStretch = 256 << 10
	writePause   = 5 * time.Millisecond
)

// courteous is a store whose writes give way to readers, while they would leave them no more than one core.
type courteous struct {
	blob.Store

	readers *readers
}

func (c courteous) Put(ctx context.Context, key string, r io.Reader, size int64) error {
	if size >= 0 && size <= writeStretch {
		return c.Store.Put(ctx, key, r, size)
	}

	c.readers.writes.Add(1)
	defer c.readers.writes.Add(-1)

	return c.Store.Put(ctx, key, &courteousSource{Reader: r, readers: c.readers}, size)
}

func (c courteous) Extend(ctx context.Context, d blob.Draft, r io.Reader) (blob.Draft, error) {
	c.readers.writes.Add(1)
	defer c.readers.writes.Add(-1)

	return c.Store.Extend(ctx, d, &courteousSource{Reader: r, readers: c.readers})
}

type courteousSource struct {
	io.Reader

	readers *readers
	stretch int
}

func (s *courteousSource) Read(p []byte) (int, error) {
	if s.stretch >= writeStretch {
		if s.stretch = 0; s.readers.running.Load() > 0 && int(s.readers.writes.Load())+1 >= runtime.GOMAXPROCS(0) {
			time.Sleep(writePause)
		}
	}

	n, err := s.Reader.Read(p[:min(len(p), writeStretch)])
	s.stretch += n

	return n, err
}
