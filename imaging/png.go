package imaging

import (
	"bytes"
	"compress/zlib"
	"encoding/hex"
	"hash/crc32"
	"io"
)

const (
	pngSignature = "\x89PNG\r\n\x1a\n"

	// pngFraming is the length, type and checksum around a chunk's data.
	pngFraming = 12

	// deflateBestRatio is just above the 1032 to 1 that deflate can reach.
	deflateBestRatio = 1100
)

// pngColorTypes gives the colour space and sample count of each colour type.
var pngColorTypes = map[byte]struct {
	space   Text
	samples int
}{0: {Gray, 1}, 2: {RGB, 3}, 3: {Palette, 1}, 4: {Gray, 2}, 6: {RGB, 4}}

// pngChunks collects the chunks that are applied once all have been seen.
type pngChunks struct {
	seen      map[string]bool
	exif, xmp []byte
	text      Capture
}

func parsePNG(src *source) (*Technical, error) {
	t := &Technical{MIME: PNG, Format: "PNG", Pages: 1}
	if err := t.readPNGHeader(src); err != nil {
		return nil, err
	}

	chunks := pngChunks{seen: map[string]bool{}}
	if err := chunks.read(src, t); err != nil {
		return nil, err
	}

	if !chunks.seen["IDAT"] {
		return nil, malformed("it holds no image data")
	}

	t.applyExif(chunks.exif)
	t.applyXMP(parseXMP(chunks.xmp))
	t.fill(chunks.text, "png")

	t.FormatVersion = chunks.version()
	t.PRONOM = pngPRONOM[t.FormatVersion]

	return t, checkPlausible(&t.Raster, src.size, deflateBestRatio)
}

func (t *Technical) readPNGHeader(src *source) error {
	const size = 13 + pngFraming

	chunk := src.bytes(int64(len(pngSignature)), size)
	if chunk == nil {
		return truncated(src.size, int64(len(pngSignature))+size)
	}

	if string(chunk[4:8]) != "IHDR" || int64(crc32.ChecksumIEEE(chunk[4:21])) != bigEndian(chunk[21:]) {
		return malformed("its header chunk is missing or fails its checksum")
	}

	width, height, bits := bigEndian(chunk[8:12]), bigEndian(chunk[12:16]), int(chunk[16])
	if err := checkDimensions(width, height); err != nil {
		return err
	}

	colour, known := pngColorTypes[chunk[17]]
	if !known || bits == 0 || bits > 16 || bits&(bits-1) != 0 {
		return malformed("its header claims colour type %d with %d bits", chunk[17], bits)
	}

	t.Width = Count(width)
	t.Height = Count(height)
	t.ColorSpace = colour.space
	t.setSamples(repeat(bits, colour.samples)...)
	t.Alpha = colour.samples%2 == 0
	t.Compression = "deflate"
	t.Lossless = new(true)

	if t.ColorSpace == Gray && t.BitsPerPixel == 1 {
		t.ColorSpace = Bilevel
	}

	return nil
}

func (c *pngChunks) read(src *source, t *Technical) error {
	for offset := int64(len(pngSignature)); ; {
		head := src.bytes(offset, 8)
		if head == nil {
			return unfinished(src.size, "the PNG end chunk")
		}

		length, kind := bigEndian(head[:4]), string(head[4:])
		if offset+length+pngFraming > src.size {
			return truncated(src.size, offset+length+pngFraming)
		}

		if !isChunkName(head[4:]) {
			return malformed("there is no chunk at byte %d, where one should start", offset)
		}
		c.seen[kind] = true

		switch kind {
		case "IEND":
			return nil
		case "IDAT":
			offset = lastLikeChunk(src, offset, head)
		case "pHYs", "iCCP", "eXIf", "tEXt", "zTXt", "iTXt":
			data := src.bytes(offset+8, min(length, maxProfile))
			c.keep(kind, data, t)

			if sum := crc32.Update(crc32.ChecksumIEEE(head[4:]), crc32.IEEETable, data); length <= maxProfile &&
				int64(sum) != bigEndian(src.bytes(offset+8+length, 4)) {
				t.warn("bad-checksum", "The %s chunk fails its checksum, so what it states may be wrong.", kind)
			}
		case "sRGB":
			t.NamedSpace = SRGB
		}
		offset += length + pngFraming
	}
}

