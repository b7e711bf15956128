package workflow

import (
	"context"
	"fmt"

	"platen/internal/account"
	"platen/preservation/record"
	"platen/workflow/steps"
)

// CloseBatch ends a delivery. Its metadata sheets are imported, its attachments
// find their items, each item is archived as one version, and the checks begin.
func (s *Service) CloseBatch(ctx context.Context, by account.User, id string) (*BatchView, error) {
	batch, err := view(ctx, s, by, func(s *session) (*record.Batch, error) { return s.ownBatch(id) })
	if err != nil {
		return nil, err
	}

	if batch.Package != nil && batch.ClosedAt.IsZero() {
		return nil, fail(ErrConflict, "%s is being unpacked, and batch %s closes by itself after that", batch.Package.Name, id)
	}

	return s.closeBatch(ctx, by, batch)
}

func (s *Service) closeBatch(ctx context.Context, by account.User, batch *record.Batch) (*BatchView, error) {
	if batch.ClosedAt.IsZero() {
		if err := s.importSheets(ctx, batch); err != nil {
			return nil, err
		}
	}

	return s.changeBatch(ctx, by, Edit{}, batch.ID, func(s *session, batch *record.Batch) error {
		if !batch.ClosedAt.IsZero() {
			return nil
		}

		if err := s.reportAbsent(batch); err != nil {
			return err
		}

		if err := s.placeAttachments(batch); err != nil {
			return err
		}

		n, err := s.tx.Outcomes(batch.ID)
		if err != nil {
			return err
		}

		batch.ClosedAt = s.now
		steps.Complete(batch, s.by.Name, s.now)

		detail := fmt.Sprintf("Closed: %d accepted, %d attached, %d repeated, %d skipped, %d rejected, %d missing",
			n[record.Accepted], n[record.Attached], n[record.Repeated], n[record.Skipped], n[record.Rejected], n[record.Missing])

		if err := s.askForCheck(batch); err != nil {
			return err
		}

		if err := s.saveBatch(batch, record.EventClosed, detail); err != nil {
			return err
		}

		return s.archiveDelivered(batch, n[record.Attached] > 0)
	})
}

// reportAbsent marks what was announced and never came.
func (s *session) reportAbsent(batch *record.Batch) error {
	absent, err := s.tx.Arrivals(batch.ID, record.Expected)
	if err != nil {
		return err
	}

	for i := range absent {
		absent[i].Outcome, absent[i].Item = record.Missing, ""
		absent[i].Reason = absent[i].Path + " was announced and did not arrive; deliver it again"
	}

	return s.tx.SaveArrivals(batch.ID, absent...)
}

// archiveDelivered ends the wait of all that holds files of a batch.
func (s *session) archiveDelivered(batch *record.Batch, hasAttachments bool) error {
	waiting, err := s.tx.ItemsAwaitingArchive(batch.ID)

	for _, item := range waiting {
		if err == nil {
			err = s.archiveIn(record.SubjectOfItem(item), 0)
		}
	}

	if err == nil && hasAttachments {
		err = s.archiveIn(batch.Subject(), 0)
	}

	return err
}
