package recovery

import (
	"context"
	"fmt"
	"time"

	"platen/internal/observe"
	"platen/workflow/internal/core"
	"platen/workflow/internal/keep"
)

// Gauges returns the state of the whole installation, which is the same on every node.
func (s *Service) Gauges(ctx context.Context) (gauges []observe.Gauge, _ error) {
	fixity, err := s.keeping.Fixity(ctx, core.System())
	if err != nil {
		return nil, fmt.Errorf("reading the state of the stores: %w", err)
	}

	queued, err := s.env.Queue.Unfinished(ctx)
	if err != nil {
		return nil, fmt.Errorf("counting the unfinished jobs: %w", err)
	}

	_, failed, err := s.env.Queue.Failures(ctx, 0, 1)
	if err != nil {
		return nil, fmt.Errorf("counting the failed jobs: %w", err)
	}

	var labels map[string]string

	add := func(name string, value float64, help string) {
		gauges = append(gauges, observe.Gauge{Name: name, Help: help, Labels: labels, Value: value})
	}

	add("archive_waiting_objects", float64(fixity.Waiting), "Objects with changes that the archive still lacks")
	add("archive_lag_seconds", age(fixity.WaitingSince), "The age of the oldest of those changes")
	add("archive_damaged_files", float64(len(fixity.Damaged)), "Found damaged and not yet repaired, up to 1,000")
	add("jobs_failed", float64(failed), "Jobs whose last attempt failed")

	for queue, n := range queued {
		labels = map[string]string{"queue": queue}
		add("jobs_unfinished", float64(n), "Jobs that wait or run")
	}

	for _, store := range fixity.Stores {
		if store.Role == keep.UnusedStore {
			continue
		}

		labels = map[string]string{"store": store.Name, "role": store.Role}
		add("store_objects", float64(store.Objects), "Objects that the store should hold")
		add("store_behind_objects", float64(store.Behind), "Those that are still to be copied to it")
		add("store_unchecked_objects", float64(store.Unchecked), "Those that no audit has read yet")
		add("store_oldest_check_seconds", age(store.OldestCheck), "How long ago the others were read, at most")
		add("store_outage_seconds", age(store.OutageSince), "How long it has been out of reach")
	}

	return gauges, nil
}

func age(t time.Time) float64 {
	if t.IsZero() {
		return 0
	}

	return time.Since(t).Seconds()
}
