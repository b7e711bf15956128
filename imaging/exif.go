package imaging

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/rwcarlsen/goexif/exif"

	"platen/imaging/internal/tiffdir"
)

// maxExif bounds an Exif block outside JPEG, where it cannot pass 64 KiB.
const maxExif = 1 << 20

var (
	exifMainTags = []uint16{
		tiffdir.Make, tiffdir.Model, tiffdir.Orientation, tiffdir.XResolution, tiffdir.YResolution,
		tiffdir.ResolutionUnit, tiffdir.Software, tiffdir.Artist,
	}
	exifSubTags = []uint16{tiffdir.ExifVersion, tiffdir.DateTimeOriginal, tiffdir.DateTimeDigitized, tiffdir.ExifColorSpace}
)

// applyExif takes what is still unknown from an Exif block and returns the
// block's Exif version.
func (t *Technical) applyExif(block []byte) Text {
	if len(block) == 0 {
		return ""
	}

	x, err := exif.Decode(bytes.NewReader(trustworthyExif(block)))
	if err != nil {
		t.warn("unreadable-exif", "The Exif block cannot be read.")

		return ""
	}
	tags := exifTags{x}

	// Exif 2.32 makes the inch the unit when the tag is absent.
	unit := inchesPerUnit(tags.integer(exif.ResolutionUnit, 2))
	t.setPPI(tags.real(exif.XResolution)*unit, tags.real(exif.YResolution)*unit, "exif")
	t.setOrientation(tags.integer(exif.Orientation, 0))
	t.applyExifSpace(tags.integer(exif.ColorSpace, 0))

	t.fill(Capture{
		Make:     tags.text(exif.Make),
		Model:    tags.text(exif.Model),
		Software: tags.text(exif.Software),
		Operator: tags.text(exif.Artist),
		CaptureTime: cmp.Or(
			headerTime(tags.text(exif.DateTimeDigitized)),
			headerTime(tags.text(exif.DateTimeOriginal))),
	}, "exif")

	return tags.text(exif.ExifVersion)
}

// applyExifSpace reads the ColorSpace tag, whose only other value is "uncalibrated".
func (r *Raster) applyExifSpace(value int64) {
	if value == 1 && r.ColorSpace == RGB {
		r.NamedSpace = SRGB
	}
}

// trustworthyExif returns the block with one new directory that holds only
// the wanted tags whose values are in bounds. goexif follows loops for ever,
// allocates whatever a count claims, and drops a directory for one bad tag.
func trustworthyExif(block []byte) []byte {
	const entrySize = 12

	// Writers disagree on how much of the JPEG prefix comes with the block.
	block = bytes.TrimLeft(bytes.TrimPrefix(block, []byte(exifPrefix)), "\x00")

	file, err := tiffdir.Open(bytes.NewReader(block), int64(len(block)))
	if err != nil || file.Big {
		return nil
	}

	main, err := file.Dir(file.First)
	if err != nil {
		return nil
	}

	var entries []byte
	take := func(dir tiffdir.Dir, tags []uint16) {
		for _, tag := range tags {
			if e, ok := dir.Entries[tag]; ok && e.Type <= tiffdir.Double && e.End() <= int64(len(block)) {
				entries = append(entries, block[e.At:e.At+entrySize]...)
			}
		}
	}

	take(main, exifMainTags)
	if sub, err := file.Dir(main.Int(tiffdir.ExifIFD, -1)); err == nil {
		take(sub, exifSubTags)
	}

	clean := slices.Concat(block, make([]byte, 2), entries, make([]byte, 4))
	file.Order.PutUint32(clean[4:], uint32(len(block)))
	file.Order.PutUint16(clean[len(block):], uint16(len(entries)/entrySize))

	return clean
}

type exifTags struct{ x *exif.Exif }

func (e exifTags) text(name exif.FieldName) Text {
	tag, err := e.x.Get(name)
	if err != nil {
		return ""
	}

	return headerText(tag.Val)
}

func (e exifTags) integer(name exif.FieldName, fallback int64) int64 {
	tag, err := e.x.Get(name)
	if err != nil {
		return fallback
	}

	value, err := tag.Int64(0)
	if err != nil {
		return fallback
	}

	return value
}

func (e exifTags) real(name exif.FieldName) float64 {
	tag, err := e.x.Get(name)
	if err != nil {
		return 0
	}

	if numerator, denominator, err := tag.Rat2(0); err == nil && denominator != 0 {
		return float64(uint32(numerator)) / float64(uint32(denominator))
	}

	return float64(e.integer(name, 0))
}
