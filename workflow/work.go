package workflow

import (
	"context"
	"errors"
	"sync"
	"time"

	"platen/workflow/internal/core"
)

const tidyInterval = time.Minute

// Work runs the background jobs until ctx ends, and then archives what is still waiting.
func (s *Service) Work(ctx context.Context) error {
	// An outage at the start is waited out like any later one.
	for ctx.Err() == nil {
		if err := s.runJobs(ctx); err != nil && ctx.Err() == nil {
			s.env.Log.Warn("the jobs cannot start yet", "error", err)
			core.Sleep(ctx, core.OutagePause)
		}
	}

	s.keeping.Drain(context.WithoutCancel(ctx))

	return nil
}

// runJobs works the queue, and beside it runs the periodic work.
func (s *Service) runJobs(ctx context.Context) error {
	if err := s.derivatives.Resume(ctx); err != nil {
		return err
	}

	var loops sync.WaitGroup
	defer loops.Wait()

	ctx, stop := context.WithCancel(ctx)
	defer stop()

	loops.Go(func() { s.env.Every(ctx, tidyInterval, "tidying", s.tidyNow) })
	loops.Go(func() { s.keeping.Run(ctx) })

	if s.env.Config.HotFolder != "" {
		loops.Go(func() { s.deliveries.WatchHotFolder(ctx) })
	}

	return s.env.Queue.Run(ctx, s.env.Config.StopGrace)
}

// tidyNow does each part even if the other fails.
func (s *Service) tidyNow(ctx context.Context) error {
	errTidy := s.Tidy(ctx, time.Now())
	errRelist := s.listings.RelistIllustrated(ctx, time.Now())

	return errors.Join(errTidy, errRelist)
}

// Tidy ends the uploads and open batches that have expired by now, removes bytes left by a crash, and archives changes that have no event.
// It does each part even if another fails.
func (s *Service) Tidy(ctx context.Context, now time.Time) error {
	errExpire := s.deliveries.Expire(ctx, now)
	errArchive := s.keeping.ArchiveMarked(ctx, now)

	return errors.Join(errExpire, errArchive)
}
