package edit

import (
	"context"
	"slices"

	"platen/internal/account"
	"platen/preservation/catalog"
	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/workflow/internal/core"
	"platen/workflow/internal/definition"
	"platen/workflow/internal/describe"
)

// Facets counts the items that the user may see and that a search finds.
func (s *Service) Facets(ctx context.Context, by account.User, filter catalog.Filter) (map[string][]catalog.FacetCount, error) {
	result, err := s.Search(ctx, by, catalog.ItemQuery{Filter: filter})

	return result.Facets, err
}

// Search returns one page of the items that the user may see, as a list shows them, and counts them all.
func (s *Service) Search(ctx context.Context, by account.User, q catalog.ItemQuery) (describe.Results, error) {
	defer s.env.Readers.Begin()()

	return core.View(ctx, s.env, by, func(tx *core.Tx) (result describe.Results, _ error) {
		q.Reach = tx.Reach()

		found, err := tx.Catalog.Search(q)
		if err != nil {
			return result, err
		}

		result.Page, err = describe.PageOfCards(tx, found, describe.StaffCards)
		if err != nil {
			return result, err
		}

		readProfile := func(name string) (*profile.Profile, error) { return definition.ProfileNamed(tx, name) }

		result.Facets, err = found.Facets(func(settings record.Settings) ([]string, error) {
			p, err := core.Cached(tx, "profile", definition.WithDefaults(settings).Profile, readProfile)
			if err != nil {
				return nil, err
			}

			return p.Fields, nil
		})

		return result, err
	})
}

// Items returns one page of the items that the user may see.
func (s *Service) Items(ctx context.Context, by account.User, q catalog.ItemQuery) (catalog.Page[*describe.ItemView], error) {
	defer s.env.Readers.Begin()()

	return core.View(ctx, s.env, by, func(tx *core.Tx) (catalog.Page[*describe.ItemView], error) {
		q.Reach = tx.Reach()

		found, err := tx.Catalog.Search(q)
		if err != nil {
			return catalog.Page[*describe.ItemView]{}, err
		}

		return itemViews(tx, found)
	})
}

func itemViews(tx *core.Tx, found *catalog.Found) (catalog.Page[*describe.ItemView], error) {
	page, err := found.Page()
	if err != nil {
		return catalog.Page[*describe.ItemView]{}, err
	}

	files, err := tx.Catalog.FilesOf(page.Items)
	if err != nil {
		return catalog.Page[*describe.ItemView]{}, err
	}

	return core.MapPage(page, func(item *record.Item) (*describe.ItemView, error) {
		return describe.ViewItem(tx, item, slices.DeleteFunc(files[item.ID], func(f *record.File) bool { return !tx.MaySee(item, f) }))
	})
}
