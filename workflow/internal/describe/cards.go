package describe

import (
	"slices"

	"platen/preservation/catalog"
	"platen/preservation/record"
	"platen/workflow/internal/core"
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

// StaffCards returns the cards of items as staff see them.
func StaffCards(tx *core.Tx, items []*record.Item) ([]*Card, error) {
	measured, err := tx.Catalog.Measured(items)
	if err != nil {
		return nil, err
	}

	return cardsBy(tx, items, func(d *Describer, item *record.Item, files []*record.File) (*Result, error) {
		hidden := func(f *record.File) bool { return !tx.MaySee(item, f) }

		result, err := d.describe(item, slices.DeleteFunc(files, hidden))
		if err != nil {
			return nil, err
		}

		// A required value may be on a page that was left out.
		if !slices.ContainsFunc(result.problems.Errors(), func(p record.Problem) bool { return slices.Contains(measured[item.ID], p.Field) }) {
			return result, nil
		}

		files, err = tx.Catalog.Files(item)
		if err != nil {
			return nil, err
		}

		whole, err := d.describe(item, slices.DeleteFunc(files, hidden))
		if err != nil {
			return nil, err
		}

		result.problems = whole.problems

		return result, nil
	})
}

// PublicCards returns the cards of published items.
func PublicCards(tx *core.Tx, items []*record.Item) ([]*Card, error) {
	return cardsBy(tx, items, func(d *Describer, item *record.Item, files []*record.File) (*Result, error) {
		return d.Resolve(item, files)
	})
}

func cardsBy(tx *core.Tx, items []*record.Item, describe func(*Describer, *record.Item, []*record.File) (*Result, error)) ([]*Card, error) {
	abridged, err := tx.Catalog.AbridgedFilesOf(items)
	if err != nil {
		return nil, err
	}

	cards, err := core.MapPage(catalog.Page[*record.Item]{Items: items}, func(item *record.Item) (*Card, error) {
		d, err := For(tx, item.Collection)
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

// PageOfCards returns the page that a search has found. cards is StaffCards or PublicCards.
func PageOfCards(tx *core.Tx, found *catalog.Found, cards func(*core.Tx, []*record.Item) ([]*Card, error)) (catalog.Page[*Card], error) {
	items, err := found.Page()
	if err != nil {
		return catalog.Page[*Card]{}, err
	}

	made, err := cards(tx, items.Items)
	if err != nil {
		return catalog.Page[*Card]{}, err
	}

	return catalog.Page[*Card]{Items: made, Total: items.Total, After: items.After}, nil
}

// Results is one page of a search, with the counts of all that it finds.
type Results struct {
	catalog.Page[*Card]

	Facets map[string][]catalog.FacetCount
}
