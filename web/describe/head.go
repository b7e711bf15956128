package describe

import (
	"context"

	"platen/internal/account"
	"platen/preservation/profile"
	"platen/web/editor"
	"platen/web/ui"
	"platen/workflow"
)

// head is the top of each of an item's pages.
type head struct {
	view       *workflow.ItemView
	title      string
	collection string // its title
	editable   bool
	catalogues []workflow.NamedCatalogue
	tabs       []ui.Link
}

func headOf(r *ui.Request, current string) (h head, err error) {
	h.view, err = r.Service.Item(r, r.User, r.Param("id"))
	if err != nil {
		return h, err
	}

	h.catalogues, err = r.Service.Catalogues(r, r.User)
	if err != nil {
		return h, err
	}

	h.title = editor.ItemTitle(r, h.view)
	h.collection = h.view.Description.Collection.Title.Text()
	h.editable = r.User.Can(account.Describe, h.view.Item.Collection)

	query := queryOf(r.Filter())
	h.tabs = editor.ItemTabs(r, h.view.Item.ID, current, query)

	if h.editable && len(h.catalogues) > 0 {
		const path = "/catalogue"

		h.tabs = append(h.tabs, ui.Link{Label: ui.T(r, "Copy from a catalogue"), URL: h.address(r) + path + query, Current: current == path})
	}

	if workflow.CheckAdministrator(r.User) == nil {
		h.tabs = append(h.tabs, ui.Link{Label: ui.T(r, "Erase"), URL: h.address(r) + "/purge", Current: current == "/purge"})
	}

	return h, nil
}

func (h head) address(ctx context.Context) string { return ui.To(ctx, "/staff/items", h.view.Item.ID) }

func itemHistory(r *ui.Request) error {
	h, err := headOf(r, "/history")
	if err != nil {
		return err
	}

	history := editor.History{
		Page: ui.Page{Title: ui.T(r, "History") + " · " + h.title, Section: ui.Items, Width: "wide"},
		Head: itemHead(h), Subject: h.view.Item.Subject(), Fields: profile.ItemFields(), Form: h.address(r),
	}

	if h.editable {
		history.Restore = func(edit workflow.Edit, number int) error {
			_, err := r.Service.RestoreItem(r, r.User, edit, h.view.Item.ID, number)

			return err
		}
	}

	return history.Serve(r)
}
