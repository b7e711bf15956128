package delivery

import (
	"archive/zip"
	"bufio"
	"compress/bzip2"
	"compress/flate"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"strconv"

	"platen/ingest/checksums"
)

// Compression methods that archive/zip has no name for.
const (
	deflate64   = 9
	bzip2Method = 12
)

var unpackers = map[uint16]func(io.Reader) io.Reader{
	zip.Store:   func(r io.Reader) io.Reader { return r },
	zip.Deflate: func(r io.Reader) io.Reader { return flate.NewReader(bufio.NewReader(r)) },
	bzip2Method: bzip2.NewReader,
}

// inZIP returns the opener of an entry whose packed bytes begin at start.
func inZIP(file io.ReaderAt, zipName string, entry *zip.File, start int64) opener {
	return func(name string, offset int64) (io.ReadCloser, error) {
		packed := int64(entry.CompressedSize64)

		if offset > 0 && entry.Method == zip.Store && entry.CompressedSize64 == entry.UncompressedSize64 {
			return io.NopCloser(io.NewSectionReader(file, start+offset, packed-offset)), nil
		}

		r := &entryReader{unpacked: unpackers[entry.Method](io.NewSectionReader(file, start, packed)), entry: entry, name: name, zipName: zipName}
		if _, err := io.CopyN(io.Discard, r, offset); err != nil {
			return nil, err
		}

		return io.NopCloser(r), nil
	}
}

// entryReader holds an entry to its stated size and CRC. The reader in archive/zip does not say what it found.
type entryReader struct {
	unpacked      io.Reader
	entry         *zip.File
	name, zipName string

	size uint64
	crc  uint32
}

func (r *entryReader) Read(p []byte) (int, error) {
	n, err := r.unpacked.Read(p)
	r.size += uint64(n)
	r.crc = crc32.Update(r.crc, crc32.IEEETable, p[:n])

	stated := r.entry.UncompressedSize64
	_, isDisk := errors.AsType[*fs.PathError](err)

	switch {
	case r.size > stated:
		return 0, r.wrongSize("more")
	case err == nil || isDisk:
		return n, err
	case !errors.Is(err, io.EOF):
		return 0, r.wrongSize(fmt.Sprintf("damaged after %d", r.size))
	case r.size < stated:
		return 0, r.wrongSize(strconv.FormatUint(r.size, 10))
	case r.crc != r.entry.CRC32:
		return 0, r.mismatch("crc-32", fmt.Sprintf("%08x", r.entry.CRC32), fmt.Sprintf("%08x", r.crc))
	default:
		return n, io.EOF
	}
}

func (r *entryReader) wrongSize(found string) error {
	return r.mismatch("size", fmt.Sprintf("%d bytes", r.entry.UncompressedSize64), found)
}

func (r *entryReader) mismatch(algorithm, stated, found string) error {
	return &checksums.MismatchError{File: r.name, List: r.zipName, Algorithm: algorithm, Stated: stated, Found: found}
}
