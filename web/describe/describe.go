// Package describe holds the pages on which librarians describe items, one at a time or many at once.
package describe

import (
	"platen/web/editor"
	"platen/web/ui"
)

// Add adds the pages.
func Add(site *ui.Site) {
	editor.Add(site)

	site.Get("/items", listItems)
	site.Form("/items/new", newItem)
	site.Form("/items/:id", describeItem)
	site.Post("/items/:id/check", checkItem)
	site.Form("/items/:id/history", itemHistory)
	site.Form("/items/:id/catalogue", copyFromCatalogue)
	site.Form("/items/:id/purge", purge)

	site.Form("/bulk/edit", editMany)
	site.Form("/bulk/publish", publishMany)
	site.Form("/import", importFile)
	site.Get("/edits", listEdits)
	site.Form("/edits/:id/undo", undo)
}
