package api

import (
	"context"
	"errors"
	"net/http"
	"runtime/debug"
	"strings"
	"unicode/utf8"

	"platen/api/internal/schema"

	"github.com/danielgtaylor/huma/v2"
	"github.com/gin-gonic/gin"

	"platen/api/oai"
	"platen/internal/httpstatus"
	"platen/preservation/record"
	"platen/workflow"
)

// Both libraries take these settings only through package variables.
func init() {
	gin.SetMode(gin.ReleaseMode)

	huma.NewError = func(status int, message string, causes ...error) huma.StatusError {
		problem := newProblem(status, message)

		for _, cause := range causes {
			if detail, ok := errors.AsType[*huma.ErrorDetail](cause); ok {
				field := strings.TrimPrefix(detail.Location, "body.")
				problem.Detail += "; " + field + ": " + detail.Message
				problem.Problems = append(problem.Problems, schema.Problem{Field: field, Level: record.Error, Code: "bad-request", Message: detail.Message})
			}
		}

		return problem
	}
}

func newProblem(status int, detail string) *schema.Error {
	return &schema.Error{Title: http.StatusText(status), Status: status, Detail: detail}
}

// problemFor turns an error into a response. What is the server's fault is logged and not shown.
func (s *server) problemFor(ctx context.Context, err error) *schema.Error {
	if problem, ok := errors.AsType[*schema.Error](err); ok {
		return problem
	}

	status, forUser := httpstatus.Of(err)
	if !forUser {
		if ctx.Err() == nil {
			s.log.ErrorContext(ctx, "a request failed", "error", err)
		}

		return newProblem(status, failureDetail(status))
	}

	problem := newProblem(status, err.Error())

	if refusal, ok := errors.AsType[*workflow.Refusal](err); ok {
		problem.Detail = refusal.Error()
		problem.Problems = schema.ProblemsOf(refusal.Problems)
	}

	return problem
}

// Failure returns what the server means by a status of 500 or more. The answer to a HEAD has no body to say it in.
func Failure(status int) *Error {
	return &Error{Title: http.StatusText(status), Status: status, Detail: failureDetail(status)}
}

func failureDetail(status int) string {
	switch status {
	case http.StatusInsufficientStorage:
		return "The server's storage is full. Nothing that was acknowledged is lost; try again when there is room."
	case http.StatusServiceUnavailable:
		return "The server cannot reach its storage, its database or its virus scanner. Try again later."
	default:
		return "The server could not do this; its log has the cause. Try again later."
	}
}

func writeProblem(c *gin.Context, problem *schema.Error) {
	c.Header("Content-Type", schema.ErrorType)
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
