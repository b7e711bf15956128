package jobs_test

import (
	"context"
	"errors"
	"log/slog"
	"sync/atomic"
	"testing"

	"github.com/riverqueue/river"
	"gorm.io/gorm"

	"platen/internal/config"
	"platen/internal/jobs"
	"platen/internal/testbed"
	"platen/internal/testbed/backend"
)

type brittle struct{ Attempts int }

func (brittle) Kind() string { return "brittle" }

func (b brittle) InsertOpts() river.InsertOpts { return river.InsertOpts{MaxAttempts: b.Attempts} }

func TestAJobThatWasGivenUpIsListedUntilARetrySucceeds(t *testing.T) {
	backend.Each(t, func(t *testing.T, c config.Config) {
		var mended atomic.Bool

		db, workers := backend.Database(t, c), river.NewWorkers()

		river.AddWorker(workers, river.WorkFunc(func(context.Context, *river.Job[note]) error { return nil }))
		river.AddWorker(workers, river.WorkFunc(func(context.Context, *river.Job[brittle]) error {
			if mended.Load() {
				return nil
			}

			return errors.New("the disk is not mounted")
		}))

		queue, err := jobs.New(db, workers, map[string]int{river.QueueDefault: 1}, slog.New(slog.DiscardHandler))
		testbed.OK(t, err)
		testbed.OK(t, db.Write(t.Context(), func(tx *gorm.DB) error {
			return errors.Join(queue.Add(tx, brittle{1}), queue.Add(tx, note{}), queue.Add(tx, brittle{100}))
		}))

		failures := func(after int64) []jobs.Failure {
			found, _, err := queue.Failures(t.Context(), after, 10)
			testbed.OK(t, err)

			return found
		}
		testbed.Equal(t, "failures before any job has run", len(failures(0)), 0)

		ctx, stop := context.WithCancel(t.Context())
		stopped := make(chan error)

		go func() { stopped <- queue.Run(ctx, 0) }()
		defer func() { stop(); testbed.OK(t, <-stopped) }()

		var both []jobs.Failure

		testbed.Eventually(t, "two jobs have failed", func() bool {
			both = failures(0)

			return len(both) == 2 && both[1].State == jobs.Waiting
		})

		first := both[0]
		testbed.Equal(t, "the first", []any{first.State, first.Attempts, first.Error, first.Next == nil, both[1].Next == nil},
			[]any{jobs.GivenUp, 1, "the disk is not mounted", true, false})
		testbed.Equal(t, "after the first", failures(first.ID)[0].ID, both[1].ID)

		_, err = queue.Retry(t.Context(), first.ID)
		testbed.OK(t, err)
		testbed.Eventually(t, "it is given up again", func() bool { f := failures(0)[0]; return f.Attempts == 2 && f.State == jobs.GivenUp })

		mended.Store(true)
		_, err = queue.Retry(t.Context(), first.ID)
		testbed.OK(t, err)
		testbed.Eventually(t, "both have succeeded", func() bool { return len(failures(0)) == 0 })

		for _, id := range []int64{first.ID, first.ID + 1, 999} {
			if _, err := queue.Retry(t.Context(), id); !errors.Is(err, jobs.ErrNotFailed) {
				t.Errorf("retrying job %d: %v", id, err)
			}
		}
	})
}
