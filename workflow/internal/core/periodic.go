package core

import (
	"context"
	"errors"
	"time"

	"platen/internal/database"
)

// Every does something now and then until ctx ends, on one node at a time.
func (env *Env) Every(ctx context.Context, interval time.Duration, name string, do func(context.Context) error) {
	for {
		err := env.doIfUnlocked(ctx, name, do)

		if err != nil && ctx.Err() == nil {
			env.Log.Warn(name+" failed and will be tried again", "error", err)
		}

		if !Sleep(ctx, interval) {
			return
		}
	}
}

// doIfUnlocked does nothing while another node holds the lock.
func (env *Env) doIfUnlocked(ctx context.Context, lock string, do func(context.Context) error) error {
	held, release, err := env.DB.TryHold(ctx, lock)
	if errors.Is(err, database.ErrLocked) {
		return nil
	}

	if err != nil {
		return err
	}
	defer release()

	err = do(held)
	if errors.Is(err, database.ErrLocked) {
		return nil
	}

	if err != nil {
		return err
	}

	return context.Cause(held)
}

const (
	// A store that is down is asked again after the first, and an object that could not be copied after the second.
	OutagePause = 5 * time.Second
)

// Sleep reports whether the time passed before ctx ended.
func Sleep(ctx context.Context, d time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(d):
		return true
	}
}
