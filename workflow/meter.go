package workflow

import (
	"encoding/hex"
	"errors"
	"hash"
	"io"
	"slices"

	"github.com/dustin/go-humanize"

	"platen/ingest/checksums"
	"platen/preservation/record"
)

const sha256Name = "sha-256"

// meter hashes and counts what passes, and remembers why its source failed.
type meter struct {
	r      io.Reader
	hashes map[string]hash.Hash
	size   int64
	err    error
}

// newMeter hashes with SHA-256, and with each algorithm that is stated.
func newMeter(r io.Reader, stated []record.Checksum) *meter {
	m := &meter{r: r, hashes: map[string]hash.Hash{sha256Name: checksums.New(sha256Name)}}
	for _, sum := range stated {
		m.hashes[sum.Algorithm] = checksums.New(sum.Algorithm)
	}

	return m
}

func (m *meter) Read(p []byte) (int, error) {
	if m.err != nil {
		return 0, m.err
	}

	n, err := m.r.Read(p)
	for _, h := range m.hashes {
		h.Write(p[:n])
	}

	if m.size += int64(n); m.size > MaxFileSize {
		err = ErrTooLarge
	}

	if err != nil && !errors.Is(err, io.EOF) {
		m.err = err
	}

	return n, err
}

func (m *meter) explain(shown string) error {
	if errors.Is(m.err, ErrTooLarge) {
		return fileTooLarge(shown)
	}

	return refuseFile("interrupted", "%s broke off after %s; send it again", shown, humanize.Bytes(uint64(m.size)))
}

func (m *meter) sum(algorithm string) string { return hex.EncodeToString(m.hashes[algorithm].Sum(nil)) }

func (m *meter) staged(id string) *staged {
	return &staged{id: id, size: m.size, sha256: m.sum(sha256Name)}
}

func (m *meter) check(shown string, stated []record.Checksum) error {
	for _, want := range stated {
		switch got := m.sum(want.Algorithm); {
		case got == want.Value:
		case want.Source == "":
			return refuseFile("digest-mismatch", "%s changed on the way: its %s digest is %s, and the sender stated %s; send it again",
				shown, want.Algorithm, got, want.Value)
		default:
			return refuseFile("checksum-mismatch", "%s does not match %s: its %s checksum is %s, and the list says %s; send the file that was listed",
				shown, want.Source, want.Algorithm, got, want.Value)
		}
	}

	return nil
}

// listed leaves out the digests that only guarded the way.
func listed(stated []record.Checksum) []record.Checksum {
	return slices.DeleteFunc(slices.Clone(stated), func(c record.Checksum) bool { return c.Source == "" })
}
