// Package stream copies masters in larger pieces than io.Copy's 32 KiB, at
// which the system calls cost more than hashing the bytes.
package stream

import (
	"io"
	"sync"
)

const pieceSize = 256 << 10

var buffers = sync.Pool{New: func() any { return new([pieceSize]byte) }}

// Copy is io.Copy with a large buffer, which is used again.
func Copy(dst io.Writer, src io.Reader) (int64, error) {
	buffer, _ := buffers.Get().(*[pieceSize]byte)
	defer buffers.Put(buffer)

	return io.CopyBuffer(dst, src, buffer[:])
}
