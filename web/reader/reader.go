// Package reader holds the public pages. They call workflow.Public alone, so they cannot show what is private.
package reader

import "platen/web/ui"

// pageSize fills the rows of a grid of two, three, four or six columns.
const pageSize = 36

// Add adds the pages.
func Add(site *ui.Site) {
	site.Public("/", home)
	site.Public("/search", search)
	site.Public("/inventory", inventory)
	site.Public("/items/:id", item)
	site.Public("/records/:id", recordPage)
	site.Public("/robots.txt", robots)
	site.Public("/sitemap.xml", sitemap)
}
