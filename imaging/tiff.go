package imaging

import (
	"cmp"
	"errors"
	"math"

	"platen/imaging/internal/tiffdir"
)

const (
	// maxDirectories allows a pyramid or a preview beside each page.
	maxDirectories = 10 * MaxPages

	// thumbnailSide is the longest edge of an image that may be a thumbnail
	// although it is not flagged as one.
	thumbnailSide = 320
)

// tiffWalk visits each directory of a file once.
type tiffWalk struct {
	src  *source
	file *tiffdir.File
	seen map[int64]bool
}

func parseTIFF(src *source) (*Technical, error) {
	file, err := tiffdir.Open(src, src.size)
	if err != nil {
		return nil, tiffFault(src, err)
	}

	t := &Technical{MIME: TIFF, Format: "TIFF"}
	if file.Big {
		t.Format = "BigTIFF"
	}

	walk := &tiffWalk{src: src, file: file, seen: map[int64]bool{}}
	if err := walk.pages(t); err != nil {
		return nil, err
	}

	return t, nil
}

// pages walks the main chain, and keeps the directories that a person would
// count as pages.
func (w *tiffWalk) pages(t *Technical) error {
	var pages, reduced []Raster
	var previous Raster

	for index, offset := 0, w.file.First; offset != 0; index++ {
		dir, err := w.visit(offset, 1)
		if err != nil {
			return err
		}
		start := offset

		// A writer that expects another page points at where it would start.
		offset = dir.Next
		if offset == w.src.size {
			t.warn("dangling-link", "The last directory points at the end of the file; check that no page is missing.")

			offset = 0
		}

		if index > 0 && !dir.Has(tiffdir.ImageWidth) {
			continue // metadata in the chain, with no image
		}

		raster, err := tiffRaster(w.src, dir, t)
		if err != nil {
			return err
		}
		raster.Directory = index
		raster.Layout.DirectoryOffset = start

		if exif, err := w.file.Dir(dir.Int(tiffdir.ExifIFD, -1)); err == nil {
			raster.applyExifSpace(exif.Int(tiffdir.ExifColorSpace, 0))
		}

		switch {
		case flaggedAsReduced(dir):
			reduced = append(reduced, raster)
		case len(pages) > 0 && isReductionOf(&raster, &previous):
			t.warn("unflagged-reduction", "Image %d is a small copy of the one before it and is not counted as a page.", index+1)
		default:
			pages = append(pages, raster)
		}
		previous = raster

		if len(pages) > MaxPages {
			return tooLarge("too many pages", MaxPages)
		}

		if len(pages) <= 1 {
			w.describe(dir, t)
		}
	}

	if len(pages) == 0 && len(reduced) == 0 {
		return malformed("it holds no image")
	}

	if len(pages) == 0 {
		t.warn("only-reduced", "Every image in the main chain is flagged as a reduced copy; the first is described.")
		pages = reduced[:1]
	}
	t.setPages(pages)

	return nil
}

// visit reads a directory and checks that its data and its children are there.
func (w *tiffWalk) visit(offset int64, depth int) (tiffdir.Dir, error) {
	switch {
	case depth > MaxNesting:
		return tiffdir.Dir{}, tooLarge("directories nested too deeply", MaxNesting)
	case w.seen[offset]:
		return tiffdir.Dir{}, malformed("its directories form a loop at byte %d", offset)
	case len(w.seen) >= maxDirectories:
		return tiffdir.Dir{}, tooLarge("too many directories", maxDirectories)
	}
	w.seen[offset] = true

	dir, err := w.file.Dir(offset)
	if err != nil {
		return dir, tiffFault(w.src, err)
	}

	if need := w.dataEnd(dir); need > w.src.size {
		return dir, truncated(w.src.size, need)
	}

	for _, child := range dir.Ints(tiffdir.SubIFDs, 0, maxDirectories) {
		if child == 0 || w.seen[child] {
			continue
		}

		// A preview that makes no sense does not spoil the page.
		if _, err := w.visit(child, depth+1); err != nil && !errors.Is(err, ErrMalformed) {
			return dir, err
		}
	}

	return dir, nil
}

