package jobs

import (
	"context"
	"errors"
	"log/slog"
	"testing"
	"time"

	"github.com/riverqueue/river"
	"gorm.io/gorm"

	"platen/internal/config"
	"platen/internal/testbed"
	"platen/internal/testbed/backend"
)

type errand struct{}

func (errand) Kind() string { return "errand" }

func TestAJobStartsWithoutAPollOnceItIsCommitted(t *testing.T) {
	backend.Each(t, func(t *testing.T, c config.Config) {
		db, worked, workers := backend.Database(t, c), make(chan bool, 9), river.NewWorkers()

		river.AddWorker(workers, river.WorkFunc(func(context.Context, *river.Job[errand]) error {
			worked <- true

			return nil
		}))

		queue, err := newPolling(time.Hour, db, workers, map[string]int{river.QueueDefault: 4}, slog.New(slog.DiscardHandler))
		testbed.OK(t, err)

		err = db.Write(t.Context(), func(tx *gorm.DB) error { return errors.Join(queue.Add(tx, errand{}), errors.New("undo")) })
		if err == nil || len(queue.notifier) > 0 {
			t.Error("a job that was rolled back has rung")
		}

		ctx, stop := context.WithCancel(t.Context())
		stopped := make(chan error)

		go func() { stopped <- queue.Run(ctx, 0) }()

		// The first may be found by the fetch with which a queue starts.
		for n := 1; n <= 3; n++ {
			testbed.OK(t, db.Write(t.Context(), func(tx *gorm.DB) error { return queue.Add(tx, errand{}) }))
			testbed.Eventually(t, "the job has run", func() bool { return len(worked) == n })
		}

		stop()
		testbed.OK(t, <-stopped)
	})
}
