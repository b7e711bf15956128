package keep

import (
	"context"
	"errors"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"platen/internal/database"
	"platen/preservation/archive"
	"platen/preservation/catalog"
	"platen/preservation/record"
	"platen/workflow/internal/core"
)

const (
	replicaInterval = 500 * time.Millisecond
	replicaWorkers  = 4
	copiesAtOnce    = 200

	failurePause = time.Minute
)

// copiesLock is held to change any copy of an object other than by a new version. It is taken before archiveLock.
func copiesLock(subject record.Subject) string { return "copies " + string(subject) }

// lockAllCopies keeps everyone else from changing an object, in any store.
func (s *storeSet) lockAllCopies(ctx context.Context, subject record.Subject) (_ context.Context, release func(), _ error) {
	ctx, releaseCopies, err := s.env.DB.Hold(ctx, copiesLock(subject))
	if err != nil {
		return ctx, nil, err
	}

	ctx, releaseMain, err := s.env.DB.Hold(ctx, archiveLock(subject))
	if err != nil {
		releaseCopies()

		return ctx, nil, err
	}

	return ctx, func() {
		releaseMain()
		releaseCopies()
	}, nil
}

// replicator fills one replica.
type replicator struct {
	*storeSet

	replica *location

	mu        sync.Mutex
	postponed map[record.Subject]time.Time
	asked     time.Time
}

func (s *storeSet) runReplication(ctx context.Context, loc *location) {
	r := &replicator{storeSet: s, replica: loc}

	s.env.Every(ctx, replicaInterval, "filling "+loc.name, r.catchUp)
}

// catchUp copies all that the replica lacks. An outage is not an error: it is recorded, and the copying resumes later.
func (r *replicator) catchUp(ctx context.Context) error {
	if r.replica.archive() == nil && time.Since(r.asked) < core.OutagePause {
		return nil
	}

	for after := record.Subject(""); ; {
		outOfDate, err := core.View(ctx, r.env, core.System(), func(tx *core.Tx) ([]catalog.Copy, error) {
			return tx.Catalog.CopiesBehind(r.replica.name, after, copiesAtOnce)
		})
		if err != nil || (len(outOfDate) == 0 && r.replica.archive() != nil && time.Since(r.asked) < failurePause) {
			return err
		}

		r.asked = time.Now()
		if reached, _ := r.contact(ctx, r.replica); reached == nil || len(outOfDate) == 0 {
			return nil
		}

		r.fillAll(ctx, outOfDate)
		after = outOfDate[len(outOfDate)-1].Subject
	}
}

func (r *replicator) fillAll(ctx context.Context, outOfDate []catalog.Copy) {
	var workers errgroup.Group

	workers.SetLimit(replicaWorkers)

	for _, c := range outOfDate {
		workers.Go(func() error {
			if r.isPostponed(c.Subject) || r.replica.archive() == nil {
				return nil
			}

			if err := r.fill(ctx, r.replica, c.Subject); err != nil && ctx.Err() == nil {
				r.postpone(ctx, c.Subject, err)
			}

			return nil
		})
	}

	_ = workers.Wait() // they keep their errors to themselves, so that one object does not hold up the rest
}

func (r *replicator) isPostponed(subject record.Subject) bool {
	r.mu.Lock()
	defer r.mu.Unlock()

	if time.Now().After(r.postponed[subject]) {
		delete(r.postponed, subject)
	}

	return !r.postponed[subject].IsZero()
}

func (r *replicator) postpone(ctx context.Context, subject record.Subject, cause error) {
	if reached, _ := r.contact(ctx, r.replica); reached == nil {
		return
	}

	r.env.Log.Warn("an object could not be copied, and will be tried again", "store", r.replica.name, "object", subject, "error", cause)

	pause := core.OutagePause
	if errors.Is(cause, archive.ErrNoGoodCopy) {
		pause = failurePause
	}

	r.mu.Lock()
	defer r.mu.Unlock()

	if r.postponed == nil {
		r.postponed = map[record.Subject]time.Time{}
	}

	r.postponed[subject] = time.Now().Add(pause)
}

// fill brings a replica's copy of an object up to date.
func (s *storeSet) fill(ctx context.Context, loc *location, subject record.Subject) error {
	ctx, release, err := s.env.DB.Hold(ctx, copiesLock(subject))
	if err != nil {
		return err
	}
	defer release()

	return s.fillLocked(ctx, loc, subject)
}

func (s *storeSet) fillLocked(ctx context.Context, loc *location, subject record.Subject) error {
	stored, err := core.View(ctx, s.env, core.System(), func(tx *core.Tx) (storedCopy, error) { return storedCopyOf(tx, loc, subject) })
	if err != nil || !stored.Behind || loc.main {
		return core.UnlessNotFound(err)
	}

	replica := loc.archive()
	sources := s.others(loc)
	if replica == nil {
		return errUnreachable
	}

	if stored.purged && stored.Version == 0 {
		if err := replica.Erase(ctx, subject); err != nil {
			return err
		}
	}

	expected, err := archive.Expect(ctx, stored.ledger, append(sources, replica)...)
	if err != nil {
		return err
	}

	doubtful, errFill := replica.Fill(ctx, expected, stored.Version, sources...)

	errSave := s.env.Catalog.Update(ctx, func(tx *catalog.Tx) error {
		if errFill == nil {
			if err := tx.SetFilled(loc.name, subject, len(stored.ledger.Inventories)); err != nil {
				return err
			}
		}

		if !doubtful {
			return nil
		}

		// A copy did not match its digest, so both stores are due for a check.
		if err := tx.Suspect(s.main().name, subject, database.Now()); err != nil {
			return err
		}

		return tx.Suspect(loc.name, subject, database.Now())
	})

	if err := errors.Join(errFill, errSave); err != nil {
		return err
	}

	if !doubtful {
		s.routine.add(archive.Replicated, loc.name, stored.ledger)
	}

	return nil
}

var errUnreachable = errors.New("the store cannot be reached")

// storedCopy is what the catalogue knows of one copy, at one moment.
type storedCopy struct {
	catalog.Copy

	object catalog.Object
	ledger archive.Ledger
	purged bool           // only looked up for a replica that is yet to get its first version
	events []record.Event // only looked up for the main store
}

func storedCopyOf(tx *core.Tx, loc *location, subject record.Subject) (stored storedCopy, err error) {
	stored.Copy, err = tx.Catalog.Copy(loc.name, subject)
	if err != nil {
		return stored, err
	}

	stored.object, err = tx.Catalog.Object(subject)
	if err != nil {
		return stored, err
	}

	stored.ledger = archive.Ledger{Subject: subject, Inventories: stored.object.Inventories}

	if loc.main {
		stored.events, err = tx.Catalog.Events(subject)
	} else if stored.Version == 0 {
		stored.purged, err = isPurged(tx, subject)
	}

	return stored, err
}

// drainReplicas copies what the replicas lack, for at most drainTime.
func (s *storeSet) drainReplicas(ctx context.Context) {
	ctx, cancel := context.WithTimeout(ctx, drainTime)
	defer cancel()

	for _, loc := range s.replicas() {
		if err := (&replicator{storeSet: s, replica: loc}).catchUp(ctx); err != nil {
			s.env.Log.Warn("a replica will be filled after the next start", "store", loc.name, "error", err)
		}
	}
}

const (
	// drainTime bounds the copying to replicas that a clean stop waits for.
	drainTime = 20 * time.Second
)
