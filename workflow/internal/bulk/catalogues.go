package bulk

import (
	"context"
	"errors"
	"regexp"
	"slices"
	"strings"

	"platen/ingest/marc"
	"platen/internal/account"
	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/workflow/internal/core"
)

var cqlIndex = regexp.MustCompile(`^[\w.@=-]*$`)

// NamedCatalogue is an SRU catalogue that an administrator has configured.
type NamedCatalogue struct {
	ID string `json:"id"`

	marc.Catalogue
}

// Catalogues returns the catalogues. Their addresses may hold keys, so only an administrator gets those.
func (s *Service) Catalogues(ctx context.Context, by account.User) ([]NamedCatalogue, error) {
	return core.View(ctx, s.env, by, func(tx *core.Tx) ([]NamedCatalogue, error) {
		if err := tx.RequireSomewhere(account.Read); err != nil {
			return nil, err
		}

		all, err := core.Settings[NamedCatalogue](tx, core.CatalogueKey)
		if err != nil {
			return nil, err
		}

		for i, c := range all {
			if !by.Can(account.Administer, account.Everywhere) {
				all[i].Catalogue = marc.Catalogue{Title: c.Title}
			}
		}

		return all, nil
	})
}

// SaveCatalogue adds or replaces a catalogue.
func (s *Service) SaveCatalogue(ctx context.Context, by account.User, c NamedCatalogue) (NamedCatalogue, error) {
	return core.Administer(ctx, s.env, by, func(tx *core.Tx) (NamedCatalogue, error) {
		problems := core.CheckShortName(c.ID)
		if !cqlIndex.MatchString(c.Index) {
			problems = append(problems, profile.Fault("index", "bad-index", profile.Args{"Value": c.Index}))
		}

		for field, address := range map[string]string{"url": c.URL, "recordUrl": c.Page("1")} {
			if _, ok := profile.WebURL(address); !ok && (field == "url" || address != "") {
				problems = append(problems, profile.Fault(field, "bad-url", profile.Args{"Value": address}))
			}
		}

		if err := core.Refuse("The catalogue cannot be saved", problems); err != nil {
			return c, err
		}

		return c, tx.SaveSetting(core.CatalogueKey+c.ID, c)
	})
}

// DeleteCatalogue removes a catalogue.
func (s *Service) DeleteCatalogue(ctx context.Context, by account.User, id string) error {
	_, err := core.Administer(ctx, s.env, by, func(tx *core.Tx) (NamedCatalogue, error) {
		c, err := core.Setting[NamedCatalogue](tx, core.CatalogueKey, id)
		if err != nil {
			return c, err
		}

		return c, tx.DeleteSetting(core.CatalogueKey + id)
	})

	return err
}

// FetchRequest describes an item from a catalogue's record.
type FetchRequest struct {
	Item, Catalogue, Number string
	DryRun                  bool
}

// Fetch fills an item from a catalogue, as an import of that one record would.
func (s *Service) Fetch(ctx context.Context, by account.User, edit core.Edit, request FetchRequest) (ImportResult, error) {
	var collection string

	number := strings.TrimSpace(request.Number)

	catalogue, err := core.Run(ctx, s.env, s.env.Catalog.View, by, edit, func(tx *core.Tx) (NamedCatalogue, error) {
		item, _, err := tx.ItemToEdit(request.Item)
		if err != nil {
			return NamedCatalogue{}, err
		}

		collection = item.Collection

		problems := append(core.CheckShortName(request.Catalogue), profile.CheckLine("number", number)...)
		if err := core.Refuse("Nothing can be fetched", problems); err != nil {
			return NamedCatalogue{}, err
		}

		return core.Setting[NamedCatalogue](tx, core.CatalogueKey, request.Catalogue)
	})
	if err != nil {
		return ImportResult{}, err
	}

	found, err := catalogue.Fetch(ctx, number)
	if errors.Is(err, marc.ErrNoRecord) {
		return ImportResult{}, core.Fail(core.ErrNotFound, "the catalogue %s has no record %s", catalogue.ID, number)
	}

	if err != nil {
		return ImportResult{}, core.Fail(core.ErrCatalogue, "the catalogue %s cannot be used: %v", catalogue.ID, err)
	}

	read := marc.Entries([]marc.Record{found})
	entry := slices.Collect(read.All)[0]
	entry.Row = 0
	entry.LocalID = ""

	if page := catalogue.Page(number); page != "" {
		entry.Fields["relation"] = []record.Value{{Value: page}}
	}

	result, err := apply(ctx, s, by, edit, collection, request.DryRun, func(b *changeSet) error {
		if _, _, err := b.tx.ItemToEdit(request.Item); err != nil {
			return err
		}

		b.report(source{}, nil, read.Problems...)
		b.summary = "record " + number + " of " + catalogue.ID

		return b.importEntry(entry, match{id: request.Item})
	})

	return ImportResult{BulkResult: result, Unmapped: append([]string{}, read.Unmapped...)}, err
}
