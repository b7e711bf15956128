package blob

import (
	"io"
	"os"
	"sync"
)

const (
	copySize = 256 << 10

	// writebackStep is how much is written before the disk is told to begin on it.
	writebackStep = 2 << 20
)

var copyBuffers = sync.Pool{New: func() any { return new([copySize]byte) }}

// writeSynced copies r into a file from an offset, and syncs it. The disk works while the rest is still coming, so the sync is short.
func writeSynced(file *os.File, offset int64, r io.Reader) (written int64, err error) {
	buffer, _ := copyBuffers.Get().(*[copySize]byte)
	defer copyBuffers.Put(buffer)

	for {
		n, err := io.CopyBuffer(io.NewOffsetWriter(file, offset+written), io.LimitReader(r, writebackStep), buffer[:])
		if written += n; err != nil {
			return written, err
		} else if n < writebackStep {
			return written, file.Sync()
		}

		startWriteback(file, offset+written-n, n)
	}
}
