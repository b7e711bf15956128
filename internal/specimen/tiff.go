// Package specimen builds small image files with chosen headers, for tests and
// for the sample collection. It shares no code with the readers that it tests.
package specimen

import (
	"bytes"
	"encoding/binary"
	"image"
	"maps"
	"slices"
)

// Tag is the type, count and little-endian value of a TIFF field.
type Tag struct {
	Type  uint16
	Count int
	Value []byte
}

// Tags maps tag numbers to fields.
type Tags map[uint16]Tag

// Short is a field of 16-bit numbers.
func Short(values ...uint16) Tag {
	raw, _ := binary.Append(nil, binary.LittleEndian, values)

	return Tag{Type: 3, Count: len(values), Value: raw}
}

// Long is a field of 32-bit numbers.
func Long(values ...uint32) Tag {
	raw, _ := binary.Append(nil, binary.LittleEndian, values)

	return Tag{Type: 4, Count: len(values), Value: raw}
}

// Ratio is a field of one fraction.
func Ratio(numerator, denominator uint32) Tag {
	return Tag{Type: 5, Count: 1, Value: Long(numerator, denominator).Value}
}

// Text is a field of one string.
func Text(s string) Tag { return Tag{Type: 2, Count: len(s) + 1, Value: append([]byte(s), 0)} }

// Bytes is a field of uninterpreted bytes.
func Bytes(raw []byte) Tag { return Tag{Type: 7, Count: len(raw), Value: raw} }

// Scanned returns the tags that a scanner writes: its make, model and resolution.
func Scanned(maker, model string, ppi uint32) Tags {
	return Tags{271: Text(maker), 272: Text(model), 282: Ratio(ppi, 1), 283: Ratio(ppi, 1), 296: Short(2)}
}

// Page is one directory of a TIFF. Its Tags add to or replace those that
// describe the Image as uncompressed 8-bit RGB; a zero Tag removes one.
type Page struct {
	Image image.Image
	Tags  Tags
}

// TIFF returns a little-endian TIFF with a directory for each page. Pages
// without an image have only their tags, as in an Exif block.
func TIFF(pages ...Page) []byte {
	file := []byte("II*\x00\x00\x00\x00\x00")
	link := 4

	for _, page := range pages {
		tags := Tags{}

		if page.Image != nil {
			size := page.Image.Bounds().Size()
			pixels := rgb(page.Image)
			tags = Tags{
				256: Long(uint32(size.X)), 257: Long(uint32(size.Y)), 258: Short(8, 8, 8), 259: Short(1), 262: Short(2),
				273: Long(uint32(len(file))), 277: Short(3), 278: Long(uint32(size.Y)), 279: Long(uint32(len(pixels))),
			}
			file = pad(append(file, pixels...))
		}

		maps.Copy(tags, page.Tags)
		maps.DeleteFunc(tags, func(_ uint16, tag Tag) bool { return tag.Type == 0 })

		file = appendDirectory(file, link, tags)
		link = len(file) - 4
	}

	return file
}

// appendDirectory adds the long values and then the directory, and points link at it.
func appendDirectory(file []byte, link int, tags Tags) []byte {
	le := binary.LittleEndian
	directory := le.AppendUint16(nil, uint16(len(tags)))

	for _, number := range slices.Sorted(maps.Keys(tags)) {
		tag := tags[number]

		value := slices.Concat(tag.Value, make([]byte, 4))[:4]
		if len(tag.Value) > 4 {
			value = le.AppendUint32(nil, uint32(len(file)))
			file = pad(append(file, tag.Value...))
		}

		directory = le.AppendUint16(le.AppendUint16(directory, number), tag.Type)
		directory = append(le.AppendUint32(directory, uint32(tag.Count)), value...)
	}

	le.PutUint32(file[link:], uint32(len(file)))

	return le.AppendUint32(append(file, directory...), 0)
}

func pad(file []byte) []byte { return append(file, bytes.Repeat([]byte{0}, len(file)%2)...) }

func rgb(img image.Image) []byte {
	bounds := img.Bounds()
	pixels := make([]byte, 0, 3*bounds.Dx()*bounds.Dy())

	for y := bounds.Min.Y; y < bounds.Max.Y; y++ {
		for x := bounds.Min.X; x < bounds.Max.X; x++ {
			r, g, b, _ := img.At(x, y).RGBA()
			pixels = append(pixels, byte(r>>8), byte(g>>8), byte(b>>8))
		}
	}

	return pixels
}