// dataEnd returns how long the file must be to hold the directory's pixels.
// Of a long table it reads both ends, which is where the last bytes are.
func (w *tiffWalk) dataEnd(dir tiffdir.Dir) int64 {
	const sample = 64

	offsets, counts := stripTags(dir)

	var end int64
	for _, tag := range []uint16{offsets, counts, tiffdir.BitsPerSample, tiffdir.XResolution, tiffdir.ICCProfile} {
		end = max(end, dir.Entries[tag].End())
	}

	for _, from := range []int64{0, max(0, dir.Entries[offsets].Count-sample)} {
		lengths := dir.Ints(counts, from, sample)
		for i, start := range dir.Ints(offsets, from, sample) {
			end = max(end, start)
			if i < len(lengths) {
				end = max(end, tiffdir.Add(start, lengths[i]))
			}
		}
	}

	return end
}

// stripTags returns the tags that say where the strips or tiles of a directory start, and how long they are.
func stripTags(dir tiffdir.Dir) (offsets, counts uint16) {
	if dir.Has(tiffdir.TileOffsets) {
		return tiffdir.TileOffsets, tiffdir.TileByteCounts
	}

	return tiffdir.StripOffsets, tiffdir.StripByteCounts
}

// describe takes the capture details and the format's identity from dir.
func (w *tiffWalk) describe(dir tiffdir.Dir, t *Technical) {
	text := func(d tiffdir.Dir, tag uint16) Text { return headerText(d.Bytes(tag, maxText)) }

	// A broken Exif directory costs only its own values.
	var exif tiffdir.Dir
	if offset := dir.Int(tiffdir.ExifIFD, 0); offset != 0 {
		exif, _ = w.file.Dir(offset)
	}

	t.fill(Capture{
		Make:     text(dir, tiffdir.Make),
		Model:    text(dir, tiffdir.Model),
		Software: text(dir, tiffdir.Software),
		Operator: text(dir, tiffdir.Artist),
		CaptureTime: cmp.Or(
			headerTime(text(exif, tiffdir.DateTimeDigitized)),
			headerTime(text(exif, tiffdir.DateTimeOriginal))),
	}, "tiff")

	if t.PRONOM != "" {
		return
	}

	t.applyXMP(parseXMP(dir.Bytes(tiffdir.XMP, maxXMP)))
	t.fill(Capture{CaptureTime: headerTime(text(dir, tiffdir.DateTime))}, "tiff")
	t.PRONOM = tiffPRONOM(w.file.Big, dir.Has(tiffdir.GeoKeyDirectory), text(exif, tiffdir.ExifVersion))
}

func flaggedAsReduced(dir tiffdir.Dir) bool {
	const reducedOrMask = 1 | 4

	return dir.Int(tiffdir.NewSubfileType, 0)&reducedOrMask != 0 || dir.Int(tiffdir.SubfileType, 0) == 2
}

// isReductionOf recognises a thumbnail or a pyramid level that carries no
// flag: the shape of the image before it, and either tiny or tiled at half size.
func isReductionOf(r, previous *Raster) bool {
	across, down := float64(previous.Width)/float64(r.Width), float64(previous.Height)/float64(r.Height)

	// Thumbnails are rounded to sizes that their software likes.
	thumbnail := max(r.Width, r.Height) <= thumbnailSide && max(previous.Width, previous.Height) > 2*thumbnailSide &&
		across >= 4 && math.Abs(across/down-1) < 0.06

	isHalf := func(part, whole Count) bool { return part < whole && (part == whole/2 || part == (whole+1)/2) }

	return thumbnail || (r.Layout.Tiled && isHalf(r.Width, previous.Width) && isHalf(r.Height, previous.Height))
}

func tiffFault(src *source, err error) error {
	if short, ok := errors.AsType[*tiffdir.ShortError](err); ok {
		return truncated(src.size, short.Need)
	}

	return malformed("%v", err)
}
