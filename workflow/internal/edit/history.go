package edit

import (
	"context"
	"errors"
	"slices"

	"platen/internal/account"
	"platen/preservation/record"
	"platen/workflow/internal/core"
)

// History returns the events of an item, a record or a batch, oldest first. Of
// an item a studio gets only those of its own files.
func (s *Service) History(ctx context.Context, by account.User, subject record.Subject) ([]record.Event, error) {
	return core.View(ctx, s.env, by, func(tx *core.Tx) (_ []record.Event, err error) {
		kind, id := subject.Split()

		switch kind {
		case record.ItemKind:
			return itemHistory(tx, id)
		case record.BatchKind:
			_, err = tx.Batch(id)
		default:
			_, err = tx.Record(id)
		}

		if err != nil {
			return nil, err
		}

		return tx.Catalog.Events(subject)
	})
}

func itemHistory(tx *core.Tx, id string) ([]record.Event, error) {
	item, files, err := tx.Item(id)
	if errors.Is(err, core.ErrGone) && core.CheckAdministrator(tx.User) == nil {
		return tx.Catalog.Events(record.SubjectOfItem(id))
	}

	if err != nil {
		return nil, err
	}

	events, err := tx.Catalog.Events(item.Subject())
	if err != nil || tx.User.Can(account.Read, item.Collection) {
		return events, err
	}

	own := map[string]bool{}
	for _, file := range files {
		own[file.ID] = true
	}

	return slices.DeleteFunc(events, func(e record.Event) bool { return !own[e.File] }), nil
}

// Revisions returns every saved state of an item or a record, oldest first.
func (s *Service) Revisions(ctx context.Context, by account.User, subject record.Subject) ([]record.Revision, error) {
	return core.View(ctx, s.env, by, func(tx *core.Tx) ([]record.Revision, error) {
		if _, err := readableRevision(tx, subject); err != nil {
			return nil, err
		}

		return tx.Catalog.Revisions(subject)
	})
}
