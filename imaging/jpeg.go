package imaging

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"maps"
	"slices"
)

// Markers, from ITU-T T.81 table B.1.
const (
	markerSOF0  = 0xc0
	markerDHT   = 0xc4
	markerJPG   = 0xc8
	markerDAC   = 0xcc
	markerSOF15 = 0xcf
	markerRST0  = 0xd0
	markerSOI   = 0xd8
	markerEOI   = 0xd9
	markerSOS   = 0xda
	markerDQT   = 0xdb
	markerDNL   = 0xdc
	markerAPP0  = 0xe0
	markerAPP1  = 0xe1
	markerAPP2  = 0xe2
)

const (
	jfifPrefix    = "JFIF\x00"
	exifPrefix    = "Exif\x00"
	xmpPrefix     = "http://ns.adobe.com/xap/1.0/\x00"
	moreXMPPrefix = "http://ns.adobe.com/xmp/extension/\x00"
	iccPrefix     = "ICC_PROFILE\x00"

	// A portion of extended XMP starts with the packet's id in 32 digits, its length, and the portion's offset.
	moreXMPHead = 32 + 4 + 4

	// jpegBestRatio is beyond the one bit per block that Huffman coding needs.
	jpegBestRatio = 4096
)

// jpegHeader collects the segments that come before the first scan.
type jpegHeader struct {
	frameMarker     byte
	frame           []byte
	jfif, exif, xmp []byte
	moreXMP         [][]byte
	moreXMPSize     int
	icc             map[byte][]byte
	quality         Count
	scan            int64 // offset of the first scan
}

func parseJPEG(src *source) (*Technical, error) {
	h := jpegHeader{icc: map[byte][]byte{}}
	if err := h.read(src); err != nil {
		return nil, err
	}

	t := &Technical{MIME: JPEG, Format: "JPEG", Pages: 1}
	if err := h.readFrame(src, &t.Raster); err != nil {
		return nil, err
	}

	// Only a file that does not end as it should is searched for its end:
	// cameras append previews, and some software pads.
	ended := bytes.HasSuffix(bytes.TrimRight(src.tail(blockSize), "\x00\r\n "), []byte{0xff, markerEOI})
	if !ended && findMarker(src, h.scan, markerEOI) < 0 {
		return nil, unfinished(src.size, "the JPEG end marker")
	}

	// Exif goes first: editors reset the JFIF density to 72 and keep the rest.
	exifVersion := t.applyExif(h.exif)
	jfifVersion := t.applyJFIF(h.jfif)

	xmp := parseXMP(h.xmp)
	t.applyXMP(xmp)
	t.applyXMP(parseXMP(h.extendedXMP(xmp.get(nsNote, "HasExtendedXMP"))))

	if profile := h.profile(); len(profile) > 0 {
		t.ICCProfile = t.profileName(bytes.NewReader(profile))
	}

	t.FormatVersion, t.PRONOM = jpegIdentity(jfifVersion, exifVersion)

	return t, nil
}

func (h *jpegHeader) read(src *source) error {
	for offset := int64(2); ; {
		head := src.bytes(offset, 4)
		if head == nil {
			return unfinished(src.size, "any image data")
		}

		marker, length := head[1], int64(binary.BigEndian.Uint16(head[2:]))

		switch {
		case head[0] != 0xff || marker == 0xff || marker == 0:
			offset++ // fill bytes, or litter that decoders also step over

			continue
		case marker == markerEOI:
			return malformed("it ends before any image data")
		case marker == 1 || (marker >= markerRST0 && marker <= markerSOI):
			offset += 2

			continue
		case length < 2:
			return malformed("the segment at byte %d has an impossible length", offset)
		case offset+2+length > src.size:
			return truncated(src.size, offset+2+length)
		case marker == markerSOS:
			h.scan = offset + 2 + length

			return nil
		}

		h.keep(marker, func() []byte { return src.bytes(offset+4, length-2) })
		offset += 2 + length
	}
}

// extendedXMP joins the portions of the packet that takes what one segment cannot hold, such as a long history.
func (h *jpegHeader) extendedXMP(id Text) (packet []byte) {
	slices.SortStableFunc(h.moreXMP, func(a, b []byte) int { return bytes.Compare(a[:moreXMPHead], b[:moreXMPHead]) })

	for _, portion := range h.moreXMP {
		if Text(portion[:32]) == id && bigEndian(portion[moreXMPHead-4:moreXMPHead]) == int64(len(packet)) {
			packet = append(packet, portion[moreXMPHead:]...)
		}
	}

	return packet
}

