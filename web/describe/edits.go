package describe

import (
	"platen/preservation/record"
	"platen/web/editor"
	"platen/web/ui"
	"platen/workflow"
)

func listEdits(r *ui.Request) error {
	collections, err := editor.Choices(r, record.DigitalCollection)
	if err != nil {
		return err
	}

	collection := r.Text("collection")
	if collection == "" && len(collections) > 0 {
		collection = collections[0].Value
	}

	var edits []record.BulkEdit

	for after, more := "", collection != ""; more; more = after != "" {
		page, err := r.Service.BulkEdits(r, r.User, collection, after, 500)
		if err != nil {
			return err
		}

		edits = append(edits, page.Items...)
		after = page.After
	}

	return r.Show(ui.Page{Title: ui.T(r, "Imports and bulk edits"), Section: ui.Items}, editsPage(collections, collection, edits))
}

// undo shows what undoing an edit would change, and then changes it.
func undo(r *ui.Request) error {
	result, err := r.Service.Undo(r, r.User, workflow.Edit{}, r.Param("id"), !r.Posted())
	if err != nil {
		return err
	}

	if r.Posted() {
		return applied(r, r.Text("collection"), result)
	}

	return r.Show(ui.Page{Title: ui.T(r, "Undo"), Section: ui.Items}, undoPage(result))
}
