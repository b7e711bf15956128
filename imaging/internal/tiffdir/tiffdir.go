// Package tiffdir reads the directories of a TIFF or BigTIFF container through
// an io.ReaderAt. It knows the container and nothing of what the tags mean.
package tiffdir

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
)

// maxEntries is far above the few dozen tags of a real directory.
const maxEntries = 4096

// ErrNotTIFF means that the bytes do not start with a TIFF header.
var ErrNotTIFF = errors.New("no TIFF header")

// ShortError means that a structure lies past the end of the container.
type ShortError struct{ Need int64 }

func (e *ShortError) Error() string {
	return fmt.Sprintf("a directory needs %d bytes", e.Need)
}

// Field types, from TIFF 6.0 section 2 and the BigTIFF extension.
const (
	Byte      = 1
	ASCII     = 2
	Short     = 3
	Long      = 4
	Rational  = 5
	Undefined = 7
	SRational = 10
	Float     = 11
	Double    = 12
	IFD       = 13
	Long8     = 16
	IFD8      = 18
)

var typeSizes = [...]int64{0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8}

// File is an open container.
type File struct {
	Order binary.ByteOrder
	Big   bool
	First int64 // offset of the first directory

	r    io.ReaderAt
	size int64
}

// Entry is one tag of a directory.
type Entry struct {
	Type   uint16
	Count  int64
	At     int64 // offset of the entry itself
	Offset int64 // offset of the value, which is inside the entry when it fits
}

// End returns the offset just past the entry's value.
func (e Entry) End() int64 { return Add(e.Offset, e.Count*typeSizes[e.Type]) }

// Dir is one directory. Its accessors give zero values for a tag that is
// absent, of an unusable type, or stored past the end of the container.
type Dir struct {
	Entries map[uint16]Entry
	Next    int64

	file *File
}

// Open reads the container's header.
func Open(r io.ReaderAt, size int64) (*File, error) {
	f := &File{r: r, size: size}

	head := f.read(0, 8)
	if head == nil {
		return nil, &ShortError{Need: 8}
	}

	switch string(head[:2]) {
	case "II":
		f.Order = binary.LittleEndian
	case "MM":
		f.Order = binary.BigEndian
	default:
		return nil, ErrNotTIFF
	}

	switch f.Order.Uint16(head[2:]) {
	case 42:
		f.First = f.number(head[4:8])
	case 43:
		first := f.read(8, 8)
		if first == nil {
			return nil, &ShortError{Need: 16}
		}
		f.Big, f.First = true, f.number(first)
	default:
		return nil, ErrNotTIFF
	}

	return f, nil
}

// Dir reads the directory at offset.
func (f *File) Dir(offset int64) (Dir, error) {
	countSize, word := int64(2), int64(4)
	if f.Big {
		countSize, word = 8, 8
	}
	entrySize := 4 + 2*word

	head := f.read(offset, countSize)
	if head == nil {
		return Dir{}, &ShortError{Need: Add(offset, countSize)}
	}

	count := f.number(head)
	if count > maxEntries {
		return Dir{}, fmt.Errorf("the directory at byte %d claims %d tags", offset, count)
	}

	start := offset + countSize
	body := f.read(start, count*entrySize)
	if body == nil {
		return Dir{}, &ShortError{Need: start + count*entrySize}
	}

	dir := Dir{Entries: make(map[uint16]Entry, count), file: f}
	for at := int64(0); at < int64(len(body)); at += entrySize {
		raw := body[at : at+entrySize]
		tag := f.Order.Uint16(raw)

		// As in libtiff, the first of two entries for one tag counts.
		if _, twice := dir.Entries[tag]; twice {
			continue
		}
		if entry, ok := f.entry(raw, start+at, word); ok {
			dir.Entries[tag] = entry
		}
	}

	// Some writers end the file without the final zero link.
	dir.Next = f.number(f.read(start+count*entrySize, word))

	return dir, nil
}

func (f *File) entry(raw []byte, at, word int64) (Entry, bool) {
	e := Entry{Type: f.Order.Uint16(raw[2:]), Count: f.number(raw[4 : 4+word]), At: at}
	if int(e.Type) >= len(typeSizes) || typeSizes[e.Type] == 0 || e.Count == 0 || e.Count > 1<<40 {
		return Entry{}, false
	}

	e.Offset = at + 4 + word
	if e.Count*typeSizes[e.Type] > word {
		e.Offset = f.number(raw[4+word:])
	}

	return e, true
}

// Has reports whether the directory holds tag.
func (d Dir) Has(tag uint16) bool {
	_, ok := d.Entries[tag]

	return ok
}

// Int returns the first value of an integer tag, or fallback.
func (d Dir) Int(tag uint16, fallback int64) int64 {
	if values := d.Ints(tag, 0, 1); len(values) == 1 {
		return values[0]
	}

	return fallback
}

// Ints returns up to n values of an integer tag, starting at index from.
func (d Dir) Ints(tag uint16, from, n int64) []int64 {
	e, ok := d.Entries[tag]
	if !ok || from < 0 || from >= e.Count {
		return nil
	}

	switch e.Type {
	case ASCII, Rational, SRational, Float, Double:
		return nil
	}

	size := typeSizes[e.Type]
	raw := d.file.read(Add(e.Offset, from*size), min(n, e.Count-from)*size)

	values := make([]int64, 0, int64(len(raw))/size)
	for ; len(raw) > 0; raw = raw[size:] {
		values = append(values, d.file.number(raw[:size]))
	}

	return values
}

// Real returns the first value of a numeric tag, or 0.
func (d Dir) Real(tag uint16) float64 {
	e, ok := d.Entries[tag]
	if !ok {
		return 0
	}

	raw := d.file.read(e.Offset, typeSizes[e.Type])
	if raw == nil {
		return 0
	}

	order := d.file.Order
	switch e.Type {
	case Rational, SRational:
		if order.Uint32(raw[4:]) == 0 {
			return 0
		}

		return float64(order.Uint32(raw)) / float64(order.Uint32(raw[4:]))
	case Float:
		return float64(math.Float32frombits(order.Uint32(raw)))
	case Double:
		return math.Float64frombits(order.Uint64(raw))
	default:
		return float64(d.Int(tag, 0))
	}
}

// Bytes returns up to limit bytes of a tag's value.
func (d Dir) Bytes(tag uint16, limit int64) []byte {
	e, ok := d.Entries[tag]
	if !ok {
		return nil
	}

	return d.file.read(e.Offset, min(e.Count*typeSizes[e.Type], limit))
}

// Add sums two offsets and stops at the largest one instead of wrapping.
func Add(a, b int64) int64 {
	if a > math.MaxInt64-b {
		return math.MaxInt64
	}

	return a + b
}

func (f *File) read(offset, n int64) []byte {
	if offset < 0 || Add(offset, n) > f.size {
		return nil
	}

	buf := make([]byte, n)
	if got, _ := f.r.ReadAt(buf, offset); got < len(buf) {
		return nil
	}

	return buf
}

func (f *File) number(raw []byte) int64 {
	switch len(raw) {
	case 1:
		return int64(raw[0])
	case 2:
		return int64(f.Order.Uint16(raw))
	case 4:
		return int64(f.Order.Uint32(raw))
	case 8:
		return int64(min(f.Order.Uint64(raw), math.MaxInt64))
	default:
		return 0
	}
}
