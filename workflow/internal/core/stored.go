package core

import (
	"context"
	"errors"
	"io"
	"io/fs"

	"platen/internal/blob"
	"platen/preservation/archive"
)

// OpenStored opens a master or an attachment that was last seen under a key.
func (env *Env) OpenStored(ctx context.Context, id, location string) (io.ReadSeekCloser, error) {
	open := func() (object blob.Object, err error) {
		err = env.AtLocation(ctx, id, location, func(key string) (err error) {
			object, err = env.Store.Open(ctx, key)

			return err
		})

		return object, err
	}

	object, err := open()
	if err != nil {
		return nil, err
	}

	return &relocatingReader{Object: object, reopen: open}, nil
}

// AtLocation calls use with the key of a file, and again if the file has just been archived.
func (env *Env) AtLocation(ctx context.Context, id, location string, use func(key string) error) error {
	err := use(location)
	if !errors.Is(err, fs.ErrNotExist) || location != archive.IncomingKey(id) {
		return err
	}

	moved, err := View(ctx, env, System(), func(tx *Tx) (string, error) { return tx.Catalog.Location(id) })
	if err != nil {
		return err
	}

	return use(moved)
}

// relocatingReader reads a master that may be archived between the opening and the reading. An open file survives the
// move, but a bucket is asked again for each range.
type relocatingReader struct {
	blob.Object

	reopen func() (blob.Object, error)
}

func (f *relocatingReader) Read(p []byte) (int, error) {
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

// DiscardIncoming removes staged bytes that nothing refers to.
func (env *Env) DiscardIncoming(ctx context.Context, id string) {
	if err := env.Store.Delete(context.WithoutCancel(ctx), archive.IncomingKey(id)); err != nil {
		env.Log.Warn("an unused upload could not be removed", "key", archive.IncomingKey(id), "error", err)
	}
}
