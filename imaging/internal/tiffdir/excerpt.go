package tiffdir

import (
	"encoding/binary"
	"errors"
	"io"
	"maps"
	"slices"
)

// maxPieces bounds the memory of an excerpt's tables.
const maxPieces = 1 << 20

// ErrNoExcerpt means that a directory cannot be taken out of its file as it is.
var ErrNoExcerpt = errors.New("the directory refers to data that is not there")

// Excerpt writes a BigTIFF of this one directory, in the same byte order. The
// two tags locate its pieces of data, and left lists the tags that point elsewhere.
func (d Dir) Excerpt(w io.Writer, offsetsTag, countsTag uint16, left ...uint16) error {
	const headerSize, entrySize, word = 16, 20, 8

	offsets, counts := d.Ints(offsetsTag, 0, maxPieces), d.Ints(countsTag, 0, maxPieces)
	if len(offsets) == 0 || int64(len(offsets)) != d.Entries[offsetsTag].Count || len(counts) != len(offsets) {
		return ErrNoExcerpt
	}

	tags := slices.DeleteFunc(slices.Sorted(maps.Keys(d.Entries)), func(tag uint16) bool { return slices.Contains(left, tag) })

	var (
		head  = d.file.read(0, 2)
		parts []io.Reader
		end   = int64(headerSize + word + entrySize*len(tags) + word + word*len(offsets))
		whole = true
	)

	add := func(values ...any) {
		for _, value := range values {
			head, _ = binary.Append(head, d.file.Order, value)
		}
	}

	carry := func(offset, length int64) (at int64) {
		whole = whole && offset > 0 && length > 0 && Add(offset, length) <= d.file.size
		parts = append(parts, io.NewSectionReader(d.file.r, offset, length))
		at = end
		end = Add(end, length)

		return at
	}

	table := end - int64(word*len(offsets))
	for i := range offsets {
		offsets[i] = carry(offsets[i], counts[i])
	}

	add(uint16(43), uint16(word), uint16(0), int64(headerSize), int64(len(tags)))

	for _, tag := range tags {
		switch e := d.Entries[tag]; {
		case tag == offsetsTag && e.Count == 1:
			add(tag, uint16(Long8), e.Count, offsets[0])
		case tag == offsetsTag:
			add(tag, uint16(Long8), e.Count, table)
		case e.End()-e.Offset > word:
			add(tag, e.Type, e.Count, carry(e.Offset, e.End()-e.Offset))
		default:
			value := d.Bytes(tag, word)
			whole = whole && value != nil

			add(tag, e.Type, e.Count, append(value, make([]byte, word-len(value))...))
		}
	}
	add(int64(0), offsets)

	// Pieces that overlap could add up to many times the file.
	if !whole || end-int64(len(head)) > d.file.size {
		return ErrNoExcerpt
	}

	if _, err := w.Write(head); err != nil {
		return err
	}

	_, err := io.Copy(w, io.MultiReader(parts...))

	return err
}
