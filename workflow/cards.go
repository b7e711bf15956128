package workflow

import (
	"slices"

	"platen/preservation/catalog"
	"platen/preservation/record"
)

// Card is an item as a list shows it, made without reading every file of a long one.
type Card struct {
	Item *record.Item

	// Description has all that was entered or inherited, and its first image is the item's.
	// The other images and the measured values are those of a few of the files.
	Description *record.Description

	Pages  int
	Errors int // not counted for the public
}

// cards returns those that staff see.
func (s *session) cards(items []*record.Item) ([]*Card, error) {
	measured, err := s.tx.Measured(items)
	if err != nil {
		return nil, err
	}

	return s.cardsBy(items, func(d *describer, item *record.Item, files []*record.File) (*described, error) {
		hidden := func(f *record.File) bool { return !s.maySee(item, f) }

		result, err := d.describe(item, slices.DeleteFunc(files, hidden))
		if err != nil {
			return nil, err
		}

		// A required value may be on a page that was left out.
		if !slices.ContainsFunc(result.problems.Errors(), func(p record.Problem) bool { return slices.Contains(measured[item.ID], p.Field) }) {
			return result, nil
		}

		if files, err = s.tx.Files(item); err != nil {
			return nil, err
		}

		whole, err := d.describe(item, slices.DeleteFunc(files, hidden))
		if err == nil {
			result.problems = whole.problems
		}

		return result, err
	})
}

// publicCards returns those of published items.
func (s *session) publicCards(items []*record.Item) ([]*Card, error) {
	return s.cardsBy(items, func(d *describer, item *record.Item, files []*record.File) (*described, error) {
		return d.resolve(item, files)
	})
}

func (s *session) cardsBy(items []*record.Item, describe func(*describer, *record.Item, []*record.File) (*described, error)) ([]*Card, error) {
	abridged, err := s.tx.AbridgedFilesOf(items)
	if err != nil {
		return nil, err
	}

	cards, err := mapPage(catalog.Page[*record.Item]{Items: items}, func(item *record.Item) (*Card, error) {
		d, err := s.describer(item.Collection)
		if err != nil {
			return nil, err
		}

		result, err := describe(d, item, abridged[item.ID].Files)
		if err != nil {
			return nil, err
		}

		card := &Card{Item: item, Description: &result.Description, Pages: len(result.Images), Errors: len(result.problems.Errors())}

		for _, image := range result.Images {
			if image.Page == 1 {
				card.Pages += abridged[item.ID].MorePages[image.File]
			}
		}

		return card, nil
	})

	return cards.Items, err
}

// pageOfCards returns the page that a search has found.
func pageOfCards(found *catalog.Found, cards func([]*record.Item) ([]*Card, error)) (page catalog.Page[*Card], _ error) {
	items, err := found.Page()
	if err == nil {
		page.Total, page.After = items.Total, items.After
		page.Items, err = cards(items.Items)
	}

	return page, err
}
