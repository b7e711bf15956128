package jobs_test

import (
	"context"
	"errors"
	"log/slog"
	"testing"

	"github.com/riverqueue/river"
	"gorm.io/gorm"

	"platen/internal/config"
	"platen/internal/jobs"
	"platen/internal/testbed"
	"platen/internal/testbed/backend"
)

func TestMain(m *testing.M) { testbed.Main(m) }

type note struct{ Text string }

func (note) Kind() string { return "note" }

func TestOnlyCommittedJobsRunAndADeadProcessLosesNone(t *testing.T) {
	backend.Each(t, func(t *testing.T, c config.Config) {
		db, worked, workers := backend.Database(t, c), make(chan string, 3), river.NewWorkers()

		river.AddWorker(workers, river.WorkFunc(func(_ context.Context, job *river.Job[note]) error {
			worked <- job.Args.Text

			return nil
		}))

		queue, err := jobs.New(db, workers, map[string]int{river.QueueDefault: 1}, slog.New(slog.DiscardHandler))
		testbed.OK(t, err)

		errUndo := errors.New("undo")
		if err := db.Write(t.Context(), func(tx *gorm.DB) error {
			return errors.Join(queue.Add(tx, note{"rolled back"}), errUndo)
		}); !errors.Is(err, errUndo) {
			t.Fatal(err)
		}

		// The row that a killed process leaves behind.
		dead := `jsonb('["dead"]')`
		if db.IsPostgres() {
			dead = `'{dead}'`
		}

		testbed.OK(t, db.Write(t.Context(), func(tx *gorm.DB) error {
			return errors.Join(
				queue.Add(tx, note{"interrupted"}),
				tx.Exec("UPDATE river_job SET state = 'running', attempt = 1, attempted_by = "+dead).Error)
		}))

		ctx, stop := context.WithCancel(t.Context())
		stopped := make(chan error)

		go func() { stopped <- queue.Run(ctx, 0) }()

		testbed.Eventually(t, "a job ran", func() bool { return len(worked) > 0 })
		stop()
		testbed.OK(t, <-stopped)

		testbed.Equal(t, "jobs run", len(worked), 1)
		testbed.Equal(t, "the job", <-worked, "interrupted")
	})
}

func TestAJobWhoseEndCouldNotBeNotedRunsAgainAndALongOneDoesNot(t *testing.T) {
	t.Parallel()

	db, worked, workers := backend.Database(t, backend.Local(t)), make(chan string, 9), river.NewWorkers()

	river.AddWorker(workers, river.WorkFunc(func(ctx context.Context, job *river.Job[note]) error {
		if worked <- job.Args.Text; job.Args.Text == "long" {
			<-ctx.Done()
		}

		return nil
	}))

	queue, err := jobs.New(db, workers, map[string]int{river.QueueDefault: 3}, slog.New(slog.DiscardHandler))
	testbed.OK(t, err)

	write := func(fn func(tx *gorm.DB) error) { testbed.OK(t, db.Write(t.Context(), fn)) }
	write(func(tx *gorm.DB) error { return errors.Join(queue.Add(tx, note{"long"}), queue.Add(tx, note{"short"})) })

	ctx, stop := context.WithCancel(t.Context())
	stopped := make(chan error)

	go func() { stopped <- queue.Run(ctx, 0) }()

	// The row as it stays when the database has no room to note the end.
	testbed.Eventually(t, "the short job has ended", func() (ended bool) {
		write(func(tx *gorm.DB) error {
			undone := tx.Exec("UPDATE river_job SET state = 'running', finalized_at = NULL WHERE state = 'completed'")
			ended = undone.RowsAffected > 0

			return undone.Error
		})

		return ended
	})

	testbed.Eventually(t, "it has run again", func() bool { return len(worked) >= 3 })
	stop()
	testbed.OK(t, <-stopped)
	close(worked)

	runs := map[string]int{}
	for text := range worked {
		runs[text]++
	}
	testbed.Equal(t, "runs", runs, map[string]int{"long": 1, "short": 2})
}
