package ui

import (
	"fmt"
	"log/slog"
	"net/http"
	"net/url"
	"strings"

	"github.com/gin-gonic/gin"

	"platen/internal/cookie"
	"platen/workflow"
)

// contentPolicy lets a page load nothing from another site, and run no script or style that is written in it.
const contentPolicy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
	"form-action 'self'; base-uri 'none'; frame-ancestors 'none'"

// maxFormBytes bounds a form that holds no file.
const maxFormBytes = 8 << 20

// Site is where the packages of pages add their routes.
type Site struct {
	router  *gin.Engine
	service *workflow.Service
	log     *slog.Logger
	origins *http.CrossOriginProtection
	prefix  string // the path of the base URL
}

// NewSite returns a site with no pages yet.
func NewSite(router *gin.Engine, service *workflow.Service, log *slog.Logger) *Site {
	base, _ := url.Parse(string(service.URLs)) // it was checked at the start

	return &Site{router: router, service: service, log: log, origins: cookie.Origins(string(service.URLs)), prefix: base.EscapedPath()}
}

// Service returns the use cases.
func (s *Site) Service() *workflow.Service { return s.service }

// Public adds a page that anyone may read.
func (s *Site) Public(path string, handler Handler) {
	s.router.Match([]string{http.MethodGet, http.MethodHead}, path, s.serve("no-cache", handler))
}

// Open adds a route under /staff that needs no sign-in.
func (s *Site) Open(method, path string, handler Handler) {
	s.router.Handle(method, "/staff"+path, s.serve("private, no-store", func(r *Request) error {
		if s.origins.Check(r.Gin.Request) != nil {
			return workflow.WithCode("other-site", nil, workflow.ErrForbidden)
		}

		// A handler that takes a file reads the parts itself, as they come.
		if r.Gin.ContentType() != "multipart/form-data" {
			r.Gin.Request.Body = http.MaxBytesReader(r.Gin.Writer, r.Gin.Request.Body, maxFormBytes)
			if err := r.Gin.Request.ParseForm(); err != nil {
				return fmt.Errorf("the form cannot be read, or has more than 8 MiB: %w", workflow.ErrTooLarge)
			}
			makeText(r.Gin.Request.PostForm)
		}

		return handler(r)
	}))
}

// makeText replaces the bytes that no browser sends and that PostgreSQL would not take.
func makeText(form url.Values) {
	for _, values := range form {
		for i, value := range values {
			values[i] = strings.ToValidUTF8(strings.ReplaceAll(value, "\x00", "\ufffd"), "\ufffd")
		}
	}
}

// Get adds a page under /staff for those who are signed in.
func (s *Site) Get(path string, handler Handler) { s.Open(http.MethodGet, path, signedIn(handler)) }

// Post is Get for what a form sends. A request from another site is refused.
func (s *Site) Post(path string, handler Handler) { s.Open(http.MethodPost, path, signedIn(handler)) }

// Form is Get and Post with one handler, which can show the form again with what was typed.
func (s *Site) Form(path string, handler Handler) {
	s.Get(path, handler)
	s.Post(path, handler)
}

// NotFound returns the handler of the addresses that lead nowhere.
func (s *Site) NotFound() gin.HandlerFunc {
	return s.serve("no-cache", func(*Request) error { return workflow.ErrNotFound })
}

func (s *Site) serve(caching string, handler Handler) gin.HandlerFunc {
	return func(c *gin.Context) {
		c.Header("Content-Security-Policy", contentPolicy)
		c.Header("Referrer-Policy", "same-origin")
		c.Header("Cache-Control", caching)

		if c.Request.Method == http.MethodGet {
			defer s.service.Attend()()
		}

		r := &Request{Context: c.Request.Context(), Gin: c, Service: s.service, site: s}
		r.chooseLanguage()

		if err := handler(r); err != nil {
			r.fail(err, s.log)
		}
	}
}
