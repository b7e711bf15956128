package workflow

import (
	"cmp"
	"context"
	"errors"
	"time"

	"golang.org/x/time/rate"

	"platen/internal/database"
	"platen/preservation/archive"
	"platen/preservation/catalog"
	"platen/preservation/record"
)

const (
	patrolInterval  = time.Minute
	patrolledAtOnce = 20

	// firstCheckAfter leaves a new object alone while its delivery is likely to be still going on.
	firstCheckAfter = 24 * time.Hour

	// bookmarkInterval is how much of the reading of a long object a restart can cost.
	bookmarkInterval = 30 * time.Second

	// leastRead is what even the smallest file counts for against the rate, for the seek or the request that it takes.
	leastRead = 64 << 10

	paceBurst = 1 << 20
)

// patrol is the scheduled audit. All that it knows of where it is lies in the catalogue, so it goes on after a restart, on any node.
type patrol struct {
	*Service

	limiter *rate.Limiter
}

func (s *Service) keepPatrolling(ctx context.Context) {
	p := &patrol{Service: s, limiter: rate.NewLimiter(rate.Inf, paceBurst)}
	if s.config.AuditRate > 0 {
		p.limiter.SetLimit(rate.Limit(s.config.AuditRate * 1e6))
	}

	if interval := min(patrolInterval, cmp.Or(s.config.AuditEvery, patrolInterval)); sleep(ctx, interval) {
		s.every(ctx, interval, "auditing", p.round)
	}
}

// round checks all that is due, a little of each store in turn.
func (p *patrol) round(ctx context.Context) error {
	start := database.Now()

	for busy := true; busy; {
		busy = false

		for _, k := range p.keepers {
			if reached, _ := p.contact(ctx, k); reached == nil {
				continue
			}

			n, err := p.checkSome(ctx, k, start)
			if busy = busy || n > 0; err != nil {
				return err
			}
		}
	}

	return nil
}

// checkSome returns how many copies it has dealt with.
func (p *patrol) checkSome(ctx context.Context, k *keeper, start time.Time) (int, error) {
	every := p.config.AuditEvery

	var store catalog.Store

	due, err := view(ctx, p.Service, system(), func(s *session) ([]catalog.Copy, error) {
		urgent, err := s.tx.CopiesToRetry(k.name, s.now, patrolledAtOnce)
		if err != nil || len(urgent) > 0 || every == 0 {
			return urgent, err
		}

		if store, err = s.tx.Store(k.name); err != nil {
			return nil, err
		}

		return s.tx.CopiesDue(k.name, start.Add(-every), start.Add(-min(every, firstCheckAfter)), patrolledAtOnce)
	})
	if err != nil {
		return 0, err
	}

	if store.Name != "" && store.SweptAt.Time().Before(start.Add(-every)) {
		if _, err := p.sweep(ctx, k, true); err != nil && ctx.Err() == nil {
			p.log.Warn("a store could not be gone through", "store", k.name, "error", err)
		}
	}

	for i, c := range due {
		if err := p.check(ctx, k, c); errors.Is(err, errAway) {
			return i, nil
		} else if err != nil {
			return i, err
		}
	}

	return len(due), nil
}

func (p *patrol) check(ctx context.Context, k *keeper, c catalog.Copy) error {
	how := archive.Checking{Pace: p.pace, Passed: p.bookmark(ctx, k, c.Subject)}

	// The rest of a damaged object was read not long ago.
	if len(c.Damage) > 0 && time.Since(c.CheckedAt.Time()) < cmp.Or(p.config.AuditEvery, firstCheckAfter) {
		how.Skip = besides(c.Damage)
	}

	result, err := p.checkCopy(ctx, k, c, how, true)

	switch {
	case result.sound:
		return p.catalog.Update(ctx, func(tx *catalog.Tx) error { return tx.SetSound(k.name, []record.Subject{c.Subject}, database.Now()) })
	case err == nil || ctx.Err() != nil:
		return ctx.Err()
	}

	if reached, _ := p.contact(ctx, k); reached == nil {
		return errAway
	}
	p.log.Warn("an object could not be checked, and will be tried again", "store", k.name, "object", c.Subject, "error", err)

	return p.catalog.Update(ctx, func(tx *catalog.Tx) error { return tx.Postpone(k.name, c.Subject, time.Now().Add(damageRetry)) })
}

func (p *patrol) pace(ctx context.Context, bytes int) error {
	return p.limiter.WaitN(ctx, max(bytes, leastRead))
}

func (p *patrol) bookmark(ctx context.Context, k *keeper, subject record.Subject) func(string) {
	last := time.Now()

	return func(key string) {
		if time.Since(last) < min(bookmarkInterval, cmp.Or(p.config.AuditEvery, bookmarkInterval)) {
			return
		}
		last = time.Now()

		// Without it, a restart only reads more again.
		_ = p.catalog.Update(ctx, func(tx *catalog.Tx) error { return tx.SetPassed(k.name, subject, key) })
	}
}
