package describe

import (
	"cmp"
	"errors"

	"platen/web/editor"
	"platen/web/ui"
	"platen/workflow"
)

// copyFromCatalogue shows what a catalogue's record would change in an item, and then changes it.
func copyFromCatalogue(r *ui.Request) error {
	h, err := headOf(r, "/catalogue")
	if err != nil {
		return err
	}

	var preview *workflow.BulkResult

	f := editor.Open(r, nil, h.view.Item.Revision, "catalogue", "number")
	if r.Posted() {
		request := workflow.FetchRequest{Item: h.view.Item.ID, Catalogue: f.Text("catalogue"), Number: f.Text("number")}
		request.DryRun = f.On != request.Catalogue+"/"+request.Number

		edit := f.Edit()
		f.Revision = h.view.Item.Revision

		if request.DryRun {
			edit = f.Edit()
		}

		switch result, err := r.Service.Fetch(r, r.User, edit, request); {
		case errors.Is(err, workflow.ErrNotFound):
			f.Problems = ui.Fault("number", ui.T(r, "The catalogue has no record with this number."))
		case err != nil:
			if err := f.Refused(err); err != nil {
				return err
			}
		case request.DryRun:
			preview = &result.BulkResult
		default:
			return r.Redirect(h.address(r), ui.T(r, "Saved."))
		}
	}

	return r.Show(ui.Page{Title: h.title, Section: ui.Items, Width: "wide", Status: f.Status}, cataloguePage(h, f, preview))
}

func (h head) catalogueChoices() (options []ui.Option) {
	for _, c := range h.catalogues {
		options = append(options, ui.Option{Value: c.ID, Label: cmp.Or(c.Title, c.ID)})
	}

	return options
}
