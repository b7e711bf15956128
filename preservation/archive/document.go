package archive

import (
	"bytes"
	"compress/flate"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"io/fs"

	"platen/internal/blob"
)

// plainBytes is how much of a document is kept as it is.
const plainBytes = 256 << 10

// Document is a file that has been made in memory. That of a long book has many megabytes and repeats itself, so all
// but its start is kept compressed.
type Document struct {
	size   int64
	sha256 string

	start, rest bytes.Buffer
}

// NewDocument returns what write writes.
func NewDocument(write func(io.Writer) error) (*Document, error) {
	w := &documentWriter{Document: &Document{}}
	hash := sha256.New()

	if err := write(io.MultiWriter(w, hash)); err != nil {
		return w.Document, err
	}

	if w.packer != nil {
		if err := w.packer.Close(); err != nil {
			return w.Document, fmt.Errorf("compressing a document: %w", err)
		}

	}

	w.sha256 = hex.EncodeToString(hash.Sum(nil))

	return w.Document, nil
}

type documentWriter struct {
	*Document

	packer *flate.Writer
}

func (w *documentWriter) Write(p []byte) (_ int, err error) {
	w.size += int64(len(p))
	if w.size <= plainBytes {
		return w.start.Write(p)
	}

	if w.packer == nil {
		w.packer, err = flate.NewWriter(&w.rest, flate.BestSpeed)
		if err != nil {
			return 0, err
		}
	}

	return w.packer.Write(p)
}

// documentFS is a file system that holds the same document under every name.
type documentFS struct{ *Document }

func (d documentFS) OpenFile(ctx context.Context, name string) (fs.File, error) {
	file := documentFile{Reader: bytes.NewReader(d.start.Bytes()), entry: blob.Entry{Name: name, Size: d.size}}

	if d.rest.Len() > 0 {
		whole := io.MultiReader(file.Reader, flate.NewReader(bytes.NewReader(d.rest.Bytes())))
		file.Reader = &verifying{halt: ctx.Err, r: whole, left: d.size, want: d.sha256, hash: sha256.New()}
	}

	return file, nil
}

func (documentFS) ReadDir(context.Context, string) ([]fs.DirEntry, error) { return nil, nil }

type documentFile struct {
	io.Reader

	entry blob.Entry
}

func (f documentFile) Stat() (fs.FileInfo, error) { return entryInfo{f.entry}, nil }

func (documentFile) Close() error { return nil }
