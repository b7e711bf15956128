package public

import (
	"context"

	"platen/internal/account"
	"platen/internal/xmltree"
	"platen/preservation/catalog"
	"platen/preservation/michael"
	"platen/preservation/record"
	"platen/workflow/internal/core"
	"platen/workflow/internal/describe"
)

// Public is what anyone may see without signing in: published things only.
type Public struct{ s *Service }

// Public returns the public side of the service.
func (s *Service) Public() Public { return Public{s: s} }

// Item returns the description of a published item.
func (p Public) Item(ctx context.Context, id string) (*record.Description, error) {
	return core.View(ctx, p.s.env, account.User{}, func(tx *core.Tx) (*record.Description, error) {
		item, err := tx.Catalog.Item(id)
		if err != nil {
			return nil, err
		}

		if err := describe.CheckPublicItem(tx, item); err != nil {
			return nil, err
		}

		descriptions, err := describe.Descriptions(tx, []*record.Item{item})
		if err != nil {
			return nil, err
		}

		return descriptions[0], nil
	})
}

// Search returns one page of the public items that a search finds, and counts them all.
func (p Public) Search(ctx context.Context, filter catalog.Filter, after string, limit int) (describe.Results, error) {
	defer p.s.env.Readers.Begin()()

	return core.View(ctx, p.s.env, account.User{}, func(tx *core.Tx) (result describe.Results, _ error) {
		found, err := tx.Catalog.Search(catalog.ItemQuery{Filter: filter, Reach: catalog.Reach{All: true}, PublicAt: tx.Now, After: after, Limit: limit})
		if err != nil {
			return result, err
		}

		result.Page, err = describe.PageOfCards(tx, found, describe.PublicCards)
		if err != nil {
			return result, err
		}

		result.Facets, err = found.Facets(nil)

		return result, err
	})
}

// FirstItems returns the oldest public items of each of some collections, by collection.
func (p Public) FirstItems(ctx context.Context, collections []string, limit int) (map[string][]*describe.Card, error) {
	defer p.s.env.Readers.Begin()()

	return core.View(ctx, p.s.env, account.User{}, func(tx *core.Tx) (map[string][]*describe.Card, error) {
		ids, err := tx.Catalog.FirstOfEach(collections, tx.Now, limit)
		if err != nil {
			return nil, err
		}

		items, err := tx.Catalog.ItemsByID(ids)
		if err != nil {
			return nil, err
		}

		cards, err := describe.PublicCards(tx, items)
		if err != nil {
			return nil, err
		}

		byCollection := map[string][]*describe.Card{}
		for _, card := range cards {
			byCollection[card.Item.Collection] = append(byCollection[card.Item.Collection], card)
		}

		return byCollection, nil
	})
}

// Inventory returns every published record, as Record does. There are few.
func (p Public) Inventory(ctx context.Context) ([]record.Entry, error) {
	return core.View(ctx, p.s.env, account.User{}, func(tx *core.Tx) ([]record.Entry, error) {
		published, err := tx.AllRecords(catalog.RecordQuery{Status: record.Published})
		if err != nil {
			return nil, err
		}

		entries, err := core.MapPage(catalog.Page[*record.Record]{Items: published}, func(r *record.Record) (record.Entry, error) {
			return describe.PublicEntry(tx, r)
		})

		return entries.Items, err
	})
}

// ExportItem returns a published item in a format.
func (p Public) ExportItem(ctx context.Context, id string, format Format) (*xmltree.Element, error) {
	d, err := p.Item(ctx, id)
	if err != nil {
		return nil, err
	}

	return EncodeItem(d, format)
}

// Record returns a published record with its published relations, and without its private fields.
func (p Public) Record(ctx context.Context, id string) (record.Entry, error) {
	return core.View(ctx, p.s.env, account.User{}, func(tx *core.Tx) (record.Entry, error) {
		r, err := tx.Catalog.Record(id)
		if err != nil {
			return record.Entry{}, err
		}

		if err := describe.CheckPublic("record", id, r.Status); err != nil {
			return record.Entry{}, err
		}

		return describe.PublicEntry(tx, r)
	})
}

// Collections returns one page of the published digital collections.
func (p Public) Collections(ctx context.Context, after string, limit int) (catalog.Page[*record.Record], error) {
	q := catalog.RecordQuery{Type: record.DigitalCollection, Status: record.Published, All: true, After: after, Limit: limit}

	return core.View(ctx, p.s.env, account.User{}, func(tx *core.Tx) (catalog.Page[*record.Record], error) {
		page, err := tx.Catalog.Records(q)
		if err != nil {
			return catalog.Page[*record.Record]{}, err
		}

		for _, r := range page.Items {
			describe.PublicPart(r)
		}

		return page, nil
	})
}

// ExportRecord returns a published record as MICHAEL XML.
func (p Public) ExportRecord(ctx context.Context, id string) (*xmltree.Element, error) {
	entry, err := p.Record(ctx, id)
	if err != nil {
		return nil, err
	}

	return michael.Encode(entry), nil
}
