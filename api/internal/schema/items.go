package schema

import (
	"time"

	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/workflow"
)

// Item is an item with all that it inherits and all that is measured.
type Item struct {
	ID                 string        `json:"id"`
	URL                string        `json:"url"`
	Collection         string        `json:"collection"`
	LocalID            string        `json:"localId"`
	PhysicalCollection string        `json:"physicalCollection" doc:"The one that it names, or else its collection's only source"`
	Status             record.Status `json:"status" enum:"draft,published,withdrawn"`
	Embargo            string        `json:"embargo,omitempty" doc:"The day, in UTC, from which the public sees it once it is published"`
	Revision           int           `json:"revision"`
	CreatedAt          time.Time     `json:"createdAt"`
	UpdatedAt          time.Time     `json:"updatedAt"`

	Fields  Fields                   `json:"fields"`
	Entered Fields                   `json:"entered" doc:"Only the values that were typed for this item"`
	Origins map[string]record.Origin `json:"origins" doc:"For each field: entered, inherited, delivered, measured or mixed"`

	Dates       map[string][]*profile.Years `json:"dates,omitempty" doc:"The years that each value of a date field stands for, or null"`
	Terms       []Term                      `json:"terms,omitempty" doc:"The vocabulary terms of its values; given when one item is read"`
	Suggestions Fields                      `json:"suggestions,omitempty" doc:"Values to offer for fields that are empty"`

	Files    []File    `json:"files" nullable:"false" doc:"In page order"`
	Problems []Problem `json:"problems" nullable:"false"`

	AlsoPublished []string `json:"alsoPublished,omitempty" doc:"After publishing: the records that were published with it"`
}

// ItemOf converts an item.
func ItemOf(v *workflow.ItemView) Item {
	item := v.Item

	return Item{
		ID: item.ID, URL: v.Description.URL, Collection: item.Collection, LocalID: item.LocalID, PhysicalCollection: v.Physical,
		Status: item.Status, Embargo: item.Embargo, Revision: item.Revision, CreatedAt: item.CreatedAt, UpdatedAt: item.UpdatedAt,
		Fields: fieldsOf(v.Description.Fields), Entered: fieldsOf(item.Fields), Origins: v.Description.Origins,
		Dates: datesOf(v.Description.Fields), Terms: each(v.Description.Terms, termOf), Suggestions: fieldsOf(v.Suggestions),
		Files: OrEmpty(each(v.Files, FileOf)), Problems: OrEmpty(ProblemsOf(v.Problems)),
	}
}

func datesOf(fields record.Fields) map[string][]*profile.Years {
	dates := map[string][]*profile.Years{}

	for code, values := range fields {
		if profile.ItemFields().Get(code).Kind != profile.KindDate {
			continue
		}

		dates[code] = make([]*profile.Years, len(values))

		for i, v := range values {
			years, _ := profile.DateRange(v)
			if years.Known() {
				dates[code][i] = &years
			}
		}
	}

	return dates
}

// ItemRef names an item.
type ItemRef struct {
	ID      string `json:"id"`
	LocalID string `json:"localId"`
}

func itemRefOf(item *record.Item) ItemRef { return ItemRef{ID: item.ID, LocalID: item.LocalID} }

// Filter says which items a search finds. It converts directly to workflow.Filter.
type Filter struct {
	Collection string        `json:"collection,omitempty" query:"collection"`
	Status     record.Status `json:"status,omitempty" query:"status" enum:"draft,published,withdrawn"`
	Words      string        `json:"q,omitempty" query:"q" maxLength:"1000" doc:"Each word must start a word of the item's own values"`
	Type       string        `json:"type,omitempty" query:"type"`
	Language   string        `json:"language,omitempty" query:"language"`
	Century    string        `json:"century,omitempty" query:"century" doc:"19 for 1800 to 1899"`
	Rights     string        `json:"rights,omitempty" query:"rights"`
	Missing    string        `json:"missing,omitempty" query:"missing" doc:"The code of a field that has no value"`
}

// FacetCount is how many of the items found have one value.
type FacetCount struct {
	Value string `json:"value"`
	Count int64  `json:"count"`
}

// FacetsOf converts the counts of a search.
func FacetsOf(facets map[string][]workflow.FacetCount) map[string][]FacetCount {
	return eachValue(facets, func(counts []workflow.FacetCount) []FacetCount {
		return each(counts, func(c workflow.FacetCount) FacetCount { return FacetCount(c) })
	})
}

// Chapter is an entry in a table of contents.
type Chapter struct {
	Title string `json:"title"`
	Level int    `json:"level,omitempty" doc:"From 1; an entry is part of the last one of a lower level"`
	Name  string `json:"name" doc:"Of the file at which it starts"`
	Page  int    `json:"page,omitempty" doc:"Within a multi-page file, from 1"`
}

// PagesView is an item's pages as they are arranged.
type PagesView struct {
	Revision int             `json:"revision"`
	Natural  bool            `json:"natural" doc:"No order has been set by hand"`
	Pages    []workflow.Page `json:"pages" nullable:"false"`
	Contents []Chapter       `json:"contents" nullable:"false"`
}

// PagesViewOf converts an item's pages.
func PagesViewOf(v *workflow.PagesView) PagesView {
	contents := each(v.Contents, func(c record.Chapter) Chapter { return Chapter(c) })

	return PagesView{Revision: v.Revision, Natural: v.Natural, Pages: v.Pages, Contents: contents}
}

// Arrangement changes what it names of an item's pages, in the order of its fields.
type Arrangement struct {
	Order     *[]string            `json:"order,omitempty" doc:"The name of every file, once; an empty list goes back to natural order"`
	Numbering []workflow.Numbering `json:"numbering,omitempty" maxItems:"100"`
	Labels    []workflow.Label     `json:"labels,omitempty"`
	Contents  *[]Chapter           `json:"contents,omitempty" doc:"Replaces the table of contents"`
}

// Request returns the arrangement as its use case takes it.
func (a Arrangement) Request() workflow.Arrangement {
	contents := optional(a.Contents, func(chapters []Chapter) []record.Chapter {
		return each(chapters, func(c Chapter) record.Chapter { return record.Chapter(c) })
	})

	return workflow.Arrangement{Order: a.Order, Numbering: a.Numbering, Labels: a.Labels, Contents: contents}
}
