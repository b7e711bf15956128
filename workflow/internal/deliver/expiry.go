package deliver

import (
	"context"
	"errors"
	"fmt"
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
	// Expiry is how long an upload or an open batch may be idle. A batch is then closed with what has come.
	Expiry = 7 * 24 * time.Hour

	// directExpiry is the same for the batch that gathers files sent without one.
	directExpiry = 15 * time.Minute
)

// Expire closes or removes the open batches, uploads and incoming bytes that have been idle since a time. It does each
// part even if another fails.
func (s *Service) Expire(ctx context.Context, now time.Time) error {
	errBatches := s.closeIdleBatches(ctx, now)
	errUploads := s.expireUploads(ctx, now.Add(-Expiry))
	errIncoming := s.clearIncoming(ctx, now.Add(-Expiry))

	return errors.Join(errBatches, errUploads, errIncoming)
}

func (s *Service) closeIdleBatches(ctx context.Context, now time.Time) error {
	idle, err := core.View(ctx, s.env, core.System(), func(tx *core.Tx) ([]*record.Batch, error) { return idleBatches(tx, now) })
	if err != nil {
		return fmt.Errorf("finding idle batches: %w", err)
	}

	// One batch that cannot be closed does not stop the others.
	var failures []error

	for _, b := range idle {
		if _, err := s.closeBatch(ctx, core.System(), b); err != nil {
			failures = append(failures, fmt.Errorf("closing the idle batch %s: %w", b.ID, err))
		}
	}

	return errors.Join(failures...)
}

func idleBatches(tx *core.Tx, now time.Time) (idle []*record.Batch, _ error) {
	open, err := tx.Catalog.OpenBatches()
	if err != nil {
		return nil, err
	}

	for _, b := range open {
		expired, err := isIdle(tx, b, now)
		if err != nil {
			return nil, err
		}

		if expired {
			idle = append(idle, b)
		}
	}

	return idle, nil
}

// isIdle reports whether an open batch is due to be closed.
func isIdle(tx *core.Tx, b *record.Batch, now time.Time) (bool, error) {
	last, err := tx.Catalog.LastActivity(b)
	if err != nil {
		return false, err
	}

	if b.Package == nil && now.Sub(last) > Expiry {
		return true, nil
	}

	if b.Source != batch.DirectSource || now.Sub(last) <= directExpiry {
		return false, nil
	}

	// Closing it must not end an upload that can still be resumed.
	uploads, err := tx.Catalog.UploadsTo(b.ID, "")
	if err != nil {
		return false, err
	}

	return !slices.ContainsFunc(uploads, func(u *catalog.Upload) bool { return !u.Ended() }), nil
}

func (s *Service) expireUploads(ctx context.Context, before time.Time) error {
	expired, err := core.View(ctx, s.env, core.System(), func(tx *core.Tx) ([]*catalog.Upload, error) { return tx.Catalog.UploadsBefore(before) })
	if err != nil {
		return fmt.Errorf("finding expired uploads: %w", err)
	}

	var failures []error

	for _, u := range expired {
		if err := s.expireUpload(ctx, u.ID, before); err != nil {
			failures = append(failures, fmt.Errorf("removing the expired upload %s: %w", u.ID, err))
		}
	}

	return errors.Join(failures...)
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
	if err != nil {
		return fmt.Errorf("listing the incoming area: %w", err)
	}

	for _, id := range waiting {
		if !ident.Valid(id) || ident.Time(id).After(before) {
			continue
		}

		if err := s.clearIncomingFile(ctx, id); err != nil {
			return fmt.Errorf("clearing %s: %w", archive.IncomingKey(id), err)
		}
	}

	return nil
}

func (s *Service) clearIncomingFile(ctx context.Context, id string) error {
	location, err := core.View(ctx, s.env, core.System(), func(tx *core.Tx) (string, error) { return LocationOfIncoming(tx, id) })
	if errors.Is(err, core.ErrNotFound) {
		s.env.Log.Warn("a file that nothing refers to is being set aside", "key", archive.UnclaimedKey(id))

		return s.env.Archive.SetAside(ctx, id)
	}

	if err != nil {
		return err
	}

	if location != archive.IncomingKey(id) {
		s.env.DiscardIncoming(ctx, id)
	}

	return nil
}

// LocationOfIncoming returns where the bytes that came in under an id belong.
func LocationOfIncoming(tx *core.Tx, id string) (string, error) {
	location, err := tx.Catalog.Location(id)
	if !errors.Is(err, core.ErrNotFound) {
		return location, err
	}

	open, err := tx.Catalog.OpenBatches()
	if err != nil {
		return "", err
	}

	if slices.ContainsFunc(open, func(b *record.Batch) bool { return b.Package != nil && b.Package.ID == id }) {
		return archive.IncomingKey(id), nil
	}

	if _, err := tx.Catalog.Upload(id); err != nil {
		return "", err
	}

	return archive.IncomingKey(id), nil
}
