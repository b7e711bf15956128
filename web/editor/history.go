package editor

import (
	"cmp"
	"context"
	"slices"
	"strconv"

	"github.com/a-h/templ"

	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/web/ui"
	"platen/workflow"
)

// History is the page that lists the revisions of an item or a record, compares two, and restores one.
type History struct {
	Page    ui.Page
	Head    templ.Component
	Subject record.Subject
	Fields  *profile.Dictionary
	Form    string // the address of the subject's form

	// Restore is nil for someone who may only read.
	Restore func(edit workflow.Edit, number int) error

	revisions   []record.Revision // newest first
	events      []record.Event
	from, to    int
	differences []record.Difference
	problems    record.Problems
}

// Serve answers the request for the page.
func (h History) Serve(r *ui.Request) (err error) {
	number := func(typed string) int { n, _ := strconv.Atoi(typed); return max(n, 0) }

	if r.Posted() && h.Restore != nil {
		wanted := number(r.Form("restore"))
		err = h.Restore(workflow.Edit{From: []int{number(r.Form("revision"))}}, wanted)
		if err == nil {
			return r.Redirect(h.Form, ui.T(r, "Revision {number} has been restored.", "number", wanted))
		}

		h.problems, h.Page.Status = ui.Refused(err)
		if h.problems == nil {
			return err
		}
	}

	h.revisions, err = r.Service.Revisions(r, r.User, h.Subject)
	if err != nil {
		return err
	}

	h.events, err = r.Service.History(r, r.User, h.Subject)
	if err != nil {
		return err
	}

	slices.Reverse(h.revisions)
	slices.Reverse(h.events)

	h.to = cmp.Or(number(r.Query("to")), h.revisions[0].Number)
	h.from = cmp.Or(number(r.Query("from")), h.to-1)

	h.differences, err = r.Service.Diff(r, r.User, h.Subject, h.from, h.to)
	if err != nil {
		return err
	}

	return r.Show(h.Page, historyPage(h))
}

// shown gives a status its name. Any other value of a difference stays as it is.
func shown(ctx context.Context, field string, v record.Value) record.Value {
	if field == "status" {
		v.Value = cmp.Or(ui.StatusName(ctx, record.Status(v.Value)), v.Value)
	}

	return v
}
