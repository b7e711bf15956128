package reader

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/dustin/go-humanize"

	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/preservation/schemaorg"
	"platen/web/ui"
	"platen/workflow"
)

// stripLength is how many thumbnails stand under the viewer, around the page that it shows.
const stripLength = 25

var exportNames = map[workflow.Format]string{
	workflow.DC: "Dublin Core", workflow.QDC: "Qualified Dublin Core", workflow.EDM: "EDM", workflow.ESE: "ESE", workflow.METS: "METS",
}

// itemView is an item, open at one of its pages.
type itemView struct {
	*record.Description

	Title   record.Value
	At      int // the index in Images
	Formats []workflow.Format
}

func item(r *ui.Request) error {
	d, err := r.Service.Public().Item(r, r.Param("id"))
	if err != nil {
		return err
	}

	formats := formatsOf(d)

	offers := []string{htmlType, jsonLDType, jsonType, xmlType}
	if slices.Contains(formats, workflow.EDM) {
		offers = append(offers, rdfType)
	}

	wanted := preferred(r.Gin, offers...)
	if wanted != htmlType {
		document, err := workflow.EncodeItem(d, cmp.Or(map[string]workflow.Format{rdfType: workflow.EDM}[wanted], workflow.QDC))
		if err != nil {
			return err
		}

		return writeData(r.Gin, wanted, schemaorg.Item(d), document)
	}

	number, _ := strconv.Atoi(r.Query("page"))
	open := itemView{Description: d, Title: ui.ItemTitle(r, d, ui.T(r, "Untitled")), At: max(1, min(number, len(d.Images))) - 1, Formats: formats}

	return r.Show(ui.Page{Title: open.Title.Text(), Scripts: []string{"reader"}, Head: headOf(itemHead(d, formats))}, itemPage(open))
}

// formatsOf returns the formats that an item can be had in.
func formatsOf(d *record.Description) []workflow.Format {
	fitForEuropeana := len(profile.CheckEDM(d).Errors()) == 0

	return slices.DeleteFunc(workflow.ItemFormats(), func(f workflow.Format) bool {
		return !fitForEuropeana && (f == workflow.EDM || f == workflow.ESE)
	})
}

func (o itemView) pageURL(ctx context.Context, i int) string {
	return ui.To(ctx, "/items", o.ID) + "?page=" + strconv.Itoa(i+1)
}

func (o itemView) label(i int) string { return cmp.Or(o.Images[i].Label, strconv.Itoa(i+1)) }

func (o itemView) pageName(ctx context.Context, i int) string {
	return ui.T(ctx, "Page {label}", "label", o.label(i))
}

// strip returns the indexes of the pages near the open one.
func (o itemView) strip() (near []int) {
	for i := max(0, min(o.At-stripLength/2, len(o.Images)-stripLength)); i < len(o.Images) && len(near) < stripLength; i++ {
		near = append(near, i)
	}

	return near
}

func (o itemView) start(chapter record.Chapter) int {
	return max(0, slices.IndexFunc(o.Images, func(image record.Image) bool { return image.Name == chapter.Name && image.Page == max(1, chapter.Page) }))
}

func (o itemView) rows(ctx context.Context) []ui.Row {
	rows := slices.DeleteFunc(ui.ItemRows(ctx, o.Description), func(row ui.Row) bool {
		return (row.Code == "europeanaRights" && o.rights() != "") || (row.Code == "title" && len(row.Values) == 1)
	})

	if o.Physical != nil {
		rows = append(rows, ui.Row{Label: ui.TypeName(ctx, record.PhysicalCollection), Values: linked(o.Physical.Title.Text(), o.Physical.URL)})
	}

	return rows
}

func linked(text, url string) []record.Value { return []record.Value{{Value: text, URI: url}} }

func (o itemView) rights() string {
	return profile.ReadRights(o.Fields.First("europeanaRights")).Europeana
}

// citation names what is known, in the order that most style guides give it.
func (o itemView) citation() string {
	var creators []string
	for _, creator := range o.Fields["creator"] {
		creators = append(creators, creator.Text())
	}

	var sentences []string

	for _, part := range []string{
		strings.Join(creators, "; "), o.Title.Text(), dateOf(o.Description), ui.Joined(", ", o.Collection.Title.Text(), o.DataProvider.Text()),
	} {
		if part != "" && !strings.ContainsAny(part[len(part)-1:], ".?!") {
			part += "."
		}

		sentences = append(sentences, part)
	}

	return ui.Joined(" ", append(sentences, o.URL)...)
}

func (o itemView) downloads(ctx context.Context) (links []ui.Link) {
	if len(o.Images) == 0 {
		return nil
	}

	image := o.Images[o.At]
	links = []ui.Link{{Label: ui.T(ctx, "All pages as PDF"), URL: o.PDFURL}, {Label: ui.T(ctx, "This page as JPEG"), URL: image.URL}}

	master := image.Master
	if master != nil {
		links = append(links, ui.Link{Label: ui.T(ctx, "Master file ({size})", "size", humanize.Bytes(uint64(max(0, master.Size)))), URL: master.URL})
	}

	return links
}
