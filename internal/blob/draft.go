package blob

import (
	"bytes"
	"cmp"
	"context"
	"crypto/md5"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"sync"

	"github.com/minio/minio-go/v7"
)

// draftsDir holds what has come of the keys that are written in several requests.
const draftsDir = "uploads"

// Draft is how far the writing of a key has come. Its owner keeps it, and after
// a failure goes on from the last one that it kept. A draft has one writer at a time.
type Draft struct {
	Key    string `json:"key"`
	Size   int64  `json:"size"`
	Stored int64  `json:"stored"`
	Upload string `json:"upload,omitempty"` // of a multipart upload to a bucket
}

// Drafts writes keys in several requests, which may be in different processes.
type Drafts interface {
	// Begin starts a draft of a key. No two drafts have keys that end in the same name.
	Begin(ctx context.Context, key string, size int64) (Draft, error)

	// Extend adds what r holds, up to the draft's size. The bytes of the draft
	// that it returns survive a power cut.
	Extend(ctx context.Context, d Draft, r io.Reader) (Draft, error)

	// Finish makes the key hold a whole draft. It can be repeated.
	Finish(ctx context.Context, d Draft) error

	// Abandon removes what there is of a draft. It leaves a finished key alone.
	Abandon(ctx context.Context, d Draft) error
}

func (d Draft) dir() string { return path.Join(draftsDir, path.Base(d.Key)) }

// finished reports whether the key already holds the whole draft.
func (d Draft) finished(ctx context.Context, store Store) (bool, error) {
	if d.Stored != d.Size {
		return false, fmt.Errorf("%s has %d of its %d bytes", d.Key, d.Stored, d.Size)
	}

	object, err := store.Open(ctx, d.Key)
	if err != nil {
		return false, unlessMissing(err)
	}

	return object.Size() == d.Size, object.Close()
}

func (f *folder) draftPath(d Draft) string { return filepath.Join(f.root, filepath.FromSlash(d.dir())) }

func (f *folder) Begin(ctx context.Context, key string, size int64) (Draft, error) {
	d := Draft{Key: key, Size: size}
	if err := checkKey(key); err != nil {
		return d, err
	}

	return d, f.Put(ctx, d.dir(), bytes.NewReader(nil), 0)
}

func (f *folder) Extend(_ context.Context, d Draft, r io.Reader) (Draft, error) {
	file, err := os.OpenFile(f.draftPath(d), os.O_WRONLY, 0)
	if err != nil {
		return d, err
	}
	defer func() { _ = file.Close() }()

	if info, err := file.Stat(); err != nil {
		return d, err
	} else if info.Size() < d.Stored {
		return d, fmt.Errorf("%s holds %d of the %d bytes that were stored: %w", file.Name(), info.Size(), d.Stored, fs.ErrNotExist)
	}

	written, err := writeSynced(file, d.Stored, io.LimitReader(r, d.Size-d.Stored))
	if err != nil {
		// On a full disk, the room that this took is needed for the database.
		_ = file.Truncate(d.Stored)

		return d, err
	}
	d.Stored += written

	return d, nil
}

func (f *folder) Finish(ctx context.Context, d Draft) error {
	done, err := d.finished(ctx, f)
	if err != nil {
		return err
	}

	if !done {
		if err := f.Copy(ctx, d.Key, d.dir()); err != nil {
			return err
		}

	}

	return f.Abandon(ctx, d)
}

func (f *folder) Abandon(ctx context.Context, d Draft) error { return f.Delete(ctx, d.dir()) }

// partSize is a power of two, so that a writer that stops at multiples of 32 MiB leaves no tail.
func (d Draft) partSize() int64 {
	size := int64(partSize)
	for size*maxParts < d.Size {
		size *= 2
	}

	return size
}

// tailKey holds the bytes after the last whole part, because S3 takes no short part but the last.
func (d Draft) tailKey() string { return path.Join(d.dir(), strconv.FormatInt(d.Stored, 10)) }

func (b *bucket) core() minio.Core { return minio.Core{Client: b.client} }

func (b *bucket) Begin(ctx context.Context, key string, size int64) (d Draft, err error) {
	d = Draft{Key: key, Size: size}
	if err := checkKey(key); err != nil || size == 0 {
		return d, err
	}

	d.Upload, err = b.core().NewMultipartUpload(ctx, b.name, b.key(key), minio.PutObjectOptions{ContentType: "application/octet-stream"})

	return d, b.explain(key, err)
}

var partBuffers = sync.Pool{New: func() any { return new([partSize]byte) }}

