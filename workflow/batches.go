package workflow

import (
	"context"
	"slices"
	"strings"

	"platen/internal/account"
	"platen/internal/ident"
	"platen/preservation/catalog"
	"platen/preservation/profile"
	"platen/preservation/record"
)

// BatchView is a delivery and how far the work on it has come.
type BatchView struct {
	Batch    *record.Batch
	Progress catalog.Progress
	Failed   []*record.File
}

// OpenBatch starts a delivery.
func (s *Service) OpenBatch(ctx context.Context, by account.User, input record.Batch) (*BatchView, error) {
	return update(ctx, s, by, Edit{}, func(s *session) (*BatchView, error) {
		if err := s.checkNamedCollection(account.Deliver, input.Collection); err != nil {
			return nil, err
		}

		declared, err := checkDeclared(input.Declared)
		if err != nil {
			return nil, err
		}

		batch := &record.Batch{
			ID: ident.New(), Collection: input.Collection, Declared: declared, Replace: input.Replace, CreatedBy: by.ID, CreatedAt: s.now,
		}

		return &BatchView{Batch: batch}, s.tx.SaveBatch(batch)
	})
}

func checkDeclared(d record.Declared) (record.Declared, error) {
	d = record.Declared{Producer: strings.TrimSpace(d.Producer), CaptureDevice: strings.TrimSpace(d.CaptureDevice)}

	return d, refuse("The delivery cannot be taken",
		slices.Concat(profile.CheckLine("producer", d.Producer), profile.CheckLine("captureDevice", d.CaptureDevice)))
}

// Batch returns a delivery. A studio sees only its own.
func (s *Service) Batch(ctx context.Context, by account.User, id string) (*BatchView, error) {
	return view(ctx, s, by, func(s *session) (*BatchView, error) {
		batch, err := s.batch(id)
		if err != nil {
			return nil, err
		}

		return s.batchView(batch)
	})
}

// CloseBatch ends a delivery, so that each of its items is archived as one version.
func (s *Service) CloseBatch(ctx context.Context, by account.User, id string) (*BatchView, error) {
	return update(ctx, s, by, Edit{}, func(s *session) (*BatchView, error) {
		batch, err := s.ownBatch(id)
		if err != nil {
			return nil, err
		}

		if batch.ClosedAt.IsZero() {
			batch.ClosedAt = s.now
			if err := s.tx.SaveBatch(batch); err != nil {
				return nil, err
			}
		}

		waiting, err := s.tx.ItemsAwaitingArchive(id)
		if err != nil {
			return nil, err
		}

		for _, item := range waiting {
			if err := s.archiveIn(record.SubjectOfItem(item), 0); err != nil {
				return nil, err
			}
		}

		return s.batchView(batch)
	})
}

func (s *session) batch(id string) (*record.Batch, error) {
	batch, err := s.tx.Batch(id)
	if err != nil {
		return nil, err
	}

	if !s.by.Can(account.Read, batch.Collection) && (batch.CreatedBy != s.by.ID || !s.by.Can(account.Deliver, batch.Collection)) {
		return nil, notFound("batch", id)
	}

	return batch, nil
}

// ownBatch returns a batch that the user may add to or close.
func (s *session) ownBatch(id string) (*record.Batch, error) {
	batch, err := s.batch(id)
	if err != nil {
		return nil, err
	}

	if batch.CreatedBy == s.by.ID {
		return batch, s.require(account.Deliver, batch.Collection)
	}

	return batch, s.require(account.Describe, batch.Collection)
}

func (s *session) batchView(batch *record.Batch) (*BatchView, error) {
	progress, err := s.tx.Progress(batch.ID)
	if err != nil {
		return nil, err
	}

	failed, err := s.tx.FailedFiles(batch.ID)

	return &BatchView{Batch: batch, Progress: progress, Failed: failed}, err
}
