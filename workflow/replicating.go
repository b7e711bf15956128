package workflow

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
)

const (
	replicaInterval = 500 * time.Millisecond
	replicaWorkers  = 4
	copiesAtOnce    = 200

	// A store that is down is asked again after the first, and an object that could not be copied after the second.
	outagePause  = 5 * time.Second
	failurePause = time.Minute
)

// copiesLock is held to change any copy of an object other than by a new version. It is taken before archiveLock.
func copiesLock(subject record.Subject) string { return "copies " + string(subject) }

// holdAllCopies keeps everyone else from changing an object, in any store.
func (s *Service) holdAllCopies(ctx context.Context, subject record.Subject) (_ context.Context, release func(), _ error) {
	ctx, releaseCopies, err := s.db.Hold(ctx, copiesLock(subject))
	if err != nil {
		return ctx, nil, err
	}

	ctx, releaseMain, err := s.db.Hold(ctx, archiveLock(subject))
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
	*Service

	replica *keeper

	mu        sync.Mutex
	postponed map[record.Subject]time.Time
	asked     time.Time
}

func (s *Service) keepReplicating(ctx context.Context, k *keeper) {
	r := &replicator{Service: s, replica: k}

	s.every(ctx, replicaInterval, "filling "+k.name, r.catchUp)
}

// catchUp copies all that the replica lacks. An outage is no error: it is noted, and waited out.
func (r *replicator) catchUp(ctx context.Context) error {
	if r.replica.archive() == nil && time.Since(r.asked) < outagePause {
		return nil
	}

	for after := record.Subject(""); ; {
		behind, err := view(ctx, r.Service, system(), func(s *session) ([]catalog.Copy, error) {
			return s.tx.CopiesBehind(r.replica.name, after, copiesAtOnce)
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
	r.log.Warn("an object could not be copied, and will be tried again", "store", r.replica.name, "object", subject, "error", cause)

	pause := outagePause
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
func (s *Service) fill(ctx context.Context, k *keeper, subject record.Subject) error {
	ctx, release, err := s.db.Hold(ctx, copiesLock(subject))
	if err != nil {
		return err
	}
	defer release()

	return s.fillLocked(ctx, k, subject)
}

func (s *Service) fillLocked(ctx context.Context, k *keeper, subject record.Subject) error {
	held, err := view(ctx, s, system(), func(s *session) (heldCopy, error) { return s.heldCopy(k, subject) })
	if err != nil || !held.Behind || k.main {
		return unlessNotFound(err)
	}

	replica, sources := k.archive(), s.others(k)
	if replica == nil {
		return errAway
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

	doubtful, failure := replica.Fill(ctx, expected, held.Version, sources...)

	err = s.catalog.Update(ctx, func(tx *catalog.Tx) (err error) {
		if failure == nil {
			err = tx.SetFilled(k.name, subject, len(held.ledger.Inventories))
		}

		if doubtful {
			err = errors.Join(err, tx.Suspect(s.keepers[0].name, subject, database.Now()), tx.Suspect(k.name, subject, database.Now()))
		}

		return err
	})
	if err == nil && failure == nil && !doubtful {
		s.routine.add(archive.Replicated, k.name, held.ledger)
	}

	return errors.Join(failure, err)
}

var errAway = errors.New("the store cannot be reached")

func unlessNotFound(err error) error {
	if errors.Is(err, ErrNotFound) {
		return nil
	}

	return err
}

// heldCopy is what the catalogue knows of one copy, at one moment.
type heldCopy struct {
	catalog.Copy

	object catalog.Object
	ledger archive.Ledger
	purged bool           // only looked up for a replica that is yet to get its first version
	events []record.Event // only looked up for the main store
}

func (s *session) heldCopy(k *keeper, subject record.Subject) (held heldCopy, err error) {
	if held.Copy, err = s.tx.Copy(k.name, subject); err != nil {
		return held, err
	}

	if held.object, err = s.tx.Object(subject); err != nil {
		return held, err
	}
	held.ledger = archive.Ledger{Subject: subject, Inventories: held.object.Inventories}

	if k.main {
		held.events, err = s.tx.Events(subject)
	} else if held.Version == 0 {
		held.purged, err = s.isPurged(subject)
	}

	return held, err
}

// drainReplicas gives the replicas what they lack, for as long as a stop can wait.
func (s *Service) drainReplicas(ctx context.Context) {
	ctx, cancel := context.WithTimeout(ctx, drainTime)
	defer cancel()

	for _, k := range s.replicas() {
		if err := (&replicator{Service: s, replica: k}).catchUp(ctx); err != nil {
			s.log.Warn("a replica will be filled after the next start", "store", k.name, "error", err)
		}
	}
}
