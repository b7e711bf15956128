package workflow

import (
	"context"
	"slices"

	"platen/internal/account"
	"platen/preservation/profile"
	"platen/preservation/record"
)

// WithdrawItem takes a published item out of public view.
func (s *Service) WithdrawItem(ctx context.Context, by account.User, edit Edit, id string) (Outcome[*ItemView], error) {
	return update(ctx, s, by, edit, func(s *session) (outcome Outcome[*ItemView], _ error) {
		item, files, err := s.itemToEdit(id)
		if err != nil {
			return outcome, err
		}

		switch item.Status {
		case record.Draft:
			err = neverPublished(id)
		case record.Published:
			item.Status = record.Withdrawn
			err = s.saveItem(item, record.EventWithdrawn, "Withdrawn")
		default:
		}

		if err == nil {
			outcome.View, err = s.itemView(item, files)
		}

		return outcome, err
	})
}

// WithdrawRecord takes a published record out of public view. That is refused
// if something published needs it, unless cascade asks to withdraw that too.
// Two records can need each other, and then only a cascade withdraws either.
func (s *Service) WithdrawRecord(ctx context.Context, by account.User, edit Edit, id string, cascade bool) (Outcome[*RecordView], error) {
	return updateAlone(ctx, s, by, edit, func(s *session) (outcome Outcome[*RecordView], _ error) {
		r, err := s.recordToEdit(id)
		if err != nil {
			return outcome, err
		}

		switch r.Status {
		case record.Draft:
			err = neverPublished(id)
		case record.Published:
			outcome.Also, err = s.withdrawRecord(r, cascade)
		case record.Withdrawn:
		}

		if err == nil {
			outcome.View, err = s.recordView(r)
		}

		return outcome, err
	})
}

func neverPublished(id string) error {
	return fail(ErrConflict, "%s is a draft, so there is nothing to withdraw", id)
}

// withdrawRecord returns the ids of the records that were withdrawn besides r.
func (s *session) withdrawRecord(r *record.Record, cascade bool) (also []string, err error) {
	var dependants []*record.Record

	if cascade {
		if dependants, err = s.dependantsOf(r); err != nil {
			return nil, err
		}
	}

	for _, dependant := range dependants {
		also = append(also, dependant.ID)
	}

	return also, s.keepingPublishedValid(r.ID, func() error {
		for _, next := range append([]*record.Record{r}, dependants...) {
			detail := "Withdrawn"
			if next != r {
				detail += " with " + r.ID
			}

			if err := s.withdrawOne(next, detail, cascade); err != nil {
				return err
			}
		}

		return nil
	}, also...)
}

func (s *session) withdrawOne(r *record.Record, detail string, withItems bool) error {
	if err := s.require(account.Describe, home(r)); err != nil {
		return err
	}

	r.Status = record.Withdrawn
	if err := s.saveRecord(r, record.EventWithdrawn, detail); err != nil || !withItems {
		return err
	}

	for item, err := range s.tx.PublishedItems(r.ID, "") {
		if err != nil {
			return err
		}

		item.Status = record.Withdrawn
		if err := s.saveItem(item, record.EventWithdrawn, "Withdrawn with "+r.ID); err != nil {
			return err
		}
	}

	return nil
}

// dependantsOf returns the published records that could not stay so without r,
// directly or through each other.
func (s *session) dependantsOf(r *record.Record) ([]*record.Record, error) {
	going, gone := []*record.Record{r}, map[string]bool{r.ID: true}

	for i := 0; i < len(going); i++ {
		links, err := s.tx.Links(going[i].ID)
		if err != nil {
			return nil, err
		}

		for _, link := range links {
			if gone[link.Other.ID] || link.Other.Status != record.Published {
				continue
			}

			if stranded, err := s.strandedWithout(link.Other, gone); err != nil {
				return nil, err
			} else if stranded {
				going, gone[link.Other.ID] = append(going, link.Other), true
			}
		}
	}

	return going[1:], nil
}

func (s *session) strandedWithout(r *record.Record, gone map[string]bool) (bool, error) {
	links, err := s.tx.Links(r.ID)
	left := slices.DeleteFunc(links, func(l record.Link) bool { return gone[l.Other.ID] })

	return len(profile.CheckNeeds(r, left).Errors()) > 0, err
}
