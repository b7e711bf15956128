package imaging

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"math"
	"strings"
)

const jp2Signature = "\x00\x00\x00\x0cjP  \r\n\x87\n"

// The identifiers of the uuid boxes that hold XMP and Exif.
const (
	uuidXMP       = "\xbe\x7a\xcf\xcb\x97\xa9\x42\xe8\x9c\x71\x99\x94\x91\xe3\xaf\xac"
	uuidExif      = "JpgTiffExif->JP2"
	uuidAdobeExif = "\x05\x37\xcd\xab\x9d\x0c\x44\x31\xa7\x2a\xfa\x56\x1f\x2a\x11\x3e"
)

// jp2ColorSpaces maps the enumerated colour spaces of ITU-T T.800 and T.801.
var jp2ColorSpaces = map[int64]Text{
	0: Bilevel, 15: Bilevel, 17: Gray, 12: CMYK, 13: CMYK, 14: Lab,
	1: RGB, 3: RGB, 4: RGB, 16: RGB, 18: RGB, 20: RGB, 21: RGB, 24: RGB,
}

// jp2NamedSpaces names those among them that fix the colours. sYCC is an encoding of sRGB.
var jp2NamedSpaces = map[int64]Text{16: SRGB, 18: SRGB, 17: "sGray", 21: "ROMM RGB"}

// jp2Boxes collects what the boxes of a file say.
type jp2Boxes struct {
	src *source
	t   *Technical

	space     Text
	palette   bool
	coded     bool
	exif, xmp []byte
}

func parseJP2(src *source) (*Technical, error) {
	t := &Technical{MIME: JP2, Format: "JPEG 2000", Pages: 1}

	boxes := jp2Boxes{src: src, t: t}
	if err := boxes.walk(0, src.size, 1); err != nil {
		return nil, err
	}

	if !boxes.coded {
		return nil, unfinished(src.size, "any image data")
	}

	t.settleJP2Colour(boxes.space, boxes.palette)
	t.PRONOM = jp2PRONOM[t.FormatVersion]

	// Exif and XMP are copied from the file that this one was made from, so
	// their resolution and orientation need not be true of these pixels.
	var copied Technical
	copied.applyExif(boxes.exif)
	t.fill(copied.Capture, "exif")
	t.applyXMP(parseXMP(boxes.xmp))

	return t, nil
}

func parseBareCodestream(src *source) (*Technical, error) {
	t := &Technical{MIME: JP2, Format: "JPEG 2000", FormatVersion: "codestream", PRONOM: codestreamPRONOM, Pages: 1}
	if err := t.readCodestream(src, 0, src.size); err != nil {
		return nil, err
	}

	t.settleJP2Colour("", false)
	t.warn("bare-codestream", "The file is a codestream with no JP2 container, so it states no colour space.")

	return t, nil
}

func (b *jp2Boxes) walk(offset, end int64, depth int) error {
	if depth > MaxNesting {
		return tooLarge("boxes nested too deeply", MaxNesting)
	}

	for offset+8 <= end {
		kind, body, next, err := b.header(offset, end)
		if err != nil {
			if b.coded && depth == 1 && !isBoxName(kind) {
				return nil // padding after the image
			}

			return err
		}

		if err := b.read(kind, body, next, depth); err != nil {
			return err
		}
		offset = next
	}

	return nil
}

// header reads the box at offset, and returns where its contents start and end.
func (b *jp2Boxes) header(offset, end int64) (kind string, body, next int64, err error) {
	head := b.src.upTo(offset, 16)
	if len(head) < 8 {
		return "", 0, 0, truncated(b.src.size, offset+8)
	}

	kind = string(head[4:8])
	body = offset + 8
	length := bigEndian(head[:4])

	switch {
	case length == 0:
		length = end - offset
	case length == 1 && len(head) == 16:
		length = int64(min(binary.BigEndian.Uint64(head[8:]), math.MaxInt64/2))
		body = offset + 16
	}
	next = offset + length

	switch {
	case next < body:
		return kind, 0, 0, malformed("the box at byte %d has an impossible length", offset)
	case next > b.src.size:
		return kind, 0, 0, truncated(b.src.size, next)
	case next > end:
		return kind, 0, 0, malformed("the box at byte %d is longer than the box around it", offset)
	}

	return kind, body, next, nil
}

func isBoxName(kind string) bool {
	return !strings.ContainsFunc(kind, func(r rune) bool { return r < ' ' || r > '~' })
}

func (b *jp2Boxes) read(kind string, body, end int64, depth int) error {
	load := func(skip, limit int64) []byte { return b.src.bytes(body+skip, min(end-body-skip, limit)) }

	switch kind {
	case "jp2h", "res ":
		return b.walk(body, end, depth+1)
	case "jp2c":
		if !b.coded {
			b.coded = true

			return b.t.readCodestream(b.src, body, end)
		}
	case "ftyp":
		b.t.FormatVersion = Text(strings.ToUpper(string(headerText(load(0, 4)))))
	case "colr":
		b.readColour(load(0, iccHeaderSize), body, end)
	case "pclr":
		b.palette = true
	case "resc":
		b.readResolution(load(0, 10))
	case "xml ":
		if packet := load(0, maxXMP); b.xmp == nil && bytes.Contains(packet, []byte(nsMeta)) {
			b.xmp = packet
		}
	case "uuid":
		switch string(load(0, 16)) {
		case uuidXMP:
			b.xmp = load(16, maxXMP)
		case uuidExif, uuidAdobeExif:
			b.exif = load(16, maxExif)
		}
	}

	return nil
}

func (b *jp2Boxes) readColour(box []byte, body, end int64) {
	const enumerated, restrictedICC, anyICC = 1, 2, 3

	if len(box) < 7 {
		return
	}

	switch method, rest := box[0], box[3:]; {
	case method == enumerated:
		b.space = cmp.Or(b.space, jp2ColorSpaces[bigEndian(rest[:4])])
		b.t.NamedSpace = cmp.Or(b.t.NamedSpace, jp2NamedSpaces[bigEndian(rest[:4])])
	case (method == restrictedICC || method == anyICC) && b.t.ICCProfile == "":
		if b.t.readProfileAt(b.src, body+3, end-body-3, b.t); b.t.ICCProfile != "" {
			spaces := map[string]Text{"GRAY": Gray, "RGB ": RGB, "CMYK": CMYK, "Lab ": Lab}
			b.space = cmp.Or(b.space, spaces[string(rest[16:20])])
		}
	}
}

// readResolution reads the capture resolution, which is in points per metre,
// vertical first. The display resolution says nothing about the capture.
func (b *jp2Boxes) readResolution(box []byte) {
	if len(box) < 10 {
		return
	}

	ppi := func(fraction []byte, exponent byte) float64 {
		perMetre := float64(bigEndian(fraction[:2])) / float64(bigEndian(fraction[2:])) * math.Pow10(int(int8(exponent)))

		return perMetre * metresPerInch
	}

	b.t.setPPI(ppi(box[4:8], box[9]), ppi(box[:4], box[8]), "jp2")
}

func (t *Technical) settleJP2Colour(stated Text, palette bool) {
	samples := len(t.BitsPerSample)

	switch {
	case palette:
		t.ColorSpace = Palette
	case t.BitsPerPixel == 1:
		t.ColorSpace = Bilevel
	case samples < 3:
		t.ColorSpace = Gray
	default:
		t.ColorSpace = cmp.Or(stated, RGB)
	}

	t.Alpha = samples == 2 || samples > 4 || (samples == 4 && t.ColorSpace != CMYK)
}
