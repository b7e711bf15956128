package publish

import (
	"context"
	"errors"
	"slices"

	"platen/internal/account"
	"platen/preservation/edm"
	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/workflow/internal/core"
	"platen/workflow/internal/describe"
	"platen/workflow/internal/edit"
)

// EditPreview is an item as it would be after a patch that has not been saved.
type EditPreview struct {
	*describe.ItemView

	Profile   *profile.Profile
	Blocking  record.Problems // what would keep it from being saved and published
	Europeana edm.Readiness
}

// PreviewEdit reports what saving a patch and then publishing would do. It writes nothing.
func (s *Service) PreviewEdit(ctx context.Context, by account.User, id string, patch edit.ItemPatch) (*EditPreview, error) {
	return core.View(ctx, s.env, by, func(tx *core.Tx) (*EditPreview, error) {
		before, files, err := tx.ItemToRead(id)
		if err != nil {
			return nil, err
		}

		d, err := describe.For(tx, before.Collection)
		if err != nil {
			return nil, err
		}

		result := &EditPreview{Profile: d.Profile}

		item, _ := edit.ApplyPatch(patch, before, d.SourcesOf(before, files))
		result.Blocking, err = dropUnstorable(tx, item, before)
		if err != nil {
			return nil, err
		}

		result.ItemView, err = d.View(item, files)
		if err != nil {
			return nil, err
		}

		if err := describe.AddTerms(tx, result.Description); err != nil {
			return nil, err
		}

		blocking, err := blockingProblems(tx, *item, files)
		if err != nil {
			return nil, err
		}

		result.Europeana = edm.Assess(result.Description)
		result.Blocking = append(result.Blocking, blocking...)

		return result, nil
	})
}

// dropUnstorable returns the problems of values that cannot be saved, and removes from the item the values that cannot
// be described.
func dropUnstorable(tx *core.Tx, item, before *record.Item) (record.Problems, error) {
	err := edit.CheckItemInput(tx, item, before)

	refusal, refused := errors.AsType[*core.Refusal](err)
	if !refused {
		return nil, err
	}

	item.PhysicalCollection = before.PhysicalCollection

	for _, problem := range refusal.Problems {
		if problem.Code != "bad-lang" && problem.Code != "bad-uri" {
			delete(item.Fields, problem.Field)
		}
	}

	return refusal.Problems.Errors(), nil
}

// blockingProblems returns the errors that Item would be refused with, or that a published item has.
func blockingProblems(tx *core.Tx, item record.Item, stored []*record.File) (problems record.Problems, err error) {
	files := make([]*record.File, len(stored))
	for i, file := range stored {
		files[i] = new(*file)
	}

	if item.Status != record.Published {
		problems, err = publishingErrors(tx, &item, files)
		if errors.Is(err, core.ErrForbidden) {
			problems = record.Problems{core.ProblemOf(err)}
		} else if err != nil {
			return nil, err
		}

		describe.ReleaseFiles(files)
	}

	item.Status = record.Published

	v, err := describe.ViewItem(tx, &item, files)
	if err != nil {
		return nil, err
	}

	return append(problems.Errors(), slices.DeleteFunc(v.Problems.Errors(), func(p record.Problem) bool {
		return slices.ContainsFunc(problems, func(known record.Problem) bool { return known.Message == p.Message })
	})...), nil
}
