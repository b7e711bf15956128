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
	// maxYield is the most that one step of background work waits, so that a steady stream of reads only slows it.
	maxYield = 100 * time.Millisecond

	// maxReadPriority is how long a read has priority. One that takes longer is a download, or has a slow connection.
	maxReadPriority = time.Second
)

// Readers counts the pages and searches that this process is working on. Background jobs and the writing of masters can
// keep every core busy for minutes, so they pause for them.
type Readers struct{ running, writes atomic.Int32 }

// Begin counts a read until end is called.
func (r *Readers) Begin() (end func()) {
	r.running.Add(1)

	uncount := sync.OnceFunc(func() { r.running.Add(-1) })
	overdue := time.AfterFunc(maxReadPriority, uncount)

	return func() {
		overdue.Stop()
		uncount()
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

// A throttled write pauses for writePause after each writeChunk, which still leaves it 50 MB/s.
const (
	writeChunk = 256 << 10
	writePause = 5 * time.Millisecond
)

// Throttle returns a store whose writes pause for readers, while the writes leave no more than one core free.
func (r *Readers) Throttle(store blob.Store) blob.Store {
	return throttledStore{Store: store, readers: r}
}

type throttledStore struct {
	blob.Store

	readers *Readers
}

func (s throttledStore) Put(ctx context.Context, key string, r io.Reader, size int64) error {
	if size >= 0 && size <= writeChunk {
		return s.Store.Put(ctx, key, r, size)
	}

	s.readers.writes.Add(1)
	defer s.readers.writes.Add(-1)

	return s.Store.Put(ctx, key, &throttledReader{Reader: r, readers: s.readers}, size)
}

func (s throttledStore) Extend(ctx context.Context, d blob.Draft, r io.Reader) (blob.Draft, error) {
	s.readers.writes.Add(1)
	defer s.readers.writes.Add(-1)

	return s.Store.Extend(ctx, d, &throttledReader{Reader: r, readers: s.readers})
}

type throttledReader struct {
	io.Reader

	readers    *Readers
	sincePause int // bytes
}

func (s *throttledReader) Read(p []byte) (int, error) {
	if s.sincePause >= writeChunk {
		s.sincePause = 0
		if s.readers.running.Load() > 0 && int(s.readers.writes.Load())+1 >= runtime.GOMAXPROCS(0) {
			time.Sleep(writePause)
		}
	}

	n, err := s.Reader.Read(p[:min(len(p), writeChunk)])
	s.sincePause += n

	return n, err
}
