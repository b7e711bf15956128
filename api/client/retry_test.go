package client

import (
	"context"
	"errors"
	"net/http"
	"testing"
	"testing/synctest"
	"time"

	"platen/api"
)

// retryLog is a Progress that counts the retries that it is told of.
type retryLog struct{ retries int }

func (*retryLog) Sent(int64)           {}
func (*retryLog) Waiting(int64, int64) {}
func (l *retryLog) Retrying(error)     { l.retries++ }

var errNoAnswer = errors.New("no answer")

func TestPausesDoubleUpToTenSecondsUntilThePatienceEnds(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		const patience = 20 * time.Minute // longer than the library's own limit

		log := &retryLog{}
		s := &sender{Sending: Sending{Patience: patience, Progress: log}}

		var attempts []time.Time

		err := s.retry(t.Context(), func() (bool, error) {
			attempts = append(attempts, time.Now())

			return false, errNoAnswer
		})
		if !errors.Is(err, errNoAnswer) || log.retries != len(attempts)-1 {
			t.Fatalf("%v after %d attempts, with %d retries reported", err, len(attempts), log.retries)
		}

		longest := 200 * time.Millisecond

		for i := 1; i < len(attempts); i++ {
			pause := attempts[i].Sub(attempts[i-1]).Round(time.Microsecond)
			if pause < longest/2 || pause > longest {
				t.Errorf("pause %d is %v, want %v to %v", i, pause, longest/2, longest)
			}

			longest = min(2*longest, 10*time.Second)
		}

		if took := time.Since(attempts[0]); took < patience || took > patience+10*time.Second {
			t.Errorf("it gave up after %v", took)
		}
	})
}

func TestProgressRenewsThePatienceAndShortensThePause(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := &sender{Sending: Sending{Patience: time.Second, Progress: &retryLog{}}}
		started := time.Now()
		attempts := 0

		err := s.retry(t.Context(), func() (bool, error) {
			attempts++
			if attempts > 100 {
				return true, nil
			}

			return true, errNoAnswer
		})
		if took := time.Since(started); err != nil || took > 20*time.Second {
			t.Errorf("%v after %d attempts in %v", err, attempts, took)
		}
	})
}

func TestWhatWouldFailAgainIsNotRetried(t *testing.T) {
	for _, failure := range []error{
		&api.Error{Status: http.StatusInsufficientStorage}, &api.Error{Status: http.StatusUnprocessableEntity}, localError{errNoAnswer},
	} {
		log := &retryLog{}
		s := &sender{Sending: Sending{Patience: time.Second, Progress: log}}

		err := s.retry(t.Context(), func() (bool, error) { return false, failure })
		if !errors.Is(err, failure) || log.retries > 0 {
			t.Errorf("%#v became %#v after %d retries", failure, err, log.retries)
		}
	}
}

func TestCancellingEndsAPause(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := &sender{Sending: Sending{Patience: time.Hour, Progress: &retryLog{}}}
		started := time.Now()

		ctx, cancel := context.WithCancel(t.Context())
		time.AfterFunc(time.Millisecond, cancel)

		err := s.retry(ctx, func() (bool, error) { return false, errNoAnswer })
		if !errors.Is(err, context.Canceled) || time.Since(started) != time.Millisecond {
			t.Errorf("%v after %v", err, time.Since(started))
		}
	})
}
