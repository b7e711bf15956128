package blob

import (
	"errors"
	"io"
	"sync"
)

// readAhead turns the neighbouring small reads of a parser into one request.
const readAhead = 128 << 10

// remote is an object in a bucket. Read streams from one request; ReadAt asks for ranges.
type remote struct {
	size int64
	get  func(from, to int64) (io.ReadCloser, error)

	offset int64
	stream io.ReadCloser

	mu          sync.Mutex
	window      []byte
	windowStart int64
}

func (r *remote) Size() int64 { return r.size }

func (r *remote) Read(p []byte) (int, error) {
	if r.offset >= r.size {
		return 0, io.EOF
	}

	if r.stream == nil {
		stream, err := r.get(r.offset, r.size)
		if err != nil {
			return 0, err
		}
		r.stream = stream
	}

	n, err := r.stream.Read(p)
	r.offset += int64(n)
	if errors.Is(err, io.EOF) && r.offset < r.size {
		err = io.ErrUnexpectedEOF
	}

	return n, err
}

func (r *remote) Seek(offset int64, whence int) (int64, error) {
	switch whence {
	case io.SeekCurrent:
		offset += r.offset
	case io.SeekEnd:
		offset += r.size
	}

	if offset < 0 {
		return 0, errors.New("seek before the start")
	}

	if offset == r.offset {
		return offset, nil
	}
	r.offset = offset

	return offset, r.Close()
}

func (r *remote) ReadAt(p []byte, offset int64) (int, error) {
	if offset < 0 || offset >= r.size {
		return 0, io.EOF
	}

	r.mu.Lock()
	defer r.mu.Unlock()

	end := min(offset+int64(len(p)), r.size)
	if offset < r.windowStart || end > r.windowStart+int64(len(r.window)) {
		if err := r.fill(offset, min(max(end, offset+readAhead), r.size)); err != nil {
			return 0, err
		}
	}

	n := copy(p, r.window[offset-r.windowStart:])
	if n < len(p) {
		return n, io.EOF
	}

	return n, nil
}

func (r *remote) fill(from, to int64) error {
	body, err := r.get(from, to)
	if err != nil {
		return err
	}

	window := make([]byte, to-from)
	if _, err := io.ReadFull(body, window); err != nil {
		return errors.Join(err, body.Close())
	}

	r.window = window
	r.windowStart = from

	return body.Close()
}

func (r *remote) Close() error {
	stream := r.stream
	if stream == nil {
		return nil
	}
	r.stream = nil

	return stream.Close()
}
