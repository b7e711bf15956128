package workflow

import (
	"cmp"
	"context"
	"slices"

	"platen/internal/account"
	"platen/preservation/catalog"
	"platen/preservation/profile"
	"platen/preservation/record"
)

// BulkEdits returns one page of the imports and bulk edits of a collection.
func (s *Service) BulkEdits(ctx context.Context, by account.User, collection, after string, limit int) (catalog.Page[record.BulkEdit], error) {
	return view(ctx, s, by, func(s *session) (catalog.Page[record.BulkEdit], error) {
		if _, err := s.collection(account.Read, collection); err != nil {
			return catalog.Page[record.BulkEdit]{}, err
		}

		return s.tx.BulkEdits(collection, after, limit)
	})
}

// Undo reverses an import or a bulk edit, as a new one. Later edits of other
// fields stay; a later edit of the same field refuses the whole.
func (s *Service) Undo(ctx context.Context, by account.User, edit Edit, id string, dryRun bool) (BulkResult, error) {
	collection, err := view(ctx, s, by, func(s *session) (string, error) {
		done, _, err := s.tx.BulkEdit(id)
		if err == nil && !by.Can(account.Read, done.Collection) {
			err = notFound("edit", id)
		}

		return done.Collection, err
	})
	if err != nil {
		return BulkResult{}, err
	}

	return inBulk(ctx, s, by, edit, collection, dryRun, func(b *bulk) error {
		done, items, err := b.tx.BulkEdit(id)
		if err == nil && done.UndoneBy != "" {
			err = WithCode("already-undone", nil,
				fail(ErrConflict, "edit %s has already been undone", id))
		}
		b.summary = "undo of " + id

		for _, edited := range items {
			if err == nil {
				err = b.undo(edited)
			}
		}

		if err != nil || dryRun || b.changed() == 0 {
			return err
		}

		return cmp.Or(b.tx.SetUndone(id, b.result.Edit), b.note(record.SubjectOfEdit(id), record.EventUndone, "Undone by edit "+b.result.Edit))
	})
}

func (b *bulk) undo(edited catalog.EditedItem) error {
	now, err := b.tx.Item(edited.ItemID)
	if err != nil || now.Status == record.Purged {
		return err
	}

	var made, former record.Item
	if err := b.tx.Snapshot(now.Subject(), edited.Revision, &made); err != nil {
		return err
	}

	if edited.Revision == 1 {
		former, err = b.uncreated(now, made)
	} else {
		err = b.tx.Snapshot(now.Subject(), edited.Revision-1, &former)
	}

	if err != nil {
		return err
	}

	after, current := copyOf(now), itemAsFields(now)

	for _, d := range record.Differences(itemAsFields(&former), itemAsFields(&made)) {
		switch {
		case slices.Equal(current[d.Field], d.Before):
		case !slices.Equal(current[d.Field], d.After):
			b.report(place{}, now, profile.Fault(d.Field, "undo-conflict", profile.Args{"Value": d.Field}))
		case d.Field == "status":
			after.Status = former.Status
		case d.Field == "physicalCollection":
			after.PhysicalCollection = former.PhysicalCollection
		default:
			after.Fields[d.Field] = d.Before
		}
	}
	after.Fields = after.Fields.Tidy()

	// An item that comes back may find its local id taken.
	if now.Status == record.Discarded && after.Status != record.Discarded {
		if err := b.checkItemInput(after, &record.Item{PhysicalCollection: after.PhysicalCollection}); err != nil {
			return err
		}
	}

	return b.change(place{}, now, after)
}

// uncreated returns what an item that an edit created is to go back to. One
// that has since been given scans or other work stays, and only loses the edit's values.
func (b *bulk) uncreated(now *record.Item, made record.Item) (record.Item, error) {
	files, err := b.tx.Files(now)

	if len(files) == 0 && len(itemAsFields(now).Changed(itemAsFields(&made))) == 0 {
		made.Status = record.Discarded
	} else {
		made.Fields, made.PhysicalCollection = nil, ""
	}

	return made, err
}
