package studio

import (
	"cmp"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"platen/ingest/delivery"
	"platen/internal/account"
	"platen/preservation/record"
	"platen/web/ui"
	"platen/workflow"
)

// maxListingBytes bounds the listing of a folder, with its checksum lists in base64.
const maxListingBytes = 128 << 20

type deliverView struct {
	collections []ui.Option
	terms       record.Batch
	oneItem     bool
	unfinished  []workflow.Task
	problems    record.Problems
}

// oneItemSource ends the source of a batch whose folder is one item, so that its form can be filled in again.
const oneItemSource = " as one item"

func termsOf(form url.Values) record.Batch {
	return record.Batch{
		Collection: form.Get("collection"), Grouping: strings.TrimSpace(form.Get("grouping")), Replace: form.Get("replace") != "",
		Declared: record.Declared{Producer: form.Get("producer"), CaptureDevice: form.Get("captureDevice")},
	}
}

func deliver(r *ui.Request) error {
	if !ui.May(r, account.Deliver) {
		return fmt.Errorf("%s has no role that delivers scans: %w", r.User.Name, workflow.ErrForbidden)
	}

	v := deliverView{terms: termsOf(r.Gin.Request.URL.Query())}
	status := 0

	if r.Posted() {
		id, err := v.receive(r)
		if err == nil {
			return r.Redirect(ui.To(r, "/staff/batches", id), "")
		}

		v.problems, status = ui.Refused(err)
		if v.problems == nil {
			return err
		}
	} else if earlier, err := r.Service.Batch(r, r.User, r.Query("batch")); err == nil {
		v.terms = *earlier.Batch
		v.oneItem = strings.HasSuffix(earlier.Batch.Source, oneItemSource)
	}

	collections, err := r.CollectionsInReach()
	if err != nil {
		return err
	}

	v.collections = slices.DeleteFunc(collections, func(c ui.Option) bool { return !r.User.Can(account.Deliver, c.Value) })

	tasks, err := r.Service.Tasks(r, r.User)
	if err != nil {
		return err
	}

	v.unfinished = slices.DeleteFunc(tasks, func(t workflow.Task) bool { return t.Kind != string(record.Deliver) || t.Name == "" })

	return r.Show(ui.Page{Title: ui.T(r, "Deliver scans"), Section: ui.Deliver, Scripts: []string{"deliver"}, Status: status}, deliverPage(v))
}

// receive delivers what a form without scripts has sent.
func (v *deliverView) receive(r *ui.Request) (batchID string, _ error) {
	form, err := r.StreamedForm()
	if err != nil {
		return "", err
	}

	v.terms = termsOf(form.Fields)
	v.oneItem = form.Fields.Get("oneItem") != ""

	folder, _, inFolder := strings.Cut(form.First(), "/")
	if inFolder {
		v.terms.Name = strings.ToValidUTF8(folder, "\ufffd")
	}

	id, err := r.Service.DeliverStream(r, r.User, v.terms, func() (string, io.Reader, error) {
		path, body, err := form.Next()
		if inFolder && !v.oneItem {
			path = strings.TrimPrefix(path, folder+"/")
		}

		return path, body, err
	})
	if errors.Is(err, io.ErrUnexpectedEOF) {
		err = &workflow.Refusal{Problems: ui.Fault("file", ui.T(r, "The files did not arrive whole. Send them again."))}
	}

	return id, err
}

// listing is what the script knows of a delivery before it sends any of it.
type listing struct {
	Name    string            `json:"name"`
	Form    string            `json:"form"`
	Package bool              `json:"package"`
	Files   []delivery.Remote `json:"files"`

	// Stamp differs when a file has changed, so that only the very same files continue a batch.
	Stamp string `json:"stamp"`
}

func readListing(r *ui.Request) (l listing, _ error) {
	if !ui.May(r, account.Deliver) {
		return l, workflow.ErrForbidden
	}

	if json.NewDecoder(http.MaxBytesReader(r.Gin.Writer, r.Gin.Request.Body, maxListingBytes)).Decode(&l) != nil {
		return l, &workflow.Refusal{Problems: ui.Fault("file", ui.T(r, "The list of files is too long. Deliver the folder in parts."))}
	}

	return l, nil
}

// consulted names the files whose content the plan needs.
func consulted(r *ui.Request) error {
	l, err := readListing(r)

	paths := make([]string, len(l.Files))
	for i, file := range l.Files {
		paths[i] = file.Path
	}

	return answer(r, map[string]any{"paths": delivery.Consulted(paths)}, err)
}

// plan opens or continues a batch, and says which files to send under which paths.
func plan(r *ui.Request) error {
	l, err := readListing(r)
	if err != nil {
		return answer(r, nil, err)
	}

	form, _ := url.ParseQuery(l.Form)
	terms := termsOf(form)
	terms.Name = l.Name
	terms.Source = fmt.Sprintf("browser %.12x", sha256.Sum256([]byte(l.Stamp)))

	if form.Get("oneItem") != "" {
		terms.Source += oneItemSource
	}

	if l.Package {
		opened, err := r.Service.OpenBatch(r, r.User, terms)
		if err != nil {
			return answer(r, nil, err)
		}

		return answer(r, map[string]any{"batch": opened.Batch.ID, "wanted": map[string]string{l.Name: l.Name}}, nil)
	}

	planned, err := r.Service.PlanFolder(r, r.User, terms, l.Files)

	wanted := make(map[string]string, len(planned.Wanted))
	for _, file := range planned.Wanted {
		wanted[file.Source] = file.Path
	}

	return answer(r, map[string]any{"batch": planned.Batch, "wanted": wanted}, err)
}

// answer gives the script a result, or the problems in the page's language.
func answer(r *ui.Request, result any, err error) error {
	problems, status := ui.Refused(err)
	if problems == nil && err != nil {
		return err
	}

	for i, problem := range problems {
		problems[i].Message = ui.Say(r, problem)
		result = map[string]any{"problems": problems}
	}

	r.Gin.JSON(cmp.Or(status, http.StatusOK), result)

	return nil
}
