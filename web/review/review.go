// Package review holds the pages of quality control: a batch's contact sheet, one scan close up, and the order of an item's pages.
package review

import "platen/web/ui"

// Add adds the pages.
func Add(site *ui.Site) {
	site.Form("/batches/:id/pages", sheet)
	site.Form("/files/:id", scan)
	site.Form("/items/:id/pages", arrange)
	site.Post("/items/:id/pages/files", addFiles)
}
