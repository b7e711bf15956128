package app

import (
	"bytes"
	"encoding/json"
	"fmt"
	"image/jpeg"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"platen/api"
	"platen/internal/corpus"
	"platen/internal/testbed"
	"platen/preservation/record"
	"platen/workflow"
)

// Answer is a response that has been read to its end.
type Answer struct {
	T       *testing.T
	Request string
	Status  int
	Header  http.Header
	Body    []byte
}

// Want stops the test unless the answer has a status. An error must be a problem document.
func (a Answer) Want(status int) Answer {
	a.T.Helper()

	if a.Status != status {
		a.T.Fatalf("%s: status %d, want %d: %s", a.Request, a.Status, status, a.Body)
	}

	if status >= 400 && a.Header.Get("Content-Type") != "application/problem+json" {
		a.T.Errorf("%s: the error is %s", a.Request, a.Header.Get("Content-Type"))
	}

	return a
}

// Says checks that the body holds each text, and none that starts with "not ".
func (a Answer) Says(texts ...string) Answer {
	a.T.Helper()

	for _, text := range texts {
		if wanted, negated := strings.CutPrefix(text, "not "); bytes.Contains(a.Body, []byte(wanted)) == negated {
			a.T.Errorf("%s: want %q in:\n%s", a.Request, text, a.Body)
		}
	}

	return a
}

// WantRefusal checks for a 422 whose errors are exactly the given "field:code" pairs.
func (a Answer) WantRefusal(errors ...string) Answer {
	a.T.Helper()

	testbed.Equal(a.T, a.Request, Codes(Decode[api.Error](a.Want(422)).Problems.Errors()), errors)

	return a
}

// WantHeader checks one header.
func (a Answer) WantHeader(header, value string) Answer {
	a.T.Helper()
	testbed.Equal(a.T, a.Request+": "+header, a.Header.Get(header), value)

	return a
}

// WantCounts checks how many were created, updated and unchanged.
func (a Answer) WantCounts(want string) workflow.ImportResult {
	a.T.Helper()

	result := Decode[workflow.ImportResult](a.Want(200))
	if got := fmt.Sprint(result.Created, result.Updated, result.Unchanged); got != want {
		a.T.Errorf("%s: created, updated and unchanged are %s, want %s: %.2000s", a.Request, got, want, a.Body)
	}

	return result
}

// Codes returns a "field:code" pair for each problem.
func Codes(problems record.Problems) (all []string) {
	for _, problem := range problems {
		all = append(all, problem.Field+":"+problem.Code)
	}

	return all
}

// Decode reads a JSON answer.
func Decode[T any](a Answer) (value T) {
	a.T.Helper()

	if err := json.Unmarshal(a.Body, &value); err != nil {
		a.T.Fatalf("%s: %v: %s", a.Request, err, a.Body)
	}

	return value
}

// ImageSize returns the size of a JPEG answer, such as "60x40".
func (a Answer) ImageSize() string {
	a.T.Helper()

	size, err := jpeg.DecodeConfig(bytes.NewReader(a.Want(200).Body))
	testbed.OK(a.T, err)

	return fmt.Sprintf("%dx%d", size.Width, size.Height)
}

// Save writes the body to a file, and returns its path.
func (a Answer) Save() string {
	a.T.Helper()

	path := filepath.Join(a.T.TempDir(), "export.xml")
	testbed.OK(a.T, os.WriteFile(path, a.Want(200).Body, 0o600))

	return path
}

// Validate has the official schemas judge some answers.
func Validate(t *testing.T, kind string, answers []Answer) {
	t.Helper()

	t.Run("validate "+kind, func(t *testing.T) {
		paths := make([]string, len(answers))
		for i, a := range answers {
			paths[i] = a.Save()
		}

		corpus.Validate(t, kind, paths...)
	})
}
