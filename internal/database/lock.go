package database

import (
	"context"
	"errors"
	"fmt"
	"hash/fnv"
	"os"
	"path/filepath"
	"time"

	"github.com/gofrs/flock"
	"gorm.io/gorm"
)

const lockRetry = 20 * time.Millisecond

// ErrLocked means that someone else holds the lock.
var ErrLocked = errors.New("locked")

// ErrLockLost means that the connection that held a lock has broken, so that someone else may have it now.
var ErrLockLost = errors.New("the connection to the database broke, and its locks are lost")

// TryLock takes a named lock that holds across all the processes that use the
// database, and that is released if this one dies. If the connection to
// PostgreSQL breaks, the lock is free until it can be taken again.
func (db *DB) TryLock(ctx context.Context, name string) (release func(), err error) {
	return db.try(ctx, name, nil)
}

func (db *DB) try(ctx context.Context, name string, lost func()) (release func(), err error) {
	if db.IsPostgres() {
		return db.advisory.try(ctx, lockNumber(name), lost)
	}

	return db.tryFileLock(name)
}

type locksKey struct{}

// TryHold is TryLock for work that must never overlap with another holder's. That
// work uses the context that is returned, which ends when the lock is lost or released.
func (db *DB) TryHold(ctx context.Context, name string) (_ context.Context, release func(), err error) {
	held, end := context.WithCancelCause(context.WithValue(ctx, locksKey{}, &db.advisory))

	unlock, err := db.try(ctx, name, func() { end(ErrLockLost) })
	if err != nil {
		end(err)

		return ctx, nil, err
	}

	return held, func() {
		end(nil)
		unlock()
	}, nil
}

// Hold is TryHold that waits its turn.
func (db *DB) Hold(ctx context.Context, name string) (held context.Context, release func(), err error) {
	err = inTurn(ctx, func() (err error) {
		held, release, err = db.TryHold(ctx, name)

		return err
	})

	return held, release, err
}

// StillHeld asks the database whether the locks of a context from Hold are still this process's. Any other context passes.
func StillHeld(ctx context.Context) error {
	locks, ok := ctx.Value(locksKey{}).(*advisoryLocks)
	if !ok {
		return nil
	}
	locks.confirm(ctx)

	return context.Cause(ctx)
}

// Lock is TryLock that waits its turn.
func (db *DB) Lock(ctx context.Context, name string) (release func(), err error) {
	err = inTurn(ctx, func() (err error) {
		release, err = db.TryLock(ctx, name)

		return err
	})

	return release, err
}

func inTurn(ctx context.Context, try func() error) error {
	for {
		if err := try(); !errors.Is(err, ErrLocked) {
			return err
		}

		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(lockRetry):
		}
	}
}

func (db *DB) tryFileLock(name string) (func(), error) {
	path := filepath.Join(db.lockDir, fmt.Sprintf("%016x", uint64(lockNumber(name))))
	lock := flock.New(path)

	if got, err := lock.TryLock(); err != nil {
		return nil, err
	} else if !got {
		return nil, ErrLocked
	}

	// The last holder removes the file, so the one locked here may no longer be the one at the path.
	held, errHeld := lock.Stat()
	current, errCurrent := os.Stat(path)

	if errHeld != nil || errCurrent != nil || !os.SameFile(held, current) {
		return nil, errors.Join(ErrLocked, lock.Unlock())
	}

	return func() {
		_ = os.Remove(path)
		_ = lock.Unlock()
	}, nil
}

// Serialize makes a write transaction wait for the others that name the same
// lock; shared holders wait only for an exclusive one. SQLite needs no such
// lock, because its writers already take turns.
func Serialize(tx *gorm.DB, name string, shared bool) error {
	switch {
	case tx.Name() != "postgres":
		return nil
	case shared:
		return tx.Exec("SELECT pg_advisory_xact_lock_shared(?)", lockNumber(name)).Error
	default:
		return tx.Exec("SELECT pg_advisory_xact_lock(?)", lockNumber(name)).Error
	}
}

func lockNumber(name string) int64 {
	hash := fnv.New64a()
	_, _ = hash.Write([]byte("platen " + name))

	return int64(hash.Sum64())
}
