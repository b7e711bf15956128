package specimen

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"image"
	"image/color"
	"image/jpeg"
	"image/png"
	"slices"
	"strings"
)

// Colours of a Card.
var (
	Red   = color.NRGBA{R: 200, G: 30, B: 30, A: 255}
	Paper = color.NRGBA{R: 240, G: 235, B: 220, A: 255}
)

// Card returns a picture whose orientation shows: paper, with a red top-left
// quarter. Cards with different seeds differ in their last pixel.
func Card(width, height int, seed uint16) *image.NRGBA {
	card := image.NewNRGBA(image.Rect(0, 0, width, height))

	for y := range height {
		for x := range width {
			card.SetNRGBA(x, y, Paper)

			if x < width/2 && y < height/2 {
				card.SetNRGBA(x, y, Red)
			}
		}
	}
	card.SetNRGBA(width-1, height-1, color.NRGBA{R: byte(seed), G: byte(seed >> 8), A: 255})

	return card
}

// Scan returns a small TIFF as a scanner would write it, different for each seed.
func Scan(seed uint16) []byte {
	return TIFF(Page{Image: Card(60, 40, seed), Tags: Scanned("Acme", "Flatbed 9", 300)})
}

// JPEG encodes img and puts the segments after its start marker.
func JPEG(img image.Image, quality int, segments ...[]byte) []byte {
	var buf bytes.Buffer
	_ = jpeg.Encode(&buf, img, &jpeg.Options{Quality: quality})

	return slices.Concat(buf.Bytes()[:2], slices.Concat(segments...), buf.Bytes()[2:])
}

// Segment returns a JPEG segment.
func Segment(marker byte, body []byte) []byte {
	return append(binary.BigEndian.AppendUint16([]byte{0xff, marker}, uint16(len(body)+2)), body...)
}

// JFIF returns a JFIF 1.01 segment. Unit 0 is none, 1 the inch, 2 the centimetre.
func JFIF(unit byte, density uint16) []byte {
	body, _ := binary.Append([]byte{'J', 'F', 'I', 'F', 0, 1, 1, unit}, binary.BigEndian, []uint16{density, density, 0})

	return Segment(0xe0, body)
}

// Exif returns an Exif segment.
func Exif(tags Tags) []byte {
	return Segment(0xe1, append([]byte("Exif\x00\x00"), TIFF(Page{Tags: tags})...))
}

// PNG encodes img and puts the chunks after its image data.
func PNG(img image.Image, chunks ...[]byte) []byte {
	var buf bytes.Buffer
	_ = png.Encode(&buf, img)

	end := buf.Len() - len(Chunk("IEND", nil))

	return slices.Concat(buf.Bytes()[:end], slices.Concat(chunks...), buf.Bytes()[end:])
}

// Chunk returns a PNG chunk.
func Chunk(kind string, data []byte) []byte {
	chunk := append(append(binary.BigEndian.AppendUint32(nil, uint32(len(data))), kind...), data...)

	return binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(chunk[4:]))
}

// Box returns a JPEG 2000 box.
func Box(kind string, contents ...[]byte) []byte {
	body := slices.Concat(contents...)

	return append(append(binary.BigEndian.AppendUint32(nil, uint32(len(body)+8)), kind...), body...)
}

// JP2Headers returns a JP2 file of 8-bit sRGB whose headers are sound but which holds no pixels, so that no renderer
// can render it.
func JP2Headers(width, height uint32, inHeader []byte, boxes ...[]byte) []byte {
	siz, _ := binary.Append([]byte{0xff, 0x4f, 0xff, 0x51, 0, 47, 0, 0}, binary.BigEndian,
		[]uint32{width, height, 0, 0, width, height, 0, 0})
	siz = append(siz, 0, 3, 7, 1, 1, 7, 1, 1, 7, 1, 1)
	cod := []byte{0xff, 0x52, 0, 12, 0, 0, 0, 1, 1, 5, 4, 4, 0, 1}

	return slices.Concat(
		Box("jP  ", []byte("\r\n\x87\n")),
		Box("ftyp", []byte("jp2 \x00\x00\x00\x00jp2 ")),
		Box("jp2h", Box("colr", []byte{1, 0, 0, 0, 0, 0, 16}), inHeader),
		slices.Concat(boxes...),
		Box("jp2c", siz, cod, []byte{0xff, 0xd9}),
	)
}

// PDF returns a document with each image filling one page at the given resolution.
func PDF(ppi float64, pages ...image.Image) []byte {
	objects := []string{"<</Type/Catalog/Pages 2 0 R>>", ""}
	stream := func(dict string, data []byte) string {
		return fmt.Sprintf("<<%s/Length %d>>\nstream\n%s\nendstream", dict, len(data), data)
	}

	var kids []string

	for _, img := range pages {
		size, n := img.Bounds().Size(), len(objects)+1
		width, height := float64(size.X)*72/ppi, float64(size.Y)*72/ppi

		kids = append(kids, fmt.Sprintf("%d 0 R", n))
		objects = append(objects,
			fmt.Sprintf("<</Type/Page/Parent 2 0 R/MediaBox[0 0 %g %g]/Contents %d 0 R/Resources<</XObject<</Im %d 0 R>>>>>>",
				width, height, n+1, n+2),
			stream("", fmt.Appendf(nil, "q %g 0 0 %g 0 0 cm /Im Do Q", width, height)),
			stream(fmt.Sprintf("/Subtype/Image/Width %d/Height %d/ColorSpace/DeviceRGB/BitsPerComponent 8/Filter/DCTDecode",
				size.X, size.Y), JPEG(img, 90)))
	}
	objects[1] = fmt.Sprintf("<</Type/Pages/Count %d/Kids[%s]>>", len(kids), strings.Join(kids, " "))

	return PDFOf(objects...)
}

// PDFOf numbers the objects from 1, the catalogue, and adds their cross-references.
func PDFOf(objects ...string) []byte {
	file := []byte("%PDF-1.4\n")
	table := fmt.Appendf(nil, "xref\n0 %d\n0000000000 65535 f \n", len(objects)+1)

	for i, object := range objects {
		table = fmt.Appendf(table, "%010d 00000 n \n", len(file))
		file = fmt.Appendf(file, "%d 0 obj\n%s\nendobj\n", i+1, object)
	}

	return fmt.Appendf(file, "%strailer\n<</Size %d/Root 1 0 R>>\nstartxref\n%d\n%%%%EOF\n", table, len(objects)+1, len(file))
}

// XMP returns a packet with some properties. They may use the prefixes rdf, mm for media management, and ev for its events.
func XMP(properties string) []byte {
	return []byte(`<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">` +
		`<rdf:Description xmlns:mm="http://ns.adobe.com/xap/1.0/mm/" xmlns:ev="http://ns.adobe.com/xap/1.0/sType/ResourceEvent#">` +
		properties + `</rdf:Description></rdf:RDF></x:xmpmeta>`)
}
