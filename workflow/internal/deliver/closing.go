package deliver

import (
	"context"
	"fmt"

	"platen/internal/account"
	"platen/preservation/record"
	"platen/workflow/internal/batch"
	"platen/workflow/internal/core"
	"platen/workflow/steps"
)

// CloseBatch ends a delivery. Its metadata sheets are imported, its attachments are given to their items, each item is
// archived as one version, and the checks begin.
func (s *Service) CloseBatch(ctx context.Context, by account.User, id string) (*batch.BatchView, error) {
	batch, err := core.View(ctx, s.env, by, func(tx *core.Tx) (*record.Batch, error) { return batch.Own(tx, id) })
	if err != nil {
		return nil, err
	}

	if batch.Package != nil && batch.ClosedAt.IsZero() {
		return nil, core.Fail(core.ErrConflict, "%s is being unpacked, and batch %s closes by itself after that", batch.Package.Name, id)
	}

	return s.closeBatch(ctx, by, batch)
}

func (s *Service) closeBatch(ctx context.Context, by account.User, b *record.Batch) (*batch.BatchView, error) {
	if b.ClosedAt.IsZero() {
		if err := s.importSheets(ctx, b); err != nil {
			return nil, err
		}
	}

	return s.batches.Change(ctx, by, core.Edit{}, b.ID, saveClosed)
}

// saveClosed closes a batch, unless someone else just has.
func saveClosed(tx *core.Tx, b *record.Batch) error {
	if !b.ClosedAt.IsZero() {
		return nil
	}

	if err := markMissing(tx, b); err != nil {
		return err
	}

	if err := placeAttachments(tx, b); err != nil {
		return err
	}

	n, err := tx.Catalog.Outcomes(b.ID)
	if err != nil {
		return err
	}

	b.ClosedAt = tx.Now
	steps.Complete(b, tx.User.Name, tx.Now)

	if err := batch.RequestCheck(tx, b); err != nil {
		return err
	}

	detail := fmt.Sprintf("Closed: %d accepted, %d attached, %d repeated, %d skipped, %d rejected, %d missing",
		n[record.Accepted], n[record.Attached], n[record.Repeated], n[record.Skipped], n[record.Rejected], n[record.Missing])
	if err := batch.Save(tx, b, record.EventClosed, detail); err != nil {
		return err
	}

	return archiveDelivered(tx, b, n[record.Attached] > 0)
}

// markMissing marks what was announced and never came.
func markMissing(tx *core.Tx, batch *record.Batch) error {
	absent, err := tx.Catalog.Arrivals(batch.ID, record.Expected)
	if err != nil {
		return err
	}

	for i := range absent {
		absent[i].Outcome, absent[i].Item = record.Missing, ""
		absent[i].Reason = absent[i].Path + " was announced and did not arrive; deliver it again"
	}

	return tx.Catalog.SaveArrivals(batch.ID, absent...)
}

// archiveDelivered has every object with files of a batch archived without further wait.
func archiveDelivered(tx *core.Tx, batch *record.Batch, hasAttachments bool) error {
	waiting, err := tx.Catalog.ItemsAwaitingArchive(batch.ID)
	if err != nil {
		return err
	}

	for _, item := range waiting {
		if err := tx.ArchiveIn(record.SubjectOfItem(item), 0); err != nil {
			return err
		}
	}

	if !hasAttachments {
		return nil
	}

	return tx.ArchiveIn(batch.Subject(), 0)
}
