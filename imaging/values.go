package imaging

import (
	"bytes"
	"math"
	"slices"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// maxText bounds each name that is taken from a header.
const maxText = 1024

const (
	cmPerInch     = 2.54
	metresPerInch = 0.0254
)

// headerText reads a string that should be ASCII and is often UTF-8 or
// Windows-1252, padded with spaces and ended by a NUL.
func headerText(raw []byte) Text {
	raw, _, _ = bytes.Cut(raw, []byte{0})
	if !utf8.Valid(raw) {
		raw, _ = charmap.Windows1252.NewDecoder().Bytes(raw)
	}

	text := strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}

		return r
	}, string(raw[:min(len(raw), maxText)]))

	return Text(strings.TrimSpace(strings.ToValidUTF8(text, "")))
}

// headerTime turns an Exif or XMP date into ISO 8601 with the same precision.
// Blank and impossible dates, which cameras write for "unknown", give nothing.
func headerTime(text Text) Text {
	const local = "2006-01-02T15:04:05"

	for _, layout := range [][2]string{
		{"2006:01:02 15:04:05", local},
		{"2006-01-02 15:04:05", local},
		{"2006/01/02 15:04:05", local},
		{local, local},
		{time.RFC3339, time.RFC3339},
		{"2006-01-02T15:04Z07:00", "2006-01-02T15:04Z07:00"},
		{"2006-01-02T15:04", "2006-01-02T15:04"},
		{"2006:01:02", time.DateOnly},
		{time.DateOnly, time.DateOnly},
	} {
		if t, err := time.Parse(layout[0], string(text)); err == nil && t.Year() > 1 {
			return Text(t.Format(layout[1]))
		}
	}

	return ""
}

// inchesPerUnit converts by a TIFF or Exif ResolutionUnit. Unit 1, "none",
// gives only an aspect ratio.
func inchesPerUnit(unit int64) float64 {
	switch unit {
	case 2:
		return 1
	case 3:
		return cmPerInch
	default:
		return 0
	}
}

func round(ppi float64) Measure { return Measure(math.Round(ppi*100) / 100) }

func repeat(bits, samples int) []int { return slices.Repeat([]int{bits}, samples) }
