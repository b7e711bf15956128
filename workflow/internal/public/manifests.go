package public

import (
	"context"
	"io"
	"iter"
	"slices"

	"platen/internal/account"
	"platen/preservation/catalog"
	"platen/preservation/presentation"
	"platen/preservation/record"
	"platen/workflow/internal/core"
	"platen/workflow/internal/describe"
)

// Manifest returns the IIIF manifest of a published item that has pages.
func (p Public) Manifest(ctx context.Context, id string) (*presentation.Manifest, error) {
	d, err := p.viewable(ctx, id)
	if err != nil {
		return nil, err
	}

	holder, err := core.View(ctx, p.s.env, account.User{}, func(tx *core.Tx) (presentation.Provider, error) { return providerOf(tx, d.Collection.ID) })
	if err != nil {
		return nil, err
	}

	item := presentation.Item{
		Description: d, CollectionURL: p.s.env.URLs.IIIFCollection(d.Collection.ID), Holder: holder, ThumbnailSide: core.ThumbnailSide,
	}

	return item.Manifest(), nil
}

// viewable returns a published item that has pages, each with its size.
func (p Public) viewable(ctx context.Context, id string) (*record.Description, error) {
	// These are read first: a file that is rendered between the two readings is then among them.
	unrendered, err := core.View(ctx, p.s.env, account.User{}, func(tx *core.Tx) ([]*record.File, error) { return tx.Catalog.UndrawnFiles(id) })
	if err != nil {
		return nil, err
	}

	d, err := p.Item(ctx, id)
	if err != nil {
		return nil, err
	}

	outdated := false

	for _, file := range unrendered {
		if !slices.ContainsFunc(d.Images, func(shown record.Image) bool { return shown.File == file.ID }) {
			continue
		}

		measured, err := p.s.withPageSizes(ctx, file)
		if err != nil {
			return nil, err
		}

		outdated = outdated || measured != file
	}

	// A page without a size is of a PDF that has arrived between the two readings.
	unmeasured := func(shown record.Image) bool { return shown.Size == record.Size{} }

	switch {
	case outdated:
		return p.viewable(ctx, id)
	case slices.ContainsFunc(d.Images, unmeasured):
		return nil, core.Fail(core.ErrConflict, "pages are being added to item %s; try again", id)
	case len(d.Images) == 0:
		return nil, core.Fail(core.ErrNotFound, "item %s has no pages to show", id)
	default:
		return d, nil
	}
}

// providerOf returns a collection's data provider, if the public may know it.
func providerOf(tx *core.Tx, collectionID string) (holder presentation.Provider, _ error) {
	d, err := describe.For(tx, collectionID)
	if err != nil || !describe.MayName(record.Published, d.DataProvider) {
		return holder, err
	}

	holder.Name = d.DataProvider.Fields.First("name")
	if d.DataProvider.ID != "" {
		holder.URL = tx.URLs.Record(d.DataProvider.ID)
	}

	return holder, nil
}

// IIIFCollection returns a function that writes a published digital collection: its published parts, and then its items
// that have a manifest.
func (p Public) IIIFCollection(ctx context.Context, id string) (write func(io.Writer) error, _ error) {
	entry, err := p.Record(ctx, id)
	if err != nil {
		return nil, err
	}

	if entry.Record.Type != record.DigitalCollection {
		return nil, core.NotFound("digital collection", id)
	}

	urls := p.s.env.URLs
	collection := presentation.Collection{Record: entry.Record, URL: urls.IIIFCollection(id), PageURL: urls.Record(id)}

	collection.Holder, err = core.View(ctx, p.s.env, account.User{}, func(tx *core.Tx) (presentation.Provider, error) { return providerOf(tx, id) })
	if err != nil {
		return nil, err
	}

	var parts []presentation.Resource

	for _, link := range entry.Links {
		if link.Role != record.PartOf {
			continue
		}

		other := presentation.CollectionEntry(urls.IIIFCollection(link.Other.ID), link.Other.ID, link.Other.Fields["title"]...)
		if link.Outward() {
			collection.PartOf = append(collection.PartOf, other)
		} else {
			parts = append(parts, other)
		}
	}

	return func(w io.Writer) error { return collection.Write(w, p.members(ctx, id, parts)) }, nil
}

// members yields the parts and then the items. It reads a few at a time, so that a slow reader holds no transaction open.
func (p Public) members(ctx context.Context, collection string, parts []presentation.Resource) iter.Seq2[presentation.Resource, error] {
	const atATime = 1000

	return func(yield func(presentation.Resource, error) bool) {
		q := catalog.ItemQuery{Filter: catalog.Filter{Collection: collection}, Reach: catalog.Reach{All: true}, Limit: atATime}

		if !yieldEach(parts, yield) {
			return
		}

		for more := true; more; more = q.After != "" {
			var some []presentation.Resource

			err := core.Check(ctx, p.s.env, account.User{}, func(tx *core.Tx) (err error) {
				some, q.After, err = manifestEntries(tx, q)

				return err
			})
			if err != nil {
				yield(presentation.Resource{}, err)

				return
			}

			if !yieldEach(some, yield) {
				return
			}
		}
	}
}

func yieldEach(members []presentation.Resource, yield func(presentation.Resource, error) bool) bool {
	for _, member := range members {
		if !yield(member, nil) {
			return false
		}
	}

	return true
}

// manifestEntries returns one page of a collection's items that have a manifest, and the id after which there may be more.
func manifestEntries(tx *core.Tx, q catalog.ItemQuery) (entries []presentation.Resource, next string, _ error) {
	collection, err := tx.Catalog.Record(q.Collection)
	if err != nil {
		return nil, "", err
	}

	q.PublicAt = tx.Now

	items, err := tx.Catalog.ScannedItems(q)
	if err != nil {
		return nil, "", err
	}

	for _, item := range items {
		shown, err := showsPages(tx, item)
		if err != nil {
			return nil, "", err
		}

		if !shown {
			continue
		}

		titles := item.Fields["title"]
		if len(titles) == 0 {
			titles = collection.Settings.Defaults["title"]
		}

		entries = append(entries, presentation.ManifestEntry(tx.URLs.Manifest(item.ID), item.ID, titles...))
	}

	if len(items) == q.Limit {
		next = items[len(items)-1].ID
	}

	return entries, next, nil
}

// showsPages reports whether the public sees any page of a published item. Only a few need their files read for that.
func showsPages(tx *core.Tx, scanned catalog.Scanned) (bool, error) {
	if scanned.Drawn {
		return true, nil
	}

	item := &record.Item{ID: scanned.ID, Status: record.Published}
	files, err := tx.Catalog.Files(item)

	return slices.ContainsFunc(describe.ShownFiles(item, files), func(f *record.File) bool { return f.Preview.State != record.Failed }), err
}
