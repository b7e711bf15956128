package describe

import (
	"strings"

	"platen/preservation/record"
	"platen/web/ui"
	"platen/workflow"
)

// purge destroys an item once an administrator has given a reason and typed its id.
func purge(r *ui.Request) error {
	if err := workflow.CheckAdministrator(r.User); err != nil {
		return err
	}

	h, err := headOf(r, "/purge")
	if err != nil {
		return err
	}

	var problems record.Problems

	page := ui.Page{Title: h.title, Section: ui.Items, Width: "wide"}

	if r.Posted() {
		done, err := purgeIfConfirmed(r, h.view.Item.ID)
		if err == nil {
			return r.Redirect(ui.To(r, "/staff/items"), purgeNotice(r, done))
		}

		problems, page.Status = ui.Refused(err)
		if problems == nil {
			return err
		}
	}

	return r.Show(page, purgePage(h, r.Form("reason"), problems))
}

func purgeIfConfirmed(r *ui.Request, id string) (workflow.Purge, error) {
	if r.Form("id") != id {
		return workflow.Purge{}, &workflow.Refusal{Problems: ui.Fault("id", ui.T(r, "This is not the item's id."))}
	}

	return r.Service.PurgeItem(r, r.User, id, r.Form("reason"))
}

func purgeNotice(r *ui.Request, done workflow.Purge) string {
	notice := ui.T(r, "The item has been erased.")
	if len(done.Pending) > 0 {
		notice += " " + ui.T(r, "These stores follow when they can be reached: {stores}", "stores", strings.Join(done.Pending, ", "))
	}

	return notice
}
