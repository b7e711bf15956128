package publish

import (
	"context"
	"slices"

	"platen/internal/account"
	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/workflow/internal/core"
	"platen/workflow/internal/describe"
	"platen/workflow/internal/edit"
)

// WithdrawItem takes a published item out of public view.
func (s *Service) WithdrawItem(ctx context.Context, by account.User, edit core.Edit, id string) (Outcome[*describe.ItemView], error) {
	return core.Update(ctx, s.env, by, edit, func(tx *core.Tx) (Outcome[*describe.ItemView], error) {
		return WithdrawItem(tx, id)
	})
}

// WithdrawItem is Service.WithdrawItem inside a transaction.
func WithdrawItem(tx *core.Tx, id string) (outcome Outcome[*describe.ItemView], _ error) {
	item, files, err := tx.ItemToEdit(id)
	if err != nil {
		return outcome, err
	}

	if item.Status == record.Draft {
		return outcome, neverPublished(id)
	}

	if item.Status == record.Published {
		item.Status = record.Withdrawn

		if err := tx.ReviseItem(item, record.EventWithdrawn, "Withdrawn"); err != nil {
			return outcome, err
		}
	}

	outcome.View, err = describe.ViewItem(tx, item, files)

	return outcome, err
}

// WithdrawRecord takes a published record out of public view. That is refused
// if something published needs it, unless cascade asks to withdraw that too.
// Two records can need each other, and then only a cascade withdraws either.
func (s *Service) WithdrawRecord(ctx context.Context, by account.User, terms core.Edit, id string, cascade bool) (Outcome[*edit.RecordView], error) {
	return core.UpdateAlone(ctx, s.env, by, terms, func(tx *core.Tx) (Outcome[*edit.RecordView], error) {
		return WithdrawRecord(tx, id, cascade)
	})
}

// WithdrawRecord is Service.WithdrawRecord inside a transaction.
func WithdrawRecord(tx *core.Tx, id string, cascade bool) (outcome Outcome[*edit.RecordView], _ error) {
	r, err := tx.RecordToEdit(id)
	if err != nil {
		return outcome, err
	}

	if r.Status == record.Draft {
		return outcome, neverPublished(id)
	}

	if r.Status == record.Published {
		outcome.Also, err = withdrawRecord(tx, r, cascade)
		if err != nil {
			return outcome, err
		}
	}

	outcome.View, err = edit.ViewRecord(tx, r)

	return outcome, err
}

func neverPublished(id string) error {
	return core.Fail(core.ErrConflict, "%s is a draft, so there is nothing to withdraw", id)
}

// withdrawRecord returns the ids of the records that were withdrawn besides r.
func withdrawRecord(tx *core.Tx, r *record.Record, cascade bool) (also []string, err error) {
	var dependants []*record.Record

	if cascade {
		dependants, err = dependantsOf(tx, r)
		if err != nil {
			return nil, err
		}
	}

	for _, dependant := range dependants {
		also = append(also, dependant.ID)
	}

	return also, describe.KeepPublishedValid(tx, r.ID, func() error {
		for _, next := range append([]*record.Record{r}, dependants...) {
			detail := "Withdrawn"
			if next != r {
				detail += " with " + r.ID
			}

			if err := withdrawOne(tx, next, detail, cascade); err != nil {
				return err
			}
		}

		return nil
	}, also...)
}

func withdrawOne(tx *core.Tx, r *record.Record, detail string, withItems bool) error {
	if err := tx.Require(account.Describe, core.PermissionScope(r)); err != nil {
		return err
	}

	r.Status = record.Withdrawn
	if err := tx.ReviseRecord(r, record.EventWithdrawn, detail); err != nil || !withItems {
		return err
	}

	for item, err := range tx.Catalog.PublishedItems(r.ID, "") {
		if err != nil {
			return err
		}

		item.Status = record.Withdrawn
		if err := tx.ReviseItem(item, record.EventWithdrawn, "Withdrawn with "+r.ID); err != nil {
			return err
		}
	}

	return nil
}

// dependantsOf returns the published records that could not stay so without r,
// directly or through each other.
func dependantsOf(tx *core.Tx, r *record.Record) ([]*record.Record, error) {
	going := []*record.Record{r}
	gone := map[string]bool{r.ID: true}

	for i := 0; i < len(going); i++ {
		links, err := tx.Catalog.Links(going[i].ID)
		if err != nil {
			return nil, err
		}

		for _, link := range links {
			if gone[link.Other.ID] || link.Other.Status != record.Published {
				continue
			}

			stranded, err := invalidWithout(tx, link.Other, gone)
			if err != nil {
				return nil, err
			}

			if stranded {
				going = append(going, link.Other)
				gone[link.Other.ID] = true
			}
		}
	}

	return going[1:], nil
}

func invalidWithout(tx *core.Tx, r *record.Record, gone map[string]bool) (bool, error) {
	links, err := tx.Catalog.Links(r.ID)
	if err != nil {
		return false, err
	}

	left := slices.DeleteFunc(links, func(l record.Link) bool { return gone[l.Other.ID] })

	return len(profile.CheckNeeds(r, left).Errors()) > 0, nil
}
