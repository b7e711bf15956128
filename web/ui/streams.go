package ui

import (
	"errors"
	"io"
	"mime"
	"mime/multipart"
	"net/http"
	"net/url"
	"strings"
	"time"

	"platen/workflow"
)

// StreamedForm is a form with files, read as it comes. Its other fields must stand before them.
type StreamedForm struct {
	Fields url.Values

	parts      *multipart.Reader
	waiting    *multipart.Part
	connection *http.ResponseController
}

// StreamedForm reads a form up to its first file.
func (r *Request) StreamedForm() (*StreamedForm, error) {
	refusal := &workflow.Refusal{Problems: Fault("file", T(r, "The files did not arrive whole. Send them again."))}

	parts, err := r.Gin.Request.MultipartReader()
	if err != nil {
		return nil, refusal
	}

	form := &StreamedForm{Fields: url.Values{}, parts: parts, connection: http.NewResponseController(r.Gin.Writer)}
	if err := form.advance(); err != nil && !errors.Is(err, io.EOF) {
		return nil, refusal
	}

	makeText(form.Fields)

	return form, nil
}

// First returns the path of the file that Next will give, or "" if there is none.
func (f *StreamedForm) First() string {
	if f.waiting == nil {
		return ""
	}

	// FileName would drop the folders.
	_, parameters, _ := mime.ParseMediaType(f.waiting.Header.Get("Content-Disposition"))

	return strings.ReplaceAll(parameters["filename"], "%22", `"`)
}

func (f *StreamedForm) advance() (err error) {
	const mostFields, longestField = 50, 64 << 10

	for f.First() == "" {
		f.waiting, err = f.parts.NextPart()
		if err != nil {
			return err
		}

		if f.First() == "" && len(f.Fields) < mostFields {
			value, _ := io.ReadAll(io.LimitReader(f.waiting, longestField))
			f.Fields.Set(f.waiting.FormName(), string(value))
		}
	}

	return nil
}

// Next gives the next file, and after the last io.EOF.
func (f *StreamedForm) Next() (path string, body io.Reader, _ error) {
	if err := f.advance(); err != nil {
		// The reader wraps io.EOF when a form is cut short, which must not pass for its end.
		if err != io.EOF { //nolint:errorlint // as above
			err = io.ErrUnexpectedEOF
		}

		return "", nil, err
	}

	path = f.First()
	body = deadlinePart{f.waiting, f.connection}
	f.waiting = nil

	return path, body, nil
}

// deadlinePart waits a minute for each piece of a file, however long the whole takes.
type deadlinePart struct {
	part       io.Reader
	connection *http.ResponseController
}

func (p deadlinePart) Read(buffer []byte) (int, error) {
	_ = p.connection.SetReadDeadline(time.Now().Add(time.Minute))
	defer func() { _ = p.connection.SetReadDeadline(time.Time{}) }()

	return p.part.Read(buffer)
}
