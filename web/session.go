package web

import (
	"errors"
	"net/http"
	"strings"
	"time"

	"github.com/a-h/templ"
	"github.com/gin-gonic/gin"

	"platen/internal/account"
)

const (
	sessionCookie   = "platen_session"
	sessionLifetime = 12 * time.Hour
	maxFormBytes    = 4 << 10

	signInPath = "/staff/sign-in"
)

// staffHandler is a handler for someone who has signed in.
type staffHandler func(c *gin.Context, by account.User) (templ.Component, error)

// signedIn sends anyone without a session to sign in.
func (s *site) signedIn(handle staffHandler) gin.HandlerFunc {
	return s.page(func(c *gin.Context) (page templ.Component, _ error) {
		secret, _ := c.Cookie(sessionCookie)

		user, err := s.service.Accounts.Authenticate(c.Request.Context(), account.Session, secret)
		if errors.Is(err, account.ErrBadToken) {
			c.Redirect(http.StatusSeeOther, signInPath)

			return page, nil
		} else if err != nil {
			return nil, err
		}

		return handle(c, user)
	})
}

func refuseOtherSites(c *gin.Context) {
	c.Header("Cache-Control", "private, no-store")
	c.Request.Body = http.MaxBytesReader(c.Writer, c.Request.Body, maxFormBytes)

	if err := new(http.CrossOriginProtection).Check(c.Request); err != nil {
		c.AbortWithStatus(http.StatusForbidden)
	}
}

// offerSignIn only shows a button, because mail scanners follow links and would use this one up.
func (s *site) offerSignIn(c *gin.Context) (templ.Component, error) {
	return signInPage(c.Query("token"), false), nil
}

func (s *site) signIn(c *gin.Context) (page templ.Component, _ error) {
	ctx := c.Request.Context()

	user, err := s.service.Accounts.Spend(ctx, account.Link, c.PostForm("token"))
	if errors.Is(err, account.ErrBadToken) {
		c.Status(http.StatusUnauthorized)

		return signInPage("", true), nil
	} else if err != nil {
		return nil, err
	}

	secret, err := s.service.Accounts.Issue(ctx, user.Name, account.Session, "browser", sessionLifetime)
	if err != nil {
		return nil, err
	}

	s.setSession(c, secret, int(sessionLifetime.Seconds()))
	c.Redirect(http.StatusSeeOther, "/staff")

	return page, nil
}

func (s *site) signOut(c *gin.Context) (page templ.Component, _ error) {
	secret, _ := c.Cookie(sessionCookie)

	if _, err := s.service.Accounts.Spend(c.Request.Context(), account.Session, secret); err != nil && !errors.Is(err, account.ErrBadToken) {
		return nil, err
	}

	s.setSession(c, "", -1)
	c.Redirect(http.StatusSeeOther, "/")

	return page, nil
}

func (s *site) setSession(c *gin.Context, secret string, maxAge int) {
	http.SetCookie(c.Writer, &http.Cookie{
		Name: sessionCookie, Value: secret, Path: "/staff", MaxAge: maxAge,
		HttpOnly: true, SameSite: http.SameSiteLaxMode, Secure: strings.HasPrefix(string(s.service.URLs), "https:"),
	})
}
