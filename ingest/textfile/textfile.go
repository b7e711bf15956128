// Package textfile reads text and XML in the encodings that people save them in.
package textfile

import (
	"bytes"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"platen/ingest"
)

var marks = []struct {
	bytes, name string
	encoding    encoding.Encoding
}{
	{"\xff\xfe\x00\x00", "utf-32", utf32.UTF32(utf32.LittleEndian, utf32.ExpectBOM)},
	{"\x00\x00\xfe\xff", "utf-32", utf32.UTF32(utf32.BigEndian, utf32.ExpectBOM)},
	{"\xff\xfe", "utf-16", utf16.UTF16(utf16.LittleEndian, utf16.ExpectBOM)},
	{"\xfe\xff", "utf-16", utf16.UTF16(utf16.BigEndian, utf16.ExpectBOM)},
}

// Decode returns a file's text and the name of its encoding. What the file
// marks comes first, then the declared encoding if there is one. An unmarked
// file is taken for Western European only if it reads as such.
func Decode(data []byte, declared string) (text, name string, err error) {
	as := func(e encoding.Encoding, name string) (string, string, error) {
		decoded, err := e.NewDecoder().Bytes(data)

		return strings.TrimLeft(string(decoded), "\ufeff"), name, err
	}

	for _, mark := range marks {
		if bytes.HasPrefix(data, []byte(mark.bytes)) {
			return as(mark.encoding, mark.name)
		}
	}

	if order, ok := unmarkedUTF16(data); ok {
		return as(utf16.UTF16(order, utf16.IgnoreBOM), "utf-16")
	}

	if declared != "" && !bytes.HasPrefix(data, []byte("\xef\xbb\xbf")) {
		e, err := htmlindex.Get(declared)
		if err != nil {
			return "", "", ingest.Unreadable(0, "%q is not an encoding that Platen knows; try windows-1252 or utf-8", declared)
		}

		if name, _ := htmlindex.Name(e); !strings.HasPrefix(name, "utf-") {
			return as(e, name)
		}
	}

	if utf8.Valid(data) {
		return strings.TrimLeft(string(data), "\ufeff"), "utf-8", nil
	}

	return decodeWestern(data)
}

func unmarkedUTF16(data []byte) (utf16.Endianness, bool) {
	var zeros [2]int

	head := data[:min(len(data), 200)]
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}

	return utf16.Endianness(zeros[1] > zeros[0]), len(head) >= 4 && max(zeros[0], zeros[1]) > len(head)/4
}

func decodeWestern(data []byte) (text, name string, err error) {
	sound, firstBad := 0, -1

	for i := 0; i < len(data); {
		r, size := utf8.DecodeRune(data[i:])
		if r == utf8.RuneError && size == 1 && firstBad < 0 {
			firstBad = i
		} else if size > 1 {
			sound++
		}
		i += size
	}

	line := 1 + max(bytes.Count(data[:firstBad], []byte("\n")), bytes.Count(data[:firstBad], []byte("\r")))

	windows, _ := charmap.Windows1252.NewDecoder().Bytes(data)
	mac, _ := charmap.Macintosh.NewDecoder().Bytes(data)

	// Text in Windows-1252 is almost never valid UTF-8 by chance.
	letters, oddInWindows := oddities(string(windows))
	_, oddInMac := oddities(string(mac))

	switch {
	case sound > 0 && sound*100 >= letters:
		return "", "", ingest.Unreadable(0, "line %d is not UTF-8, as other parts of the file are; retype its accents, or name the encoding", line)
	case min(oddInWindows, oddInMac)*3 > letters:
		return "", "", ingest.Unreadable(0, "the encoding cannot be told from line %d on; save the file as UTF-8, or name the encoding", line)
	case oddInMac < oddInWindows:
		return string(mac), "macintosh", nil
	default:
		return string(windows), "windows-1252", nil
	}
}

// oddities counts the characters outside ASCII, and those of them that stand
// as none would in a Western European language.
func oddities(text string) (all, odd int) {
	var second, previous rune

	for _, r := range text {
		if r >= utf8.RuneSelf {
			all++

			inWord := unicode.IsLetter(previous)
			if (previous >= utf8.RuneSelf && second >= utf8.RuneSelf) || r == utf8.RuneError || unicode.IsControl(r) ||
				(unicode.IsUpper(r) && unicode.IsLower(previous)) || (inWord && strings.ContainsRune("ˆ˜‡†‰ƒ‚„¸¨¯¦¬¤±¼¾¶¥£§•◊∆∏π∫Ω≈≠∞˘˙˚˝˛ˇ", r)) {
				odd++
			}
		}
		second, previous = previous, r
	}

	return all, odd
}
