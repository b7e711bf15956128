package httpstatus_test

import (
	"errors"
	"fmt"
	"io/fs"
	"net"
	"net/http"
	"syscall"
	"testing"

	"platen/internal/httpstatus"
	"platen/workflow"
)

func TestEachKindOfErrorHasItsStatus(t *testing.T) {
	unreachable := &net.OpError{Op: "dial", Err: syscall.ECONNREFUSED}

	for _, c := range []struct {
		err     error
		status  int
		forUser bool
	}{
		{&workflow.Refusal{Summary: "refused"}, http.StatusUnprocessableEntity, true},
		{workflow.ErrNotFound, http.StatusNotFound, true},
		{workflow.ErrGone, http.StatusGone, true},
		{workflow.ErrForbidden, http.StatusForbidden, true},
		{workflow.ErrStale, http.StatusPreconditionFailed, true},
		{workflow.ErrConflict, http.StatusConflict, true},
		{workflow.ErrTooLarge, http.StatusRequestEntityTooLarge, true},
		{workflow.ErrScanner, http.StatusServiceUnavailable, true},
		{errors.Join(workflow.ErrStale, workflow.ErrForbidden), http.StatusForbidden, true},
		{errors.Join(unreachable, workflow.ErrCatalogue), http.StatusBadGateway, true},
		{&fs.PathError{Op: "write", Path: "/data", Err: syscall.ENOSPC}, http.StatusInsufficientStorage, false},
		{unreachable, http.StatusServiceUnavailable, false},
		{errors.New("a fault in the program"), http.StatusInternalServerError, false},
	} {
		status, forUser := httpstatus.Of(fmt.Errorf("saving: %w", c.err))
		if status != c.status || forUser != c.forUser {
			t.Errorf("%q: got %d, %t; want %d, %t", c.err, status, forUser, c.status, c.forUser)
		}
	}
}
