// Package web serves Platen to people: the public pages and the staff pages. A
// handler calls the same use cases as the API, and renders what they return.
package web

import (
	"embed"
	"errors"
	"log/slog"
	"net/http"
	"strings"

	"github.com/a-h/templ"
	"github.com/gin-gonic/gin"

	"platen/workflow"
)

//go:generate templ generate

//go:embed assets
var assets embed.FS

const (
	pageSize = 48

	// Nothing is loaded from another site, and no page has a script.
	contentPolicy = "default-src 'none'; img-src 'self'; style-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)

type site struct {
	service *workflow.Service
	public  workflow.Public
	log     *slog.Logger
}

// Add adds the pages to a router.
func Add(router *gin.Engine, service *workflow.Service, log *slog.Logger) {
	s := &site{service: service, public: service.Public(), log: log}

	pages := router.Group("", func(c *gin.Context) {
		c.Header("Content-Security-Policy", contentPolicy)
		c.Header("Referrer-Policy", "same-origin")
		c.Header("Cache-Control", "no-cache")
	})
	pages.StaticFileFS("/assets/platen.css", "assets/platen.css", http.FS(assets))

	for path, handler := range map[string]handler{
		"/": s.home, "/items/:id": s.item, "/records/:id": s.record, "/sitemap.xml": s.sitemap, "/robots.txt": s.robots,
	} {
		pages.Match([]string{http.MethodGet, http.MethodHead}, path, s.page(handler))
	}

	s.addStaff(pages.Group("/staff"))
}

// handler returns the page to show. It returns none if it has answered by itself.
type handler func(c *gin.Context) (templ.Component, error)

func (s *site) page(handle handler) gin.HandlerFunc {
	return func(c *gin.Context) {
		page, err := handle(c)
		if err != nil {
			page = s.failure(c, err)
		}

		if page == nil {
			return
		}

		c.Header("Content-Type", "text/html; charset=utf-8")

		if err := page.Render(c.Request.Context(), c.Writer); err != nil && c.Request.Context().Err() == nil {
			s.log.Warn("a page was cut short", "path", c.FullPath(), "error", err)
		}
	}
}

func (s *site) failure(c *gin.Context, err error) templ.Component {
	switch {
	case errors.Is(err, workflow.ErrNotFound), errors.Is(err, workflow.ErrForbidden):
		c.Status(http.StatusNotFound)

		return notice("Not found", "There is nothing to see at this address.")
	case errors.Is(err, workflow.ErrGone):
		c.Status(http.StatusGone)

		return notice("Withdrawn", "This was published once, and has been withdrawn.")
	default:
		s.log.Error("a page failed", "path", c.FullPath(), "error", err)
		c.Status(http.StatusInternalServerError)

		return notice("Something went wrong", "The server could not make this page. Try again later.")
	}
}

// local returns one of Platen's own addresses as a path, so that pages work
// under whatever name the server is reached by.
func (s *site) local(url string) string { return strings.TrimPrefix(url, string(s.service.URLs)) }
