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

// TryLock takes a named lock that holds across all the processes that use the
// database, and that is released if this one dies.
func (db *DB) TryLock(ctx context.Context, name string) (release func(), err error) {
	if db.IsPostgres() {
		return db.advisory.try(ctx, db.Pool(), lockNumber(name))
	}

	return db.tryFileLock(name)
}

// Lock is TryLock that waits its turn.
func (db *DB) Lock(ctx context.Context, name string) (release func(), err error) {
	for {
		release, err := db.TryLock(ctx, name)
		if !errors.Is(err, ErrLocked) {
			return release, err
		}

		select {
		case <-ctx.Done():
			return nil, ctx.Err()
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
