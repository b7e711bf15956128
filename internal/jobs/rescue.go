package jobs

import (
	"context"
	"errors"

	"github.com/riverqueue/river"
	"github.com/riverqueue/river/rivertype"
	"gorm.io/gorm"

	"platen/internal/database"
)

func processLock(id string) string { return "process " + id }

func (q *Queue) hold(ctx context.Context, job *rivertype.JobRow, work func(context.Context) error) error {
	q.inHand.Store(job.ID, true)
	defer q.inHand.Delete(job.ID)

	return work(ctx)
}

// rescue makes available again the jobs that count as running and that nobody is
// working. River itself can only wait until a job has run for implausibly long.
func (q *Queue) rescue(ctx context.Context) error {
	running, err := q.client.JobList(ctx, river.NewJobListParams().States(rivertype.JobStateRunning).First(1000))
	if err != nil {
		return err
	}

	dropped := map[int64]int{}
	defer func() { q.dropped = dropped }()

	for _, job := range running.Jobs {
		if abandoned, err := q.isAbandoned(ctx, job, dropped); err != nil {
			return err
		} else if !abandoned {
			continue
		}

		err = q.db.Write(ctx, func(tx *gorm.DB) error {
			const update = "UPDATE river_job SET state = 'available' WHERE id = ? AND state = 'running' AND attempt = ?"

			return tx.Exec(update, job.ID, job.Attempt).Error
		})
		if err != nil {
			return err
		}
		q.log.Info("resuming an interrupted job", "kind", job.Kind, "job", job.ID)
	}

	return nil
}

// isAbandoned reports whether a job's process has died, or is this one and could not record how the job ended, as when
// the database had no room.
func (q *Queue) isAbandoned(ctx context.Context, job *rivertype.JobRow, dropped map[int64]int) (bool, error) {
	if len(job.AttemptedBy) == 0 {
		return false, nil
	}

	process := job.AttemptedBy[len(job.AttemptedBy)-1]

	if process == q.client.ID() {
		if _, working := q.inHand.Load(job.ID); working {
			return false, nil
		}

		// It may be about to start or to be recorded as ended, so it must be found twice.
		dropped[job.ID] = job.Attempt

		return q.dropped[job.ID] == job.Attempt, nil
	}

	release, err := q.db.TryLock(ctx, processLock(process))
	if errors.Is(err, database.ErrLocked) {
		return false, nil
	} else if err != nil {
		return false, err
	}
	release()

	return true, nil
}
