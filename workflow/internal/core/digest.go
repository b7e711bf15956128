package core

import (
	"encoding"
	"encoding/hex"
	"errors"
	"fmt"
	"hash"
	"io"

	"github.com/dustin/go-humanize"

	"platen/ingest/checksums"
	"platen/preservation/catalog"
	"platen/preservation/record"
)

// SHA256Name is the name of the algorithm with which every file is hashed.
const SHA256Name = "sha-256"

// DigestReader hashes and counts the bytes that are read, and keeps the error of its source in Err.
type DigestReader struct {
	r      io.Reader
	hashes map[string]hash.Hash
	size   int64
	Err    error
}

// NewDigestReader hashes with SHA-256, and with each algorithm that is stated.
func NewDigestReader(r io.Reader, stated []record.Checksum) *DigestReader {
	m := &DigestReader{r: r, hashes: map[string]hash.Hash{SHA256Name: checksums.New(SHA256Name)}}
	for _, sum := range stated {
		m.hashes[sum.Algorithm] = checksums.New(sum.Algorithm)
	}

	return m
}

func (m *DigestReader) Read(p []byte) (int, error) {
	if m.Err != nil {
		return 0, m.Err
	}

	n, err := m.r.Read(p)
	for _, h := range m.hashes {
		h.Write(p[:n])
	}

	m.size += int64(n)
	if m.size > MaxFileSize {
		err = ErrTooLarge
	}

	if err != nil && !errors.Is(err, io.EOF) {
		m.Err = err
	}

	return n, err
}

// ReadError words the failure of the source as a refusal of the named file.
func (m *DigestReader) ReadError(shown string) error {
	if errors.Is(m.Err, ErrTooLarge) {
		return FileTooLarge(shown)
	}

	return RefuseFile("interrupted", "%s broke off after %s; send it again", shown, humanize.Bytes(uint64(m.size)))
}

func (m *DigestReader) sum(algorithm string) string {
	return hex.EncodeToString(m.hashes[algorithm].Sum(nil))
}

// Check refuses the named file unless the bytes read match every stated checksum.
func (m *DigestReader) Check(shown string, stated []record.Checksum) error {
	for _, want := range stated {
		got := m.sum(want.Algorithm)

		switch {
		case got == want.Value:
		case want.Source == "":
			return RefuseFile("digest-mismatch", "%s changed on the way: its %s digest is %s, and the sender stated %s; send it again",
				shown, want.Algorithm, got, want.Value)
		default:
			return RefuseFile("checksum-mismatch", "%s does not match %s: its %s checksum is %s, and the list says %s; send the file that was listed",
				shown, want.Source, want.Algorithm, got, want.Value)
		}
	}

	return nil
}

// ResumeDigestReader continues the hashes of an upload from its stored state, so that no byte is read twice.
func ResumeDigestReader(r io.Reader, u *catalog.Upload) (*DigestReader, error) {
	m := NewDigestReader(r, u.Stated)

	for algorithm, state := range u.Hashes {
		h, ok := m.hashes[algorithm].(encoding.BinaryUnmarshaler)
		if !ok {
			return nil, fmt.Errorf("upload %s has a %s hash that cannot be resumed", u.ID, algorithm)
		}

		if err := h.UnmarshalBinary(state); err != nil {
			return nil, err
		}
	}

	m.size = u.Draft.Stored

	return m, nil
}

// States returns the state of each hash, for ResumeDigestReader.
func (m *DigestReader) States() (states map[string][]byte, err error) {
	states = map[string][]byte{}

	for algorithm, h := range m.hashes {
		saved, ok := h.(encoding.BinaryMarshaler)
		if !ok {
			return nil, fmt.Errorf("a %s hash cannot be saved", algorithm)
		}

		states[algorithm], err = saved.MarshalBinary()
		if err != nil {
			return nil, err
		}
	}

	return states, nil
}

// Size returns how many bytes have been read.
func (m *DigestReader) Size() int64 { return m.size }

// SHA256 returns their digest, in hexadecimal.
func (m *DigestReader) SHA256() string { return m.sum(SHA256Name) }
