package render

import (
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"image/color"
	"io"
	"os"
	"regexp"
	"slices"
	"sync"

	pixels "github.com/disintegration/imaging"
	"golang.org/x/image/tiff"

	"platen/imaging"
	"platen/imaging/pyramid"
)

// MaxBuiltinPixels is the largest page that is rendered without libvips, which takes the whole page into the server's memory.
const MaxBuiltinPixels = 40_000_000

// oneAtATime keeps that memory to a single page.
var oneAtATime sync.Mutex

// nearSRGB matches the profiles whose pictures still look right when they are shown as sRGB.
var nearSRGB = regexp.MustCompile(`(?i)sRGB|Adobe RGB|Gamma 2\.2`)

// damagedData matches what Go's decoders say of data that is cut or corrupt, as opposed to a kind that they do not read.
var damagedData = regexp.MustCompile(`unexpected EOF|not enough pixel data|short Huffman|missing 0xff00|bad Huffman|` +
	`too many coefficients|bad filter type|invalid code|invalid checksum|corrupt input`)

var uprightBy = map[imaging.Count]func(image.Image) *image.NRGBA{
	2: pixels.FlipH, 3: pixels.Rotate180, 4: pixels.FlipV, 5: pixels.Transpose,
	6: pixels.Rotate270, 7: pixels.Transverse, 8: pixels.Rotate90,
}

// renderBuiltin renders a page without libvips, and so without its colour profile.
func (j *job) renderBuiltin(page *Page, r *imaging.Raster) error {
	if r.Pixels() > MaxBuiltinPixels || !builtinIsTrusted(j.technical, r) {
		return ErrNeedsLibvips
	}

	oneAtATime.Lock()
	defer oneAtATime.Unlock()

	decoded, err := j.decode(r)
	if isMachineFault(err) {
		return err
	}

	if err != nil && damagedData.MatchString(err.Error()) {
		return fmt.Errorf("part of the image does not decode (%w)", err)
	}

	if err != nil {
		return fmt.Errorf("%w (%w)", ErrNeedsLibvips, err)
	}

	img := pixels.Overlay(pixels.New(int(r.Width), int(r.Height), color.White), decoded, image.Point{}, 1)
	if turn := uprightBy[r.Orientation]; turn != nil {
		img = turn(img)
	}

	out, err := os.Create(page.Path)
	if err != nil {
		return err
	}

	return errors.Join(pyramid.Write(out, img), out.Close())
}

// builtinIsTrusted lists the kinds that Go's decoders are tested to get right.
// Others can come out black or inverted with no error.
func builtinIsTrusted(t *imaging.Technical, r *imaging.Raster) bool {
	if r.ICCProfile != "" && !nearSRGB.MatchString(string(r.ICCProfile)) {
		return false
	}

	plain := r.ColorSpace == imaging.RGB || r.ColorSpace == imaging.Gray

	switch t.MIME {
	case imaging.PNG:
		return true
	case imaging.JPEG:
		return plain
	case imaging.TIFF:
		simple := t.Format == "TIFF" && len(r.BitsPerSample) == r.Layout.Colours && !r.Layout.YCbCr && !r.Layout.Planar && !r.Layout.NonInteger &&
			slices.Contains([]imaging.Text{imaging.Uncompressed, "lzw", "deflate", "packbits"}, r.Compression)

		return simple && plain && (r.BitsPerSample[0] == 8 || r.BitsPerSample[0] == 16)
	default:
		return false
	}
}

func (j *job) decode(r *imaging.Raster) (img image.Image, err error) {
	master, err := os.Open(j.master)
	if err != nil {
		return nil, err
	}
	defer func() { _ = master.Close() }()

	defer func() {
		if cause := recover(); cause != nil {
			img = nil
			err = fmt.Errorf("the decoder failed: %v", cause)
		}
	}()

	if j.technical.MIME != imaging.TIFF {
		return pixels.Decode(master)
	}

	// Named, not found by image.Decode: another dependency registers a TIFF decoder too.
	return tiff.Decode(io.NewSectionReader(startingAt{master, uint32(r.Layout.DirectoryOffset)}, 0, 1<<32))
}

// startingAt presents a TIFF as if the given directory were its first, which
// is the only one that the decoder reads.
type startingAt struct {
	file      io.ReaderAt
	directory uint32
}

func (s startingAt) ReadAt(p []byte, offset int64) (int, error) {
	n, err := s.file.ReadAt(p, offset)

	if offset == 0 && n >= 8 {
		var order binary.ByteOrder = binary.LittleEndian
		if p[0] == 'M' {
			order = binary.BigEndian
		}
		order.PutUint32(p[4:], s.directory)
	}

	return n, err
}
