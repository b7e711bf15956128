package core

import (
	"errors"
	"fmt"
	"strings"

	"platen/ingest"
	"platen/preservation/catalog"
	"platen/preservation/profile"
	"platen/preservation/record"
)

// The kinds of error that a user can act on. Any other is the server's.
var (
	ErrNotFound  = catalog.ErrNotFound
	ErrStale     = catalog.ErrStale
	ErrForbidden = errors.New("not allowed")
	ErrConflict  = errors.New("conflict")
	ErrTooLarge  = errors.New("too large")
	ErrCatalogue = errors.New("the catalogue failed")
	ErrGone      = errors.New("withdrawn")
)

// Refusal is a request that cannot be carried out, with every problem that prevents it.
type Refusal struct {
	Summary  string
	Problems record.Problems
}

func (r *Refusal) Error() string {
	const shown = 3

	var messages []string

	for _, problem := range r.Problems.Errors() {
		if problem.Message != r.Summary {
			messages = append(messages, problem.Message)
		}
	}

	if len(messages) > shown {
		messages = append(messages[:shown], fmt.Sprintf("And %d more.", len(messages)-shown))
	}

	if len(messages) == 0 {
		return r.Summary
	}

	return r.Summary + ": " + strings.Join(messages, " ")
}

// Refuse returns a Refusal if any of the problems is an error.
func Refuse(summary string, problems record.Problems) error {
	if len(problems.Errors()) == 0 {
		return nil
	}

	return &Refusal{Summary: summary, Problems: problems}
}

// RefuseFile refuses a delivered file.
func RefuseFile(code, format string, args ...any) error {
	message := fmt.Sprintf(format, args...)

	return Refuse(message, record.Problems{{Field: "file", Level: record.Error, Code: code, Message: message}})
}

// kindError is an error of one of the kinds above, with its own message.
type kindError struct {
	kind    error
	message string
}

func (e kindError) Error() string { return e.message }

func (e kindError) Unwrap() error { return e.kind }

// Fail returns an error of a kind, such as ErrConflict, whose message is only the formatted text.
func Fail(kind error, format string, args ...any) error {
	return kindError{kind: kind, message: fmt.Sprintf(format, args...)}
}

// codedError is an error with the code and values that a page needs to translate it.
type codedError struct {
	error

	code string
	args profile.Args
}

func (e *codedError) Unwrap() error { return e.error }

// WithCode gives an error a code, and the values that its message names.
func WithCode(code string, args profile.Args, err error) error {
	return &codedError{error: err, code: code, args: args}
}

// ProblemOf returns an error that a user can act on as one problem, with its code if it has one.
func ProblemOf(err error) record.Problem {
	if refusal, ok := errors.AsType[*Refusal](err); ok && len(refusal.Problems.Errors()) > 0 {
		return refusal.Problems.Errors()[0]
	}

	problem := record.Problem{Level: record.Error, Message: profile.Capitalised(err.Error()) + "."}

	switch coded, ok := errors.AsType[*codedError](err); {
	case ok:
		problem.Code = coded.code
		problem.Args = coded.args
	case errors.Is(err, ErrStale):
		problem.Code = "stale"
	case errors.Is(err, ErrForbidden):
		problem.Code = "no-permission"
	}

	return problem
}

// NotFound has the same message for what does not exist and what the user may not see.
func NotFound(kind, id string) error { return fmt.Errorf("%s %s: %w", kind, id, ErrNotFound) }

// FaultFrom turns a file reader's error into a problem.
func FaultFrom(field, code string, err error) record.Problem {
	return record.Problem{Field: field, Level: record.Error, Code: code, Message: profile.Capitalised(err.Error()) + "."}
}

// IsRefusal reports whether sending the same file again would give the same error.
func IsRefusal(err error) bool {
	_, refused := errors.AsType[*Refusal](err)

	return refused || errors.Is(err, ErrConflict) || errors.Is(err, ErrForbidden) || errors.Is(err, ErrTooLarge)
}

// MaxItemsReported bounds a refusal that concerns a whole collection.
const MaxItemsReported = 20

// AsUnreadable turns an ingest.UnreadableError into a refusal, and returns other errors unchanged.
func AsUnreadable(summary string, err error) error {
	unreadable, ok := errors.AsType[*ingest.UnreadableError](err)
	if !ok {
		return err
	}

	problem := profile.Fault("file", "unreadable", profile.Args{"Reason": profile.Capitalised(unreadable.Error()) + "."})
	problem.Row = unreadable.Row
	problem.Column = unreadable.Column

	return Refuse(summary, record.Problems{problem})
}

// UnlessNotFound returns err, or nil if it is ErrNotFound.
func UnlessNotFound(err error) error {
	if errors.Is(err, ErrNotFound) {
		return nil
	}

	return err
}