func (b *bucket) Extend(ctx context.Context, from Draft, r io.Reader) (Draft, error) {
	buffer, _ := partBuffers.Get().(*[partSize]byte)

	d, err := b.extendThrough(ctx, from, r, slices.Grow(buffer[:0], int(min(from.partSize(), from.Size))))
	if err != nil {
		// The buffer is not reused, because the transport may still be reading it.
		return from, err
	}

	partBuffers.Put(buffer)

	return d, nil
}

// extendThrough uploads each whole part, and stores what is left over as the draft's tail.
func (b *bucket) extendThrough(ctx context.Context, d Draft, r io.Reader, buffer []byte) (Draft, error) {
	size := d.partSize()

	part, err := b.readTail(ctx, d, buffer)
	if err != nil {
		return d, err
	}

	for d.Stored < d.Size {
		start := d.Stored - int64(len(part))
		whole := int(min(size, d.Size-start))

		n, err := fill(r, part[len(part):whole])
		if err != nil {
			return d, err
		}

		part = part[:len(part)+n]
		d.Stored += int64(n)

		if len(part) < whole && n == 0 {
			return d, nil
		}

		if len(part) < whole {
			return d, b.Put(ctx, d.tailKey(), bytes.NewReader(part), int64(len(part)))
		}

		if err := b.putPart(ctx, d, int(start/size)+1, part); err != nil {
			return d, err
		}

		part = part[:0]
	}

	return d, nil
}

// fill reads until p is full or r ends. Unlike io.ReadFull it tells an end from a source that broke off.
func fill(r io.Reader, p []byte) (filled int, _ error) {
	for filled < len(p) {
		n, err := r.Read(p[filled:])
		filled += n
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return filled, err
		}
	}

	return filled, nil
}

// readTail returns the part that was begun, and removes the tails that it has outdated.
func (b *bucket) readTail(ctx context.Context, d Draft, buffer []byte) ([]byte, error) {
	length := d.Stored % d.partSize()
	if length == 0 || d.Stored == d.Size {
		return buffer, nil
	}

	tail, err := b.Open(ctx, d.tailKey())
	if err != nil {
		return nil, err
	}

	_, err = io.ReadFull(tail, buffer[:length])
	if err = errors.Join(err, tail.Close()); err != nil {
		return nil, err
	}

	return buffer[:length], b.each(ctx, d.dir(), true, func(name string, _ int64) error {
		if name == path.Base(d.tailKey()) {
			return nil
		}

		return b.Delete(ctx, path.Join(d.dir(), name))
	})
}

func (b *bucket) putPart(ctx context.Context, d Draft, number int, part []byte) error {
	sum := md5.Sum(part)

	// The server checks the MD5, so the bytes need not be hashed again for the signature.
	options := minio.PutObjectPartOptions{Md5Base64: base64.StdEncoding.EncodeToString(sum[:]), DisableContentSha256: true}
	_, err := b.core().PutObjectPart(ctx, b.name, b.key(d.Key), d.Upload, number, bytes.NewReader(part), int64(len(part)), options)

	return b.explain(d.Key, err)
}

func (b *bucket) Finish(ctx context.Context, d Draft) error {
	done, err := d.finished(ctx, b)

	switch {
	case err != nil || done:
	case d.Size == 0:
		err = b.Put(ctx, d.Key, bytes.NewReader(nil), 0)
	default:
		err = b.complete(ctx, d)
	}

	if err != nil {
		return err
	}

	return b.DeleteAll(ctx, d.dir())
}

func (b *bucket) complete(ctx context.Context, d Draft) error {
	var (
		parts []minio.CompletePart
		size  int64
	)

	for page := (minio.ListObjectPartsResult{IsTruncated: true}); page.IsTruncated; {
		var err error
		page, err = b.core().ListObjectParts(ctx, b.name, b.key(d.Key), d.Upload, page.NextPartNumberMarker, 1000)
		if err != nil {
			return b.explain(d.Key, err)
		}

		for _, part := range page.ObjectParts {
			parts = append(parts, minio.CompletePart{PartNumber: part.PartNumber, ETag: part.ETag})
			size += part.Size
		}
	}

	if size != d.Size {
		return fmt.Errorf("%s/%s holds %d of the %d bytes that were stored: %w", b, d.Key, size, d.Size, fs.ErrNotExist)
	}

	_, err := b.core().CompleteMultipartUpload(ctx, b.name, b.key(d.Key), d.Upload, parts, minio.PutObjectOptions{})

	return b.explain(d.Key, err)
}

func (b *bucket) Abandon(ctx context.Context, d Draft) (err error) {
	if d.Upload != "" {
		err = unlessMissing(b.explain(d.Key, b.core().AbortMultipartUpload(ctx, b.name, b.key(d.Key), d.Upload)))
	}

	// Delete the tail even if the upload could not be aborted.
	errDeleting := b.DeleteAll(ctx, d.dir())

	return cmp.Or(err, errDeleting)
}
