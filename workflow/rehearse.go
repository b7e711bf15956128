package workflow

import (
	"context"
	"errors"
	"slices"

	"platen/internal/account"
	"platen/preservation/edm"
	"platen/preservation/profile"
	"platen/preservation/record"
)

// Rehearsal is an item as it would be after a patch that has not been saved.
type Rehearsal struct {
	*ItemView

	Profile   *profile.Profile
	Blocking  record.Problems // what would keep it from being saved and published
	Europeana edm.Readiness
}

// Rehearse says what saving a patch and then publishing would come to. It writes nothing.
func (s *Service) Rehearse(ctx context.Context, by account.User, id string, patch ItemPatch) (*Rehearsal, error) {
	return view(ctx, s, by, func(s *session) (*Rehearsal, error) {
		before, files, err := s.itemToRead(id)
		if err != nil {
			return nil, err
		}

		d, err := s.describer(before.Collection)
		if err != nil {
			return nil, err
		}

		result := &Rehearsal{Profile: d.profile}

		item, _ := patch.apply(before, d.sourcesOf(before, files))
		if result.Blocking, err = s.setAsideUnstorable(item, before); err != nil {
			return nil, err
		}

		if result.ItemView, err = d.view(item, files); err != nil {
			return nil, err
		}

		if err := s.addTerms(result.Description); err != nil {
			return nil, err
		}

		blocking, err := s.blocking(*item, files)
		result.Europeana, result.Blocking = edm.Assess(result.Description), append(result.Blocking, blocking...)

		return result, err
	})
}

// setAsideUnstorable returns what cannot be saved, and takes out of the item what cannot even be described.
func (s *session) setAsideUnstorable(item, before *record.Item) (record.Problems, error) {
	err := s.checkItemInput(item, before)

	refusal, refused := errors.AsType[*Refusal](err)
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

// blocking returns the errors that publishItem would be refused with, or that a published item has.
func (s *session) blocking(item record.Item, stored []*record.File) (problems record.Problems, err error) {
	files := make([]*record.File, len(stored))
	for i, file := range stored {
		files[i] = new(*file)
	}

	if item.Status != record.Published {
		if problems, err = s.obstacles(&item, files); errors.Is(err, ErrForbidden) {
			problems = record.Problems{ProblemOf(err)}
		} else if err != nil {
			return nil, err
		}

		release(files)
	}

	item.Status = record.Published

	v, err := s.itemView(&item, files)
	if err != nil {
		return nil, err
	}

	return append(problems.Errors(), slices.DeleteFunc(v.Problems.Errors(), func(p record.Problem) bool {
		return slices.ContainsFunc(problems, func(known record.Problem) bool { return known.Message == p.Message })
	})...), nil
}
