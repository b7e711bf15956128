package admin

import (
	"errors"
	"net/http"
	"strings"
	"time"

	"platen/internal/account"
	"platen/web/ui"
)

const (
	resetCookie   = "platen_reset"
	resetLifetime = time.Hour
)

func signIn(r *ui.Request) error {
	token := r.Query("token")
	if token != "" {
		return signInByLink(r, token)
	}

	return ui.SignInThen(redirectToNext)(r)
}

// redirectToNext leads to the page that was asked for. It follows only an address of Platen's own.
func redirectToNext(r *ui.Request) error {
	next := r.Query("next")
	if !strings.HasPrefix(next, "/staff/") || strings.ContainsAny(next, "\\\r\n") || strings.Contains(next, "..") {
		next = "/staff"
	}

	return r.Redirect(ui.To(r, next), "")
}

// signInByLink only shows a button at first, because mail scanners follow links and would use this one up.
func signInByLink(r *ui.Request, token string) error {
	page := ui.Page{Title: ui.T(r, "Sign in"), Width: "narrow"}
	if !r.Posted() {
		return r.Show(page, linkPage(false))
	}

	user, err := r.Service.Accounts.Spend(r, account.Link, token)
	if errors.Is(err, account.ErrBadToken) {
		page.Status = http.StatusUnauthorized

		return r.Show(page, linkPage(true))
	}

	if err != nil {
		return err
	}

	reset, err := r.Service.Accounts.Issue(r, user.Name, account.Reset, "link", resetLifetime)
	if err != nil {
		return err
	}

	r.Remember(resetCookie, reset, int(resetLifetime.Seconds()))

	if err := r.StartSession(user); err != nil {
		return err
	}

	return redirectToNext(r)
}

func signOut(r *ui.Request) error {
	if err := r.EndSession(); err != nil {
		return err
	}

	return r.Redirect(ui.To(r, "/"), "")
}
