package workflow

import (
	"context"
	"errors"
	"slices"

	"platen/internal/account"
	"platen/preservation/catalog"
	"platen/preservation/record"
)

// Prospect is what publishing a record would come to.
type Prospect struct {
	*record.Record

	Problems record.Problems  // its own, and those of the drafts that it needs
	With     []*record.Record // the drafts that would be published with it
}

// RehearseRecord says what saving a record's fields and groups and then publishing would come to. It writes nothing.
func (s *Service) RehearseRecord(ctx context.Context, by account.User, input record.Record) (Prospect, error) {
	return view(ctx, s, by, func(s *session) (Prospect, error) {
		stored, err := s.record(input.ID)
		if err != nil {
			return Prospect{}, err
		}

		r := *stored
		r.Fields, r.Groups = input.Fields.Tidy(), input.Groups.Tidy()

		err = s.checkRecordInput(&r)

		refusal, unstorable := errors.AsType[*Refusal](err)
		if err != nil && !unstorable {
			return Prospect{}, err
		}

		prospect, err := s.prospect(&r)
		if unstorable {
			prospect.Problems = withoutRepeats(append(refusal.Problems, prospect.Problems...))
		}

		return prospect, err
	})
}

// UnpublishedCollection returns the prospect of a collection, or none if it is published or not the user's to read.
func (s *Service) UnpublishedCollection(ctx context.Context, by account.User, id string) ([]Prospect, error) {
	if !by.Can(account.Read, id) {
		return nil, nil
	}

	return view(ctx, s, by, func(s *session) ([]Prospect, error) {
		r, err := s.collection(account.Read, id)
		if err != nil || r.Status == record.Published {
			return nil, err
		}

		prospect, err := s.prospect(r)

		return []Prospect{prospect}, err
	})
}

// DraftCollections returns the prospects of the first collections that the user may publish and that never have been.
func (s *Service) DraftCollections(ctx context.Context, by account.User, limit int) ([]Prospect, error) {
	return view(ctx, s, by, func(s *session) (drafts []Prospect, _ error) {
		all, err := s.allRecords(catalog.RecordQuery{Type: record.DigitalCollection})

		for _, r := range all {
			if r.Status != record.Draft || !by.Can(account.Describe, r.ID) || len(drafts) == limit {
				continue
			}

			prospect, err := s.prospect(r)
			if err != nil {
				return nil, err
			}
			drafts = append(drafts, prospect)
		}

		return drafts, err
	})
}

func (s *session) prospect(r *record.Record) (Prospect, error) {
	plan, problems, err := s.planFor(r)
	if err != nil {
		return Prospect{}, err
	}

	return Prospect{Record: r, Problems: problems, With: plan[1:]}, nil
}

func withoutRepeats(problems record.Problems) (distinct record.Problems) {
	for _, p := range problems {
		if !slices.ContainsFunc(distinct, func(known record.Problem) bool { return known.Message == p.Message }) {
			distinct = append(distinct, p)
		}
	}

	return distinct
}
