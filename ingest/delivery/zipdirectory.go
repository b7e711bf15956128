package delivery

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
)

// Limits on a ZIP. One blank scan packs about 1000 to 1, so the ratio is that
// of the whole ZIP, and only counts past ZIPRatioFrom.
const (
	MaxZIPEntries        = 250_000
	MaxZIPDirectoryBytes = 128 << 20
	MaxZIPBytes          = 4 << 40 // unpacked
	MaxZIPRatio          = 200
	ZIPRatioFrom         = 4 << 30 // unpacked
)

// The records at the end of a ZIP, from PKWARE's APPNOTE, section 4.3.
const (
	directorySignature = "PK\x01\x02"
	endSignature       = "PK\x05\x06"
	end64Signature     = "PK\x06\x06"
	locatorSignature   = "PK\x06\x07"

	directoryLength = 46
	endLength       = 22
	end64Length     = 56
	locatorLength   = 20
	tailLength      = locatorLength + endLength + 1<<16 // the comment comes last
)

var (
	errTooManyEntries = fmt.Errorf("has more than %d entries; split it", MaxZIPEntries)
	errLongDirectory  = fmt.Errorf("has a directory of more than %d MiB; split it", MaxZIPDirectoryBytes>>20)
	errNotWhole       = errors.New("is not a whole ZIP file: its directory is absent or damaged, as when a copy is cut short; send it again")
	errSplit          = errors.New("is one part of a split ZIP; join the parts, or pack it as one file")
)

// readDirectory returns the entries of a ZIP that is within the limits.
func readDirectory(file io.ReaderAt, size int64) ([]*zip.File, error) {
	if err := checkEnd(file, size); err != nil {
		return nil, err
	}

	guard := &directoryGuard{file: file}

	r, err := zip.NewReader(guard, size)
	guard.done = true

	_, isDisk := errors.AsType[*fs.PathError](err)

	switch {
	case isDisk || errors.Is(err, errTooManyEntries) || errors.Is(err, errLongDirectory):
		return nil, err
	case err != nil && !errors.Is(err, zip.ErrInsecurePath):
		return nil, errNotWhole
	case len(r.File) > MaxZIPEntries:
		return nil, errTooManyEntries
	default:
		return r.File, checkUnpacked(r.File, size)
	}
}

// checkEnd refuses a ZIP by what its last record announces, before its directory is loaded.
func checkEnd(file io.ReaderAt, size int64) error {
	tail := make([]byte, min(size, tailLength))
	if _, err := file.ReadAt(tail, size-int64(len(tail))); err != nil && !errors.Is(err, io.EOF) {
		return err
	}

	at := bytes.LastIndex(tail[:max(len(tail)-endLength+len(endSignature), 0)], []byte(endSignature))
	if at < 0 {
		return errNotWhole
	}

	le := binary.LittleEndian
	disk, entries := uint32(le.Uint16(tail[at+4:])), uint64(le.Uint16(tail[at+10:]))

	if locator := tail[max(at-locatorLength, 0):at]; len(locator) == locatorLength && bytes.HasPrefix(locator, []byte(locatorSignature)) {
		end := make([]byte, end64Length)
		if _, err := file.ReadAt(end, int64(le.Uint64(locator[8:]))); err == nil && bytes.HasPrefix(end, []byte(end64Signature)) {
			disk = le.Uint32(end[16:])
			entries = le.Uint64(end[32:])
		}
	}

	switch {
	case disk != 0:
		return errSplit
	case entries > MaxZIPEntries:
		return errTooManyEntries
	default:
		return nil
	}
}

// directoryGuard stops archive/zip, which loads entries for as long as it finds them, whatever the count says.
type directoryGuard struct {
	file           io.ReaderAt
	bytes, entries int
	done           bool
}

func (g *directoryGuard) ReadAt(p []byte, offset int64) (int, error) {
	const readTwice = 2 * tailLength

	switch {
	case offset < 0:
		return 0, zip.ErrFormat
	case g.done:
		return g.file.ReadAt(p, offset)
	case g.entries > MaxZIPEntries+readTwice/directoryLength:
		return 0, errTooManyEntries
	case g.bytes > MaxZIPDirectoryBytes+readTwice:
		return 0, errLongDirectory
	}

	n, err := g.file.ReadAt(p, offset)
	g.bytes += n
	g.entries += bytes.Count(p[:n], []byte(directorySignature))

	return n, err
}

func checkUnpacked(entries []*zip.File, size int64) error {
	var total uint64

	for _, entry := range entries {
		total += min(entry.UncompressedSize64, MaxZIPBytes+1)
		if total > MaxZIPBytes {
			return fmt.Errorf("unpacks to more than %d TiB; split it", MaxZIPBytes>>40)
		}
	}

	if total > ZIPRatioFrom && total/uint64(size) > MaxZIPRatio {
		return fmt.Errorf("unpacks to %d times its size, and past %d GiB the limit is %d times; deliver it as a folder",
			total/uint64(size), ZIPRatioFrom>>30, MaxZIPRatio)
	}

	return nil
}
