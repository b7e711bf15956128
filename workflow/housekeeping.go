package workflow

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"platen/internal/database"
	"platen/internal/ident"
	"platen/preservation/archive"
	"platen/preservation/catalog"
	"platen/preservation/record"
)

const (
	// Expiry is how long an upload or an open batch may lie untouched. A batch is then closed with what has come.
	Expiry = 7 * 24 * time.Hour

	// directExpiry is the same for the batch that gathers files sent without one.
	directExpiry = 15 * time.Minute

	tidyInterval = time.Minute
)

// every does something now and then until ctx ends, on one node at a time.
func (s *Service) every(ctx context.Context, interval time.Duration, name string, do func(context.Context) error) {
	for {
		held, release, err := s.db.TryHold(ctx, name)
		if err == nil {
			err = cmp.Or(do(held), context.Cause(held))
			release()
		}

		if err != nil && !errors.Is(err, database.ErrLocked) && ctx.Err() == nil {
			s.log.Warn(name+" failed and will be tried again", "error", err)
		}

		if !sleep(ctx, interval) {
			return
		}
	}
}

// Tidy deals with what has been left by a time: uploads, open batches, bytes after a crash, and changes too slight for an event.
func (s *Service) Tidy(ctx context.Context, now time.Time) error {
	return errors.Join(s.closeIdleBatches(ctx, now), s.expireUploads(ctx, now.Add(-Expiry)), s.clearIncoming(ctx, now.Add(-Expiry)),
		s.archiveMarked(ctx, now))
}

func (s *Service) closeIdleBatches(ctx context.Context, now time.Time) error {
	idle, err := view(ctx, s, system(), func(s *session) (idle []*record.Batch, _ error) {
		open, err := s.tx.OpenBatches()

		for _, batch := range open {
			last, errLast := s.tx.LastActivity(batch)
			if err = errors.Join(err, errLast); err == nil && batch.Package == nil && now.Sub(last) > Expiry {
				idle = append(idle, batch)
			} else if err == nil && batch.Source == directSource && now.Sub(last) > directExpiry {
				idle, err = s.unlessUploading(idle, batch)
			}
		}

		return idle, err
	})

	for _, batch := range idle {
		_, errClosing := s.closeBatch(ctx, system(), batch)
		err = errors.Join(err, errClosing)
	}

	return err
}

// unlessUploading adds a batch to a list, unless closing it would end an upload that can still be resumed.
func (s *session) unlessUploading(list []*record.Batch, batch *record.Batch) ([]*record.Batch, error) {
	uploads, err := s.tx.UploadsTo(batch.ID, "")
	if err != nil || slices.ContainsFunc(uploads, func(u *catalog.Upload) bool { return !u.Ended() }) {
		return list, err
	}

	return append(list, batch), nil
}

func (s *Service) expireUploads(ctx context.Context, before time.Time) error {
	expired, err := view(ctx, s, system(), func(s *session) ([]*catalog.Upload, error) { return s.tx.UploadsBefore(before) })

	for _, u := range expired {
		err = errors.Join(err, s.expireUpload(ctx, u.ID, before))
	}

	return err
}

func (s *Service) expireUpload(ctx context.Context, id string, before time.Time) error {
	release, err := s.db.TryLock(ctx, uploadLock(id))
	if errors.Is(err, database.ErrLocked) {
		return nil
	} else if err != nil {
		return err
	}
	defer release()

	// It may have been resumed since it was listed.
	u, err := view(ctx, s, system(), func(s *session) (*catalog.Upload, error) { return s.tx.Upload(id) })
	if err != nil || !u.UpdatedAt.Before(before) {
		return err
	}

	return s.CancelUpload(ctx, u)
}

// clearIncoming removes old copies of what has been archived. Bytes that the
// catalogue knows nothing of are only set aside, because it may have been restored from a backup.
func (s *Service) clearIncoming(ctx context.Context, before time.Time) error {
	waiting, err := s.archive.Incoming(ctx)

	for _, id := range waiting {
		if err != nil || !ident.Valid(id) || ident.Time(id).After(before) {
			continue
		}

		var location string

		switch location, err = view(ctx, s, system(), func(s *session) (string, error) { return s.claimOn(id) }); {
		case errors.Is(err, ErrNotFound):
			s.log.Warn("a file that nothing refers to is being set aside", "key", archive.UnclaimedKey(id))
			err = s.archive.SetAside(ctx, id)
		case err == nil && location != archive.IncomingKey(id):
			s.discard(ctx, id)
		}
	}

	return err
}

// claimOn returns where the bytes that came in under an id belong.
func (s *session) claimOn(id string) (string, error) {
	location, err := s.tx.Location(id)
	if !errors.Is(err, ErrNotFound) {
		return location, err
	}

	open, err := s.tx.OpenBatches()
	if err == nil && !slices.ContainsFunc(open, func(b *record.Batch) bool { return b.Package != nil && b.Package.ID == id }) {
		_, err = s.tx.Upload(id)
	}

	return archive.IncomingKey(id), err
}
