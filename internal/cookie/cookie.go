// Package cookie holds what the pages and the API agree on about a browser's session.
package cookie

import (
	"net/http"
	"net/url"
)

// Session is the name of the cookie that holds a session's token.
const Session = "platen_session"

// Origins returns the check that refuses a change which another site has made a browser ask for.
// It trusts the base URL, because a proxy may not pass on the Host header.
func Origins(baseURL string) *http.CrossOriginProtection {
	origins := http.NewCrossOriginProtection()
	if base, err := url.Parse(baseURL); err == nil {
		_ = origins.AddTrustedOrigin(base.Scheme + "://" + base.Host)
	}

	return origins
}
