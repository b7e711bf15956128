package bulk

import (
	"context"
	"slices"

	"platen/internal/account"
	"platen/preservation/catalog"
	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/workflow/internal/core"
	"platen/workflow/internal/edit"
)

// BulkEdits returns one page of the imports and bulk edits of a collection.
func (s *Service) BulkEdits(ctx context.Context, by account.User, collection, after string, limit int) (catalog.Page[record.BulkEdit], error) {
	return core.View(ctx, s.env, by, func(tx *core.Tx) (catalog.Page[record.BulkEdit], error) {
		if _, err := tx.Collection(account.Read, collection); err != nil {
			return catalog.Page[record.BulkEdit]{}, err
		}

		return tx.Catalog.BulkEdits(collection, after, limit)
	})
}

// Undo reverses an import or a bulk edit, as a new one. Later edits of other
// fields stay; a later edit of the same field refuses the whole.
func (s *Service) Undo(ctx context.Context, by account.User, edit core.Edit, id string, dryRun bool) (BulkResult, error) {
	collection, err := core.View(ctx, s.env, by, func(tx *core.Tx) (string, error) {
		done, _, err := tx.Catalog.BulkEdit(id)
		if err != nil {
			return "", err
		}

		if !by.Can(account.Read, done.Collection) {
			return "", core.NotFound("edit", id)
		}

		return done.Collection, nil
	})
	if err != nil {
		return BulkResult{}, err
	}

	return apply(ctx, s, by, edit, collection, dryRun, func(b *changeSet) error { return b.undoEdit(id) })
}

func (b *changeSet) undoEdit(id string) error {
	done, items, err := b.tx.Catalog.BulkEdit(id)
	if err != nil {
		return err
	}

	if done.UndoneBy != "" {
		return core.WithCode("already-undone", nil, core.Fail(core.ErrConflict, "edit %s has already been undone", id))
	}

	b.summary = "undo of " + id

	for _, edited := range items {
		if err := b.undo(edited); err != nil {
			return err
		}
	}

	if b.dryRun || b.changed() == 0 {
		return nil
	}

	if err := b.tx.Catalog.SetUndone(id, b.result.Edit); err != nil {
		return err
	}

	return b.tx.RecordEvent(record.SubjectOfEdit(id), record.EventUndone, "Undone by edit "+b.result.Edit)
}

func (b *changeSet) undo(edited catalog.EditedItem) error {
	now, err := b.tx.Catalog.Item(edited.ItemID)
	if err != nil || now.Status == record.Purged {
		return err
	}

	var made, former record.Item
	if err := b.tx.Catalog.Snapshot(now.Subject(), edited.Revision, &made); err != nil {
		return err
	}

	if edited.Revision == 1 {
		former, err = b.uncreated(now, made)
	} else {
		err = b.tx.Catalog.Snapshot(now.Subject(), edited.Revision-1, &former)
	}

	if err != nil {
		return err
	}

	after := copyOf(now)
	current := edit.ItemAsFields(now)

	for _, d := range record.Differences(edit.ItemAsFields(&former), edit.ItemAsFields(&made)) {
		switch {
		case slices.Equal(current[d.Field], d.Before):
		case !slices.Equal(current[d.Field], d.After):
			b.report(source{}, now, profile.Fault(d.Field, "undo-conflict", profile.Args{"Value": d.Field}))
		case d.Field == "status":
			after.Status = former.Status
		case d.Field == "physicalCollection":
			after.PhysicalCollection = former.PhysicalCollection
		default:
			after.Fields[d.Field] = d.Before
		}
	}

	after.Fields = after.Fields.Tidy()

	// A restored item's local id may have been taken since.
	if now.Status == record.Discarded && after.Status != record.Discarded {
		if err := edit.CheckItemInput(b.tx, after, &record.Item{PhysicalCollection: after.PhysicalCollection}); err != nil {
			return err
		}
	}

	return b.change(source{}, now, after)
}

// uncreated returns the state to which undo takes an item that the edit created. An item that has since been given
// scans or other work stays, and only loses the edit's values.
func (b *changeSet) uncreated(now *record.Item, made record.Item) (record.Item, error) {
	files, err := b.tx.Catalog.Files(now)
	if err != nil {
		return record.Item{}, err
	}

	if len(files) == 0 && len(edit.ItemAsFields(now).Changed(edit.ItemAsFields(&made))) == 0 {
		made.Status = record.Discarded
	} else {
		made.Fields = nil
		made.PhysicalCollection = ""
	}

	return made, nil
}
