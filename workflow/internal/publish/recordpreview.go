package publish

import (
	"context"
	"errors"
	"slices"

	"platen/internal/account"
	"platen/preservation/catalog"
	"platen/preservation/record"
	"platen/workflow/internal/core"
	"platen/workflow/internal/edit"
)

// RecordPreview is what publishing a record would do.
type RecordPreview struct {
	*record.Record

	Problems record.Problems  // its own, and those of the drafts that it needs
	With     []*record.Record // the drafts that would be published with it
}

// PreviewRecord reports what saving a record's fields and groups and then publishing would do. It writes nothing.
func (s *Service) PreviewRecord(ctx context.Context, by account.User, input record.Record) (RecordPreview, error) {
	return core.View(ctx, s.env, by, func(tx *core.Tx) (RecordPreview, error) {
		stored, err := tx.Record(input.ID)
		if err != nil {
			return RecordPreview{}, err
		}

		r := *stored
		r.Fields = input.Fields.Tidy()
		r.Groups = input.Groups.Tidy()

		err = edit.CheckRecordInput(tx, &r)

		refusal, unstorable := errors.AsType[*core.Refusal](err)
		if err != nil && !unstorable {
			return RecordPreview{}, err
		}

		preview, err := previewOf(tx, &r)
		if err != nil {
			return RecordPreview{}, err
		}

		if unstorable {
			preview.Problems = withoutRepeats(append(refusal.Problems, preview.Problems...))
		}

		return preview, nil
	})
}

// UnpublishedCollection returns the preview of publishing a collection. It returns none if the collection is published
// or the user may not read it.
func (s *Service) UnpublishedCollection(ctx context.Context, by account.User, id string) ([]RecordPreview, error) {
	if !by.Can(account.Read, id) {
		return nil, nil
	}

	return core.View(ctx, s.env, by, func(tx *core.Tx) ([]RecordPreview, error) {
		r, err := tx.Collection(account.Read, id)
		if err != nil || r.Status == record.Published {
			return nil, err
		}

		preview, err := previewOf(tx, r)

		return []RecordPreview{preview}, err
	})
}

// DraftCollections returns the previews of publishing the first collections that the user may publish and that have
// never been published.
func (s *Service) DraftCollections(ctx context.Context, by account.User, limit int) ([]RecordPreview, error) {
	return core.View(ctx, s.env, by, func(tx *core.Tx) (drafts []RecordPreview, _ error) {
		all, err := tx.AllRecords(catalog.RecordQuery{Type: record.DigitalCollection})
		if err != nil {
			return nil, err
		}

		for _, r := range all {
			if r.Status != record.Draft || !by.Can(account.Describe, r.ID) || len(drafts) == limit {
				continue
			}

			preview, err := previewOf(tx, r)
			if err != nil {
				return nil, err
			}

			drafts = append(drafts, preview)
		}

		return drafts, nil
	})
}

func previewOf(tx *core.Tx, r *record.Record) (RecordPreview, error) {
	plan, problems, err := planFor(tx, r)
	if err != nil {
		return RecordPreview{}, err
	}

	return RecordPreview{Record: r, Problems: problems, With: plan[1:]}, nil
}

func withoutRepeats(problems record.Problems) (distinct record.Problems) {
	for _, p := range problems {
		if !slices.ContainsFunc(distinct, func(known record.Problem) bool { return known.Message == p.Message }) {
			distinct = append(distinct, p)
		}
	}

	return distinct
}
