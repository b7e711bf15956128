package main

import (
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"

	"platen/internal/testbed"
	"platen/internal/testbed/backend"
)

func TestWebhooksAndFailedJobsAreManagedFromTheCommandLine(t *testing.T) {
	t.Parallel()

	var mended atomic.Bool

	receiver := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		if !mended.Load() {
			w.WriteHeader(http.StatusBadGateway)
		}
	}))
	defer receiver.Close()

	s := startServer(t, backend.Local(t))
	failing := func() bool { return strings.Contains(s.platen("jobs", "list").stdout, "answered 502") }

	s.platen("webhook", "add", "portal", receiver.URL, "--events", "nothing").want(exitFailed, "record.published")
	s.platen("webhook", "add", "portal", receiver.URL, "--events", "record.published, batch.*").want(exitDone, "whsec_")
	s.platen("webhook", "list").want(exitDone, "portal", "record.published,batch.*")
	s.platen("webhook", "test", "portal").want(exitFailed, "502 Bad Gateway")

	s.addCollection()
	testbed.Eventually(t, "a job has failed", failing)
	s.platen("jobs", "list", "--json").want(exitDone, `"webhook:portal"`)

	mended.Store(true)
	s.platen("webhook", "test", "portal").want(exitDone, "200")
	s.platen("jobs", "retry").want(exitMisused, "--all")
	s.platen("jobs", "retry", "999").want(exitFailed, "not among the failed jobs")
	s.platen("jobs", "retry", "--all").want(exitDone)
	testbed.Eventually(t, "no job is failing", func() bool { return !failing() })

	s.platen("webhook", "remove", "portal").want(exitDone)
	s.platen("webhook", "list", "--json").want(exitDone, "[]")
}
