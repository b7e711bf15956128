// Package jobs runs background work with River, from the same database as the
// data, so that a change and its follow-up job commit together. It knows
// nothing of what the jobs do.
package jobs

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"log/slog"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/riverqueue/river"
	"github.com/riverqueue/river/rivertype"
	"gorm.io/gorm"

	"platen/internal/database"
	"platen/internal/ident"
)

const (
	pollInterval   = 200 * time.Millisecond
	rescueInterval = 5 * time.Second
	stopTimeout    = 10 * time.Second

	// A failing job is tried again for about a week, which outlasts an outage.
	maxAttempts = 2000
	maxBackoff  = 5 * time.Minute
)

// Queue adds jobs, and works them while Run runs.
type Queue struct {
	db       *database.DB
	client   *river.Client[*sql.Tx]
	log      *slog.Logger
	names    []string
	notifier localNotifier

	inHand  sync.Map      // the ids of the jobs that this process is working
	dropped map[int64]int // the attempts that it was not working at the last look, though they count as running
}

// New returns a queue for the workers. concurrency gives, for each named
// queue, how many of its jobs this process runs at once.
func New(db *database.DB, workers *river.Workers, concurrency map[string]int, log *slog.Logger) (*Queue, error) {
	return newPolling(pollInterval, db, workers, concurrency, log)
}

func newPolling(interval time.Duration, db *database.DB, workers *river.Workers, concurrency map[string]int, log *slog.Logger) (*Queue, error) {
	queues := map[string]river.QueueConfig{}
	for name, n := range concurrency {
		queues[name] = river.QueueConfig{MaxWorkers: n}
	}

	q := &Queue{db: db, log: log, names: slices.Collect(maps.Keys(concurrency)), notifier: newLocalNotifier()}

	client, err := river.NewClient(withLocalNotifier{withQuickPolls{db.RiverDriver()}, q.notifier}, &river.Config{
		Middleware:                  []rivertype.Middleware{river.WorkerMiddlewareFunc(q.hold)},
		ID:                          ident.New(),
		Workers:                     workers,
		Queues:                      queues,
		FetchPollInterval:           interval,
		FetchCooldown:               5 * time.Millisecond,
		JobTimeout:                  -1, // a job's length follows its file's; its steps have their own limits
		RescueStuckJobsAfter:        7 * 24 * time.Hour,
		MaxAttempts:                 maxAttempts,
		DiscardedJobRetentionPeriod: -1, // a job that was given up stays until someone retries it
		RetryPolicy:                 backoff{},
		ErrorHandler:                reporter{log},
		Logger:                      slog.New(warningsOnly{log.Handler()}),
	})
	q.client = client

	return q, err
}

// Add queues a job as part of a write transaction.
func (q *Queue) Add(tx *gorm.DB, args river.JobArgs) error {
	sqlTx, ok := tx.Statement.ConnPool.(*sql.Tx)
	if !ok {
		return fmt.Errorf("job %s was added outside a transaction", args.Kind())
	}

	added, err := q.client.InsertTx(tx.Statement.Context, sqlTx, args, nil)
	if err != nil {
		return fmt.Errorf("adding a job of the kind %s: %w", args.Kind(), err)
	}

	database.AfterCommit(tx, added.Job.Queue, func() { q.notifier.notify(added.Job.Queue) })

	return nil
}

// Unfinished counts the jobs that wait or run, in each queue.
func (q *Queue) Unfinished(ctx context.Context) (map[string]int64, error) {
	var rows []struct {
		Queue string
		Count int64
	}

	err := q.db.Read(ctx, func(tx *gorm.DB) error {
		return tx.Raw(`SELECT queue, COUNT(*) AS count FROM river_job
			WHERE state IN ('available', 'running', 'retryable', 'scheduled') GROUP BY queue`).Scan(&rows).Error
	})

	counts := map[string]int64{}
	for _, name := range q.names {
		counts[name] = 0
	}

	for _, row := range rows {
		counts[row.Queue] = row.Count
	}

	return counts, err
}

// Run works jobs until ctx ends, and gives the running ones the grace period to finish. Jobs that are interrupted run
// again later.
func (q *Queue) Run(ctx context.Context, grace time.Duration) error {
	// While a process lives it holds this lock, which is how others know that its jobs are still running.
	release, err := q.db.Lock(ctx, processLock(q.client.ID()))
	if err != nil {
		return err
	}
	defer release()

	if err := q.client.Start(context.WithoutCancel(ctx)); err != nil {
		return err
	}

	for ctx.Err() == nil {
		if err := q.rescue(ctx); err != nil && ctx.Err() == nil {
			q.log.Warn("cannot look for interrupted jobs", "error", err)
		}

		select {
		case <-ctx.Done():
		case <-time.After(rescueInterval):
		}
	}

	return q.stop(context.WithoutCancel(ctx), grace)
}

func (q *Queue) stop(ctx context.Context, grace time.Duration) error {
	finishing, cancel := context.WithTimeout(ctx, grace)
	defer cancel()

	if q.client.Stop(finishing) == nil {
		return nil
	}

	stopping, cancel := context.WithTimeout(ctx, stopTimeout)
	defer cancel()

	return q.client.StopAndCancel(stopping)
}

// backoff doubles the wait after each failure.
type backoff struct{}

func (backoff) NextRetry(job *rivertype.JobRow) time.Time {
	return time.Now().Add(min(time.Second<<min(len(job.Errors), 16), maxBackoff))
}

type reporter struct{ log *slog.Logger }

func (r reporter) HandleError(ctx context.Context, job *rivertype.JobRow, err error) *river.ErrorHandlerResult {
	outcome := "a job failed and will be tried again"
	if job.Attempt >= job.MaxAttempts {
		outcome = "a job failed and is given up; `platen jobs retry` runs it again"
	}

	if !errors.Is(err, context.Canceled) {
		r.log.WarnContext(ctx, outcome, "kind", job.Kind, "args", string(job.EncodedArgs), "error", err)
	}

	return nil
}

func (r reporter) HandlePanic(ctx context.Context, job *rivertype.JobRow, cause any, trace string) *river.ErrorHandlerResult {
	r.log.ErrorContext(ctx, "a job panicked", "kind", job.Kind, "args", string(job.EncodedArgs), "cause", cause, "trace", trace)

	return nil
}

// warningsOnly leaves out River's reports of routine work.
type warningsOnly struct{ slog.Handler }

func (w warningsOnly) Enabled(ctx context.Context, level slog.Level) bool {
	return level >= slog.LevelWarn && w.Handler.Enabled(ctx, level)
}
