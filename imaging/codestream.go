package imaging

import "bytes"

const codestreamSignature = "\xff\x4f\xff\x51"

// Markers of a JPEG 2000 codestream, from ITU-T T.800 table A.2.
const (
	markerCOD = 0xff52
	markerSOT = 0xff90
)

// readCodestream reads the main header of the codestream between start and
// end. It is the authority on size and depth: the boxes only repeat it.
func (t *Technical) readCodestream(src *source, start, end int64) error {
	const fixed = 42 // SOC, and SIZ up to its component count

	siz := src.bytes(start, fixed)
	if siz == nil {
		return truncated(src.size, start+fixed)
	}

	if string(siz[:4]) != codestreamSignature {
		return malformed("its image data does not start with a JPEG 2000 header")
	}

	width, height := bigEndian(siz[8:12])-bigEndian(siz[16:20]), bigEndian(siz[12:16])-bigEndian(siz[20:24])
	if err := checkDimensions(width, height); err != nil {
		return err
	}

	count := bigEndian(siz[40:42])
	if count < 1 || count > maxSamples {
		return malformed("its header claims %d components", count)
	}

	components := src.bytes(start+fixed, 3*count)
	if components == nil {
		return truncated(src.size, start+fixed+3*count)
	}

	bits := make([]int, count)
	for i := range bits {
		bits[i] = int(components[3*i]&0x7f) + 1
	}

	t.Width = Count(width)
	t.Height = Count(height)
	t.Compression = CompressedJPEG2000
	t.setSamples(bits...)
	t.Lossless = isReversible(src, start+2, end)

	last := src.bytes(max(start, end-blockSize), min(end-start, blockSize))
	if !bytes.Contains(last, []byte{0xff, markerEOI}) {
		return unfinished(src.size, "the JPEG 2000 end marker")
	}

	return nil
}

// isReversible reports whether the 5-3 wavelet is used, which lossless coding
// needs. An encoder can still have dropped data to meet a size, and no header
// records that.
func isReversible(src *source, offset, end int64) *bool {
	const waveletAt = 13

	for offset+waveletAt < end {
		segment := src.bytes(offset, waveletAt+1)
		if segment == nil || segment[0] != 0xff || bigEndian(segment[:2]) == markerSOT {
			break
		}

		if bigEndian(segment[:2]) == markerCOD {
			return new(segment[waveletAt] == 1)
		}
		offset += 2 + bigEndian(segment[2:4])
	}

	return nil
}
