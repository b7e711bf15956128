package archive

import (
	"context"
	"io"
	"io/fs"
	"path"
	"time"

	"platen/internal/blob"
)

// storeFS presents a blob store as the file system that ocfl-go works on.
type storeFS struct {
	store blob.Store

	// heldBack names keys whose writes are dropped, for the caller to make later.
	heldBack []string
}

func (s *storeFS) OpenFile(ctx context.Context, name string) (fs.File, error) {
	object, err := s.store.Open(ctx, name)
	if err != nil {
		return nil, err
	}

	return storedFile{Object: object, name: path.Base(name)}, nil
}

func (s *storeFS) ReadDir(ctx context.Context, name string) ([]fs.DirEntry, error) {
	entries, err := s.store.List(ctx, name)
	if err != nil {
		return nil, err
	}

	found := make([]fs.DirEntry, len(entries))
	for i, entry := range entries {
		found[i] = fs.FileInfoToDirEntry(entryInfo{entry})
	}

	return found, nil
}

// Write is for inventories and other documents. Masters go through Copy.
func (s *storeFS) Write(ctx context.Context, name string, r io.Reader) (int64, error) {
	if file, ok := r.(documentFile); ok {
		return file.entry.Size, s.store.Put(ctx, name, file, file.entry.Size)
	}

	data, err := io.ReadAll(r)
	if err != nil {
		return 0, err
	}

	for _, key := range s.heldBack {
		if key == name {
			return int64(len(data)), nil
		}
	}

	return int64(len(data)), New(s.store).put(ctx, name, data)
}

func (s *storeFS) Copy(ctx context.Context, dst, src string) error {
	return s.store.Copy(ctx, dst, src)
}

func (s *storeFS) Remove(ctx context.Context, name string) error { return s.store.Delete(ctx, name) }

func (s *storeFS) RemoveAll(ctx context.Context, name string) error {
	return s.store.DeleteAll(ctx, name)
}

type storedFile struct {
	blob.Object

	name string
}

func (f storedFile) Stat() (fs.FileInfo, error) {
	return entryInfo{blob.Entry{Name: f.name, Size: f.Size()}}, nil
}

type entryInfo struct{ entry blob.Entry }

func (e entryInfo) Name() string       { return e.entry.Name }
func (e entryInfo) Size() int64        { return e.entry.Size }
func (e entryInfo) IsDir() bool        { return e.entry.IsDir }
func (e entryInfo) ModTime() time.Time { return time.Time{} }
func (e entryInfo) Sys() any           { return nil }

func (e entryInfo) Mode() fs.FileMode {
	if e.entry.IsDir {
		return fs.ModeDir
	}

	return 0
}
