package core

import (
	"io"

	"github.com/dustin/go-humanize"

	"platen/preservation/record"
)

// MaxFileSize is the largest master, in bytes.
const MaxFileSize = 256 << 30

// Upload is a file that is being received.
type Upload struct {
	Body io.Reader
	Size int64 // -1 when it is not known

	// Digests are what the sender says the bytes hash to.
	Digests []record.Checksum
}

// ReadWhole returns a file that is read in memory, such as a sheet.
func ReadWhole(u Upload, limit int64) ([]byte, error) {
	const shown = "the file"

	tooLarge := Fail(ErrTooLarge, "a file of this kind may have %s; split this one", humanize.IBytes(uint64(limit)))
	if u.Size > limit {
		return nil, tooLarge
	}

	body := NewDigestReader(u.Body, u.Digests)

	data, err := io.ReadAll(io.LimitReader(body, limit+1))

	switch {
	case err != nil:
		return nil, body.ReadError(shown)
	case int64(len(data)) > limit:
		return nil, tooLarge
	default:
		return data, body.Check(shown, u.Digests)
	}
}

// FileTooLarge is the error for a file that is larger than MaxFileSize.
func FileTooLarge(shown string) error {
	return WithCode("too-large", nil,
		Fail(ErrTooLarge, "%s is larger than the limit of %s for one file", shown, humanize.IBytes(MaxFileSize)))
}
