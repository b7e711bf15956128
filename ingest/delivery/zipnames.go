package delivery

import (
	"archive/zip"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"slices"
	"unicode/utf8"

	"platen/ingest/delivery/codepage"
)

const (
	utf8Flag         = 0x800
	unicodePathField = 0x7075 // APPNOTE, section 4.6.9
)

// entryNames returns the names as the sender saw them. If it had to choose an encoding, assumed says which.
func entryNames(entries []*zip.File, encoding string) (names []string, assumed string, err error) {
	names = make([]string, len(entries))

	var (
		unmarked []int
		raw      []string
	)

	for i, entry := range entries {
		if name, ok := markedName(entry); ok {
			names[i] = name
		} else {
			names[i] = entry.Name
			unmarked = append(unmarked, i)
			raw = append(raw, entry.Name)
		}
	}

	var page codepage.Page

	switch first := slices.IndexFunc(raw, func(name string) bool { return !utf8.ValidString(name) }); {
	case encoding != "":
		page, err = codepage.Named(encoding)
		if err != nil {
			return nil, "", fmt.Errorf("cannot be opened: %w", err)
		}
	case first < 0:
		// macOS and Linux write UTF-8 without saying so.
		return names, "", nil
	default:
		page = codepage.Guess(raw)
		assumed = fmt.Sprintf("%s was assumed, which gives %q", page.Name, page.Decode(raw[first]))
	}

	for _, i := range unmarked {
		// A name in UTF-8 may have been added to an older ZIP.
		if encoding != "" || !utf8.ValidString(names[i]) || page.Suits(names[i]) {
			names[i] = page.Decode(names[i])
		}
	}

	return names, assumed, nil
}

// markedName returns an entry's name if the ZIP gives it in UTF-8, and says so.
func markedName(entry *zip.File) (string, bool) {
	if entry.Flags&utf8Flag != 0 && utf8.ValidString(entry.Name) {
		return entry.Name, true
	}

	le := binary.LittleEndian

	for extra := entry.Extra; len(extra) >= 4; {
		tag, end := le.Uint16(extra), min(4+int(le.Uint16(extra[2:])), len(extra))
		field := extra[4:end]
		extra = extra[end:]

		// The field holds a version, and the CRC of the name that it stands for, which a later rename leaves stale.
		if tag == unicodePathField && len(field) > 5 && field[0] == 1 &&
			le.Uint32(field[1:]) == crc32.ChecksumIEEE([]byte(entry.Name)) && utf8.Valid(field[5:]) {
			return string(field[5:]), true
		}
	}

	return "", false
}
