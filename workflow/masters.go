package workflow

import (
	"context"
	"errors"
	"io"
	"io/fs"

	"platen/internal/account"
	"platen/internal/blob"
	"platen/preservation/archive"
	"platen/preservation/record"
)

// OpenMaster gives the bytes of a file as they were delivered.
func (s *Service) OpenMaster(ctx context.Context, by account.User, id string) (*record.File, io.ReadSeekCloser, error) {
	file, err := s.File(ctx, by, id)
	if err != nil {
		return nil, nil, err
	}

	content, err := s.openKept(ctx, id, file.Location)

	return file, content, err
}

// openKept opens a master or an attachment that was last seen under a key.
func (s *Service) openKept(ctx context.Context, id, location string) (io.ReadSeekCloser, error) {
	open := func() (object blob.Object, err error) {
		err = s.atLocation(ctx, id, location, func(key string) (err error) {
			object, err = s.store.Open(ctx, key)

			return err
		})

		return object, err
	}

	object, err := open()
	if err != nil {
		return nil, err
	}

	return &following{Object: object, reopen: open}, nil
}

// atLocation calls use with the key of a file, and again if the file has just been archived.
func (s *Service) atLocation(ctx context.Context, id, location string, use func(key string) error) error {
	err := use(location)
	if !errors.Is(err, fs.ErrNotExist) || location != archive.IncomingKey(id) {
		return err
	}

	moved, err := view(ctx, s, system(), func(s *session) (string, error) { return s.tx.Location(id) })
	if err != nil {
		return err
	}

	return use(moved)
}

// following reads a master that may be archived between the opening and the
// reading. An open file does not mind that, but a bucket is asked again for each range.
type following struct {
	blob.Object

	reopen func() (blob.Object, error)
}

func (f *following) Read(p []byte) (int, error) {
	n, err := f.Object.Read(p)
	if !errors.Is(err, fs.ErrNotExist) {
		return n, err
	}

	offset, err := f.Seek(0, io.SeekCurrent)
	if err != nil {
		return 0, err
	}

	moved, err := f.reopen()
	if err != nil {
		return 0, err
	}

	_ = f.Close()
	f.Object = moved

	if _, err := f.Seek(offset, io.SeekStart); err != nil {
		return 0, err
	}

	return f.Object.Read(p)
}
