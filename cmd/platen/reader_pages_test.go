package main

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	sp "platen/internal/specimen"
	"platen/internal/testbed"
	"platen/internal/testbed/backend"
	"platen/internal/testbed/browser"
)

// zoomIn waits for the viewer's tiles, and zooms to the scan's own size and past it.
func zoomIn(tab *browser.Tab) {
	tab.Until(`!!document.querySelector(".viewer.drawn")`)
	tab.Press("1:1")
	tab.Until(`document.querySelector(".viewer output").value === "100%"`)
	tab.Click(`[data-zoom="in"]`)
	tab.Until(`document.querySelector(".viewer output").value === "160%"`)
}

func TestAReaderBrowsesSearchesAndZooms(t *testing.T) {
	t.Parallel()
	testbed.NeedAll(t, "Chromium")

	tab := browser.New(t)
	s := startServer(t, backend.Local(t), "--demo")

	tab.Go(s.url)
	tab.Check("reader-home", "Collections", "Sample")
	tab.Click(".shelf h2 a")
	tab.Check("reader-collection", "3 items", "Is the responsibility of")
	tab.Click(".facts a[href*=records]")
	tab.Check("reader-record", "MICHAEL XML")
	tab.Press("Inventory")
	tab.Check("reader-inventory", "1 digital collection", "Subject", "Period", "Institution")
	tab.Click(".facets a")
	tab.Until(`!!document.querySelector(".facets [aria-current]") && document.querySelectorAll(".entries li").length === 1`)
	tab.Go(s.url + "/inventory?subject=absent")
	tab.Sees("Nothing was found")

	tab.Press("Search")
	tab.Check("reader-search", "3 items", "Rights")
	tab.Fill("q", "zzz\n")
	tab.Check("reader-nothing", "Nothing was found")
	tab.Press("Show everything")
	tab.Click(".cards a")
	zoomIn(tab)
	tab.Press("Fit")
	tab.Check("reader-item", "Cite this", "All pages as PDF")

	tab.Press("Català")
	tab.Check("reader-item-ca", "Com citar-ho", "Descripció")

	tab.Expect("status of 404")
	tab.Go(s.url + "/items/absent")
	tab.Check("not-found", "No hi ha res")
}

func TestAReaderTurnsThePagesOfABook(t *testing.T) {
	t.Parallel()
	testbed.NeedAll(t, "Chromium")

	const title = `<img src=x onerror=alert(1)> & "atlas"`

	tab := browser.New(t)
	s := startServer(t, backend.Local(t))
	s.addCollection()

	files := map[string][]byte{}
	for page := range uint16(30) {
		files[fmt.Sprintf("atlas/%d.tif", page+1)] = sp.Scan(page)
	}
	s.platen("upload", writeFolder(t, files), "--collection", "maps", "--producer", "North", "--wait").want(exitDone)

	book := s.items()[0]
	s.call("PATCH /items/"+book.ID, fmt.Sprintf(`{"fields": {"title": %q, "creator": "Institut Cartogràfic", "created": "1851"}}`, title), nil)
	s.call("PATCH /items/"+book.ID+"/pages", `{"contents": [{"title": "Index", "name": "30.tif"}]}`, nil)
	s.call("POST /items/"+book.ID+"/publish", "", nil)

	tab.Go(s.url + "/search?q=cartografic&century=19")
	tab.Press(title)
	tab.Check("reader-book", title, "Institut Cartogràfic. "+title+". 1851. Mapes")

	browser.Ask[bool](tab, "window.stayed = true")

	for _, turn := range []struct {
		link string
		page int
	}{{"Next page", 2}, {"Index", 30}, {"Previous page", 29}} {
		tab.Press(turn.link)
		tab.Until(fmt.Sprintf(`window.stayed && location.search === "?page=%d" && document.querySelector(".viewer").dataset.service.endsWith(%q)`,
			turn.page, book.Files[turn.page-1].ID))
	}

	for query, page := range map[string]int{"7": 7, "0": 1, "999": 30, "x": 1} {
		_, body := fetch(t, s.url+"/items/"+book.ID+"?page="+query)
		testbed.Equal(t, "the still image of page "+query, strings.Contains(body, book.Files[page-1].ID+`" data-label`), true)
	}
}

func TestAPublicSearchTakesWhateverIsTyped(t *testing.T) {
	eachServer(t, func(t *testing.T, s *server) {
		for _, path := range []string{"/search", "/records/maps", "/inventory", "/", "/sitemap.xml"} {
			for typed, want := range map[string]int{
				"%00": http.StatusBadRequest, "%27%22%2A%3A": http.StatusOK, "x" + strings.Repeat("%C3%A9", 3000): http.StatusOK,
			} {
				address := s.url + path + "?x"
				for _, name := range []string{"q", "after", "type", "century", "collection", "rights", "language", "subject", "lang"} {
					address += "&" + name + "=" + typed
				}

				if response, body := fetch(t, address); response.StatusCode != want {
					t.Errorf("%s with %.20s: status %d: %.200s", path, typed, response.StatusCode, body)
				}
			}
		}
	})
}
