package describe

import (
	"context"

	"platen/preservation/record"
	"platen/web/editor"
	"platen/web/ui"
	"platen/workflow"
)

const itemsPerPage = 50

// listing is one page of a search.
type listing struct {
	workflow.Paged[*workflow.Card]

	filter workflow.Filter
	facets []ui.Facet
	titles map[string]string // of the collections
}

func listItems(r *ui.Request) error {
	l := listing{filter: r.Filter(), titles: map[string]string{}}

	collections, err := editor.Choices(r, record.DigitalCollection)
	if err != nil {
		return err
	}

	for _, c := range collections {
		l.titles[c.Value] = c.Label
	}

	found, err := r.Service.Search(r, r.User, workflow.ItemQuery{Filter: l.filter, After: r.Text("after"), Limit: itemsPerPage})
	if err != nil {
		return err
	}

	l.Paged = found.Page
	l.facets = ui.ItemFacets(r, found.Facets, l.titles)

	return r.Show(ui.Page{Title: ui.T(r, "Items"), Section: ui.Items, Scripts: []string{"items"}}, listPage(l))
}

// collection returns the one collection that the list is of, or "".
func (l listing) collection() string {
	if l.filter.Collection == "" && len(l.titles) == 1 {
		for id := range l.titles {
			return id
		}
	}

	return l.filter.Collection
}

// within returns the address of a page that starts from the list's collection.
func (l listing) within(ctx context.Context, path string) string {
	return ui.To(ctx, path) + queryOf(workflow.Filter{Collection: l.collection()})
}

func (l listing) downloads(ctx context.Context) []ui.Link {
	address := ui.To(ctx, "/api/v1/collections", l.collection())

	sheets := []ui.Link{{Label: "XLSX", URL: address + "/export/xlsx"}, {Label: "CSV", URL: address + "/export/csv"}}

	return append(append(sheets, editor.Exports(address)...), ui.Link{Label: "BagIt", URL: address + "/export/bag"})
}

func byline(v *workflow.Card) string {
	parts := []string{v.Item.LocalID}
	for _, code := range []string{"creator", "created", "date"} {
		parts = append(parts, v.Description.Fields.First(code).Text())
	}

	return ui.Joined(" · ", parts...)
}

func newItem(r *ui.Request) error {
	collections, err := editor.Describable(r)
	if err != nil {
		return err
	}

	f := editor.Open(r, record.Fields{"collection": {{Value: r.Text("collection")}}}, 0, "collection", "title", "localId")
	if r.Posted() {
		input := record.Item{Collection: f.Text("collection"), LocalID: f.Text("localId"), Fields: record.Fields{"title": f.Values["title"]}}

		created, err := r.Service.CreateItem(r, r.User, workflow.Edit{}, input)
		if err == nil {
			return r.Redirect(ui.To(r, "/staff/items", created.Item.ID), ui.T(r, "Saved."))
		}

		if err := f.Refused(err); err != nil {
			return err
		}
	}

	return r.Show(ui.Page{Title: ui.T(r, "New item"), Section: ui.Items, Width: "narrow", Status: f.Status}, newItemPage(f, collections))
}
