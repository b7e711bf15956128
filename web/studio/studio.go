// Package studio holds the pages of deliveries: sending them, their steps, their receipts and their rescans.
package studio

import "platen/web/ui"

// Add adds the pages.
func Add(site *ui.Site) {
	site.Form("/deliver", deliver)
	site.Post("/deliver/consulted", consulted)
	site.Post("/deliver/plan", plan)

	site.Get("/batches", batches)
	site.Form("/batches/:id", batch)
	site.Get("/batches/:id/progress", progress)
	site.Get("/batches/:id/receipt", receipt)

	site.Get("/rescans", rescans)
	site.Post("/files/:id/rescan", rescan)
}
