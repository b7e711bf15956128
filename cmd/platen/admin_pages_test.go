package main

import (
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"platen/internal/testbed"
	"platen/internal/testbed/backend"
	"platen/internal/testbed/browser"
)

const (
	password         = "four words make one"
	guidedCollection = "ES-DC-mapes-b-planols-b"
)

// setUp follows the link that a new server prints, and the guide, to a collection with the workflow "reviewed".
func (s *server) setUp(t *testing.T) *browser.Tab {
	t.Helper()

	tab := browser.New(t)
	tab.Expect("status of 422")

	tab.Go(s.printed(`(http\S+/staff/setup\S+)`))
	tab.Fill("name", "systems", "email", "systems@example.org", "password", "short\n")
	tab.Check("setup", "A password has 12")
	tab.Fill("password", password+"\n")

	tab.Check("guide-institution", "Your institution")
	tab.Fill("name", "Biblioteca de l'Exemple", "country", "ES")
	tab.Press("Save the institution")

	tab.Check("guide-collection", "Biblioteca de l'Exemple")
	tab.Fill("title", "Mapes & <b>plànols</b>", "description", " ", "subject", "Geography; Towns", "period", "19th century",
		"legal-status", "Public domain", "physical", "Cartoteca", "workflow", "reviewed")
	tab.Press("Save the collection")
	tab.Sees("Description is required")
	tab.Fill("description", "Maps and plans of the town.")
	tab.Press("Save the collection")
	tab.Check("guide-done", "Mapes & <b>plànols</b>", "Publish the collection", "Add people")

	return tab
}

// invite has an administrator add a person, who follows the link in a browser of their own and chooses a password.
func (s *server) invite(t *testing.T, admin *browser.Tab, name, role string) *browser.Tab {
	t.Helper()

	admin.Go(s.url + "/staff/settings/people")
	admin.Fill("name", name, "role", role)
	admin.Click("form .primary")

	tab := browser.New(t)
	tab.Go(secretIn(admin))
	tab.Press("Continue to Platen")
	tab.Fill("password", password+"\n")
	tab.Sees("Your password has been saved.")

	return tab
}

func secretIn(tab *browser.Tab) string {
	tab.Until(`!!document.querySelector("#secret code")`)

	return browser.Ask[string](tab, `document.querySelector("#secret code").textContent`)
}

func TestAnAdministratorSetsUpFromTheFirstLink(t *testing.T) {
	t.Parallel()
	testbed.NeedAll(t, "Chromium")

	c := backend.Local(t)
	s := startServer(t, c)
	admin := s.setUp(t)

	var collection struct {
		Fields    map[string][]struct{ Value string }
		Relations []struct{ Role string }
	}

	s.call("GET /records/"+guidedCollection, "", &collection)
	testbed.Equal(t, "subjects and relations", []int{len(collection.Fields["subject"]), len(collection.Relations)}, []int{2, 2})

	response, _ := fetch(t, s.printed(`(http\S+/staff/setup\S+)`))
	testbed.Equal(t, "the first link again", response.StatusCode, http.StatusUnauthorized)

	studio := s.invite(t, admin, "North Studio", "studio")
	admin.Check("people", "Studio · All collections")
	admin.Fill("name", "north studio\n")
	admin.Sees("is taken")

	studio.Press("North Studio")
	studio.Press("Make a token")
	token := secretIn(studio)
	studio.Check("account", "Copy this now")
	s.as(token)("tasks").want(exitDone)

	studio.Expect("status of 403")
	studio.Go(s.url + "/staff/settings/people")
	studio.Check("forbidden", "That cannot be done")

	admin.Press("North Studio")
	admin.Press("Disable the account")
	admin.Check("person", "Shut out", "Let back in")
	s.as(token)("tasks").want(exitFailed)
	studio.Go(s.url + "/staff/account")
	studio.Check("sign-in", "Name or email address")

	admin.Press("People")
	admin.Click(`.listed li:last-child a`)
	admin.Press("Disable the account")
	admin.Sees("You cannot shut yourself out")

	s.stop(os.Interrupt)
	testbed.Equal(t, "a later start offers the link", strings.Contains(startServer(t, c).output.String(), "/staff/setup"), false)
}

func TestAnAdministratorLoadsWhatAllCollectionsShare(t *testing.T) {
	t.Parallel()
	testbed.NeedAll(t, "Chromium")

	c := backend.Local(t)
	s := startServer(t, c)
	tab := s.signedIn(t, c, "systems", "admin")
	tab.Expect("status of 422")

	files := writeFolder(t, map[string][]byte{
		"terms.csv": []byte("uri,label\nhttps://example.org/maps,Maps\n"), "bad.yaml": []byte("name: photos\nfields: [colour]\n"),
		"good.yaml": []byte("name: photos\ntitle: Photographs\nfields: [title]\n"),
	})
	choose := func(field, name string) {
		tab.Until(`document.readyState === "complete" && !!document.querySelector("` + field + `")`)
		chooseFiles(tab, field, filepath.Join(files, name))
	}

	tab.Press("Settings")
	tab.Fill("name", "Memòria <del> poble\n")
	tab.Check("settings", "The change has been saved.", "Memòria <del> poble")

	tab.Press("Vocabularies")
	choose("#load-file", "terms.csv")
	tab.Click(`[value="subject"]`)
	tab.Fill("id", "topics\n")
	tab.Check("vocabularies", "topics · 1 term")

	tab.Press("Profiles and workflows")
	choose("#profile-file", "bad.yaml")
	tab.Press("Load the file")
	tab.Sees("colour")
	choose("#profile-file", "good.yaml")
	tab.Press("Load the file")
	tab.Check("definitions", "Photographs")

	tab.Press("Catalogues")
	tab.Fill("id", "union", "url", "not an address\n")
	tab.Check("catalogues", "is not a web address")
	tab.Fill("url", s.url+"/sru\n")
	tab.Sees("union · " + s.url)

	receiver := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) {}))
	defer receiver.Close()

	tab.Press("Webhooks")
	tab.Sees("No webhooks yet")
	tab.Click(`[value="item.published"]`)
	tab.Fill("id", "portal", "url", receiver.URL+"\n")
	tab.Check("webhooks", "whsec_")
	tab.Press("Send a test")
	tab.Sees("The receiver took the test message.")
}
