// Package ui is what all pages share: the request as a handler sees it, the
// layout, the common parts, and the wording in five languages. It knows no page.
package ui

import (
	"context"
	"encoding/base64"
	"log/slog"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/a-h/templ"
	"github.com/gin-gonic/gin"
	"golang.org/x/text/language"

	"platen/internal/account"
	"platen/preservation/profile"
	"platen/workflow"
)

const (
	languageCookie = "platen_language"
	noticeCookie   = "platen_notice"
)

// Handler answers a request. An error that it returns becomes a page.
type Handler func(r *Request) error

// Request is a request for a page. It is also the context to call use cases and to translate with.
type Request struct {
	context.Context

	Gin     *gin.Context
	Service *workflow.Service
	User    account.User // the zero User for the public
	Lang    string

	site   *Site
	notice string
}

type requestKey struct{}

// Value lets a template find its request.
func (r *Request) Value(key any) any {
	if key == (requestKey{}) {
		return r
	}

	return r.Context.Value(key)
}

func requestIn(ctx context.Context) *Request {
	r, _ := ctx.Value(requestKey{}).(*Request)

	return r
}

// User returns who is signed in, for a template.
func User(ctx context.Context) account.User { return requestIn(ctx).User }

// To returns the address of one of Platen's own paths, with each further part
// escaped and added. Pages use it for every link, so that they work under a proxy's prefix.
func To(ctx context.Context, path string, parts ...string) string {
	for _, part := range parts {
		path += "/" + url.PathEscape(part)
	}

	return requestIn(ctx).site.prefix + path
}

// Local returns an address that starts with the base URL as one that works under whatever name the server is reached by.
func Local(ctx context.Context, address string) string {
	path, ours := strings.CutPrefix(address, string(requestIn(ctx).Service.URLs)+"/")
	if ours {
		return To(ctx, "/"+path)
	}

	return address
}

// With returns the page's own address with some parameters changed, as names and values in turn.
// An empty value removes one. A list starts again unless "after" is among them.
func With(ctx context.Context, changes ...string) string {
	address := requestIn(ctx).Gin.Request.URL

	query := address.Query()
	query.Del("after")

	for pair := range slices.Chunk(changes, 2) {
		query.Set(pair[0], pair[1])

		if pair[1] == "" {
			query.Del(pair[0])
		}
	}

	return strings.TrimSuffix(To(ctx, address.EscapedPath())+"?"+query.Encode(), "?")
}

// Here returns the page's own path below /staff, for a form that is to come back to it.
func Here(ctx context.Context) string {
	return strings.TrimPrefix(requestIn(ctx).Gin.Request.URL.EscapedPath(), "/staff")
}

// Param returns a part of the path.
func (r *Request) Param(name string) string { return r.Gin.Param(name) }

// Query returns a parameter of the address.
func (r *Request) Query(name string) string { return r.Gin.Query(name) }

// Form returns a posted value as it was typed, but with plain line ends.
func (r *Request) Form(name string) string {
	return strings.ReplaceAll(r.Gin.PostForm(name), "\r\n", "\n")
}

// Posted reports whether a form has been sent.
func (r *Request) Posted() bool { return r.Gin.Request.Method == http.MethodPost }

// FromScript reports whether htmx or a script asks, and wants a part of a page.
func (r *Request) FromScript() bool { return r.Gin.GetHeader("HX-Request") != "" }

// Page says how a page is framed.
type Page struct {
	Title   string
	Section Section
	Width   string          // "", "wide" or "narrow"
	Scripts []string        // of web/scripts, without the extension
	Head    templ.Component // more for <head>
	Status  int             // 200 if not set
}

// Show answers with a whole page.
func (r *Request) Show(page Page, body templ.Component) error {
	if secret, err := r.Gin.Cookie(noticeCookie); err == nil {
		notice, _ := base64.RawURLEncoding.DecodeString(secret)
		r.notice = strings.ToValidUTF8(string(notice), "")
		r.setCookie(noticeCookie, "", -1)
	}

	name, err := r.Service.Public().Name(r)
	if err != nil || strings.HasPrefix(name, workflow.Unnamed) {
		name = "Platen"
	}

	return r.Part(page.Status, layout(page, name, body))
}

