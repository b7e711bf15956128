package ui

import (
	"html"
	"io/fs"
	"log/slog"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"syscall"
	"testing"

	"github.com/gin-gonic/gin"

	"platen/internal/testbed"
	"platen/internal/testbed/backend"
	"platen/preservation/profile"
	"platen/workflow"
)

func TestAPageThatFailsSaysWhyInEachLanguage(t *testing.T) {
	const secret = "/srv/secret"

	log := slog.New(slog.DiscardHandler)
	c := backend.Local(t)
	c.BaseURL = "https://digital.example.org"

	service, err := workflow.Open(t.Context(), c, workflow.Options{Log: log})
	testbed.OK(t, err)
	t.Cleanup(func() { testbed.OK(t, service.Close()) })

	for _, failure := range []struct {
		err    error
		status int
		text   string
	}{
		{
			&fs.PathError{Op: "write", Path: secret, Err: syscall.ENOSPC}, http.StatusInsufficientStorage,
			"The server's storage is full. What was saved before is safe. Tell an administrator, and try again when there is room.",
		},
		{
			&net.OpError{Op: "dial " + secret, Err: syscall.ECONNREFUSED}, http.StatusServiceUnavailable,
			"The server cannot reach its storage or its database. Try again later.",
		},
		{
			&fs.PathError{Op: "read", Path: secret, Err: syscall.EIO}, http.StatusInternalServerError,
			"The server could not make this page. Try again later.",
		},
		{workflow.ErrStale, http.StatusConflict, "Someone else has changed this meanwhile. Load the page again, and repeat the change."},
		{workflow.ErrGone, http.StatusGone, "This was published once, and has been withdrawn."},
	} {
		router := gin.New()
		NewSite(router, service, log).Public("/", func(*Request) error { return failure.err })

		for _, lang := range profile.Languages() {
			want := failure.text
			if lang != "en" {
				want = translations()[failure.text][lang]
			}

			response := httptest.NewRecorder()
			router.ServeHTTP(response, httptest.NewRequestWithContext(t.Context(), http.MethodGet, "/?lang="+lang, nil))

			page := html.UnescapeString(response.Body.String())
			if response.Code != failure.status || want == "" || !strings.Contains(page, want) || strings.Contains(page, secret) {
				t.Errorf("%v in %s: want %d and %q, got %d:\n%s", failure.err, lang, failure.status, want, response.Code, page)
			}
		}
	}
}
