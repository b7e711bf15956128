package workflow

import (
	"context"
	"maps"

	"platen/internal/account"
	"platen/internal/xmltree"
	"platen/preservation/catalog"
	"platen/preservation/michael"
	"platen/preservation/profile"
	"platen/preservation/record"
)

// Public is what anyone may see without signing in: published things only.
type Public struct{ s *Service }

// Public returns the public side of the service.
func (s *Service) Public() Public { return Public{s: s} }

func checkPublic(kind, id string, status record.Status) error {
	switch status {
	case record.Published:
		return nil
	case record.Withdrawn, record.Purged:
		return fail(ErrGone, "%s %s has been withdrawn", kind, id)
	default:
		return notFound(kind, id)
	}
}

// checkPublicItem also hides an item under embargo, as if it were a draft.
func (s *session) checkPublicItem(item *record.Item) error {
	if s.now.Before(item.EmbargoEnds()) {
		return notFound("item", item.ID)
	}

	return checkPublic("item", item.ID, item.Status)
}

// Item returns the description of a published item.
func (p Public) Item(ctx context.Context, id string) (*record.Description, error) {
	return view(ctx, p.s, account.User{}, func(s *session) (*record.Description, error) {
		item, err := s.tx.Item(id)
		if err != nil {
			return nil, err
		}

		if err := s.checkPublicItem(item); err != nil {
			return nil, err
		}

		descriptions, err := s.describers().descriptionsOf([]*record.Item{item})
		if err != nil {
			return nil, err
		}

		return descriptions[0], nil
	})
}

// Search returns one page of the public items that a search finds, and counts them all.
func (p Public) Search(ctx context.Context, filter catalog.Filter, after string, limit int) (Results, error) {
	defer p.s.readers.begin()()

	return view(ctx, p.s, account.User{}, func(s *session) (result Results, _ error) {
		found, err := s.tx.Search(catalog.ItemQuery{Filter: filter, Reach: catalog.Reach{All: true}, PublicAt: s.now, After: after, Limit: limit})
		if err != nil {
			return result, err
		}

		if result.Page, err = pageOfCards(found, s.publicCards); err != nil {
			return result, err
		}
		result.Facets, err = found.Facets(nil)

		return result, err
	})
}

// FirstItems returns the oldest public items of each of some collections, by collection.
func (p Public) FirstItems(ctx context.Context, collections []string, limit int) (map[string][]*Card, error) {
	defer p.s.readers.begin()()

	return view(ctx, p.s, account.User{}, func(s *session) (map[string][]*Card, error) {
		ids, err := s.tx.FirstOfEach(collections, s.now, limit)
		if err != nil {
			return nil, err
		}

		items, err := s.tx.ItemsByID(ids)
		if err != nil {
			return nil, err
		}

		cards, err := s.publicCards(items)

		byCollection := map[string][]*Card{}
		for _, card := range cards {
			byCollection[card.Item.Collection] = append(byCollection[card.Item.Collection], card)
		}

		return byCollection, err
	})
}

// Inventory returns every published record, as Record does. There are few.
func (p Public) Inventory(ctx context.Context) ([]record.Entry, error) {
	return view(ctx, p.s, account.User{}, func(s *session) ([]record.Entry, error) {
		published, err := s.allRecords(catalog.RecordQuery{Status: record.Published})
		if err != nil {
			return nil, err
		}

		entries, err := mapPage(catalog.Page[*record.Record]{Items: published}, s.publicEntry)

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
	return view(ctx, p.s, account.User{}, func(s *session) (record.Entry, error) {
		r, err := s.tx.Record(id)
		if err != nil {
			return record.Entry{}, err
		}

		if err := checkPublic("record", id, r.Status); err != nil {
			return record.Entry{}, err
		}

		return s.publicEntry(r)
	})
}

func (s *session) publicEntry(r *record.Record) (record.Entry, error) {
	entry, err := s.entry(publicPart(r), record.Published)
	for _, link := range entry.Links {
		publicPart(link.Other)
	}

	return entry, err
}

// Collections returns one page of the published digital collections.
func (p Public) Collections(ctx context.Context, after string, limit int) (catalog.Page[*record.Record], error) {
	q := catalog.RecordQuery{Type: record.DigitalCollection, Status: record.Published, All: true, After: after, Limit: limit}

	return view(ctx, p.s, account.User{}, func(s *session) (catalog.Page[*record.Record], error) {
		page, err := s.tx.Records(q)
		for _, r := range page.Items {
			publicPart(r)
		}

		return page, err
	})
}

// publicPart strips r of what is for the institution's own use, and returns it.
func publicPart(r *record.Record) *record.Record {
	r.Settings = record.Settings{}
	maps.DeleteFunc(r.Fields, func(code string, _ []record.Value) bool { return profile.RecordFields().Get(code).Private })

	return r
}

// ExportRecord returns a published record as MICHAEL XML.
func (p Public) ExportRecord(ctx context.Context, id string) (*xmltree.Element, error) {
	entry, err := p.Record(ctx, id)
	if err != nil {
		return nil, err
	}

	return michael.Encode(entry), nil
}