// keep stores a segment if it matters; load is called only then.
func (h *jpegHeader) keep(marker byte, load func() []byte) {
	first := func(into *[]byte, body []byte, prefix string) {
		if rest, ok := bytes.CutPrefix(body, []byte(prefix)); ok && *into == nil {
			*into = rest
		}
	}

	switch marker {
	case markerAPP0:
		first(&h.jfif, load(), jfifPrefix)
	case markerAPP1:
		body := load()
		first(&h.exif, body, exifPrefix)
		first(&h.xmp, body, xmpPrefix)

		if rest, ok := bytes.CutPrefix(body, []byte(moreXMPPrefix)); ok && len(rest) > moreXMPHead && h.moreXMPSize < maxXMP {
			h.moreXMP = append(h.moreXMP, rest)
			h.moreXMPSize += len(rest) - moreXMPHead
		}
	case markerAPP2:
		if rest, ok := bytes.CutPrefix(load(), []byte(iccPrefix)); ok && len(rest) > 2 {
			h.icc[rest[0]] = rest[2:]
		}
	case markerDQT:
		if h.quality == 0 {
			h.quality = tableQuality(load())
		}
	case markerDHT, markerJPG, markerDAC:
	default:
		if marker >= markerSOF0 && marker <= markerSOF15 && h.frame == nil {
			h.frameMarker = marker
			h.frame = load()
		}
	}
}

func (h *jpegHeader) readFrame(src *source, r *Raster) error {
	if len(h.frame) < 6 {
		return malformed("it has no frame header")
	}

	bits, components := int(h.frame[0]), int(h.frame[5])
	height, width := int64(binary.BigEndian.Uint16(h.frame[1:])), int64(binary.BigEndian.Uint16(h.frame[3:]))

	// Sheet-fed scanners learn the height at the end, and put it in a DNL segment.
	if height == 0 {
		if at := findMarker(src, h.scan, markerDNL); at >= 0 && at+6 <= src.size {
			height = bigEndian(src.bytes(at+4, 2))
		}
	}

	if err := checkDimensions(width, height); err != nil {
		return err
	}

	if bits < 2 || bits > 16 || components == 0 {
		return malformed("its header claims %d components of %d bits", components, bits)
	}

	lossless, arithmetic := h.frameMarker&3 == 3, h.frameMarker > markerJPG

	r.Width = Count(width)
	r.Height = Count(height)
	r.setSamples(repeat(bits, components)...)
	r.ColorSpace = colorSpaceOfComponents(components)
	r.Compression = CompressedJPEG
	r.Lossless = &lossless
	r.JPEGQuality = h.quality

	if arithmetic {
		return nil
	}

	return checkPlausible(r, src.size, jpegBestRatio)
}

// profile joins the pieces of the ICC profile in their stated order.
func (h *jpegHeader) profile() []byte {
	var profile []byte
	for _, number := range slices.Sorted(maps.Keys(h.icc)) {
		profile = append(profile, h.icc[number]...)
	}

	return profile
}

// applyJFIF takes the density from a JFIF segment and returns its version.
func (t *Technical) applyJFIF(jfif []byte) Text {
	if len(jfif) < 7 {
		return ""
	}

	// JFIF numbers its units one lower than TIFF does.
	unit := inchesPerUnit(int64(jfif[2]) + 1)
	t.setPPI(float64(bigEndian(jfif[3:5]))*unit, float64(bigEndian(jfif[5:7]))*unit, "jfif")

	return Text(fmt.Sprintf("%d.%02d", jfif[0], jfif[1]))
}

// findMarker returns the offset of the first such marker in coded data, or -1.
func findMarker(src *source, offset int64, marker byte) int64 {
	buf := make([]byte, 256<<10)

	for ; offset < src.size-1 && src.err == nil; offset += int64(len(buf)) - 1 {
		n, _ := src.direct(buf, offset)
		if i := bytes.Index(buf[:n], []byte{0xff, marker}); i >= 0 {
			return offset + int64(i)
		}
	}

	return -1
}

func colorSpaceOfComponents(components int) Text {
	return map[int]Text{1: Gray, 3: RGB, 4: CMYK}[components]
}

// bigEndian reads an unsigned number of up to seven bytes; nil gives 0.
func bigEndian(raw []byte) int64 {
	var n int64
	for _, b := range raw {
		n = n<<8 | int64(b)
	}

	return n
}
