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

// lockCheckedStore is a store that refuses writes from work that has lost its lock. Such work may have been paused for
// any time, and another node may since have changed the same object.
type lockCheckedStore struct{ blob.Store }

func (s lockCheckedStore) Put(ctx context.Context, key string, r io.Reader, size int64) error {
	return whileHeld(ctx, func() error { return s.Store.Put(ctx, key, r, size) })
}

func (s lockCheckedStore) Copy(ctx context.Context, dst, src string) error {
	return whileHeld(ctx, func() error { return s.Store.Copy(ctx, dst, src) })
}

func (s lockCheckedStore) Delete(ctx context.Context, key string) error {
	return whileHeld(ctx, func() error { return s.Store.Delete(ctx, key) })
}

func (s lockCheckedStore) DeleteAll(ctx context.Context, dir string) error {
	return whileHeld(ctx, func() error { return s.Store.DeleteAll(ctx, dir) })
}

func whileHeld(ctx context.Context, write func() error) error {
	if err := database.StillHeld(ctx); err != nil {
		return err
	}

	return write()
}
