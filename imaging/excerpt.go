package imaging

import (
	"errors"
	"io"

	"platen/imaging/internal/pdfdoc"
	"platen/imaging/internal/tiffdir"
)

// Excerpter writes a page as a file of its own, with its pixels as they are
// stored. libvips goes through a whole TIFF or PDF for each page that it is
// asked for, so the time for a book would grow with the square of its length.
type Excerpter func(w io.Writer, page *Raster) error

// NewExcerpter fails for a file that is no TIFF, and no PDF that can be read in parts.
func NewExcerpter(file *io.SectionReader, mime string) (Excerpter, error) {
	if mime == TIFF {
		return tiffExcerpter(file)
	}

	header := pdfHeader.FindIndex((&source{r: file, size: file.Size()}).upTo(0, HeadSize))
	if mime != PDF || header == nil {
		return nil, errors.ErrUnsupported
	}

	body := io.NewSectionReader(file, int64(header[0]), file.Size()-int64(header[0]))

	doc, err := pdfdoc.Open(body, body.Size())
	if err != nil {
		return nil, err
	}

	return func(w io.Writer, page *Raster) error { return doc.Excerpt(w, page.Layout.PageObject) }, nil
}

func tiffExcerpter(file *io.SectionReader) (Excerpter, error) {
	const freeOffsets, freeByteCounts, gpsIFD = 288, 289, 34853

	tiff, err := tiffdir.Open(file, file.Size())
	if err != nil {
		return nil, err
	}

	return func(w io.Writer, page *Raster) error {
		dir, err := tiff.Dir(page.Layout.DirectoryOffset)
		if err != nil {
			return err
		}

		// Its tables lie wherever further tags point.
		if page.Layout.OldJPEG {
			return errors.ErrUnsupported
		}

		offsets, counts := stripTags(dir)

		return dir.Excerpt(w, offsets, counts, tiffdir.SubIFDs, tiffdir.ExifIFD, gpsIFD, freeOffsets, freeByteCounts)
	}, nil
}
