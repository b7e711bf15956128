package imaging

import (
	"bufio"
	"bytes"
	"cmp"
	"compress/flate"
	"compress/zlib"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"platen/imaging/internal/tiffdir"
)

// maxStripsVerified bounds the memory of comparing a page's strips or tiles.
const maxStripsVerified = 1 << 20

// VerifyPage looks for damage that decoders do not report. Unlike Inspect it may read all of a page's data. Lost pixels
// are an error; doubt describes a fault that may have left the picture whole.
func VerifyPage(ctx context.Context, file *io.SectionReader, mime string, page *Raster) (doubt string, err error) {
	switch mime {
	case TIFF:
		return verifyStrips(ctx, file, page)
	case JPEG:
		return verifyScans(file), nil
	case JP2:
		return "", verifyTiles(file)
	case PDF:
		return verifyStream(ctx, file, page)
	default:
		return "", nil
	}
}

func lostPixels(format string, args ...any) error {
	return fmt.Errorf("part of the image does not decode (%s)", fmt.Sprintf(format, args...))
}

// verifyStrips finds strips that overlap, and checks the sums of deflated ones, which libtiff stops short of.
func verifyStrips(ctx context.Context, file *io.SectionReader, page *Raster) (doubt string, err error) {
	type strip struct{ start, length int64 }

	tiff, err := tiffdir.Open(file, file.Size())
	if err != nil {
		return "", err
	}

	dir, err := tiff.Dir(page.Layout.DirectoryOffset)
	if err != nil || page.Layout.OldJPEG {
		return "", err
	}

	offsetsTag, countsTag := stripTags(dir)
	offsets, counts := dir.Ints(offsetsTag, 0, maxStripsVerified), dir.Ints(countsTag, 0, maxStripsVerified)

	strips := make([]strip, min(len(offsets), len(counts)))
	for i := range strips {
		strips[i] = strip{offsets[i], counts[i]}
	}

	// A writer may store equal strips once.
	slices.SortFunc(strips, func(a, b strip) int { return cmp.Or(cmp.Compare(a.start, b.start), cmp.Compare(a.length, b.length)) })
	strips = slices.Compact(strips)

	for i, s := range strips {
		if i > 0 && tiffdir.Add(strips[i-1].start, strips[i-1].length) > s.start {
			doubt = cmp.Or(doubt, fmt.Sprintf("two strips or tiles overlap at byte %d", s.start))
		}

		if page.Compression == "deflate" {
			_, err := inflatedSize(ctx, io.NewSectionReader(file, s.start, min(s.length, file.Size())))
			if isCorrupt(err) {
				return "", lostPixels("the strip or tile at byte %d: %v", s.start, err)
			}

			if errors.Is(err, io.ErrUnexpectedEOF) {
				doubt = cmp.Or(doubt, fmt.Sprintf("the strip or tile at byte %d has no end", s.start))
			}
		}
	}

	return doubt, ctx.Err()
}

func isCorrupt(err error) bool {
	_, corrupt := errors.AsType[flate.CorruptInputError](err)

	return corrupt || errors.Is(err, zlib.ErrChecksum)
}

func inflatedSize(ctx context.Context, data io.Reader) (size int64, err error) {
	const step = 16 << 20

	plain, err := zlib.NewReader(data)
	if err != nil {
		return 0, err
	}

	for {
		n, err := io.CopyN(io.Discard, plain, step)
		size += n

		if errors.Is(err, io.EOF) {
			return size, nil
		}
		if err != nil {
			return size, err
		}

		if err := ctx.Err(); err != nil {
			return size, err
		}

	}
}

// verifyScans finds a progressive JPEG that was cut between two scans, which is rendered blurred (ITU-T T.81, G.1.1).
func verifyScans(file *io.SectionReader) (doubt string) {
	const markerSOF2, coefficients = 0xc2, 64

	in := bufio.NewReaderSize(file, 64<<10)
	unfinished := map[byte]int{} // how many coefficients of each component lack their last bit

	for {
		marker, body := nextSegment(in)

		switch {
		case marker == markerSOF2 && len(body) >= 6:
			for component := range slices.Chunk(body[6:], 3) {
				unfinished[component[0]] = coefficients
			}
		case marker == markerSOS && len(unfinished) == 0:
			return ""
		case marker == markerSOS && len(body) >= 4 && body[len(body)-1]&0x0f == 0:
			for component := range slices.Chunk(body[1:len(body)-3], 2) {
				unfinished[component[0]] -= int(body[len(body)-2]) - int(body[len(body)-3]) + 1
			}
		case marker == markerEOI:
			for _, left := range unfinished {
				if left > 0 {
					return "the progressive JPEG ends before its last scans"
				}
			}

			return ""
		}
	}
}

