package delivery

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"platen/ingest/checksums"
	"platen/preservation/record"
)

// ErrUnreadable marks a failure of the disk or of permissions, as opposed to a fault in what was sent.
var ErrUnreadable = errors.New("cannot be read")

// File is one file of a delivery.
type File struct {
	Path   string // in the delivery, with slashes; in a bag, from data/
	Size   int64
	Scan   bool // a page, and not an attachment
	Stated []record.Checksum
	Source string // on this machine; empty inside a ZIP

	open  opener
	inBag bool
}

// opener reads a file from an offset. The name is for messages.
type opener func(name string, offset int64) (io.ReadCloser, error)

// Open reads the file from an offset. It may be called repeatedly and from
// several goroutines, until the delivery is closed.
func (f File) Open(offset int64) (io.ReadCloser, error) {
	if offset < 0 || offset > f.Size {
		return nil, fmt.Errorf("%s has %d bytes and cannot be read from byte %d", f.Path, f.Size, offset)
	}

	r, err := f.open(f.Path, offset)

	return r, unreadable(f.Path, err)
}

// Verify reads the file once and returns its SHA-256 in hexadecimal. If a stated
// checksum, or a ZIP's CRC or size, does not hold, the error is a *checksums.MismatchError.
func (f File) Verify() (string, error) {
	r, err := f.Open(0)
	if err != nil {
		return "", err
	}
	defer func() { _ = r.Close() }()

	limited := &io.LimitedReader{R: r, N: f.Size + 1}

	sum, err := checksums.Verify(f.Path, limited, f.Stated)
	if err != nil {
		return sum, unreadable(f.Path, err)
	}

	if limited.N != 1 {
		return "", fmt.Errorf("%s changed while it was being delivered; send it again once it is complete", f.Path)
	}

	return sum, nil
}

// head returns up to limit bytes from the start of the file.
func (f File) head(limit int64) ([]byte, error) {
	r, err := f.Open(0)
	if err != nil {
		return nil, err
	}
	defer func() { _ = r.Close() }()

	data, err := io.ReadAll(io.LimitReader(r, limit))

	return data, unreadable(f.Path, err)
}

// onDisk returns the opener of a file that open finds by its name.
func onDisk(open func(string) (*os.File, error), name string) opener {
	return func(_ string, offset int64) (io.ReadCloser, error) {
		file, err := open(name)
		if err != nil {
			return nil, err
		}

		if _, err := file.Seek(offset, io.SeekStart); err != nil {
			_ = file.Close()

			return nil, err
		}

		return file, nil
	}
}

// unreadable words a file system's error for the sender, and leaves any other as it is.
func unreadable(name string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("%s %w: %w", name, ErrUnreadable, pathErr.Err)
	}

	return err
}
