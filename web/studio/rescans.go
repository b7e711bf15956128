package studio

import (
	"platen/preservation/record"
	"platen/web/ui"
	"platen/workflow"
)

func rescans(r *ui.Request) error { return showRescans(r, nil, 0) }

func showRescans(r *ui.Request, problems record.Problems, status int) error {
	pages, err := r.Service.Rescans(r, r.User)
	if err != nil {
		return err
	}

	return r.Show(ui.Page{Title: ui.T(r, "Rescans"), Section: ui.Batches, Scripts: []string{"rescans"}, Status: status}, rescansPage(pages, problems))
}

// rescan takes a new version of a page, under that page's name whatever the file is called.
func rescan(r *ui.Request) error {
	old, err := r.Service.File(r, r.User, r.Param("id"))
	if err != nil {
		return err
	}

	err = receiveRescan(r, old)
	problems, status := ui.RefusedFile(r, old.Name, err)
	if problems != nil {
		return showRescans(r, problems, status)
	}

	if err != nil {
		return err
	}

	return r.Redirect(ui.To(r, "/staff/rescans"), ui.T(r, "The rescan has arrived."))
}

func receiveRescan(r *ui.Request, old *record.File) error {
	form, err := r.StreamedForm()
	if err != nil {
		return err
	}

	_, body, err := form.Next()
	if err != nil {
		return &workflow.Refusal{Problems: ui.Fault("file", ui.T(r, "Choose a folder or some files first."))}
	}

	to := workflow.Destination{Item: old.Item, Path: old.Name}

	taken, err := r.Service.Deliver(r, r.User, workflow.Edit{}, to, workflow.Upload{Body: body, Size: -1})
	if err != nil {
		return err
	}

	if !taken.Stored() {
		return &workflow.Refusal{Problems: ui.Fault("file", ui.T(r, "That is the same file that was sent back."))}
	}

	return nil
}