// nextSegment steps over coded data to the next segment. The end of the file reads as the end marker.
func nextSegment(in *bufio.Reader) (marker byte, body []byte) {
	for {
		_, err := in.ReadSlice(0xff)
		if errors.Is(err, bufio.ErrBufferFull) {
			continue
		}

		head, _ := in.Peek(3)
		if len(head) < 3 || head[0] == markerEOI {
			return markerEOI, nil
		}

		marker = head[0]
		if marker >= markerSOF0 && marker != 0xff && (marker < markerRST0 || marker > markerSOI) {
			body = make([]byte, 1+max(2, bigEndian(head[1:])))
			_, _ = io.ReadFull(in, body)

			return marker, body[3:]
		}
	}
}

// verifyTiles finds tiles that a JPEG 2000 codestream lacks, which OpenJPEG leaves black (ITU-T T.800, A.4.2 and B.3).
func verifyTiles(file *io.SectionReader) error {
	src := &source{r: file, size: file.Size()}

	start := codestreamStart(src)

	siz := src.bytes(start, 42)
	if siz == nil {
		return src.err
	}

	along := func(at int) int64 {
		extent, tile := bigEndian(siz[at:at+4])-bigEndian(siz[at+24:at+28]), max(1, bigEndian(siz[at+16:at+20]))

		return (extent + tile - 1) / tile
	}
	needed, found := along(8)*along(12), map[int64]bool{}

	for offset := start + 2; ; {
		head := src.bytes(offset, 10)
		if head == nil || head[0] != 0xff || head[1] == markerEOI {
			break
		}

		if bigEndian(head[:2]) != markerSOT {
			offset += 2 + bigEndian(head[2:4])

			continue
		}

		// A length of zero runs to the end.
		found[bigEndian(head[4:6])] = true
		offset += cmp.Or(bigEndian(head[6:10]), src.size)
	}

	if src.err == nil && len(found) > 0 && int64(len(found)) < needed {
		return lostPixels("it has %d of its %d tiles", len(found), needed)
	}

	return src.err
}

func codestreamStart(src *source) int64 {
	if string(src.bytes(0, 4)) == codestreamSignature {
		return 0
	}

	for boxes, offset := (jp2Boxes{src: src}), int64(0); ; {
		kind, body, next, err := boxes.header(offset, src.size)
		if err != nil {
			return -1
		}

		offset = next
		if kind == "jp2c" {
			return body
		}
	}
}

// verifyStream finds that the scan on a PDF page is cut short, which poppler does not tell libvips.
func verifyStream(ctx context.Context, file *io.SectionReader, page *Raster) (doubt string, err error) {
	header := pdfHeader.FindIndex((&source{r: file, size: file.Size()}).upTo(0, HeadSize))
	if page.Layout.StreamLength == 0 || header == nil {
		return "", nil
	}

	stream := io.NewSectionReader(file, int64(header[0])+page.Layout.StreamOffset, page.Layout.StreamLength)
	src := &source{r: stream, size: stream.Size()}

	switch page.Compression {
	case CompressedJPEG, CompressedJPEG2000:
		if !bytes.Contains(src.tail(blockSize), []byte{0xff, markerEOI}) && findMarker(src, src.size/2, markerEOI) < 0 {
			return "", cmp.Or(src.err, lostPixels("the page's image has no end marker"))
		}

		if page.Compression == CompressedJPEG2000 {
			return "", verifyTiles(stream)
		}

		return verifyScans(stream), nil
	case "deflate":
		size, err := inflatedSize(ctx, stream)
		if needed := page.Pixels() * int64(page.BitsPerPixel) / 8; size < needed && ctx.Err() == nil {
			return "", lostPixels("the page's image has %d of its %d bytes", size, needed)
		}

		if isCorrupt(err) {
			doubt = err.Error()
		}
	}

	return doubt, ctx.Err()
}
