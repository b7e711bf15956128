package reader

import (
	"context"
	"slices"
	"strings"

	"platen/preservation/record"
	"platen/web/ui"
	"platen/workflow"
)

// The first page shows a few items of each of a few collections.
const (
	shelvesOnHome = 12
	cardsOnShelf  = 5
)

// shelf is a collection with its first items.
type shelf struct {
	Collection *record.Record
	Items      []*workflow.Card
}

// results is one page of a search.
type results struct {
	workflow.Paged[*workflow.Card]

	Facets []ui.Facet
}

func home(r *ui.Request) error {
	collections, err := r.Service.Public().Collections(r, r.Text("after"), shelvesOnHome)
	if err != nil {
		return err
	}

	ids := make([]string, len(collections.Items))
	for i, collection := range collections.Items {
		ids[i] = collection.ID
	}

	items, err := r.Service.Public().FirstItems(r, ids, cardsOnShelf)
	if err != nil {
		return err
	}

	shelves := make([]shelf, len(ids))
	for i, collection := range collections.Items {
		shelves[i] = shelf{Collection: collection, Items: items[collection.ID]}
	}

	return r.Show(ui.Page{Title: ui.T(r, "Collections"), Section: ui.Collections}, homePage(shelves, collections.After))
}

func search(r *ui.Request) error {
	found, err := find(r, r.Filter())
	if err != nil {
		return err
	}

	return r.Show(ui.Page{Title: strings.TrimSpace(ui.T(r, "Search") + " " + r.Text("q")), Section: ui.Search}, searchPage(found))
}

func find(r *ui.Request, filter workflow.Filter) (found results, err error) {
	filter.Status, filter.Missing = "", ""

	searched, err := r.Service.Public().Search(r, filter, r.Text("after"), pageSize)
	if err != nil {
		return found, err
	}
	found.Paged = searched.Page

	titles := map[string]string{}

	for page := (workflow.Paged[*record.Record]{}); len(titles) == 0 || page.After != ""; {
		if page, err = r.Service.Public().Collections(r, page.After, 200); err != nil || len(page.Items) == 0 {
			break
		}

		for _, collection := range page.Items {
			titles[collection.ID] = ui.Title(r, collection)
		}
	}

	found.Facets = slices.DeleteFunc(ui.ItemFacets(r, searched.Facets, titles), func(f ui.Facet) bool { return f.Parameter == "status" })

	return found, err
}

// caption says who made an item and when, and how long it is.
func caption(ctx context.Context, d *record.Description, pages int) string {
	parts := []string{d.Fields.First("creator").Text(), dateOf(d)}
	if pages > 1 {
		parts = append(parts, ui.N(ctx, pages, "{n} page", "{n} pages"))
	}

	return ui.Joined(" · ", parts...)
}

func dateOf(d *record.Description) string {
	if created := d.Fields.First("created").Text(); created != "" || slices.Contains(d.DigitalEdition, "date") {
		return created
	}

	return d.Fields.First("date").Text()
}
