package client

import (
	"context"
	"errors"
	"math/rand/v2"
	"net/http"
	"slices"
	"time"

	"platen/api"
)

const firstPause, longestPause = 200 * time.Millisecond, 10 * time.Second

// errStartOver means that an attempt has learnt what the next one should do differently.
var errStartOver = errors.New("the server has lost track of the upload")

// persist repeats an attempt while it fails for a reason that may pass, until
// none has got anything further for as long as the patience lasts.
func (k *courier) persist(ctx context.Context, attempt func() (gotFurther bool, _ error)) error {
	var (
		pause  time.Duration
		giveUp time.Time
	)

	for {
		gotFurther, err := attempt()
		if err == nil || ctx.Err() != nil || !mayPass(err) {
			return err
		}

		if pause = min(2*pause, longestPause); gotFurther || giveUp.IsZero() {
			pause, giveUp = firstPause, time.Now().Add(k.Patience)
		}

		if !time.Now().Before(giveUp) {
			return err
		}
		k.Progress.Retrying(err)

		if err := sleep(ctx, pause/2+rand.N(pause/2)); err != nil {
			return err
		}
	}
}

func mayPass(err error) bool {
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
	if problem, answered := errors.AsType[*api.Error](err); answered {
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
