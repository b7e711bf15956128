// Package pdfbook writes JPEG pages as a PDF with metadata, page labels and
// bookmarks. The same book gives the same bytes.
//
// Go's PDF libraries hold a whole document until it is written. This holds one
// page, and eight bytes for each object.
package pdfbook

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"image/color"
	"image/jpeg"
	"io"
	"math"
	"strings"
)

const (
	// PointsPerInch is the unit of a page's size.
	PointsPerInch = 72

	// unknownSide is the longer side of a page whose size is not known: that of A4.
	unknownSide = 842

	// maxSide is the most units that readers take (ISO 32000-1, annex C). A larger page gets a larger unit.
	maxSide = 14_400
)

// Book is all of a document but its pictures. An empty text is left out.
type Book struct {
	Title, Author, Subject, Keywords string

	Language   string // of those texts, as a BCP 47 tag
	Source     string // the address of what it is a copy of
	Rights     string
	Provenance string // who holds the original

	Pages     []Page
	Bookmarks []Bookmark // in page order
}

// Page is one picture.
type Page struct {
	Label         string  // or "" for its number
	Width, Height float64 // in points; 0 if they are not known
}

// Bookmark is part of the last one before it that has a lower level.
type Bookmark struct {
	Title string
	Level int
	Page  int // from 0
}

// Objects are numbered in advance, so that each can name the later ones. The bookmarks follow the pages.
const (
	catalogObject = iota + 1
	infoObject
	treeObject
	firstPageObject

	objectsPerPage = 3 // itself, its content and its picture
)

func pageObject(page int) int { return firstPageObject + objectsPerPage*page }

// Write writes the book, and asks for each page's JPEG in turn. It writes nothing until it has the first.
func (b *Book) Write(w io.Writer, picture func(page int) ([]byte, error)) error {
	if len(b.Pages) == 0 {
		return errors.New("a PDF needs a page")
	}

	f := newFile(w)

	for i, page := range b.Pages {
		encoded, err := picture(i)
		if err != nil {
			return fmt.Errorf("page %d: %w", i+1, err)
		}

		if err := writePage(f, pageObject(i), page, encoded); err != nil {
			return fmt.Errorf("page %d: %w", i+1, err)
		}

	}

	kids := make([]string, len(b.Pages))
	for i := range kids {
		kids[i] = reference(pageObject(i))
	}

	f.object(treeObject, "/Type/Pages/Count %d/Kids[%s]", len(kids), strings.Join(kids, "\n"))
	f.object(infoObject, "%s", entries("Title", b.Title, "Author", b.Author, "Subject", b.Subject, "Keywords", b.Keywords,
		"Source", b.Source, "Rights", b.Rights, "Provenance", b.Provenance, "Producer", "Platen"))

	outline := writeOutline(f, pageObject(len(b.Pages)), b.Bookmarks)
	f.object(catalogObject, "/Type/Catalog/Pages %s/ViewerPreferences<</DisplayDocTitle %t>>%s%s%s",
		reference(treeObject), b.Title != "", entries("Lang", b.Language), b.labels(), outline)

	return f.end()
}

func writePage(f *file, number int, page Page, encoded []byte) error {
	picture, err := jpeg.DecodeConfig(bytes.NewReader(encoded))
	if err != nil {
		return err
	}

	space := "DeviceRGB"
	if picture.ColorModel == color.GrayModel {
		space = "DeviceGray"
	}

	scale := unknownSide / float64(max(picture.Width, picture.Height))
	width, height := cmp.Or(page.Width, scale*float64(picture.Width)), cmp.Or(page.Height, scale*float64(picture.Height))

	unit := math.Ceil(max(width, height) / maxSide)
	width = max(width/unit, 0.001)
	height = max(height/unit, 0.001)

	f.object(number, "/Type/Page/Parent %s/MediaBox[0 0 %.3f %.3f]/UserUnit %.0f/Contents %s/Resources<</XObject<</Scan %s>>>>",
		reference(treeObject), width, height, unit, reference(number+1), reference(number+2))
	f.stream(number+1, "", fmt.Appendf(nil, "%.3f 0 0 %.3f 0 0 cm /Scan Do", width, height))
	f.stream(number+2, fmt.Sprintf("/Type/XObject/Subtype/Image/Width %d/Height %d/ColorSpace/%s/BitsPerComponent 8/Filter/DCTDecode",
		picture.Width, picture.Height, space), encoded)

	return f.flush()
}

// labels returns the catalogue's entry for the page labels. A label is a prefix with no number after it.
func (b *Book) labels() string {
	var ranges strings.Builder

	for i, page := range b.Pages {
		if page.Label != "" {
			fmt.Fprintf(&ranges, "%d<<%s>>\n", i, entries("P", page.Label))
		} else if i == 0 || b.Pages[i-1].Label != "" {
			fmt.Fprintf(&ranges, "%d<</S/D/St %d>>\n", i, i+1)
		}
	}

	return "/PageLabels<</Nums[" + ranges.String() + "]>>"
}
