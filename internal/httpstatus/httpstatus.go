// Package httpstatus says which HTTP status answers an error of a use case, for the API and the pages alike.
//
// It knows no request or response, and words no message. Unlike the rest of internal, it lies above workflow.
package httpstatus

import (
	"errors"
	"net/http"

	"platen/internal/blob"
	"platen/workflow"
)

// kinds is in order of precedence, for an error that is of several.
var kinds = []struct {
	err    error
	status int
}{
	{workflow.ErrNotFound, http.StatusNotFound},
	{workflow.ErrGone, http.StatusGone},
	{workflow.ErrForbidden, http.StatusForbidden},
	{workflow.ErrStale, http.StatusPreconditionFailed},
	{workflow.ErrConflict, http.StatusConflict},
	{workflow.ErrTooLarge, http.StatusRequestEntityTooLarge},
	{workflow.ErrCatalogue, http.StatusBadGateway},
	{workflow.ErrScanner, http.StatusServiceUnavailable},
}

// Of returns the status for an error, and whether its message is written for the user.
// Any other message belongs in the log, because it may name paths and hosts.
func Of(err error) (status int, forUser bool) {
	if _, refused := errors.AsType[*workflow.Refusal](err); refused {
		return http.StatusUnprocessableEntity, true
	}

	for _, kind := range kinds {
		if errors.Is(err, kind.err) {
			return kind.status, true
		}
	}

	switch {
	case blob.IsFull(err):
		return http.StatusInsufficientStorage, false
	case blob.IsUnreachable(err):
		return http.StatusServiceUnavailable, false
	default:
		return http.StatusInternalServerError, false
	}
}
