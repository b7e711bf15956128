package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"platen/ingest/bagit"
	"platen/internal/ident"
)

// saveBag unpacks a bag beside its folder, and gives it that name only once it is whole.
// It returns how many files of payload it has.
func saveBag(folder string, fetch func(io.Writer) error) (int, error) {
	folder, err := filepath.Abs(folder)
	if err != nil {
		return 0, fmt.Errorf("finding the folder for the bag: %w", err)
	}

	if entries, err := os.ReadDir(folder); len(entries) > 0 || (err != nil && !errors.Is(err, fs.ErrNotExist)) {
		return 0, fmt.Errorf("--out %s is in use; name a new or an empty folder", folder)
	}

	partial := filepath.Join(filepath.Dir(folder), ".platen-"+ident.New())
	if err := os.Mkdir(partial, 0o777); err != nil {
		return 0, fmt.Errorf("%s cannot be written: %w", folder, errors.Unwrap(err))
	}

	defer func() { _ = os.RemoveAll(partial) }()

	files, err := unpackBag(partial, fetch)
	if err != nil {
		return 0, err
	}

	_ = os.Remove(folder) // an empty one; if it is no longer empty, the renaming says so

	if err := os.Rename(partial, folder); err != nil {
		return 0, fmt.Errorf("moving the bag into place: %w", err)
	}

	return files, nil
}

func unpackBag(dir string, fetch func(io.Writer) error) (int, error) {
	root, err := os.OpenRoot(dir)
	if err != nil {
		return 0, fmt.Errorf("opening the folder for the bag: %w", err)
	}

	defer func() { _ = root.Close() }()

	r, w := io.Pipe()
	defer func() { _ = r.Close() }()

	go func() { _ = w.CloseWithError(fetch(w)) }()

	// A refusal comes before any of the bag, and needs no other words.
	stream := bufio.NewReaderSize(r, 256<<10)
	if _, err := stream.Peek(1); err != nil {
		return 0, err
	}

	return bagit.Unpack(stream, root)
}
