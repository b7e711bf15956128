package listing

import (
	"platen/preservation/catalog"
	"platen/preservation/record"
	"platen/workflow/internal/core"
	"platen/workflow/internal/describe"
)

// longItemPages is the number of pages from which an item is not read whole for a change to one of them.
const longItemPages = 20

// TouchPage is Touch for a transaction that changes only the versions of one file of an item. Call it
// before that change. Without it, rescanning a published book would read all its pages for each one.
func TouchPage(tx *core.Tx, item *record.Item, name string) error {
	again := tx.Changes.Touched[item.Subject()]

	tx.Touch(item.Subject())
	delete(tx.Changes.Pages, item.ID)

	if again || item.Status != record.Published {
		return nil
	}

	// While other pages are shown, no change to this one can make the item's EDM valid or invalid.
	long, err := tx.Catalog.ShowsOtherPages(item.ID, name, longItemPages)
	if err != nil || !long {
		return err
	}

	before, err := pageDigest(tx, item, name)
	if err != nil {
		return err
	}

	if tx.Changes.Pages == nil {
		tx.Changes.Pages = map[string]core.PageChange{}
	}

	tx.Changes.Pages[item.ID] = core.PageChange{Item: item, Name: name, Before: before}

	return nil
}

// pageDigest covers what the output of an item would be if it had only one file.
func pageDigest(tx *core.Tx, item *record.Item, name string) (string, error) {
	d, err := describe.For(tx.Anonymous(), item.Collection)
	if err != nil {
		return "", err
	}

	versions, err := tx.Catalog.Versions(item.ID, name)
	if err != nil {
		return "", err
	}

	result, err := d.Resolve(item, versions)
	if err != nil {
		return "", err
	}

	return digestOf(result.Description), nil
}

// comparePage gives an item a new datestamp if the page's output has changed. The item's digest is then unknown.
func (r *relisting) comparePage(page core.PageChange) error {
	after, err := pageDigest(r.tx, page.Item, page.Name)
	if err != nil || after == page.Before {
		return err
	}

	for _, list := range []catalog.List{catalog.AllItems, catalog.EuropeanaItems} {
		stored, err := r.tx.Catalog.Listings(list, []string{page.Item.ID})
		if err != nil {
			return err
		}

		if listing := stored[page.Item.ID]; listing.Live {
			listing.Digest = ""
			r.changed[listingKey{list, listing.ID}] = &listing
		}
	}

	return nil
}
