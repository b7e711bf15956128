package blob

import (
	"io"
	"os"

	"platen/internal/stream"
)

// writebackStep is how much is written before the disk is told to begin on it.
const writebackStep = 2 << 20

// writeSynced copies r into a file from an offset, and syncs it. The disk works while the rest is still coming, so the sync is short.
func writeSynced(file *os.File, offset int64, r io.Reader) (written int64, err error) {
	for {
		n, err := stream.Copy(io.NewOffsetWriter(file, offset+written), io.LimitReader(r, writebackStep))
		written += n
		if err != nil {
			return written, err
		} else if n < writebackStep {
			return written, file.Sync()
		}

		startWriteback(file, offset+written-n, n)
	}
}
