package combined

import (
	"context"

	"platen/internal/account"
	"platen/preservation/record"
	"platen/workflow/internal/core"
	"platen/workflow/internal/edit"
	"platen/workflow/internal/publish"
)

// Only what is published has to be complete, so withdrawing comes before saving, and publishing after it.

// WithdrawAndSaveItem does both or neither.
func (s *Service) WithdrawAndSaveItem(ctx context.Context, by account.User, terms core.Edit, id string, patch edit.ItemPatch) error {
	_, err := core.Update(ctx, s.env, by, terms, func(tx *core.Tx) (int, error) {
		if _, err := publish.WithdrawItem(tx, id); err != nil {
			return 0, err
		}

		dropRevisionCheck(tx)

		return saveItem(tx, id, patch)
	})

	return err
}

// WithdrawAndSaveRecord does both or neither. It returns the ids of the records that a cascade has also withdrawn.
func (s *Service) WithdrawAndSaveRecord(ctx context.Context, by account.User, terms core.Edit, input record.Record, cascade bool) ([]string, error) {
	return core.UpdateAlone(ctx, s.env, by, terms, func(tx *core.Tx) ([]string, error) {
		withdrawn, err := publish.WithdrawRecord(tx, input.ID, cascade)
		if err != nil {
			return nil, err
		}

		dropRevisionCheck(tx)

		if _, err := saveRecord(tx, input); err != nil {
			return nil, err
		}

		return withdrawn.Also, nil
	})
}

// Saved is what came of saving and publishing. If only publishing is refused, the changes are saved
// without it: the error is then that refusal, and Revision is set. After any other error nothing has changed.
type Saved struct {
	Revision int      // that the save left, or 0 if nothing was saved
	Also     []string // the ids of the other records that were published
}

// SaveAndPublishItem saves a patch and publishes the item.
func (s *Service) SaveAndPublishItem(ctx context.Context, by account.User, terms core.Edit, id string, patch edit.ItemPatch) (Saved, error) {
	save := func(tx *core.Tx) (int, error) { return saveItem(tx, id, patch) }

	return s.saveAndPublish(ctx, by, terms, save, func(tx *core.Tx) ([]string, error) {
		published, err := publish.ItemWithID(tx, id)

		return published.Also, err
	})
}

// SaveItemAndPublishCollection saves a patch and publishes the item's collection, but not the item.
func (s *Service) SaveItemAndPublishCollection(
	ctx context.Context, by account.User, terms core.Edit, id string, patch edit.ItemPatch,
) (Saved, error) {
	save := func(tx *core.Tx) (int, error) { return saveItem(tx, id, patch) }

	return s.saveAndPublish(ctx, by, terms, save, func(tx *core.Tx) ([]string, error) {
		item, err := tx.LiveItem(id)
		if err != nil {
			return nil, err
		}

		tx.Edit.Reason = "" // it is about the item

		published, err := publish.RecordWithID(tx, item.Collection)

		return published.Also, err
	})
}

// SaveAndPublishRecord saves a record's fields and groups, and publishes it with the complete drafts that it needs.
func (s *Service) SaveAndPublishRecord(ctx context.Context, by account.User, terms core.Edit, input record.Record) (Saved, error) {
	save := func(tx *core.Tx) (int, error) { return saveRecord(tx, input) }

	return s.saveAndPublish(ctx, by, terms, save, func(tx *core.Tx) ([]string, error) {
		published, err := publish.RecordWithID(tx, input.ID)

		return published.Also, err
	})
}

// saveAndPublish commits once: either both steps, or after a refusal of the second, the first alone.
func (s *Service) saveAndPublish(
	ctx context.Context, by account.User, terms core.Edit,
	save func(*core.Tx) (revision int, _ error), makePublic func(*core.Tx) (also []string, _ error),
) (Saved, error) {
	var publishErr error

	saved, err := core.UpdateAlone(ctx, s.env, by, terms, func(tx *core.Tx) (Saved, error) {
		revision, err := save(tx)
		if err != nil {
			return Saved{}, err
		}

		dropRevisionCheck(tx)

		also, err := makePublic(tx)
		publishErr = err

		return Saved{Revision: revision, Also: also}, err
	})
	if err == nil {
		return saved, nil
	}

	if !core.IsRefusal(publishErr) {
		return Saved{}, err
	}

	// Publishing may have written something before it was refused, so that transaction was rolled back whole.
	revision, err := core.UpdateAlone(ctx, s.env, by, terms, save)
	if err != nil {
		return Saved{}, err
	}

	return Saved{Revision: revision}, publishErr
}

func saveItem(tx *core.Tx, id string, patch edit.ItemPatch) (revision int, _ error) {
	v, err := edit.PatchItem(tx, id, patch)
	if err != nil {
		return 0, err
	}

	return v.Item.Revision, nil
}

func saveRecord(tx *core.Tx, input record.Record) (revision int, _ error) {
	v, _, err := edit.PutRecord(tx, input)
	if err != nil {
		return 0, err
	}

	return v.Revision, nil
}
