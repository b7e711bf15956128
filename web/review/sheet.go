package review

import (
	"cmp"
	"context"
	"net/url"
	"slices"
	"strings"

	"platen/imaging/check"
	"platen/internal/account"
	"platen/preservation/record"
	"platen/web/ui"
	"platen/workflow"
)

// acceptedAtOnce keeps each transaction of a long acceptance short.
const acceptedAtOnce = 500

type sheetView struct {
	*workflow.BatchView

	show      string
	tabs      []ui.Link
	items     [][]workflow.BatchPage
	waiting   []string // the files on show that await a verdict
	canReview bool
	problems  record.Problems
}

// shown reports whether a page passes one of the sheet's filters.
func shown(page workflow.BatchPage, show string) bool {
	switch show {
	case "findings":
		return len(page.Findings) > 0
	case string(record.Pending), string(record.SentBack):
		return string(page.File.Verdict.State) == show
	default:
		return true
	}
}

func mayReview(r *ui.Request, collection string, batch *record.Batch) bool {
	if batch != nil && batch.Step() != nil && batch.StepOfKind(record.Review) != nil {
		return r.Service.MayDo(r.User, batch, batch.StepOfKind(record.Review))
	}

	return r.User.Can(account.Review, collection) || r.User.Can(account.Describe, collection)
}

func sheet(r *ui.Request) error {
	batch, err := r.Service.Batch(r, r.User, r.Param("id"))
	if err != nil {
		return err
	}

	pages, err := r.Service.BatchPages(r, r.User, r.Param("id"))
	if err != nil {
		return err
	}

	v := sheetView{BatchView: batch, show: r.Query("show"), canReview: mayReview(r, batch.Batch.Collection, batch.Batch)}
	status := 0

	if r.Posted() {
		err := acceptWaiting(r, pages)
		if err == nil {
			return r.Redirect(ui.With(r), ui.T(r, "Done."))
		}

		v.problems, status = ui.Refused(err)
		if v.problems == nil {
			return err
		}
	}

	for _, filter := range [][2]string{
		{"", ui.T(r, "All")}, {string(record.Pending), ui.T(r, "To review")}, {"findings", ui.T(r, "Findings")},
		{string(record.SentBack), ui.T(r, "Sent back")},
	} {
		label := filter[1] + " (" + ui.Number(r, len(only(pages, filter[0]))) + ")"
		v.tabs = append(v.tabs, ui.Link{Label: label, URL: ui.With(r, "show", filter[0]), Current: v.show == filter[0]})
	}

	v.group(only(pages, v.show))

	page := ui.Page{Title: ui.BatchName(batch.Batch), Section: ui.Batches, Width: "wide", Scripts: []string{"sheet"}, Status: status}

	return r.Show(page, sheetPage(v))
}

func only(pages []workflow.BatchPage, show string) []workflow.BatchPage {
	return slices.DeleteFunc(slices.Clone(pages), func(page workflow.BatchPage) bool { return !shown(page, show) })
}

// group gives each item of several files a section, and puts the loose scans between them together.
func (v *sheetView) group(pages []workflow.BatchPage) {
	for i, page := range pages {
		if i == 0 || sectionOf(page) != sectionOf(pages[i-1]) {
			v.items = append(v.items, nil)
		}

		v.items[len(v.items)-1] = append(v.items[len(v.items)-1], page)

		if page.File.Verdict.State == record.Pending {
			v.waiting = append(v.waiting, page.File.ID)
		}
	}
}

func sectionOf(page workflow.BatchPage) string {
	if page.Path == page.File.Name {
		return ""
	}

	return cmp.Or(page.Item.LocalID, page.Item.ID)
}

// acceptWaiting accepts the files that the sheet showed, unless they have had a verdict or a rescan since.
func acceptWaiting(r *ui.Request, pages []workflow.BatchPage) error {
	seen := map[string]bool{}
	for id := range strings.FieldsSeq(r.Form("files")) {
		seen[id] = true
	}

	var ids []string

	for _, page := range only(pages, string(record.Pending)) {
		if seen[page.File.ID] {
			ids = append(ids, page.File.ID)
		}
	}

	for some := range slices.Chunk(ids, acceptedAtOnce) {
		if _, err := r.Service.Accept(r, r.User, workflow.Edit{}, some...); err != nil {
			return err
		}
	}

	return nil
}

// scanAddress leads to one file, from which the keys go on through a batch as one of its filters shows it.
func scanAddress(ctx context.Context, id, batch, show string) string {
	address := ui.To(ctx, "/staff/files", id)
	if batch != "" {
		address += "?batch=" + url.QueryEscape(batch)
	}

	if batch != "" && show != "" {
		address += "&show=" + url.QueryEscape(show)
	}

	return address
}

func worst(findings []check.Finding) string {
	if slices.ContainsFunc(findings, func(f check.Finding) bool { return f.Level == check.Error }) {
		return check.Error
	}

	return check.Warning
}
