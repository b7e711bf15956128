// Package web serves Platen to people. Its packages hold the pages, by who uses
// them. A handler calls the same use cases as the API, and renders what they return.
package web

import (
	"log/slog"
	"net/http"

	"github.com/gin-gonic/gin"

	"platen/web/admin"
	"platen/web/assets"
	"platen/web/dashboard"
	"platen/web/describe"
	"platen/web/inventory"
	"platen/web/reader"
	"platen/web/review"
	"platen/web/studio"
	"platen/web/ui"
	"platen/workflow"
)

//go:generate templ generate

// Add adds the pages to a router. It returns the page for an address that leads nowhere.
func Add(router *gin.Engine, service *workflow.Service, log *slog.Logger) (notFound gin.HandlerFunc) {
	router.Match([]string{http.MethodGet, http.MethodHead}, assets.Prefix+"*name", gin.WrapF(assets.Serve))

	site := ui.NewSite(router, service, log)

	reader.Add(site)
	admin.Add(site)
	studio.Add(site)
	review.Add(site)
	dashboard.Add(site)
	describe.Add(site)
	inventory.Add(site)

	return site.NotFound()
}
