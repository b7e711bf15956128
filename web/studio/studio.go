// Package studio holds the pages of deliveries: sending, receipts, quality control and the dashboard.
package studio

import "platen/web/ui"

// Add adds the pages.
func Add(site *ui.Site) {
	site.Get("/batches/:id/receipt", receipt)
}
