package workflow

import (
	"context"
	"fmt"
	"io"

	"platen/internal/account"
	"platen/internal/config"
	"platen/internal/database"
	"platen/internal/observe"
	"platen/workflow/internal/recovery"
)

// Verdict is the outcome of one of Diagnose's checks.
type Verdict = recovery.Verdict

// The verdicts. Only Broken keeps Platen from running.
const (
	Sound    = recovery.Sound
	Doubtful = recovery.Doubtful
	Broken   = recovery.Broken
)

// Finding is what a check found out about one part of an installation.
type Finding = recovery.Finding

// FailedJob is background work whose last attempt failed.
type FailedJob = recovery.FailedJob

// Rebuilt is what a rebuild has done.
type Rebuilt = recovery.Rebuilt

// Diagnose tries each thing that Platen depends on.
func Diagnose(ctx context.Context, c config.Config) []Finding {
	return recovery.Diagnose(ctx, c, func() (*recovery.Service, error) {
		s, err := Open(ctx, c, Options{})
		if err != nil {
			return nil, err
		}

		return s.recovery, nil
	})
}

// Rebuild fills an empty catalogue from the archive. With catchUp it takes a
// catalogue from a backup instead, and adds what the archive has had since. No server may be running.
func Rebuild(ctx context.Context, c config.Config, options Options, catchUp bool) (Rebuilt, error) {
	s, err := connect(ctx, c, options)
	if err != nil {
		return Rebuilt{}, err
	}

	defer func() { _ = s.Close() }()

	return s.recovery.Rebuild(ctx, catchUp)
}

// RestoreBackup loads a backup into an empty database, and then adds what the archive has had since. No server may be running.
func RestoreBackup(ctx context.Context, c config.Config, options Options, backup io.Reader) (database.Restored, Rebuilt, error) {
	restored, err := recovery.LoadBackup(ctx, c, backup)
	if err != nil {
		return restored, Rebuilt{}, err
	}

	rebuilt, err := Rebuild(ctx, c, options, true)
	if err != nil {
		return restored, rebuilt, fmt.Errorf("the backup was loaded, but %w; then run `platen rebuild --catch-up`", err)
	}

	return restored, rebuilt, nil
}

// Gauges returns the state of the whole installation, which is the same on every node.
func (s *Service) Gauges(ctx context.Context) ([]observe.Gauge, error) {
	return s.recovery.Gauges(ctx)
}

// FailedJobs returns a page of the jobs that wait for another attempt or have been given up, oldest first.
func (s *Service) FailedJobs(ctx context.Context, by account.User, after string, limit int) (Paged[FailedJob], error) {
	return s.recovery.FailedJobs(ctx, by, after, limit)
}

// RetryJob schedules a failed job to run now.
func (s *Service) RetryJob(ctx context.Context, by account.User, id string) (FailedJob, error) {
	return s.recovery.RetryJob(ctx, by, id)
}
