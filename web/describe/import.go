package describe

import (
	"bytes"
	"compress/flate"
	"context"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"

	"platen/ingest"
	"platen/internal/account"
	"platen/preservation/record"
	"platen/web/editor"
	"platen/web/ui"
	"platen/workflow"
)

// mostCarried is how large a compressed file can be and still be sent back in the form of its preview, so that the
// server keeps nothing between the steps. A larger one is chosen again.
const mostCarried = 6 << 20

// importState is the state of the import page.
type importState struct {
	workflow.ImportRequest

	collections []ui.Option
	carried     string
	columns     []column
	preview     *workflow.ImportResult
	problems    record.Problems
}

// column is one column of a sheet: what Platen took it for, and what it is to be.
type column struct{ heading, guess, field, lang string }

func importFile(r *ui.Request) (err error) {
	state := &importState{}
	page := ui.Page{Title: ui.T(r, "Import descriptions"), Section: ui.Items}

	state.collections, err = editor.Describable(r)
	if err != nil {
		return err
	}

	state.Collection = r.Text("collection")

	if !r.Posted() || !ui.May(r, account.Describe) {
		return r.Show(page, importPage(state))
	}

	defer func() {
		form := r.Gin.Request.MultipartForm
		if form != nil {
			_ = form.RemoveAll()
		}
	}()

	result, err := state.run(r)

	switch {
	case err != nil:
		state.problems, page.Status = ui.Refused(err)
		if state.problems == nil {
			return err
		}
	case state.DryRun:
		state.show(r, result)
	case result.Edit == "":
		return r.Redirect(ui.To(r, "/staff/records"), tally(r, result.BulkResult))
	default:
		return applied(r, state.Collection, result.BulkResult)
	}

	return r.Show(page, importPage(state))
}

func (s *importState) run(r *ui.Request) (workflow.ImportResult, error) {
	file, err := s.open(r)
	if err != nil {
		return workflow.ImportResult{}, err
	}

	defer func() { _ = file.Close() }()

	s.Collection = r.Form("collection")
	s.Encoding = strings.TrimSpace(r.Form("encoding"))
	s.SaveMapping = r.Form("saveMapping") != ""
	s.File = workflow.Upload{Body: file, Size: -1}
	s.Mapping = map[string]string{}

	for i, heading := range r.Gin.PostFormArray("column") {
		target := r.Form(fmt.Sprint("target", i))
		lang := strings.TrimSpace(r.Form(fmt.Sprint("lang", i)))
		if lang != "" && target != "" {
			target += "[" + lang + "]"
		}

		guess := r.Form(fmt.Sprint("guess", i))
		if target != guess {
			s.Mapping[heading] = target
		}
	}

	s.DryRun = r.Form("do") != s.previewHash()

	return r.Service.Import(r, r.User, workflow.Edit{}, s.ImportRequest)
}

func (s *importState) previewHash() string {
	return previewHash(s.Collection, s.Name, s.Encoding, s.Mapping)
}

// open returns the file that was chosen, or else the one that the form carries.
func (s *importState) open(r *ui.Request) (io.ReadCloser, error) {
	r.Gin.Request.Body = http.MaxBytesReader(r.Gin.Writer, r.Gin.Request.Body, ingest.MaxImportBytes+1<<20)

	file, header, err := r.Gin.Request.FormFile("file")
	_, tooLarge := errors.AsType[*http.MaxBytesError](err)
	if tooLarge {
		return nil, &workflow.Refusal{Problems: ui.Fault("file", ui.T(r, "The file is larger than 256 MiB. Split it."))}
	}

	if err != nil {
		return s.openCarried(r)
	}

	s.Name = strings.ToValidUTF8(header.Filename, "")
	s.carried = pack(io.NewSectionReader(file, 0, header.Size))

	return file, nil
}

func (s *importState) openCarried(r *ui.Request) (io.ReadCloser, error) {
	s.Name = r.Form("name")
	s.carried = r.Form("carried")
	if s.carried == "" {
		return nil, &workflow.Refusal{Problems: ui.Fault("file", ui.T(r, "Choose a file."))}
	}

	return flate.NewReader(base64.NewDecoder(base64.RawURLEncoding, strings.NewReader(s.carried))), nil
}

// pack returns a file as the text of a form, or "" if it is too large for that.
func pack(file io.Reader) string {
	var packed bytes.Buffer

	w, _ := flate.NewWriter(&packed, flate.BestSpeed) // the level is valid
	if _, err := io.Copy(w, file); err != nil {
		return ""
	}

	if err := w.Close(); err != nil {
		return ""
	}

	if base64.RawURLEncoding.EncodedLen(packed.Len()) > mostCarried {
		return ""
	}

	return base64.RawURLEncoding.EncodeToString(packed.Bytes())
}

// show lists the columns. One that has been corrected keeps its first guess, and so stays a correction.
func (s *importState) show(r *ui.Request, result workflow.ImportResult) {
	s.preview = &result

	for i, mapped := range result.Mapping {
		c := column{heading: mapped.Column, guess: mapped.Target}
		_, corrected := s.Mapping[c.heading]
		if corrected {
			c.guess = r.Form(fmt.Sprint("guess", i))
		}

		c.field, c.lang, _ = strings.Cut(strings.TrimSuffix(mapped.Target, "]"), "[")
		s.columns = append(s.columns, c)
	}
}

func (c column) choices(ctx context.Context) []ui.Option {
	all := fieldChoices(ctx, ui.Option{Label: ui.T(ctx, "Leave it out")}, ui.Option{Value: "id", Label: ui.T(ctx, "Platen's id")},
		ui.Option{Value: "localId", Label: ui.T(ctx, "Local id")}, ui.Option{Value: "file", Label: ui.T(ctx, "File name")},
		ui.Option{Value: "physicalCollection", Label: ui.T(ctx, "Physical collection")})

	for _, option := range all {
		if option.Value == c.field {
			return all
		}
	}

	return append(all, ui.Option{Value: c.field, Label: c.field})
}

// encoding says how the form is sent. Without a file it is a plain form, which outlives the end of a session.
func (s *importState) encoding() string {
	if s.carried == "" {
		return "multipart/form-data"
	}

	return "application/x-www-form-urlencoded"
}
