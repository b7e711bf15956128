package edit

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"platen/ingest"
	"platen/ingest/vocabulary"
	"platen/internal/account"
	"platen/preservation/catalog"
	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/workflow/internal/core"
)

const (
	// recordField starts the name of a field of MICHAEL records, as opposed to items.
	recordField = "record:"
)

func fieldNamed(name string) *profile.Field {
	if code, ok := strings.CutPrefix(name, recordField); ok {
		return profile.RecordFields().Get(code)
	}

	return profile.ItemFields().Get(name)
}

// LoadedVocabulary is a vocabulary, with the columns of its file that were not used.
type LoadedVocabulary struct {
	record.Vocabulary

	Unmapped []string `json:"unmapped" nullable:"false"`
}

// LoadVocabulary adds or replaces a vocabulary from a SKOS file or a sheet.
func (s *Service) LoadVocabulary(
	ctx context.Context, by account.User, v record.Vocabulary, file core.Upload, encoding string,
) (LoadedVocabulary, error) {
	const summary = "The vocabulary cannot be loaded"

	if err := core.CheckAdministrator(by); err != nil {
		return LoadedVocabulary{}, err
	}

	problems := append(core.CheckShortName(v.ID), profile.CheckLine("title", v.Title)...)

	for _, name := range v.Fields {
		if fieldNamed(name) == nil {
			problems = append(problems, profile.Fault("fields", "unknown-field", profile.Args{"Value": name}))
		}
	}

	if err := core.Refuse(summary, problems); err != nil {
		return LoadedVocabulary{}, err
	}

	data, err := core.ReadWhole(file, ingest.MaxImportBytes)
	if err != nil {
		return LoadedVocabulary{}, err
	}

	terms, unmapped, err := vocabulary.Read(v.ID, data, encoding)
	if err != nil {
		return LoadedVocabulary{}, core.AsUnreadable(summary, err)
	}

	v.Title = cmp.Or(v.Title, v.ID)
	v.Terms = len(terms)

	return core.Administer(ctx, s.env, by, func(tx *core.Tx) (LoadedVocabulary, error) {
		tx.Outdate(catalog.Outdating{Linked: true})

		if err := tx.Catalog.SaveVocabulary(v, terms); err != nil {
			return LoadedVocabulary{}, err
		}

		return LoadedVocabulary{Vocabulary: v, Unmapped: append([]string{}, unmapped...)},
			tx.RecordEvent(record.SubjectOfVocabulary(v.ID), record.EventEdited, "Loaded "+core.Counted(len(terms), "term"))
	})
}

// Vocabularies returns the vocabularies.
func (s *Service) Vocabularies(ctx context.Context, by account.User) ([]record.Vocabulary, error) {
	return core.View(ctx, s.env, by, func(tx *core.Tx) ([]record.Vocabulary, error) {
		if err := tx.RequireSomewhere(account.Read); err != nil {
			return nil, err
		}

		return tx.Catalog.Vocabularies()
	})
}

// DeleteVocabulary stops a vocabulary from being offered. Values that were chosen from it keep their terms.
func (s *Service) DeleteVocabulary(ctx context.Context, by account.User, id string) error {
	_, err := core.Administer(ctx, s.env, by, func(tx *core.Tx) ([]record.Vocabulary, error) {
		all, err := tx.Catalog.Vocabularies()
		if err != nil {
			return nil, err
		}

		if !slices.ContainsFunc(all, func(v record.Vocabulary) bool { return v.ID == id }) {
			return nil, core.NotFound("vocabulary", id)
		}

		if err := tx.Catalog.DeleteVocabulary(id); err != nil {
			return nil, err
		}

		return all, tx.RecordEvent(record.SubjectOfVocabulary(id), record.EventRemoved, "Deleted")
	})

	return err
}
