package blob

import (
	"os"

	"golang.org/x/sys/unix"
)

// startWriteback has the disk begin on a part of a file, and does not wait. It promises nothing; the sync that follows reports any failure.
func startWriteback(file *os.File, offset, length int64) {
	_ = unix.SyncFileRange(int(file.Fd()), offset, length, unix.SYNC_FILE_RANGE_WRITE)
}
