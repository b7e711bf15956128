package blob

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"time"

	"platen/internal/ident"
)

const (
	// partialDir holds files until they are whole, on the file system of their destination.
	partialDir = "partial"

	// abandonedAfter is how long a partial file may go unwritten before it
	// counts as left behind by a crash.
	abandonedAfter = time.Hour
)

type folder struct {
	root string

	// making keeps one writer from using a directory that another has made but not yet synced.
	making sync.Mutex
}

func openFolder(path string) (*folder, error) {
	root, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}

	f := &folder{root: root}
	if err := f.makeDir(filepath.Join(root, partialDir)); err != nil {
		return nil, fmt.Errorf("the storage folder cannot be used: %w", err)
	}

	partials, err := os.ReadDir(filepath.Join(root, partialDir))
	for _, partial := range partials {
		if info, err := partial.Info(); err == nil && time.Since(info.ModTime()) > abandonedAfter {
			_ = os.Remove(filepath.Join(root, partialDir, partial.Name()))
		}
	}

	return f, err
}

func (f *folder) String() string { return f.root }

func (f *folder) path(key string) (string, error) {
	return filepath.Join(f.root, filepath.FromSlash(key)), checkKey(key)
}

func (f *folder) Put(_ context.Context, key string, r io.Reader, size int64) error {
	return f.place(key, func(partial string) error {
		file, err := os.OpenFile(partial, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o640)
		if err != nil {
			return err
		}

		written, err := writeSynced(file, 0, r)
		if err == nil && size >= 0 && written != size {
			err = fmt.Errorf("%d bytes were announced and %d came: %w", size, written, io.ErrUnexpectedEOF)
		}

		return errors.Join(err, file.Close())
	})
}

func (f *folder) Copy(ctx context.Context, dst, src string) error {
	from, err := f.path(src)
	if err != nil {
		return err
	}

	if f.place(dst, func(partial string) error { return os.Link(from, partial) }) == nil {
		return nil
	}

	// Not every file system has hard links.
	object, err := f.Open(ctx, src)
	if err != nil {
		return err
	}

	return errors.Join(f.Put(ctx, dst, object, object.Size()), object.Close())
}

// place has fill make a file, and then moves it to key in one durable step.
func (f *folder) place(key string, fill func(partial string) error) error {
	path, err := f.path(key)
	if err != nil {
		return err
	}

	partial := filepath.Join(f.root, partialDir, ident.New())
	defer func() { _ = os.Remove(partial) }()

	if err := fill(partial); err != nil {
		return err
	}

	f.making.Lock()
	err = f.makeDir(filepath.Dir(path))
	f.making.Unlock()

	if err != nil {
		return err
	}

	if err := os.Rename(partial, path); err != nil {
		return err
	}

	return syncDir(filepath.Dir(path))
}

// makeDir is os.MkdirAll with each new entry synced.
func (f *folder) makeDir(dir string) error {
	if info, err := os.Stat(dir); err == nil && info.IsDir() {
		return nil
	}

	if parent := filepath.Dir(dir); parent != dir {
		if err := f.makeDir(parent); err != nil {
			return err
		}
	}

	if err := os.MkdirAll(dir, 0o750); err != nil {
		return err
	}

	return syncDir(filepath.Dir(dir))
}

func syncDir(path string) error {
	if runtime.GOOS == "windows" {
		return nil // a directory cannot be synced there, and NTFS journals its entries
	}

	dir, err := os.Open(path)
	if err != nil {
		return err
	}

	return errors.Join(dir.Sync(), dir.Close())
}

type openFile struct {
	*os.File
	size int64
}

func (o openFile) Size() int64 { return o.size }

func (f *folder) Open(_ context.Context, key string) (Object, error) {
	path, err := f.path(key)
	if err != nil {
		return nil, err
	}

	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}

	info, err := file.Stat()
	if err != nil {
		return nil, errors.Join(err, file.Close())
	}

	if info.IsDir() {
		return nil, errors.Join(&fs.PathError{Op: "open", Path: path, Err: fs.ErrNotExist}, file.Close())
	}

	return openFile{File: file, size: info.Size()}, nil
}

func (f *folder) Fetch(ctx context.Context, key, path string) error {
	from, err := f.path(key)
	if err != nil || os.Link(from, path) == nil {
		return err
	}

	return fetchByCopy(ctx, f, key, path)
}

func (f *folder) List(_ context.Context, dir string) ([]Entry, error) {
	path, err := f.path(dir)
	if err != nil {
		return nil, err
	}

	found, err := os.ReadDir(path)
	if err != nil {
		return nil, unlessMissing(err)
	}

	entries := make([]Entry, 0, len(found))

	for _, entry := range found {
		info, err := entry.Info()

		switch {
		case errors.Is(err, fs.ErrNotExist):
		case err != nil:
			return nil, err
		case entry.IsDir():
			entries = append(entries, Entry{Name: entry.Name(), IsDir: true})
		default:
			entries = append(entries, Entry{Name: entry.Name(), Size: info.Size()})
		}
	}

	return entries, nil
}

func (f *folder) Walk(ctx context.Context, dir string, visit func(name string, size int64) error) error {
	var walk func(below string) error

	walk = func(below string) error {
		entries, err := f.List(ctx, strings.TrimSuffix(dir+"/"+below, "/"))
		if err != nil {
			return err
		}

		for _, entry := range entries {
			if err := ctx.Err(); err != nil {
				return err
			}

			if entry.IsDir {
				err = walk(below + entry.Name + "/")
			} else {
				err = visit(below+entry.Name, entry.Size)
			}
			if err != nil {
				return err
			}

		}

		return nil
	}

	return walk("")
}

func (f *folder) Prune(dir string) {
	path, err := f.path(dir)

	if err != nil {
		return
	}

	for ; path != f.root; path = filepath.Dir(path) {
		if err := os.Remove(path); err != nil {
			return
		}
	}
}

func (f *folder) Delete(_ context.Context, key string) error {
	path, err := f.path(key)
	if err != nil {
		return err
	}

	return unlessMissing(os.Remove(path))
}

func (f *folder) DeleteAll(_ context.Context, dir string) error {
	path, err := f.path(dir)
	if err != nil {
		return err
	}

	return os.RemoveAll(path)
}

func unlessMissing(err error) error {
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}

	return err
}
