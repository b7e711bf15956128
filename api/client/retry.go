package client

import (
	"context"
	"errors"
	"net/http"
	"slices"
	"time"

	"github.com/cenkalti/backoff/v5"

	"platen/api"
)

// errStartOver means that an attempt has learnt what the next one should do differently.
var errStartOver = errors.New("the server has lost track of the upload")

// newPauses returns waits that start at 0.1 to 0.2 s and double up to 5 to 10 s.
func newPauses() *backoff.ExponentialBackOff {
	return &backoff.ExponentialBackOff{
		InitialInterval: 150 * time.Millisecond, MaxInterval: 7500 * time.Millisecond, Multiplier: 2, RandomizationFactor: 1.0 / 3,
	}
}

// retry repeats an attempt while it fails for a temporary reason. It gives up
// when no attempt has made progress for as long as Patience.
func (s *sender) retry(ctx context.Context, attempt func() (progressed bool, _ error)) error {
	var (
		deadline time.Time
		last     error
	)

	pauses := newPauses()

	operation := func() (none struct{}, _ error) {
		progressed, err := attempt()
		last = err

		if err == nil || ctx.Err() != nil || !isTemporary(err) {
			return none, backoff.Permanent(err)
		}

		if progressed || deadline.IsZero() {
			pauses.Reset()
			deadline = time.Now().Add(s.Patience)
		}

		if !time.Now().Before(deadline) {
			return none, backoff.Permanent(err)
		}

		return none, err
	}

	// The library's own time limit is off, because progress would not extend it.
	_, err := backoff.Retry(ctx, operation, backoff.WithBackOff(pauses), backoff.WithMaxElapsedTime(0),
		backoff.WithNotify(func(err error, _ time.Duration) { s.Progress.Retrying(err) }))
	if !errors.Is(err, last) {
		return ctx.Err() // cancelled in a pause; the cause may be another file's error
	}

	return err
}

func isTemporary(err error) bool {
	problem, answered := errors.AsType[*api.Error](err)
	if !answered {
		return !isLocal(err)
	}

	// Each further attempt would take from the database the little room that is left.
	if problem.Status == http.StatusInsufficientStorage {
		return false
	}

	return problem.Status >= http.StatusInternalServerError || hasCode(problem, "interrupted") ||
		slices.Contains([]int{http.StatusRequestTimeout, http.StatusLocked, http.StatusTooManyRequests}, problem.Status)
}

func hasCode(err error, code string) bool {
	problem, answered := errors.AsType[*api.Error](err)

	return answered && len(problem.Problems) > 0 && problem.Problems[0].Code == code
}

func statusOf(err error) int {
	problem, answered := errors.AsType[*api.Error](err)
	if answered {
		return problem.Status
	}

	return 0
}

func sleep(ctx context.Context, d time.Duration) error {
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(d):
		return nil
	}
}
