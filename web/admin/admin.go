// Package admin holds the pages of the first run, of signing in, and of what an administrator sets up.
package admin

import (
	"net/http"

	"platen/web/ui"
)

// Add adds the pages.
func Add(site *ui.Site) {
	for _, method := range []string{http.MethodGet, http.MethodPost} {
		site.Open(method, "/sign-in", signIn)
	}
	site.Open(http.MethodPost, "/sign-out", signOut)
}
