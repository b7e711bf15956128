// Package listing keeps the lists that harvesters read: what is public, and when its output last changed.
//
// It runs at the end of other packages' transactions, and knows nothing of what they were for or of OAI-PMH's syntax.
package listing

import (
	"context"
	"time"

	"golang.org/x/sync/semaphore"

	"platen/preservation/record"
	"platen/workflow/internal/core"
)

// datestampLock is held from taking a datestamp until it is committed, and to
// take the time of a harvest. So a harvest sees every change dated before it.
const datestampLock = "datestamps"

// Service keeps the listings up to date.
type Service struct {
	env        *core.Env
	datestamps *semaphore.Weighted
}

// New returns the service. Its Relist must be the BeforeCommit hook.
func New(env *core.Env) *Service { return &Service{env: env, datestamps: semaphore.NewWeighted(1)} }

// LockDatestamps takes datestampLock. This process's own requests queue in memory, so that only other processes are
// waited for by polling.
func (s *Service) LockDatestamps(ctx context.Context) (unlock func(), _ error) {
	if err := s.datestamps.Acquire(ctx, 1); err != nil {
		return nil, err
	}

	release, err := s.env.DB.Lock(ctx, datestampLock)
	if err != nil {
		s.datestamps.Release(1)

		return nil, err
	}

	return func() {
		release()
		s.datestamps.Release(1)
	}, nil
}

// RelistIllustrated updates the records whose illustrations appear when an embargo ends. It checks once a day.
func (s *Service) RelistIllustrated(ctx context.Context, now time.Time) error {
	const lastCheckKey = "illustrations looked at"

	today := now.UTC().Format(time.DateOnly)

	return core.UpdateAsSystem(ctx, s.env, func(tx *core.Tx) error {
		last, err := tx.Catalog.Fact(lastCheckKey)
		if err != nil || last == today {
			return err
		}

		ids, err := tx.Catalog.IllustratedRecords(nil)
		if err != nil {
			return err
		}

		for _, id := range ids {
			tx.Touch(record.SubjectOfRecord(id))
		}

		return tx.Catalog.SetFact(lastCheckKey, today)
	})
}
