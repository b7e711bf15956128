// Package describe holds the pages on which librarians describe items and MICHAEL records.
package describe

import "platen/web/ui"

// Add adds the pages.
func Add(*ui.Site) {}
