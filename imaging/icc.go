package imaging

import (
	"cmp"
	"io"

	"golang.org/x/text/encoding/unicode"
)

const (
	// maxProfile bounds an ICC profile that has to be held in memory.
	maxProfile = 16 << 20

	iccHeaderSize = 128
	iccEntrySize  = 12
	maxICCTags    = 256

	// unnamedProfile stands for a profile that is there but has no description.
	unnamedProfile = "(no description)"
)

// profileName returns the description of an ICC profile (ICC.1, sections 7 and 9).
func (t *Technical) profileName(profile io.ReaderAt) Text {
	read := func(offset, n int64) []byte {
		buf := make([]byte, n)
		got, _ := profile.ReadAt(buf, offset)

		return buf[:got]
	}

	if string(read(36, 4)) != "acsp" {
		t.warn("unreadable-icc", "The embedded colour profile cannot be read.")

		return ""
	}

	count := min(bigEndian(read(iccHeaderSize, 4)), maxICCTags)
	for table := read(iccHeaderSize+4, count*iccEntrySize); len(table) >= iccEntrySize; table = table[iccEntrySize:] {
		if string(table[:4]) == "desc" {
			tag := read(bigEndian(table[4:8]), min(bigEndian(table[8:12]), 16*maxText))

			return cmp.Or(iccText(tag), unnamedProfile)
		}
	}

	return unnamedProfile
}

// readProfileAt names the profile that lies in one piece in the file, and records where.
func (r *Raster) readProfileAt(src *source, offset, length int64, t *Technical) {
	r.ICCProfile = t.profileName(io.NewSectionReader(src, offset, length))
	if r.ICCProfile != "" {
		r.Layout.ProfileOffset = offset
		r.Layout.ProfileLength = min(length, maxProfile)
	}
}

func iccText(tag []byte) Text {
	if len(tag) < 12 {
		return ""
	}

	switch string(tag[:4]) {
	case "desc":
		return headerText(tag[12:][:min(bigEndian(tag[8:12]), int64(len(tag)-12))])
	case "text":
		return headerText(tag[8:])
	case "mluc":
		return localisedText(tag)
	default:
		return ""
	}
}

// localisedText picks the English text of a version 4 profile, or else the first.
func localisedText(tag []byte) Text {
	const start, recordSize = 16, 12

	var first Text

	for i := range bigEndian(tag[8:12]) {
		at := start + i*recordSize
		if at+recordSize > int64(len(tag)) {
			break
		}

		length, offset := bigEndian(tag[at+4:at+8]), bigEndian(tag[at+8:at+12])
		if offset+length > int64(len(tag)) {
			continue
		}

		decoded, _ := unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder().Bytes(tag[offset : offset+length])

		text := headerText(decoded)
		if string(tag[at:at+2]) == "en" && text != "" {
			return text
		}
		first = cmp.Or(first, text)
	}

	return first
}
