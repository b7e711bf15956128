package workflow

import (
	"cmp"
	"context"
	"errors"
	"regexp"
	"slices"
	"strings"

	"platen/ingest/marc"
	"platen/internal/account"
	"platen/preservation/profile"
	"platen/preservation/record"
)

// shortName is the form of the id of a catalogue or a vocabulary.
var shortName = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9._-]{0,127}$`)

var cqlIndex = regexp.MustCompile(`^[\w.@=-]*$`)

func checkShortName(id string) record.Problems {
	if shortName.MatchString(id) {
		return nil
	}

	return record.Problems{profile.Fault("id", "bad-id", profile.Args{"Limit": "128"})}
}

// NamedCatalogue is an SRU catalogue that an administrator has configured.
type NamedCatalogue struct {
	ID string `json:"id"`

	marc.Catalogue
}

// Catalogues returns the catalogues. Their addresses may hold keys, so only an administrator gets those.
func (s *Service) Catalogues(ctx context.Context, by account.User) ([]NamedCatalogue, error) {
	return view(ctx, s, by, func(s *session) ([]NamedCatalogue, error) {
		all, err := factsAs[NamedCatalogue](s, catalogueFact)

		for i, c := range all {
			if !by.Can(account.Administer, account.Everywhere) {
				all[i].Catalogue = marc.Catalogue{Title: c.Title}
			}
		}

		return all, cmp.Or(s.requireSomewhere(account.Read), err)
	})
}

// SaveCatalogue adds or replaces a catalogue.
func (s *Service) SaveCatalogue(ctx context.Context, by account.User, c NamedCatalogue) (NamedCatalogue, error) {
	return administer(ctx, s, by, func(s *session) (NamedCatalogue, error) {
		problems := checkShortName(c.ID)
		if !cqlIndex.MatchString(c.Index) {
			problems = append(problems, profile.Fault("index", "bad-index", profile.Args{"Value": c.Index}))
		}

		for field, address := range map[string]string{"url": c.URL, "recordUrl": c.Page("1")} {
			if _, ok := profile.WebURL(address); !ok && (field == "url" || address != "") {
				problems = append(problems, profile.Fault(field, "bad-url", profile.Args{"Value": address}))
			}
		}

		if err := refuse("The catalogue cannot be saved", problems); err != nil {
			return c, err
		}

		return c, s.setFact(catalogueFact+c.ID, c)
	})
}

// DeleteCatalogue removes a catalogue.
func (s *Service) DeleteCatalogue(ctx context.Context, by account.User, id string) error {
	_, err := administer(ctx, s, by, func(s *session) (NamedCatalogue, error) {
		c, err := factAs[NamedCatalogue](s, catalogueFact, id)
		if err != nil {
			return c, err
		}

		return c, s.deleteFact(catalogueFact + id)
	})

	return err
}

// FetchRequest describes an item from a catalogue's record.
type FetchRequest struct {
	Item, Catalogue, Number string
	DryRun                  bool
}

// Fetch fills an item from a catalogue, as an import of that one record would.
func (s *Service) Fetch(ctx context.Context, by account.User, edit Edit, request FetchRequest) (ImportResult, error) {
	var collection string

	number := strings.TrimSpace(request.Number)

	catalogue, err := run(ctx, s, s.catalog.View, by, edit, func(s *session) (NamedCatalogue, error) {
		item, _, err := s.itemToEdit(request.Item)
		if err != nil {
			return NamedCatalogue{}, err
		}
		collection = item.Collection

		if err := refuse("Nothing can be fetched", append(checkShortName(request.Catalogue), profile.CheckLine("number", number)...)); err != nil {
			return NamedCatalogue{}, err
		}

		return factAs[NamedCatalogue](s, catalogueFact, request.Catalogue)
	})
	if err != nil {
		return ImportResult{}, err
	}

	found, err := catalogue.Fetch(ctx, number)
	if errors.Is(err, marc.ErrNoRecord) {
		return ImportResult{}, fail(ErrNotFound, "the catalogue %s has no record %s", catalogue.ID, number)
	} else if err != nil {
		return ImportResult{}, fail(ErrCatalogue, "the catalogue %s cannot be used: %v", catalogue.ID, err)
	}

	read := marc.Entries([]marc.Record{found})
	entry := slices.Collect(read.All)[0]
	entry.Row, entry.LocalID = 0, ""

	if page := catalogue.Page(number); page != "" {
		entry.Fields["relation"] = []record.Value{{Value: page}}
	}

	result, err := inBulk(ctx, s, by, edit, collection, request.DryRun, func(b *bulk) error {
		if _, _, err := b.itemToEdit(request.Item); err != nil {
			return err
		}
		b.report(place{}, nil, read.Problems...)
		b.summary = "record " + number + " of " + catalogue.ID

		return b.importEntry(entry, match{id: request.Item})
	})

	return ImportResult{BulkResult: result, Unmapped: append([]string{}, read.Unmapped...)}, err
}
