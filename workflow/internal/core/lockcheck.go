package core

import (
	"context"
	"io"

	"platen/internal/blob"
	"platen/internal/database"
	"platen/preservation/archive"
)

// NewArchive returns the archive in a store. It refuses writes from work that has lost its lock.
func NewArchive(store blob.Store) *archive.Archive { return archive.New(lockCheckedStore{store}) }

// lockCheckedStore is a store that takes no write from work that has lost its lock. Such work may have
// stood still for any time, and another node may since have gone on with the same object.
type lockCheckedStore struct{ blob.Store }

func (f lockCheckedStore) Put(ctx context.Context, key string, r io.Reader, size int64) error {
	return whileHeld(ctx, func() error { return f.Store.Put(ctx, key, r, size) })
}

func (f lockCheckedStore) Copy(ctx context.Context, dst, src string) error {
	return whileHeld(ctx, func() error { return f.Store.Copy(ctx, dst, src) })
}

func (f lockCheckedStore) Delete(ctx context.Context, key string) error {
	return whileHeld(ctx, func() error { return f.Store.Delete(ctx, key) })
}

func (f lockCheckedStore) DeleteAll(ctx context.Context, dir string) error {
	return whileHeld(ctx, func() error { return f.Store.DeleteAll(ctx, dir) })
}

func whileHeld(ctx context.Context, write func() error) error {
	if err := database.StillHeld(ctx); err != nil {
		return err
	}

	return write()
}
