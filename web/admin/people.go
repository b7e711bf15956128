package admin

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"net/http"
	"strconv"
	"strings"
	"time"

	"platen/internal/account"
	"platen/preservation/record"
	"platen/web/ui"
)

// scopes are where a role can hold: everywhere, or in one collection.
type scopes []ui.Option

func scopesFor(r *ui.Request) (scopes, error) {
	all := scopes{{Value: account.Everywhere, Label: ui.T(r, "All collections")}}
	if !ui.May(r, account.Read) {
		return all, nil
	}

	collections, err := recordOptions(r, record.DigitalCollection)

	return append(all, collections...), err
}

func (all scopes) name(ctx context.Context, grant account.Grant) string {
	return ui.RoleName(ctx, string(grant.Role)) + " · " + ui.CollectionChoices(all).Title(grant.Collection)
}

func roles(ctx context.Context) (options []ui.Option) {
	for _, role := range []account.Role{account.Librarian, account.Reviewer, account.Studio, account.ReadOnly, account.Admin} {
		options = append(options, ui.Option{Value: string(role), Label: ui.RoleName(ctx, string(role))})
	}

	return options
}

func postedGrant(r *ui.Request) account.Grant {
	return account.Grant{Role: account.Role(r.Form("role")), Collection: r.Form("collection")}
}

func nameField(ctx context.Context) ui.Field {
	return ui.Field{
		Name: "name", Label: ui.T(ctx, "Name"), Required: true, Autocomplete: "username",
		Hint: ui.T(ctx, "It signs in, and stands in every history, so it cannot be changed."),
	}
}

func emailField(ctx context.Context, value string) ui.Field {
	return ui.Field{Name: "email", Label: ui.T(ctx, "Email address"), Type: "email", Value: value}
}

func passwordField(ctx context.Context) ui.Field {
	return ui.Field{
		Name: "password", Label: ui.T(ctx, "New password"), Type: "password", Required: true, Autocomplete: "new-password",
		Hint: ui.T(ctx, "At least {n} characters. A few words are easy to remember.", "n", account.MinPassword),
	}
}

func people(r *ui.Request) error {
	accounts := r.Service.People(r.User)

	a, err := try(r, map[string]func(*submission) error{"add": func(a *submission) error {
		user, err := accounts.Add(r, r.Form("name"), r.Form("email"), postedGrant(r))
		if err != nil {
			return err
		}

		a.secret, err = accounts.Link(r, user.ID)

		return err
	}})
	if a == nil {
		return err
	}

	users, err := accounts.All(r)
	if err != nil {
		return err
	}

	where, err := scopesFor(r)
	if err != nil {
		return err
	}

	return a.show(ui.T(r, "People"), peoplePage(a, users, where))
}

// accountView is an account with what its page shows.
type accountView struct {
	account.User

	Tokens []account.Token
	Scopes scopes
}

func accountViewOf(r *ui.Request, id string) (h accountView, err error) {
	h.User, err = r.Service.People(r.User).One(r, id)
	if err != nil {
		return h, err
	}

	h.Tokens, err = r.Service.People(r.User).Tokens(r, id)
	if err != nil {
		return h, err
	}

	h.Scopes, err = scopesFor(r)

	return h, err
}

// withTokens adds making and revoking a user's tokens to a page's actions.
func withTokens(r *ui.Request, id string, actions map[string]func(*submission) error) map[string]func(*submission) error {
	const longest, usual = 3650, 90

	maps.Copy(actions, map[string]func(*submission) error{
		"token": func(a *submission) error {
			days, err := strconv.Atoi(r.Form("days"))
			if err != nil || days < 0 || days > longest {
				days = usual
			}

			a.secret, err = r.Service.People(r.User).IssueToken(r, id, strings.TrimSpace(r.Form("label")), time.Duration(days)*24*time.Hour)

			return err
		},
		"end-token": func(*submission) error { return r.Service.People(r.User).RevokeToken(r, id, r.Form("id")) },
	})

	return actions
}

func lifetimes(ctx context.Context) (options []ui.Option) {
	for _, days := range []int{90, 1, 30, 365} {
		options = append(options, ui.Option{Value: strconv.Itoa(days), Label: ui.N(ctx, days, "{n} day", "{n} days")})
	}

	return append(options, ui.Option{Value: "0", Label: ui.T(ctx, "Until it is revoked")})
}

func tokenName(t account.Token) string { return cmp.Or(t.Label, t.ID) }

func person(r *ui.Request) error {
	accounts := r.Service.People(r.User)
	id := r.Param("id")

	a, err := try(r, withTokens(r, id, map[string]func(*submission) error{
		"grant": func(*submission) error { return accounts.Grant(r, id, postedGrant(r)) },
		"revoke": func(*submission) error {
			role, collection, _ := strings.Cut(r.Form("id"), " ")

			return accounts.Revoke(r, id, account.Grant{Role: account.Role(role), Collection: collection})
		},
		"email":   func(*submission) error { return accounts.SetEmail(r, id, r.Form("email")) },
		"disable": func(*submission) error { return accounts.SetDisabled(r, id, true) },
		"enable":  func(*submission) error { return accounts.SetDisabled(r, id, false) },
		"link": func(a *submission) (err error) {
			a.secret, err = accounts.Link(r, id)

			return err
		},
	}))
	if a == nil {
		return err
	}

	h, err := accountViewOf(r, id)
	if err != nil {
		return err
	}

	return a.show(h.Name, personPage(a, h))
}

func ownAccount(r *ui.Request) error {
	a, err := try(r, withTokens(r, r.User.ID, map[string]func(*submission) error{"password": func(a *submission) error { return changePassword(r, a) }}))
	if a == nil {
		return err
	}

	h, err := accountViewOf(r, r.User.ID)
	if err != nil {
		return err
	}

	return r.Show(ui.Page{Title: h.Name, Status: a.status}, accountPage(a, h, needsOldPassword(r)))
}

// needsOldPassword is false for someone who has just signed in by a link: that is how a forgotten password is replaced.
func needsOldPassword(r *ui.Request) bool {
	secret, _ := r.Gin.Cookie(resetCookie)
	user, err := r.Service.Accounts.Authenticate(r, account.Reset, secret)

	return r.User.HasPassword && (err != nil || user.ID != r.User.ID)
}

func changePassword(r *ui.Request, a *submission) error {
	if needsOldPassword(r) {
		_, err := r.Service.Accounts.SignIn(r, r.User.Name, r.Form("old-password"), r.Gin.ClientIP())
		if errors.Is(err, account.ErrWrongPassword) || errors.Is(err, account.ErrTooManyAttempts) {
			a.problems = ui.Fault("old-password", ui.T(r, "That is not your password, or it was tried too often."))
			a.status = http.StatusUnprocessableEntity

			return nil
		}

		if err != nil {
			return err
		}
	}

	if err := r.Service.People(r.User).SetPassword(r, r.Form("password")); err != nil {
		return err
	}

	if err := r.StartSession(r.User); err != nil {
		return err
	}

	return r.Redirect(ui.To(r, "/staff"), ui.T(r, "Your password has been saved."))
}
