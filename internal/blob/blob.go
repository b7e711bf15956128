// Package blob keeps bytes under slash-separated keys, in a folder or in an
// S3-compatible bucket. It knows nothing of what the bytes are.
package blob

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"strings"
)

// Store is a folder or a bucket. A missing key is reported as fs.ErrNotExist.
type Store interface {
	// Put stores all of r under key, or nothing. When it returns, the bytes
	// survive a power cut. A size of -1 means unknown.
	Put(ctx context.Context, key string, r io.Reader, size int64) error

	// Open gives access to the bytes until the Object is closed.
	Open(ctx context.Context, key string) (Object, error)

	// Copy makes dst hold the bytes of src without moving them through this process.
	Copy(ctx context.Context, dst, src string) error

	// Fetch makes the bytes available as a new local file, which must only be read.
	Fetch(ctx context.Context, key, path string) error

	// List returns what is directly under dir, by name. A missing dir is empty.
	List(ctx context.Context, dir string) ([]Entry, error)

	// Walk calls visit with every key under dir, relative to it. Those of one folder come together.
	Walk(ctx context.Context, dir string, visit func(name string, size int64) error) error

	// Prune removes a folder that is empty, and its parents that then are. A bucket has none.
	Prune(dir string)

	// Delete removes a key if it exists, and DeleteAll everything under dir.
	Delete(ctx context.Context, key string) error
	DeleteAll(ctx context.Context, dir string) error

	Drafts

	// String names the store for people, without credentials.
	String() string
}

// Object is the open bytes of one key.
type Object interface {
	io.ReadSeekCloser
	io.ReaderAt
	Size() int64
}

// Entry is one name in a listing.
type Entry struct {
	Name  string
	IsDir bool
	Size  int64
}

// Open returns the store at a location: a folder, or s3://BUCKET/PREFIX.
func Open(ctx context.Context, location string, s3 S3Options) (Store, error) {
	if err := CheckLocation(location, s3); err != nil {
		return nil, err
	}

	if rest, ok := strings.CutPrefix(location, "s3://"); ok {
		return openBucket(ctx, rest, s3)
	}

	return openFolder(location)
}

// CheckLocation finds what is wrong with a location without reaching it.
func CheckLocation(location string, s3 S3Options) error {
	switch scheme, _, isURL := strings.Cut(location, "://"); {
	case location == "":
		return errors.New("no location is given")
	case !isURL:
		return nil
	case scheme != "s3":
		return fmt.Errorf("storage of kind %s:// is not supported; give a folder or s3://BUCKET/PREFIX", scheme)
	default:
		_, err := s3.endpoint()

		return err
	}
}

// Name returns what the store at a location is called, without reaching it. Two servers may each have a bucket of one name.
func Name(location string, s3 S3Options) string {
	rest, isBucket := strings.CutPrefix(location, "s3://")
	if !isBucket {
		whole, _ := filepath.Abs(location)

		return whole
	}

	name := "s3://" + path.Clean(rest)
	if endpoint, err := url.Parse(s3.Endpoint); err == nil && endpoint.Host != "" {
		name += " at " + endpoint.Host
	}

	return name
}

// ReadAll returns the bytes of a key that is known to be small.
func ReadAll(ctx context.Context, store Store, key string) ([]byte, error) {
	object, err := store.Open(ctx, key)
	if err != nil {
		return nil, err
	}

	data, err := io.ReadAll(object)

	return data, errors.Join(err, object.Close())
}

func checkKey(key string) error {
	if !fs.ValidPath(key) {
		return fmt.Errorf("%q is not a valid storage key", key)
	}

	return nil
}

// fetchByCopy implements Fetch for any store.
func fetchByCopy(ctx context.Context, store Store, key, path string) error {
	object, err := store.Open(ctx, key)
	if err != nil {
		return err
	}
	defer func() { _ = object.Close() }()

	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
	if err != nil {
		return err
	}

	_, err = io.Copy(file, object)

	return errors.Join(err, file.Close())
}
