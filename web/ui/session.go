package ui

import (
	"errors"
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"time"

	"platen/internal/account"
	"platen/internal/cookie"
	"platen/preservation/record"
)

const sessionLifetime = 12 * time.Hour

// The fields of the sign-in form. Any others that it sends are those of the form that it interrupted.
const (
	nameField     = "_name"
	passwordField = "_password"
)

// signedIn shows the sign-in form in place of a page. That form sends again
// whatever was posted, so the end of a session loses nothing that was typed.
func signedIn(handler Handler) Handler {
	return func(r *Request) error {
		secret, _ := r.Gin.Cookie(cookie.Session)

		user, err := r.Service.Accounts.Authenticate(r, account.Session, secret)

		switch {
		case err == nil:
			r.User = user

			return r.resume(handler)
		case !errors.Is(err, account.ErrBadToken):
			return fmt.Errorf("checking the session: %w", err)
		case r.FromScript():
			r.Gin.Header("HX-Trigger", "platen-signed-out")
			r.Gin.Status(http.StatusNoContent)

			return nil
		case r.Gin.Request.PostForm.Has(nameField):
			return r.signIn(handler)
		case r.Posted():
			return r.offerSignIn(nil, http.StatusUnauthorized)
		default:
			return r.Redirect(To(r, "/staff/sign-in")+"?next="+url.QueryEscape(r.Gin.Request.URL.RequestURI()), "")
		}
	}
}

func (r *Request) resume(handler Handler) error {
	for _, name := range []string{nameField, passwordField} {
		r.Gin.Request.PostForm.Del(name)
	}

	return handler(r)
}

// SignInThen shows the sign-in form, and once it has been sent and is right, calls the handler.
func SignInThen(handler Handler) Handler {
	return func(r *Request) error {
		if !r.Posted() {
			return r.offerSignIn(nil, 0)
		}

		return r.signIn(handler)
	}
}

func (r *Request) signIn(then Handler) error {
	form := r.Gin.Request.PostForm

	user, err := r.Service.Accounts.SignIn(r, form.Get(nameField), form.Get(passwordField), r.Gin.ClientIP())

	switch {
	case errors.Is(err, account.ErrWrongPassword):
		return r.offerSignIn(Fault(passwordField, T(r, "The name or the password is wrong.")), http.StatusUnauthorized)
	case errors.Is(err, account.ErrTooManyAttempts):
		return r.offerSignIn(Fault(passwordField, T(r, "There have been too many attempts. Try again in a quarter of an hour.")),
			http.StatusTooManyRequests)
	case err != nil:
		return err
	}

	if err := r.StartSession(user); err != nil {
		return err
	}

	return r.resume(then)
}

func (r *Request) offerSignIn(problems record.Problems, status int) error {
	var kept [][2]string

	for _, name := range slices.Sorted(maps.Keys(r.Gin.Request.PostForm)) {
		for _, value := range r.Gin.Request.PostForm[name] {
			if name != nameField && !strings.Contains(name, "password") {
				kept = append(kept, [2]string{name, value})
			}
		}
	}

	r.User = account.User{}

	return r.Show(Page{Title: T(r, "Sign in"), Width: "narrow", Status: status}, signInForm(r.Gin.Request.PostForm.Get(nameField), kept, problems))
}

// StartSession signs a user in.
func (r *Request) StartSession(user account.User) error {
	secret, err := r.Service.Accounts.Issue(r, user.Name, account.Session, "browser", sessionLifetime)
	if err != nil {
		return fmt.Errorf("starting a session: %w", err)
	}

	r.User = user
	r.setCookie(cookie.Session, secret, int(sessionLifetime.Seconds()))

	return nil
}

// EndSession signs the user out.
func (r *Request) EndSession() error {
	secret, _ := r.Gin.Cookie(cookie.Session)
	r.setCookie(cookie.Session, "", -1)

	_, err := r.Service.Accounts.Spend(r, account.Session, secret)
	if err != nil && !errors.Is(err, account.ErrBadToken) {
		return fmt.Errorf("ending the session: %w", err)
	}

	return nil
}

// Remember keeps a value in the browser for some seconds, or with -1 forgets it.
func (r *Request) Remember(name, value string, seconds int) { r.setCookie(name, value, seconds) }

// Fault returns one error about a field, already in the page's language.
func Fault(field, message string) record.Problems {
	return record.Problems{{Field: field, Level: record.Error, Message: message}}
}
