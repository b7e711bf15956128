package jobs

import (
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"github.com/riverqueue/river"
	"github.com/riverqueue/river/rivertype"
	"gorm.io/gorm"
)

// States of a Failure.
const (
	Waiting = "waiting"
	Running = "running"
	GivenUp = "given-up"
)

// hasFailed selects the jobs that have failed and not yet succeeded. River
// marks one as available, not retryable, when its next attempt is seconds away.
const hasFailed = "state IN ('retryable', 'discarded', 'available', 'running') AND errors IS NOT NULL"

// ErrNotFailed means that no job with an id has failed, or that it has since succeeded.
var ErrNotFailed = errors.New("no such job has failed")

// Failure is a job whose last attempt failed.
type Failure struct {
	ID       int64
	Kind     string
	Args     json.RawMessage
	State    string
	Attempts int
	Error    string
	FailedAt time.Time
	Next     *time.Time // nil unless it is waiting
}

// Failures returns up to limit failures after an id, oldest first, and how many there are in all.
func (q *Queue) Failures(ctx context.Context, after int64, limit int) (failures []Failure, total int64, err error) {
	var ids []int64

	err = q.db.Read(ctx, func(tx *gorm.DB) error {
		failed := tx.Table("river_job").Where(hasFailed).Session(&gorm.Session{})

		return errors.Join(failed.Count(&total).Error, failed.Where("id > ?", after).Order("id").Limit(limit).Pluck("id", &ids).Error)
	})
	if err != nil || len(ids) == 0 {
		return nil, total, err
	}

	found, err := q.client.JobList(ctx, river.NewJobListParams().IDs(ids...).First(len(ids)))
	if err != nil {
		return nil, 0, err
	}

	for _, job := range found.Jobs {
		failures = append(failures, failureOf(job))
	}

	return failures, total, nil
}

// Retry has a failed job run now. One that was given up gets one more attempt.
func (q *Queue) Retry(ctx context.Context, id int64) (failure Failure, _ error) {
	err := q.db.Write(ctx, func(tx *gorm.DB) error {
		var failed int64
		if err := tx.Table("river_job").Where(hasFailed).Where("id = ?", id).Count(&failed).Error; err != nil {
			return err
		}

		sqlTx, ok := tx.Statement.ConnPool.(*sql.Tx)
		if failed == 0 || !ok {
			return ErrNotFailed
		}

		job, err := q.client.JobRetryTx(tx.Statement.Context, sqlTx, id)
		if err != nil {
			return fmt.Errorf("retrying job %d: %w", id, err)
		}

		failure = failureOf(job)

		return nil
	})

	return failure, err
}

func failureOf(job *rivertype.JobRow) Failure {
	f := Failure{ID: job.ID, Kind: job.Kind, Args: job.EncodedArgs, Attempts: len(job.Errors)}

	if f.Attempts > 0 {
		last := job.Errors[f.Attempts-1]
		f.Error = last.Error
		f.FailedAt = last.At.UTC()
	}

	switch job.State {
	case rivertype.JobStateDiscarded:
		f.State = GivenUp
	case rivertype.JobStateRunning, rivertype.JobStateCompleted:
		f.State = Running
	default:
		f.State = Waiting
		f.Next = new(job.ScheduledAt.UTC())
	}

	return f
}
