package imaging

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"
)

// Resolutions outside this range are more likely a wrong unit than a choice.
const (
	lowestLikelyPPI  = 20
	highestLikelyPPI = 20_000
)

var extensions = map[string]string{
	".tif": TIFF, ".tiff": TIFF, ".btf": TIFF, ".tf8": TIFF, ".ptif": TIFF,
	".jpg": JPEG, ".jpeg": JPEG, ".jpe": JPEG, ".jfif": JPEG,
	".jp2": JP2, ".jpf": JP2, ".jpx": JP2, ".j2k": JP2, ".j2c": JP2,
	".png": PNG,
	".pdf": PDF,
}

// MediaTypeByName returns the media type that a file's extension promises, or
// "" if the extension is not that of a scan.
func MediaTypeByName(name string) string { return extensions[strings.ToLower(path.Ext(name))] }

// HeadSize is how much of a file it takes to recognise its format.
const HeadSize = 1024

// Recognises reports whether the first bytes of a file are those of a format that Inspect reads.
func Recognises(head []byte) bool { return parserFor(head) != nil }

// Inspect reads the technical metadata of the size bytes in r. The format is
// identified by content; name serves for messages and to notice a misleading
// extension. A fault in the file is reported as a *FileError.
func Inspect(r io.ReaderAt, size int64, name string) (*Technical, error) {
	src := &source{r: r, size: size}

	t, err := parse(src)
	if src.err != nil {
		err = src.err
	}

	if fault, ok := errors.AsType[*FileError](err); ok {
		fault.Name = name

		return nil, fault
	}

	if err != nil {
		return nil, fmt.Errorf("reading %s: %w", name, err)
	}

	t.addDoubts(name)

	return t, nil
}

func parse(src *source) (*Technical, error) {
	if src.size == 0 {
		return nil, &FileError{Kind: ErrEmpty, Reason: "is empty (0 bytes); send it again"}
	}

	parser := parserFor(src.upTo(0, HeadSize))
	if parser == nil {
		reason := "is not a TIFF, JPEG, JPEG 2000, PNG or PDF file; convert it to one of these formats"

		return nil, &FileError{Kind: ErrUnsupported, Reason: reason}
	}

	return parser(src)
}

func parserFor(head []byte) func(*source) (*Technical, error) {
	starts := func(magic string) bool { return bytes.HasPrefix(head, []byte(magic)) }

	switch {
	case starts("II*\x00"), starts("MM\x00*"), starts("II+\x00"), starts("MM\x00+"):
		return parseTIFF
	case starts("\xff\xd8\xff"):
		return parseJPEG
	case starts(jp2Signature):
		return parseJP2
	case starts(codestreamSignature):
		return parseBareCodestream
	case starts(pngSignature):
		return parsePNG
	case pdfHeader.Match(head) && !starts("PK\x03\x04"):
		return parsePDF
	default:
		return nil
	}
}

func (t *Technical) addDoubts(name string) {
	if promised := MediaTypeByName(name); promised != "" && promised != t.MIME {
		t.warn("extension-mismatch", "The file is named %s but its content is %s.", path.Ext(name), t.Format)
	}

	if t.PPIX != 0 && (t.PPIX < lowestLikelyPPI || t.PPIX > highestLikelyPPI) {
		t.warn("implausible-resolution", "The file states %g ppi, which is unlikely for a scan.", float64(t.PPIX))
	}

	// A PDF's rounded page size makes the two differ a little.
	if max(t.PPIX, t.PPIY) > 1.01*min(t.PPIX, t.PPIY) {
		t.warn("unequal-resolution", "The pixels are not square: %g x %g ppi.", float64(t.PPIX), float64(t.PPIY))
	}
}
