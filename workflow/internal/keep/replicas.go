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

func (s *storeSet) runReplication(ctx context.Context, k *location) {
	r := &replicator{storeSet: s, replica: k}

	s.env.Every(ctx, replicaInterval, "filling "+k.name, r.catchUp)
}

// catchUp copies all that the replica lacks. An outage is not an error: it is recorded, and the copying resumes later.
func (r *replicator) catchUp(ctx context.Context) error {
	if r.replica.archive() == nil && time.Since(r.asked) < core.OutagePause {
		return nil
	}

	for after := record.Subject(""); ; {
		behind, err := core.View(ctx, r.env, core.System(), func(tx *core.Tx) ([]catalog.Copy, error) {
			return tx.Catalog.CopiesBehind(r.replica.name, after, copiesAtOnce)
		})
		if err != nil || (len(behind) == 0 && r.replica.archive() != nil && time.Since(r.asked) < failurePause) {
			return err
		}

		r.asked = time.Now()
		if reached, _ := r.contact(ctx, r.replica); reached == nil || len(behind) == 0 {
			return nil
		}

		r.fillAll(ctx, behind)
		after = behind[len(behind)-1].Subject
	}
}

func (r *replicator) fillAll(ctx context.Context, behind []catalog.Copy) {
	var workers errgroup.Group

	workers.SetLimit(replicaWorkers)

	for _, c := range behind {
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
func (s *storeSet) fill(ctx context.Context, k *location, subject record.Subject) error {
	ctx, release, err := s.env.DB.Hold(ctx, copiesLock(subject))
	if err != nil {
		return err
	}
	defer release()

	return s.fillLocked(ctx, k, subject)
}

func (s *storeSet) fillLocked(ctx context.Context, k *location, subject record.Subject) error {
	held, err := core.View(ctx, s.env, core.System(), func(tx *core.Tx) (storedCopy, error) { return storedCopyOf(tx, k, subject) })
	if err != nil || !held.Behind || k.main {
		return core.UnlessNotFound(err)
	}

	replica := k.archive()
	sources := s.others(k)
	if replica == nil {
		return errUnreachable
	}

	if held.purged && held.Version == 0 {
		if err := replica.Erase(ctx, subject); err != nil {
			return err
		}
	}

	expected, err := archive.Expect(ctx, held.ledger, append(sources, replica)...)
	if err != nil {
		return err
	}

	doubtful, errFill := replica.Fill(ctx, expected, held.Version, sources...)

	errSave := s.env.Catalog.Update(ctx, func(tx *catalog.Tx) error {
		if errFill == nil {
			if err := tx.SetFilled(k.name, subject, len(held.ledger.Inventories)); err != nil {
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

		return tx.Suspect(k.name, subject, database.Now())
	})

	if err := errors.Join(errFill, errSave); err != nil {
		return err
	}

	if !doubtful {
		s.routine.add(archive.Replicated, k.name, held.ledger)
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

func storedCopyOf(tx *core.Tx, k *location, subject record.Subject) (held storedCopy, err error) {
	held.Copy, err = tx.Catalog.Copy(k.name, subject)
	if err != nil {
		return held, err
	}

	held.object, err = tx.Catalog.Object(subject)
	if err != nil {
		return held, err
	}

	held.ledger = archive.Ledger{Subject: subject, Inventories: held.object.Inventories}

	if k.main {
		held.events, err = tx.Catalog.Events(subject)
	} else if held.Version == 0 {
		held.purged, err = isPurged(tx, subject)
	}

	return held, err
}

// drainReplicas copies what the replicas lack, for at most drainTime.
func (s *storeSet) drainReplicas(ctx context.Context) {
	ctx, cancel := context.WithTimeout(ctx, drainTime)
	defer cancel()

	for _, k := range s.replicas() {
		if err := (&replicator{storeSet: s, replica: k}).catchUp(ctx); err != nil {
			s.env.Log.Warn("a replica will be filled after the next start", "store", k.name, "error", err)
		}
	}
}

const (
	// drainTime bounds the copying to replicas that a clean stop waits for.
	drainTime = 20 * time.Second
)
