package keep

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"golang.org/x/time/rate"

	"platen/internal/database"
	"platen/preservation/archive"
	"platen/preservation/catalog"
	"platen/preservation/record"
	"platen/workflow/internal/core"
)

const (
	auditInterval = time.Minute
	auditedAtOnce = 20

	// firstCheckAfter delays the first check of a new object, whose delivery may still be running.
	firstCheckAfter = 24 * time.Hour

	// progressInterval is how often the progress through a long object is saved, and so the most that a restart repeats.
	progressInterval = 30 * time.Second

	// minReadCost is what even the smallest file counts for against the rate, for the seek or the request that it takes.
	minReadCost = 64 << 10

	paceBurst = 1 << 20
)

// scheduledAudit checks each copy when it is due. Its progress is in the catalogue, so it resumes after a restart, on any node.
type scheduledAudit struct {
	*checker

	limiter *rate.Limiter
}

func (s *Service) runScheduledAudit(ctx context.Context) {
	p := &scheduledAudit{checker: s.checker, limiter: rate.NewLimiter(rate.Inf, paceBurst)}
	if s.env.Config.AuditRate > 0 {
		p.limiter.SetLimit(rate.Limit(s.env.Config.AuditRate * 1e6))
	}

	if interval := min(auditInterval, cmp.Or(s.env.Config.AuditEvery, auditInterval)); core.Sleep(ctx, interval) {
		s.env.Every(ctx, interval, "auditing", p.round)
	}
}

// round checks all that is due, a little of each store in turn.
func (p *scheduledAudit) round(ctx context.Context) error {
	start := database.Now()

	for busy := true; busy; {
		busy = false

		for _, loc := range p.stores.locations {
			if reached, _ := p.stores.contact(ctx, loc); reached == nil {
				continue
			}

			n, err := p.checkSome(ctx, loc, start)
			if err != nil {
				return fmt.Errorf("checking %s: %w", loc.title(), err)
			}

			busy = busy || n > 0
		}
	}

	return nil
}

// checkSome returns how many copies it has checked.
func (p *scheduledAudit) checkSome(ctx context.Context, loc *location, start time.Time) (int, error) {
	every := p.env.Config.AuditEvery

	var store catalog.Store

	due, err := core.View(ctx, p.env, core.System(), func(tx *core.Tx) ([]catalog.Copy, error) {
		urgent, err := tx.Catalog.CopiesToRetry(loc.name, tx.Now, auditedAtOnce)
		if err != nil || len(urgent) > 0 || every == 0 {
			return urgent, err
		}

		store, err = tx.Catalog.Store(loc.name)
		if err != nil {
			return nil, err
		}

		return tx.Catalog.CopiesDue(loc.name, start.Add(-every), start.Add(-min(every, firstCheckAfter)), auditedAtOnce)
	})
	if err != nil {
		return 0, err
	}

	if store.Name != "" && store.SweptAt.Time().Before(start.Add(-every)) {
		if _, err := p.sweep(ctx, loc, true); err != nil && ctx.Err() == nil {
			p.env.Log.Warn("a store could not be gone through", "store", loc.name, "error", err)
		}
	}

	for i, c := range due {
		if err := p.check(ctx, loc, c); errors.Is(err, errUnreachable) {
			return i, nil
		} else if err != nil {
			return i, err
		}
	}

	return len(due), nil
}

func (p *scheduledAudit) check(ctx context.Context, loc *location, c catalog.Copy) error {
	how := archive.Checking{Pace: p.pace, Passed: p.saveProgress(ctx, loc, c.Subject)}

	// The rest of a damaged object was read not long ago.
	if len(c.Damage) > 0 && time.Since(c.CheckedAt.Time()) < cmp.Or(p.env.Config.AuditEvery, firstCheckAfter) {
		how.Skip = skipAllBut(c.Damage)
	}

	result, err := p.checkCopy(ctx, loc, c, how, true)

	switch {
	case result.sound:
		return p.env.Catalog.Update(ctx, func(tx *catalog.Tx) error { return tx.SetSound(loc.name, []record.Subject{c.Subject}, database.Now()) })
	case err == nil || ctx.Err() != nil:
		return ctx.Err()
	}

	if reached, _ := p.stores.contact(ctx, loc); reached == nil {
		return errUnreachable
	}

	p.env.Log.Warn("an object could not be checked, and will be tried again", "store", loc.name, "object", c.Subject, "error", err)

	return p.env.Catalog.Update(ctx, func(tx *catalog.Tx) error { return tx.Postpone(loc.name, c.Subject, time.Now().Add(damageRetry)) })
}

func (p *scheduledAudit) pace(ctx context.Context, bytes int) error {
	return p.limiter.WaitN(ctx, max(bytes, minReadCost))
}

func (p *scheduledAudit) saveProgress(ctx context.Context, loc *location, subject record.Subject) func(string) {
	last := time.Now()

	return func(key string) {
		if time.Since(last) < min(progressInterval, cmp.Or(p.env.Config.AuditEvery, progressInterval)) {
			return
		}

		last = time.Now()

		// If this fails, a restart only reads more again.
		_ = p.env.Catalog.Update(ctx, func(tx *catalog.Tx) error { return tx.SetPassed(loc.name, subject, key) })
	}
}
