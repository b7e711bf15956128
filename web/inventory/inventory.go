// Package inventory holds the pages on which librarians keep the MICHAEL records,
// their relations, and the settings of digital collections.
package inventory

import (
	"context"

	"platen/internal/account"
	"platen/preservation/profile"
	"platen/preservation/record"
	"platen/web/editor"
	"platen/web/ui"
	"platen/workflow"
)

// Add adds the pages.
func Add(site *ui.Site) {
	site.Get("/records", listRecords)
	site.Form("/records/:id", editRecord)
	site.Post("/records/:id/check", checkRecord)
	site.Post("/records/:id/publish", publishAndReturn)
	site.Form("/records/:id/relations", editRelations)
	site.Form("/records/:id/history", recordHistory)
	site.Form("/records/:id/proposal", propose)
	site.Form("/records/:id/settings", editSettings)
	site.Get("/records/:id/europeana", europeana)
}

func listRecords(r *ui.Request) error {
	byType := map[record.Type][]*workflow.RecordView{}

	for q, more := (workflow.RecordQuery{Limit: 500}), true; more; more = q.After != "" {
		page, err := r.Service.Records(r, r.User, q)
		if err != nil {
			return err
		}

		for _, v := range page.Items {
			byType[v.Type] = append(byType[v.Type], v)
		}

		q.After = page.After
	}

	return r.Show(ui.Page{Title: ui.T(r, "Inventory"), Section: ui.Records}, listPage(byType))
}

func purpose(ctx context.Context, t record.Type) string {
	return map[record.Type]string{
		record.DigitalCollection:  ui.T(ctx, "A set of digitised items."),
		record.Institution:        ui.T(ctx, "Who holds, makes or funds collections."),
		record.Service:            ui.T(ctx, "A website or another way to reach a collection."),
		record.Project:            ui.T(ctx, "The work or the programme that digitised it."),
		record.PhysicalCollection: ui.T(ctx, "The originals that were scanned."),
	}[t]
}

// head is the top of each of a record's pages.
type head struct {
	*workflow.RecordView

	title    string
	editable bool
	tabs     []ui.Link
}

func headOf(r *ui.Request, current string) (h head, err error) {
	h.RecordView, err = r.Service.Record(r, r.User, r.Param("id"))
	if err != nil {
		return h, err
	}

	h.title = ui.Title(r, h.Record)
	h.editable = r.User.Can(account.Describe, account.Everywhere)

	add := func(path, label string) {
		h.tabs = append(h.tabs, ui.Link{Label: label, URL: h.address(r) + path, Current: path == current})
	}

	add("", ui.T(r, "Description"))
	add("/relations", ui.T(r, "Relations"))

	if h.Type == record.DigitalCollection {
		h.editable = r.User.Can(account.Describe, h.ID)

		add("/proposal", ui.T(r, "Proposed values"))
		add("/settings", ui.T(r, "Settings"))
		add("/europeana", "Europeana")
	}

	add("/history", ui.T(r, "History"))

	return h, nil
}

func (h head) address(ctx context.Context) string { return ui.To(ctx, "/staff/records", h.ID) }

func (h head) page(status int, scripts ...string) ui.Page {
	return ui.Page{Title: h.title, Section: ui.Records, Status: status, Scripts: scripts}
}

func recordHistory(r *ui.Request) error {
	h, err := headOf(r, "/history")
	if err != nil {
		return err
	}

	history := editor.History{Page: h.page(0), Head: recordHead(h), Subject: h.Subject(), Fields: profile.RecordFields(), Form: h.address(r)}
	if h.editable {
		history.Restore = func(edit workflow.Edit, number int) error {
			_, err := r.Service.RestoreRecord(r, r.User, edit, h.ID, number)

			return err
		}
	}

	return history.Serve(r)
}
