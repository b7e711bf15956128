// Package reader holds the public pages.
package reader

import "platen/web/ui"

// Add adds the pages.
func Add(*ui.Site) {}
