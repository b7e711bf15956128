package core

import (
	"cmp"
	"context"
	"errors"
	"time"

	"platen/internal/database"
)

// Every does something now and then until ctx ends, on one node at a time.
func (env *Env) Every(ctx context.Context, interval time.Duration, name string, do func(context.Context) error) {
	for {
		held, release, err := env.DB.TryHold(ctx, name)
		if err == nil {
			err = cmp.Or(do(held), context.Cause(held))
			release()
		}

		if err != nil && !errors.Is(err, database.ErrLocked) && ctx.Err() == nil {
			env.Log.Warn(name+" failed and will be tried again", "error", err)
		}

		if !Sleep(ctx, interval) {
			return
		}
	}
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