// Part answers with HTML that has no frame. A status of 0 is 200.
func (r *Request) Part(status int, part templ.Component) error {
	r.Gin.Header("Content-Type", "text/html; charset=utf-8")
	r.Gin.Header("Content-Language", r.Lang)
	r.Gin.Status(max(status, http.StatusOK))

	if err := part.Render(r, r.Gin.Writer); err != nil && r.Err() == nil {
		r.site.log.WarnContext(r, "a page was cut short", "path", r.Gin.FullPath(), "error", err)
	}

	return nil
}

// Redirect goes on to an address made by To, where a notice is shown once if one is given.
func (r *Request) Redirect(address, notice string) error {
	const longest = 2000

	if notice != "" {
		r.setCookie(noticeCookie, base64.RawURLEncoding.EncodeToString([]byte(notice[:min(len(notice), longest)])), 60)
	}

	r.Gin.Redirect(http.StatusSeeOther, address)

	return nil
}

// Warn logs a failure whose cause is for whoever runs the server.
func (r *Request) Warn(message string, cause error) {
	r.site.log.WarnContext(r, message, "error", cause)
}

func (r *Request) setCookie(name, value string, maxAge int) {
	http.SetCookie(r.Gin.Writer, &http.Cookie{
		Name: name, Value: value, Path: r.site.prefix + "/", MaxAge: maxAge,
		HttpOnly: true, SameSite: http.SameSiteLaxMode, Secure: strings.HasPrefix(string(r.Service.URLs), "https:"),
	})
}

var languages = language.NewMatcher([]language.Tag{language.English, language.Catalan, language.Spanish, language.Dutch, language.Estonian})

// chooseLanguage takes the one that is asked for now, or was before, or that the browser prefers.
func (r *Request) chooseLanguage() {
	const aYear = 365 * 24 * 60 * 60

	r.Lang = r.Query("lang")
	if slices.Contains(profile.Languages(), r.Lang) {
		r.setCookie(languageCookie, r.Lang, aYear)

		return
	}

	remembered, _ := r.Gin.Cookie(languageCookie)
	_, index := language.MatchStrings(languages, remembered, r.Gin.GetHeader("Accept-Language"))
	r.Lang = profile.Languages()[index]
}

func (r *Request) fail(err error, log *slog.Logger) {
	status, forUser := statusOf(err)
	if !forUser && r.Err() == nil {
		log.ErrorContext(r, "a page failed", "path", r.Gin.FullPath(), "error", err)
	}

	problems, _ := Refused(err)
	title, text := failureWording(r, status, forUser)

	switch {
	case r.Gin.Writer.Written():
	case r.FromScript():
		_ = r.Part(status, failure("", text, problems))
	default:
		_ = r.Show(Page{Title: title, Width: "narrow", Status: status}, failure(title, text, problems))
	}
}

func failureWording(ctx context.Context, status int, forUser bool) (title, text string) {
	switch {
	case status == http.StatusNotFound:
		return T(ctx, "Not found"), T(ctx, "There is nothing to see at this address.")
	case status == http.StatusGone:
		return T(ctx, "Withdrawn"), T(ctx, "This was published once, and has been withdrawn.")
	case forUser:
		return T(ctx, "That cannot be done"), T(ctx, "Nothing was changed. Go back to try again.")
	case status == http.StatusInsufficientStorage:
		return T(ctx, "The storage is full"),
			T(ctx, "The server's storage is full. What was saved before is safe. Tell an administrator, and try again when there is room.")
	case status == http.StatusServiceUnavailable:
		return T(ctx, "Something went wrong"), T(ctx, "The server cannot reach its storage or its database. Try again later.")
	default:
		return T(ctx, "Something went wrong"), T(ctx, "The server could not make this page. Try again later.")
	}
}