func isChunkName(name []byte) bool {
	return !bytes.ContainsFunc(name, func(r rune) bool { return (r|0x20) < 'a' || (r|0x20) > 'z' })
}

// lastLikeChunk strides over a run of equally long data chunks, doubling its
// step, so that a large image costs a few reads and not one for each chunk.
func lastLikeChunk(src *source, offset int64, head []byte) int64 {
	for step := bigEndian(head[:4]) + pngFraming; bytes.Equal(src.bytes(offset+step, 8), head); step *= 2 {
		offset += step
	}

	return offset
}

func (c *pngChunks) keep(kind string, data []byte, t *Technical) {
	keyword, rest, _ := bytes.Cut(data, []byte{0})

	switch {
	case kind == "pHYs":
		if len(data) == 9 && data[8] == 1 {
			t.setPPI(float64(bigEndian(data[:4]))*metresPerInch, float64(bigEndian(data[4:8]))*metresPerInch, "png")
		}
	case kind == "eXIf":
		c.exif = data[:min(len(data), maxExif)]
	case len(rest) < 2:
	case kind == "iCCP":
		if t.ICCProfile == "" && !c.seen["profile"] {
			c.seen["profile"] = true
			t.ICCProfile = t.profileName(bytes.NewReader(inflate(rest[1:], maxProfile)))
		}
	default:
		c.keepText(string(keyword), func() []byte { return pngText(kind, rest) })
	}
}

// keepText stores the first text for each keyword that matters; load is called only then.
func (c *pngChunks) keepText(keyword string, load func() []byte) {
	if c.seen["text "+keyword] {
		return
	}

	switch keyword {
	case "XML:com.adobe.xmp":
		c.xmp = load()
	case "Raw profile type xmp":
		c.xmp = rawProfile(load())
	case "Raw profile type exif", "Raw profile type APP1":
		c.exif = rawProfile(load())
	case "Software":
		c.text.Software = headerText(load())
	case "Source", "Model", "exif:Model": // the PNG standard's Source is the device
		c.text.Model = headerText(load())
	case "Make", "exif:Make":
		c.text.Make = headerText(load())
	default:
		return
	}

	c.seen["text "+keyword] = true
}

// pngText returns the text that follows the keyword in a text chunk.
func pngText(kind string, rest []byte) []byte {
	switch kind {
	case "zTXt":
		return inflate(rest[1:], maxXMP)
	case "iTXt":
		parts := bytes.SplitN(rest[2:], []byte{0}, 3) // language, translated keyword, text
		if len(parts) < 3 {
			return nil
		}

		if rest[0] == 1 {
			return inflate(parts[2], maxXMP)
		}

		return parts[2]
	default:
		return rest
	}
}

// rawProfile decodes ImageMagick's wrapping: a name, a length, and hexadecimal lines.
func rawProfile(text []byte) []byte {
	words := bytes.Fields(text)
	if len(words) < 3 {
		return nil
	}

	decoded, _ := hex.AppendDecode(nil, bytes.Join(words[2:], nil))

	return decoded
}

// version returns the oldest edition of PNG that has all the file's chunks.
func (c *pngChunks) version() Text {
	switch {
	case c.seen["acTL"]:
		return "APNG"
	case c.seen["iTXt"]:
		return "1.2"
	case c.seen["iCCP"], c.seen["sPLT"], c.seen["sRGB"]:
		return "1.1"
	default:
		return "1.0"
	}
}

// inflate returns as much of a zlib stream as is sound, up to limit bytes.
func inflate(data []byte, limit int64) []byte {
	reader, err := zlib.NewReader(bytes.NewReader(data))
	if err != nil {
		return nil
	}

	plain, _ := io.ReadAll(io.LimitReader(reader, limit))

	return plain
}
