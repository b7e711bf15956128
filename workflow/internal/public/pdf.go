package public

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"

	"platen/imaging"
	"platen/imaging/iiif"
	"platen/imaging/pdfbook"
	"platen/internal/account"
	"platen/preservation/presentation"
	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/workflow/internal/core"
)

// PDF is an item as one document. None of its pages has been read yet.
type PDF struct {
	FileName string
	Version  string // is another whenever its content may be

	// Write writes nothing until it has the first page.
	Write func(io.Writer) error
}

// PDF returns a published item as a document of its access images.
func (p Public) PDF(ctx context.Context, id string) (*PDF, error) {
	d, err := p.viewable(ctx, id)
	if err != nil {
		return nil, err
	}

	book := bookOf(d)
	book.Pages, err = core.View(ctx, p.s.env, account.User{}, func(tx *core.Tx) ([]pdfbook.Page, error) { return pdfPages(tx, d) })
	if err != nil {
		return nil, err
	}

	// Each page is asked for as a visitor would, so a withdrawal also ends a download.
	accessImage := func(place int) ([]byte, error) {
		picture, err := p.Image(ctx, d.Images[place].File, d.Images[place].Page, iiif.Fitted(core.PreviewSide))
		if err != nil {
			return nil, err
		}

		return picture.bytes(ctx)
	}

	version := fmt.Appendf(nil, "%#v %d", book, d.MaxSide)
	for _, page := range d.Images {
		version = append(version, core.ImageID(page.File, page.Page)...)
	}

	return &PDF{
		FileName: cmp.Or(fileNameOf(book.Title), d.ID) + ".pdf", Version: string(version),
		Write: func(w io.Writer) error { return book.Write(w, accessImage) },
	}, nil
}

// bookOf returns all of an item's document but its pages.
func bookOf(d *record.Description) pdfbook.Book {
	all := func(values ...record.Value) string {
		var texts []string

		for _, v := range values {
			if profile.Legible([]record.Value{v}) {
				texts = append(texts, v.Text())
			}
		}

		return strings.Join(slices.Compact(texts), "; ")
	}

	title := d.Fields.First("title")
	rights := record.Value{Value: presentation.Rights(d.Fields)}

	book := pdfbook.Book{
		Title: all(title), Language: profile.LanguageTag(title.Lang), Author: all(d.Fields["creator"]...),
		Subject: all(d.Fields["description"]...), Keywords: all(d.Fields["subject"]...),
		Source: d.URL, Rights: all(append(slices.Clone(d.Fields["rights"]), rights)...), Provenance: all(d.DataProvider),
	}

	for i, start := range d.Starts() {
		book.Bookmarks = append(book.Bookmarks, pdfbook.Bookmark{Title: d.Contents[i].Title, Level: d.Contents[i].Level, Page: start})
	}

	return book
}

// pdfPages returns the label and the physical size of each of an item's images.
func pdfPages(tx *core.Tx, d *record.Description) ([]pdfbook.Page, error) {
	files, err := tx.Catalog.Files(&record.Item{ID: d.ID})
	if err != nil {
		return nil, err
	}

	rasters := make(map[string][]imaging.Raster, len(files))
	for _, file := range files {
		rasters[file.ID] = file.Technical.Rasters()
	}

	pages := make([]pdfbook.Page, len(d.Images))

	for i, shown := range d.Images {
		pages[i].Label = shown.Label
		pages[i].Width, pages[i].Height = paperSize(rasters[shown.File][shown.Page-1], shown.Size)
	}

	return pages, nil
}

// paperSize returns the upright size of a page in points, or zeros if its file does not state one.
func paperSize(r imaging.Raster, upright record.Size) (width, height float64) {
	const firstTurned = 5 // orientations from here on swap the sides

	var turned bool

	switch {
	case r.PageWidth > 0 && r.PageHeight > 0:
		width = float64(r.PageWidth)
		height = float64(r.PageHeight)
		turned = (width > height) != (upright.Width > upright.Height)
	case r.PPIX > 0 && r.PPIY > 0:
		width = pdfbook.PointsPerInch * float64(r.Width) / float64(r.PPIX)
		height = pdfbook.PointsPerInch * float64(r.Height) / float64(r.PPIY)
		turned = r.Orientation >= firstTurned
	}

	if turned {
		return height, width
	}

	return width, height
}

// fileNameOf returns the start of a title in words that any file system takes.
func fileNameOf(title string) string {
	const longest = 60 // letters, which may take four bytes each

	words := strings.FieldsFunc(title, func(r rune) bool {
		return !unicode.IsGraphic(r) || unicode.IsSpace(r) || strings.ContainsRune(`/\:*?"<>|`, r)
	})
	name := []rune(strings.Join(words, " "))

	return strings.Trim(string(name[:min(len(name), longest)]), ". ")
}
