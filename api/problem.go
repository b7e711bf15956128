package api

import (
	"context"
	"errors"
	"net/http"
	"runtime/debug"
	"strings"
	"unicode/utf8"

	"github.com/danielgtaylor/huma/v2"
	"github.com/gin-gonic/gin"

	"platen/api/oai"
	"platen/internal/httpstatus"
	"platen/preservation/record"
	"platen/workflow"
)

const problemType = "application/problem+json"

// Error is the body of every response that is not a success (RFC 9457).
type Error struct {
	Title    string          `json:"title"`
	Status   int             `json:"status"`
	Detail   string          `json:"detail"`
	Problems record.Problems `json:"problems,omitempty" doc:"With status 422, all that stands in the way"`
}

func (e *Error) Error() string { return e.Detail }

// GetStatus tells huma the response's status.
func (e *Error) GetStatus() int { return e.Status }

// ContentType tells huma the response's media type.
func (e *Error) ContentType(string) string { return problemType }

// Both libraries take these settings only through package variables.
func init() {
	gin.SetMode(gin.ReleaseMode)

	huma.NewError = func(status int, message string, causes ...error) huma.StatusError {
		problem := newProblem(status, message)

		for _, cause := range causes {
			if detail, ok := errors.AsType[*huma.ErrorDetail](cause); ok {
				field := strings.TrimPrefix(detail.Location, "body.")
				problem.Detail += "; " + field + ": " + detail.Message
				problem.Problems = append(problem.Problems, record.Problem{Field: field, Level: record.Error, Code: "bad-request", Message: detail.Message})
			}
		}

		return problem
	}
}

func newProblem(status int, detail string) *Error {
	return &Error{Title: http.StatusText(status), Status: status, Detail: detail}
}

// explain turns an error into a response. What is the server's fault is logged and not shown.
func (s *server) explain(ctx context.Context, err error) *Error {
	if problem, ok := errors.AsType[*Error](err); ok {
		return problem
	}

	status, forUser := httpstatus.Of(err)
	if !forUser {
		if ctx.Err() == nil {
			s.log.ErrorContext(ctx, "a request failed", "error", err)
		}

		return Failure(status)
	}

	problem := newProblem(status, err.Error())

	if refusal, ok := errors.AsType[*workflow.Refusal](err); ok {
		problem.Detail = refusal.Error()
		problem.Problems = refusal.Problems
	}

	return problem
}

// Failure returns what the server means by a status of 500 or more. The answer to a HEAD has no body to say it in.
func Failure(status int) *Error {
	switch status {
	case http.StatusInsufficientStorage:
		return newProblem(status, "The server's storage is full. Nothing that was acknowledged is lost; try again when there is room.")
	case http.StatusServiceUnavailable:
		return newProblem(status, "The server cannot reach its storage, its database or its virus scanner. Try again later.")
	default:
		return newProblem(status, "The server could not do this; its log has the cause. Try again later.")
	}
}

func writeProblem(c *gin.Context, problem *Error) {
	c.Header("Content-Type", problemType)
	c.AbortWithStatusJSON(problem.Status, problem)
}

func (s *server) recoverPanic(c *gin.Context) {
	c.Header("X-Content-Type-Options", "nosniff")

	defer func() {
		switch cause := recover(); cause {
		case nil:
		case http.ErrAbortHandler:
			panic(cause)
		default:
			s.log.ErrorContext(c.Request.Context(), "a request panicked", "path", c.FullPath(), "cause", cause, "stack", string(debug.Stack()))
			writeProblem(c, newProblem(http.StatusInternalServerError, "The server could not do this; its log has the cause."))
		}
	}()

	c.Next()
}

// refuseUnreadableAddress stops bytes that name nothing, and that PostgreSQL would not take.
// OAI-PMH has errors of its own for them.
func refuseUnreadableAddress(c *gin.Context) {
	if strings.HasPrefix(c.FullPath(), oai.Path) {
		return
	}

	parts := []string{c.Request.URL.Path}
	for _, values := range c.Request.URL.Query() {
		parts = append(parts, values...)
	}

	if !isText(strings.Join(parts, " ")) {
		writeProblem(c, newProblem(http.StatusBadRequest, "The address holds bytes that are not UTF-8 text."))
	}
}

func isText(s string) bool { return utf8.ValidString(s) && !strings.ContainsRune(s, 0) }
