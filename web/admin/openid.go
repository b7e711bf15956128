package admin

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"net/http"
	"strings"
	"sync/atomic"
	"time"

	"github.com/coreos/go-oidc/v3/oidc"
	"golang.org/x/oauth2"

	"platen/internal/account"
	"platen/internal/config"
	"platen/web/ui"
)

// openIDCookie ties the provider's answer to the browser that left for it: the state, the nonce and the PKCE verifier.
const (
	openIDCookie   = "platen_openid"
	openIDLifetime = 10 * 60
	openIDTimeout  = 15 * time.Second
)

// openID signs staff in through a provider, by the authorization code flow. It makes no accounts.
type openID struct {
	settings config.OpenID
	callback string

	// provider is looked up at first use, so that Platen starts while the provider is down.
	provider atomic.Pointer[oidc.Provider]
}

func (o *openID) client(ctx context.Context) (*oauth2.Config, error) {
	if o.provider.Load() == nil {
		provider, err := oidc.NewProvider(ctx, o.settings.Issuer)
		if err != nil {
			return nil, fmt.Errorf("looking up the provider: %w", err)
		}

		o.provider.Store(provider)
	}

	return &oauth2.Config{
		ClientID: o.settings.ClientID, ClientSecret: o.settings.ClientSecret, RedirectURL: o.callback,
		Endpoint: o.provider.Load().Endpoint(), Scopes: []string{oidc.ScopeOpenID, "email"},
	}, nil
}

func withTimeout(ctx context.Context) context.Context {
	return oidc.ClientContext(ctx, &http.Client{Timeout: openIDTimeout})
}

func (o *openID) redirectToProvider(r *ui.Request) error {
	client, err := o.client(withTimeout(r))
	if err != nil {
		return notSignedIn(r, http.StatusBadGateway, ui.T(r, "Your institution's sign-in cannot be reached."), err)
	}

	state := rand.Text()
	nonce := rand.Text()
	verifier := oauth2.GenerateVerifier()
	r.Remember(openIDCookie, state+"."+nonce+"."+verifier, openIDLifetime)

	return r.Redirect(client.AuthCodeURL(state, oidc.Nonce(nonce), oauth2.S256ChallengeOption(verifier)), "")
}

func (o *openID) handleCallback(r *ui.Request) error {
	kept, _ := r.Gin.Cookie(openIDCookie)
	r.Remember(openIDCookie, "", -1)

	email, err := o.emailOf(r, strings.Split(kept, "."))
	if err != nil {
		return notSignedIn(r, http.StatusUnauthorized, ui.T(r, "Your institution did not confirm who you are."), err)
	}

	user, err := r.Service.Accounts.WithEmail(r, email)
	if errors.Is(err, account.ErrNoSuchUser) || user.Disabled {
		return notSignedIn(r, http.StatusForbidden, ui.T(r, "No account here has the address {email}. Ask an administrator for one.", "email", email), nil)
	}

	if err != nil {
		return err
	}

	if err := r.StartSession(user); err != nil {
		return err
	}

	return redirectToNext(r)
}

// emailOf checks the provider's answer, and returns the address that it vouches for.
func (o *openID) emailOf(r *ui.Request, kept []string) (string, error) {
	if len(kept) != 3 || kept[0] != r.Query("state") {
		return "", errors.New("the sign-in was not begun in this browser, or took more than ten minutes")
	}

	refusal := r.Query("error")
	if refusal != "" {
		return "", fmt.Errorf("the provider says %q", refusal)
	}

	ctx := withTimeout(r)

	client, err := o.client(ctx)
	if err != nil {
		return "", err
	}

	tokens, err := client.Exchange(ctx, r.Query("code"), oauth2.VerifierOption(kept[2]))
	if err != nil {
		return "", fmt.Errorf("exchanging the code: %w", err)
	}

	raw, _ := tokens.Extra("id_token").(string)

	token, err := o.provider.Load().Verifier(&oidc.Config{ClientID: o.settings.ClientID}).Verify(ctx, raw)
	if err != nil {
		return "", fmt.Errorf("verifying the ID token: %w", err)
	}

	if token.Nonce != kept[1] {
		return "", errors.New("the ID token belongs to another sign-in")
	}

	return o.verifiedEmail(ctx, token, tokens)
}

// verifiedEmail asks the UserInfo endpoint if the token has no address, as the standard allows (Core, 5.4).
func (o *openID) verifiedEmail(ctx context.Context, token *oidc.IDToken, tokens *oauth2.Token) (string, error) {
	var claims struct {
		Email    string `json:"email"`
		Verified any    `json:"email_verified"` // some providers send text, and some nothing
	}

	if err := token.Claims(&claims); err != nil {
		return "", fmt.Errorf("reading the ID token: %w", err)
	}

	if claims.Email == "" {
		info, err := o.provider.Load().UserInfo(ctx, oauth2.StaticTokenSource(tokens))
		if err != nil {
			return "", fmt.Errorf("asking for the user's information: %w", err)
		}

		if info.Subject != token.Subject || info.Claims(&claims) != nil {
			return "", errors.New("the provider's user information does not match its ID token")
		}
	}

	if claims.Email == "" || fmt.Sprint(claims.Verified) == "false" {
		return "", errors.New("the provider gives no verified email address")
	}

	return claims.Email, nil
}

// notSignedIn logs the cause instead of showing it, since it may quote the provider.
func notSignedIn(r *ui.Request, status int, text string, cause error) error {
	if cause != nil {
		r.Warn("signing in through OpenID Connect failed", cause)
	}

	return r.Show(ui.Page{Title: ui.T(r, "Sign in"), Width: "narrow", Status: status}, notSignedInPage(text))
}
