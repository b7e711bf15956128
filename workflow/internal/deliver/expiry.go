package deliver

import (
	"context"
	"errors"
	"slices"
	"time"

	"platen/internal/database"
	"platen/internal/ident"
	"platen/preservation/archive"
	"platen/preservation/catalog"
	"platen/preservation/record"
	"platen/workflow/internal/batch"
	"platen/workflow/internal/core"
)

const (
	// Expiry is how long an upload or an open batch may lie untouched. A batch is then closed with what has come.
	Expiry = 7 * 24 * time.Hour

	// directExpiry is the same for the batch that gathers files sent without one.
	directExpiry = 15 * time.Minute
)

// Expire deals with the open batches, uploads and incoming bytes that have been left untouched until a time.
// It does each part even if another fails.
func (s *Service) Expire(ctx context.Context, now time.Time) error {
	errBatches := s.closeIdleBatches(ctx, now)
	errUploads := s.expireUploads(ctx, now.Add(-Expiry))
	errIncoming := s.clearIncoming(ctx, now.Add(-Expiry))

	return errors.Join(errBatches, errUploads, errIncoming)
}

func (s *Service) closeIdleBatches(ctx context.Context, now time.Time) error {
	idle, err := core.View(ctx, s.env, core.System(), func(tx *core.Tx) (idle []*record.Batch, _ error) {
		open, err := tx.Catalog.OpenBatches()

		for _, b := range open {
			last, errLast := tx.Catalog.LastActivity(b)
			err = errors.Join(err, errLast)
			if err == nil && b.Package == nil && now.Sub(last) > Expiry {
				idle = append(idle, b)
			} else if err == nil && b.Source == batch.DirectSource && now.Sub(last) > directExpiry {
				idle, err = unlessUploading(tx, idle, b)
			}
		}

		return idle, err
	})

	for _, batch := range idle {
		_, errClosing := s.closeBatch(ctx, core.System(), batch)
		err = errors.Join(err, errClosing)
	}

	return err
}

// unlessUploading adds a batch to a list, unless closing it would end an upload that can still be resumed.
func unlessUploading(tx *core.Tx, list []*record.Batch, batch *record.Batch) ([]*record.Batch, error) {
	uploads, err := tx.Catalog.UploadsTo(batch.ID, "")
	if err != nil || slices.ContainsFunc(uploads, func(u *catalog.Upload) bool { return !u.Ended() }) {
		return list, err
	}

	return append(list, batch), nil
}

func (s *Service) expireUploads(ctx context.Context, before time.Time) error {
	expired, err := core.View(ctx, s.env, core.System(), func(tx *core.Tx) ([]*catalog.Upload, error) { return tx.Catalog.UploadsBefore(before) })

	for _, u := range expired {
		err = errors.Join(err, s.expireUpload(ctx, u.ID, before))
	}

	return err
}

func (s *Service) expireUpload(ctx context.Context, id string, before time.Time) error {
	release, err := s.env.DB.TryLock(ctx, uploadLock(id))
	if errors.Is(err, database.ErrLocked) {
		return nil
	}

	if err != nil {
		return err
	}
	defer release()

	// It may have been resumed since it was listed.
	u, err := core.View(ctx, s.env, core.System(), func(tx *core.Tx) (*catalog.Upload, error) { return tx.Catalog.Upload(id) })
	if err != nil || !u.UpdatedAt.Before(before) {
		return err
	}

	return s.CancelUpload(ctx, u)
}

// clearIncoming removes old copies of what has been archived. Bytes that the
// catalogue knows nothing of are only set aside, because it may have been restored from a backup.
func (s *Service) clearIncoming(ctx context.Context, before time.Time) error {
	waiting, err := s.env.Archive.Incoming(ctx)

	for _, id := range waiting {
		if err != nil || !ident.Valid(id) || ident.Time(id).After(before) {
			continue
		}

		var location string

		location, err = core.View(ctx, s.env, core.System(), func(tx *core.Tx) (string, error) { return LocationOfIncoming(tx, id) })

		switch {
		case errors.Is(err, core.ErrNotFound):
			s.env.Log.Warn("a file that nothing refers to is being set aside", "key", archive.UnclaimedKey(id))
			err = s.env.Archive.SetAside(ctx, id)
		case err == nil && location != archive.IncomingKey(id):
			s.env.DiscardIncoming(ctx, id)
		}
	}

	return err
}

// LocationOfIncoming returns where the bytes that came in under an id belong.
func LocationOfIncoming(tx *core.Tx, id string) (string, error) {
	location, err := tx.Catalog.Location(id)
	if !errors.Is(err, core.ErrNotFound) {
		return location, err
	}

	open, err := tx.Catalog.OpenBatches()
	if err == nil && !slices.ContainsFunc(open, func(b *record.Batch) bool { return b.Package != nil && b.Package.ID == id }) {
		_, err = tx.Catalog.Upload(id)
	}

	return archive.IncomingKey(id), err
}
