package core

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
	// maxYield is the most that one step of a backlog waits, so that readers without end only slow it.
	maxYield = 100 * time.Millisecond

	// maxReadPriority is how long a reader has the right of way. One that takes longer is a download, or has a slow line.
	maxReadPriority = time.Second
)

// Readers counts the pages and searches that this process is working on. Backlogs and
// the writing of masters can keep every core busy for minutes, so they give way to them.
type Readers struct{ running, writes atomic.Int32 }

func (r *Readers) Begin() (end func()) {
	r.running.Add(1)

	leave := sync.OnceFunc(func() { r.running.Add(-1) })
	overdue := time.AfterFunc(maxReadPriority, leave)

	return func() {
		overdue.Stop()
		leave()
	}
}

// YieldToReads returns when no reader is waiting, or after maxYield.
func (r *Readers) YieldToReads(ctx context.Context) {
	const step = 10 * time.Millisecond

	for range maxYield / step {
		if r.running.Load() == 0 || !Sleep(ctx, step) {
			return
		}
	}
}

// A write that gives way pauses for writePause after each writeStretch, which still leaves it 50 MB/s.
const (
	writeStretch = 256 << 10
	writePause   = 5 * time.Millisecond
)

// Throttle returns a store whose writes pause for readers, while the writes leave no more than one core free.
func (r *Readers) Throttle(store blob.Store) blob.Store {
	return throttledStore{Store: store, readers: r}
}

type throttledStore struct {
	blob.Store

	readers *Readers
}

func (c throttledStore) Put(ctx context.Context, key string, r io.Reader, size int64) error {
	if size >= 0 && size <= writeStretch {
		return c.Store.Put(ctx, key, r, size)
	}

	c.readers.writes.Add(1)
	defer c.readers.writes.Add(-1)

	return c.Store.Put(ctx, key, &throttledReader{Reader: r, readers: c.readers}, size)
}

func (c throttledStore) Extend(ctx context.Context, d blob.Draft, r io.Reader) (blob.Draft, error) {
	c.readers.writes.Add(1)
	defer c.readers.writes.Add(-1)

	return c.Store.Extend(ctx, d, &throttledReader{Reader: r, readers: c.readers})
}

type throttledReader struct {
	io.Reader

	readers *Readers
	stretch int
}

func (s *throttledReader) Read(p []byte) (int, error) {
	if s.stretch >= writeStretch {
		s.stretch = 0
		if s.readers.running.Load() > 0 && int(s.readers.writes.Load())+1 >= runtime.GOMAXPROCS(0) {
			time.Sleep(writePause)
		}
	}

	n, err := s.Reader.Read(p[:min(len(p), writeStretch)])
	s.stretch += n

	return n, err
}
