package main

import (
	"strings"
	"testing"

	"platen/internal/config"
	"platen/internal/testbed/browser"
)

// signedIn makes an account with a role everywhere, and returns a browser in which it has signed in.
func (s *server) signedIn(t *testing.T, c config.Config, name, role string) *browser.Tab {
	t.Helper()

	tab := browser.New(t)

	platen(t, "user", "add", name, "--role", role, "--data", c.Data, "--database", c.Database).want(exitDone)
	link := platen(t, "user", "link", name, "--data", c.Data, "--database", c.Database, "--base-url", s.url).want(exitDone).stdout

	tab.Go(strings.TrimSpace(link))
	tab.Press("Continue to Platen")
	tab.Until(`!location.search.includes("token") && document.readyState === "complete"`)

	return tab
}
