package main

import (
	"io"
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"strings"
	"testing"

	"github.com/golang-jwt/jwt/v5"
	"github.com/oauth2-proxy/mockoidc"

	"platen/internal/config"
	"platen/internal/testbed"
	"platen/internal/testbed/backend"
)

// visitor is a browser with cookies and no scripts.
type visitor struct {
	t      *testing.T
	client *http.Client
}

func newVisitor(t *testing.T) visitor {
	t.Helper()

	jar, err := cookiejar.New(nil)
	testbed.OK(t, err)

	return visitor{t: t, client: &http.Client{Jar: jar}}
}

// wants opens an address, or posts a form to it, and checks the page that it ends on. Headers are names and values in turn.
func (v visitor) wants(status int, text, address string, form url.Values, headers ...string) {
	v.t.Helper()

	method := http.MethodGet
	if form != nil {
		method = http.MethodPost
	}

	request, err := http.NewRequestWithContext(v.t.Context(), method, address, strings.NewReader(form.Encode()))
	testbed.OK(v.t, err)

	for headers = append(headers, "Content-Type", "application/x-www-form-urlencoded"); len(headers) > 0; headers = headers[2:] {
		request.Header.Set(headers[0], headers[1])
	}

	response, err := v.client.Do(request)
	testbed.OK(v.t, err)

	defer func() { _ = response.Body.Close() }()

	body, err := io.ReadAll(response.Body)
	if _, main, _ := strings.Cut(string(body), "<body"); err != nil || response.StatusCode != status || !strings.Contains(main, text) {
		v.t.Errorf("%s %s: status %d, want %d and %q in:\n%s", method, address, response.StatusCode, status, text, main)
	}
}

func (s *server) firstAdministrator(t *testing.T) visitor {
	t.Helper()

	admin := newVisitor(t)
	admin.wants(http.StatusOK, "Getting started", s.printed(`(http\S+/staff/setup\S+)`),
		url.Values{"do": {"setup"}, "name": {"systems"}, "email": {"systems@example.org"}, "password": {password}})

	return admin
}

func TestSigningInIsGuarded(t *testing.T) {
	backend.Each(t, func(t *testing.T, c config.Config) {
		s, stranger := startServer(t, c), newVisitor(t)
		settings, signIn := s.url+"/staff/settings", s.url+"/staff/sign-in?next=/staff/settings"

		stranger.wants(http.StatusUnauthorized, "no longer works", s.url+"/staff/setup?token=guess",
			url.Values{"do": {"setup"}, "name": {"stranger"}, "password": {password}})

		admin := s.firstAdministrator(t)
		admin.wants(http.StatusForbidden, "another site", settings, url.Values{"do": {"save"}, "name": {"Taken"}}, "Sec-Fetch-Site", "cross-site")

		second := newVisitor(t)
		second.wants(http.StatusOK, "Name of this site", signIn, url.Values{"_name": {"Systems@example.org"}, "_password": {password}})

		change := url.Values{"do": {"password"}, "password": {password + " more"}}
		admin.wants(http.StatusUnprocessableEntity, "not your password", s.url+"/staff/account", change)
		change.Set("old-password", password)
		admin.wants(http.StatusOK, "Your password has been saved", s.url+"/staff/account", change)

		// The other session has ended with the old password, and what it sends is kept until its user is back.
		typed := url.Values{"do": {"save"}, "name": {"Typed at length"}}
		second.wants(http.StatusUnauthorized, `value="Typed at length"`, settings, typed)
		typed["_name"], typed["_password"] = []string{"systems"}, change["password"]
		second.wants(http.StatusOK, "Typed at length</a>", settings, typed)

		for range 10 {
			stranger.wants(http.StatusUnauthorized, "password is wrong", signIn, url.Values{"_name": {"systems"}, "_password": {"guess"}})
		}
		stranger.wants(http.StatusTooManyRequests, "too many attempts", signIn, url.Values{"_name": {"SYSTEMS"}, "_password": change["password"]})

		// A link is the way back in, and needs no old password.
		link := platen(t, "user", "link", "systems", "--data", c.Data, "--database", c.Database, "--base-url", s.url).want(exitDone).stdout
		stranger.wants(http.StatusOK, "Sign out", strings.TrimSpace(link), url.Values{})
		stranger.wants(http.StatusOK, "has been saved", s.url+"/staff/account", url.Values{"do": {"password"}, "password": {password}})
		admin.wants(http.StatusUnauthorized, "has been used", strings.TrimSpace(link), url.Values{})

		stranger.wants(http.StatusOK, "For staff", s.url+"/staff/sign-out", url.Values{})
		stranger.wants(http.StatusOK, "Name or email address", settings, nil)
	})
}

func TestOpenIDConnectSignsInKnownAddressesOnly(t *testing.T) {
	t.Parallel()

	provider, err := mockoidc.Run()
	testbed.OK(t, err)
	t.Cleanup(func() { _ = provider.Shutdown() })

	s := startServer(t, backend.Local(t), "--oidc-issuer", provider.Issuer(), "--oidc-client-id", provider.ClientID,
		"--oidc-client-secret", provider.ClientSecret)
	s.firstAdministrator(t)

	newVisitor(t).wants(http.StatusOK, "Sign in through your institution", s.url+"/staff/sign-in", nil)

	provider.QueueUser(&mockoidc.MockUser{Subject: "1", Email: "Systems@example.org", EmailVerified: true})
	newVisitor(t).wants(http.StatusOK, "Sign out", s.url+"/staff/openid", nil)

	provider.QueueUser(&mockoidc.MockUser{Subject: "2", Email: "other@example.org", EmailVerified: true})
	newVisitor(t).wants(http.StatusForbidden, "No account here has the address other@example.org", s.url+"/staff/openid", nil)

	provider.QueueUser(unverified{&mockoidc.MockUser{Subject: "3", Email: "systems@example.org"}})
	newVisitor(t).wants(http.StatusUnauthorized, "did not confirm", s.url+"/staff/openid", nil)

	// Without its cookie a browser did not begin this sign-in, however good the provider's answer.
	provider.QueueUser(&mockoidc.MockUser{Subject: "1", Email: "systems@example.org", EmailVerified: true})
	visitor{t: t, client: &http.Client{}}.wants(http.StatusUnauthorized, "did not confirm", s.url+"/staff/openid", nil)

	platen(t, "serve", "--data", t.TempDir(), "--oidc-issuer", provider.Issuer()).want(exitMisused, "--oidc-client-id")
}

// unverified has its address at the UserInfo endpoint only, and not verified.
type unverified struct{ *mockoidc.MockUser }

func (u unverified) Claims(_ []string, claims *mockoidc.IDTokenClaims) (jwt.Claims, error) {
	return u.MockUser.Claims([]string{"openid"}, claims)
}

func (u unverified) Userinfo([]string) ([]byte, error) {
	return []byte(`{"sub": "` + u.Subject + `", "email": "` + u.Email + `", "email_verified": false}`), nil
}
