package imaging

import (
	"errors"
	"io"
)

const (
	blockSize = 4 << 10

	// headerBudget ends the reading of a file whose structures point at each
	// other or repeat without end.
	headerBudget = 256 << 20
)

// source serves the many small reads of a parser from a few cached blocks.
//
// It remembers the first failure of the reader beneath it. Parsers can then
// treat every failed read as "not there", and Inspect still tells a storage
// outage from a damaged file.
type source struct {
	r    io.ReaderAt
	size int64

	blocks [8]block
	next   int
	spent  int64
	err    error
}

type block struct {
	start int64
	data  []byte
}

func (s *source) ReadAt(p []byte, offset int64) (int, error) {
	s.spent += int64(len(p))
	if s.spent > headerBudget && s.err == nil {
		s.err = tooLarge("more bytes of headers than any scan needs", headerBudget)
	}

	if s.err != nil {
		return 0, s.err
	}

	if offset < 0 || offset >= s.size {
		return 0, io.EOF
	}

	if len(p) > blockSize {
		return s.direct(p, offset)
	}

	n := 0
	for n < len(p) && offset < s.size {
		b := s.block(offset - offset%blockSize)
		if s.err != nil {
			return n, s.err
		}

		copied := copy(p[n:], b.data[offset-b.start:])
		n, offset = n+copied, offset+int64(copied)
	}

	if n < len(p) {
		return n, io.EOF
	}

	return n, nil
}

// direct reads past the cache and the budget.
func (s *source) direct(p []byte, offset int64) (int, error) {
	want := int(min(int64(len(p)), s.size-offset))

	n, err := s.r.ReadAt(p[:want], offset)
	if n < want {
		if err == nil || errors.Is(err, io.EOF) {
			err = io.ErrUnexpectedEOF
		}
		s.err = err

		return n, err
	}

	if n < len(p) {
		return n, io.EOF
	}

	return n, nil
}

func (s *source) block(start int64) block {
	for _, b := range s.blocks {
		if b.data != nil && b.start == start {
			return b
		}
	}

	b := block{start: start, data: make([]byte, min(blockSize, s.size-start))}
	if _, err := s.direct(b.data, start); err == nil {
		s.blocks[s.next] = b
		s.next = (s.next + 1) % len(s.blocks)
	}

	return b
}

// bytes returns exactly n bytes, or nil if the file does not have them.
func (s *source) bytes(offset, n int64) []byte {
	if offset < 0 || n < 0 || offset > s.size-n {
		return nil
	}

	buf := make([]byte, n)
	if got, _ := s.ReadAt(buf, offset); got < len(buf) {
		return nil
	}

	return buf
}

// upTo returns n bytes, or fewer at the end of the file.
func (s *source) upTo(offset, n int64) []byte { return s.bytes(offset, min(n, s.size-offset)) }

// tail returns the last n bytes, or the whole of a shorter file.
func (s *source) tail(n int64) []byte { return s.upTo(max(0, s.size-n), n) }
