package recovery

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"platen/internal/account"
	"platen/internal/jobs"
	"platen/preservation/catalog"
	"platen/workflow/internal/core"
	"platen/workflow/internal/webhook"
)

// FailedJob is background work whose last attempt failed.
type FailedJob struct {
	ID          string     `json:"id"`
	Kind        string     `json:"kind"`
	Concerns    []string   `json:"concerns" nullable:"false" doc:"Such as item:ID, file:ID or webhook:ID"`
	State       string     `json:"state" enum:"waiting,running,given-up"`
	Attempts    int        `json:"attempts" doc:"How many have failed"`
	LastError   string     `json:"lastError"`
	LastAttempt time.Time  `json:"lastAttempt"`
	NextAttempt *time.Time `json:"nextAttempt"`
}

// FailedJobs returns a page of the jobs that wait for another attempt or have been given up, oldest first.
func (s *Service) FailedJobs(ctx context.Context, by account.User, after string, limit int) (page catalog.Page[FailedJob], _ error) {
	if err := core.CheckAdministrator(by); err != nil {
		return page, err
	}

	from, _ := strconv.ParseInt(after, 10, 64)

	failures, total, err := s.env.Queue.Failures(ctx, from, limit+1)
	if err != nil {
		return page, fmt.Errorf("listing the failed jobs: %w", err)
	}

	for _, failure := range failures[:min(limit, len(failures))] {
		page.Items = append(page.Items, failedJobOf(failure))
	}

	page.Total = total
	if len(failures) > limit {
		page.After = page.Items[limit-1].ID
	}

	return page, nil
}

// RetryJob has a failed job run now.
func (s *Service) RetryJob(ctx context.Context, by account.User, id string) (FailedJob, error) {
	if err := core.CheckAdministrator(by); err != nil {
		return FailedJob{}, err
	}

	number, _ := strconv.ParseInt(id, 10, 64)

	failure, err := s.env.Queue.Retry(ctx, number)
	if errors.Is(err, jobs.ErrNotFailed) {
		return FailedJob{}, core.Fail(core.ErrNotFound, "job %s is not among the failed jobs; it may have succeeded since", id)
	}

	return failedJobOf(failure), err
}

func failedJobOf(f jobs.Failure) FailedJob {
	return FailedJob{
		ID: strconv.FormatInt(f.ID, 10), Kind: f.Kind, Concerns: concernsOf(f), State: f.State,
		Attempts: f.Attempts, LastError: f.Error, LastAttempt: f.FailedAt, NextAttempt: f.Next,
	}
}

// concernsOf names what a job works on. An argument such as {"file": ID} reads
// as file:ID, so that a new kind of job needs nothing here.
func concernsOf(f jobs.Failure) []string {
	if message := (webhook.Job{}); f.Kind == message.Kind() && json.Unmarshal(f.Args, &message) == nil {
		kind, _, _ := strings.Cut(message.Payload.Type, ".")

		return []string{"webhook:" + message.Webhook, "event:" + message.Payload.Type, kind + ":" + message.Payload.Data.ID}
	}

	var args map[string]json.RawMessage

	concerns, _ := []string{}, json.Unmarshal(f.Args, &args)

	for _, name := range slices.Sorted(maps.Keys(args)) {
		var (
			id       string
			subjects []string
		)

		if json.Unmarshal(args[name], &id) == nil && id != "" {
			concerns = append(concerns, name+":"+id)
		} else if json.Unmarshal(args[name], &subjects) == nil {
			concerns = append(concerns, subjects...)
		}
	}

	return concerns
}
