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
	collectionsOnHome = 12
	cardsInRow        = 5
)

// collectionRow is a collection with its first items.
type collectionRow struct {
	Collection *record.Record
	Items      []*workflow.Card
}

// results is one page of a search.
type results struct {
	workflow.Paged[*workflow.Card]

	Facets []ui.Facet
}

func home(r *ui.Request) error {
	collections, err := r.Service.Public().Collections(r, r.Text("after"), collectionsOnHome)
	if err != nil {
		return err
	}

	ids := make([]string, len(collections.Items))
	for i, collection := range collections.Items {
		ids[i] = collection.ID
	}

	items, err := r.Service.Public().FirstItems(r, ids, cardsInRow)
	if err != nil {
		return err
	}

	rows := make([]collectionRow, len(ids))
	for i, collection := range collections.Items {
		rows[i] = collectionRow{Collection: collection, Items: items[collection.ID]}
	}

	return r.Show(ui.Page{Title: ui.T(r, "Collections"), Section: ui.Collections}, homePage(rows, collections.After))
}

func search(r *ui.Request) error {
	found, err := find(r, r.Filter())
	if err != nil {
		return err
	}

	return r.Show(ui.Page{Title: strings.TrimSpace(ui.T(r, "Search") + " " + r.Text("q")), Section: ui.Search}, searchPage(found))
}

func find(r *ui.Request, filter workflow.Filter) (found results, err error) {
	filter.Status = ""
	filter.Missing = ""

	searched, err := r.Service.Public().Search(r, filter, r.Text("after"), pageSize)
	if err != nil {
		return found, err
	}

	found.Paged = searched.Page

	titles, err := collectionTitles(r)
	if err != nil {
		return found, err
	}

	found.Facets = slices.DeleteFunc(ui.ItemFacets(r, searched.Facets, titles), func(f ui.Facet) bool { return f.Parameter == "status" })

	return found, nil
}

// collectionTitles returns those of all published collections, by id.
func collectionTitles(r *ui.Request) (map[string]string, error) {
	titles := map[string]string{}
	after := ""

	for {
		page, err := r.Service.Public().Collections(r, after, 200)
		if err != nil {
			return nil, err
		}

		for _, collection := range page.Items {
			titles[collection.ID] = ui.Title(r, collection)
		}

		if page.After == "" {
			return titles, nil
		}

		after = page.After
	}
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
	created := d.Fields.First("created").Text()
	if created != "" || slices.Contains(d.DigitalEdition, "date") {
		return created
	}

	return d.Fields.First("date").Text()
}
