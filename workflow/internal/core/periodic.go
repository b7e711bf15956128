package core

import (
	"context"
	"errors"
	"time"

	"platen/internal/database"
)

// Every calls do at once and then after each interval, until ctx ends. The name is a lock, so one node does it at a time.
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

// OutagePause is the wait before a store that is down is tried again.
const OutagePause = 5 * time.Second

// Sleep reports whether the time passed before ctx ended.
func Sleep(ctx context.Context, d time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(d):
		return true
	}
}
