package web

import (
	"cmp"
	"net/url"
	"slices"
	"strings"

	"github.com/a-h/templ"
	"github.com/gin-gonic/gin"

	"platen/preservation/michael"
	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/preservation/schemaorg"
	"platen/workflow"
)

// shownOnHome is how many of a collection's items the first page shows.
const shownOnHome = 6

func (s *site) home(c *gin.Context) (templ.Component, error) {
	collections, err := s.public.Collections(c.Request.Context(), c.Query("after"), pageSize)
	if err != nil {
		return nil, err
	}

	var shelves []shelf

	for _, collection := range collections.Items {
		items, err := s.publishedItems(c, collection.ID, "", shownOnHome)
		if err != nil {
			return nil, err
		}

		shelves = append(shelves, shelf{Title: collection.Title().Text(), Link: "/records/" + collection.ID, Cards: items.Cards})
	}

	return shelvesPage("Collections", "", shelves, nextPage(collections.After), "Nothing has been published yet."), nil
}

func (s *site) publishedItems(c *gin.Context, collection, after string, limit int) (*shelf, error) {
	items, err := s.public.Items(c.Request.Context(), collection, after, limit)
	if err != nil {
		return nil, err
	}

	found := &shelf{Title: "Items", Next: nextPage(items.After)}

	for _, d := range items.Items {
		entry := itemCard(d, "Untitled")
		if entry.Link = s.local(d.URL); len(d.Images) > 0 {
			entry.Image = s.local(d.Images[0].ThumbnailURL)
		}
		found.Cards = append(found.Cards, entry)
	}

	return found, nil
}

func nextPage(after string) string {
	if after == "" {
		return ""
	}

	return "?after=" + url.QueryEscape(after)
}

func (s *site) item(c *gin.Context) (templ.Component, error) {
	d, err := s.public.Item(c.Request.Context(), c.Param("id"))
	if err != nil {
		return nil, err
	}

	formats := formatsOf(d)

	offers := []string{htmlType, jsonLDType, jsonType, xmlType}
	if slices.Contains(formats, workflow.EDM) {
		offers = append(offers, rdfType)
	}

	if wanted := preferred(c, offers...); wanted != htmlType {
		document, err := workflow.EncodeItem(d, cmp.Or(map[string]workflow.Format{rdfType: workflow.EDM}[wanted], workflow.QDC))
		if err != nil {
			return nil, err
		}

		return nil, writeData(c, wanted, schemaorg.Item(d), document)
	}

	page := sheet{Kind: "Item", Title: titleOf(d, "Untitled"), Rows: itemRows(d), Exports: s.itemExports(d), Head: itemHead(d, formats)}
	for _, image := range d.Images {
		page.Pictures = append(page.Pictures, picture{Thumbnail: s.local(image.ThumbnailURL), Large: s.local(image.URL)})
	}

	return sheetPage(page), nil
}

// formatsOf returns the formats that an item can be had in.
func formatsOf(d *record.Description) []workflow.Format {
	fitForEuropeana := len(profile.CheckEDM(d).Errors()) == 0

	return slices.DeleteFunc(workflow.ItemFormats(), func(f workflow.Format) bool { return !fitForEuropeana && (f == workflow.EDM || f == workflow.ESE) })
}

func (s *site) itemExports(d *record.Description) (exports []link) {
	if d.PDFURL != "" {
		exports = []link{{Label: "PDF", URL: s.local(d.PDFURL)}, {Label: "IIIF manifest", URL: s.local(d.ManifestURL)}}
	}

	for _, format := range formatsOf(d) {
		exports = append(exports, link{Label: exportNames[format], URL: s.local(d.URL) + "/export/" + string(format)})
	}

	return exports
}

func (s *site) record(c *gin.Context) (templ.Component, error) {
	entry, err := s.public.Record(c.Request.Context(), c.Param("id"))
	if err != nil {
		return nil, err
	}

	if wanted := preferred(c, htmlType, jsonLDType, jsonType, xmlType); wanted != htmlType {
		return nil, writeData(c, wanted, schemaorg.Record(entry), michael.Encode(entry))
	}

	r, address := entry.Record, entry.URLs[entry.Record.ID]
	page := sheet{
		Kind: profile.Capitalised(strings.ReplaceAll(string(r.Type), "-", " ")), Title: r.Title(), Rows: s.recordRows(entry),
		Exports: []link{{Label: "MICHAEL", URL: "/records/" + r.ID + "/export/michael"}},
		Head:    &head{Canonical: address, Thing: schemaorg.Record(entry), Alternates: []alternate{{xmlType, "MICHAEL", address + "/export/michael"}}},
	}

	if r.Type == record.DigitalCollection {
		page.Items, err = s.publishedItems(c, r.ID, c.Query("after"), pageSize)
	}

	return sheetPage(page), err
}
