package main

import (
	"path/filepath"
	"testing"

	"platen/api"
	"platen/internal/config"
	"platen/internal/testbed"
	"platen/internal/testbed/backend"
	"platen/internal/testbed/browser"
)

// The API is only used to look at what the people did.
func TestFourPeopleTakeABookFromTheStudioToAReader(t *testing.T) {
	backend.Each(t, func(t *testing.T, c config.Config) {
		reader := browser.New(t)
		s := startServer(t, c)

		// The administrator sets up, and later describes.
		librarian := s.setUp(t)
		studio, reviewer := s.invite(t, librarian, "North Studio", "studio"), s.invite(t, librarian, "Quality control", "reviewer")

		batch := uploadAFolder(studio, s.url, guidedCollection, writeFolder(t, map[string][]byte{
			"atlas/1.tif": sizeableScan(1), "atlas/2.tif": sizeableScan(2), "atlas/3.tif": sizeableScan(3),
		}))

		sendAPageBack(reviewer, s.url, batch, "2.tif", "Gutter cut off")

		studio.Go(s.url + "/staff/rescans")
		studio.Sees("2.tif", "Gutter cut off")
		dropItsRescan(studio, s.url, batch, filepath.Join(writeFolder(t, map[string][]byte{"again.tif": sizeableScan(4)}), "again.tif"))
		acceptTheRestAndComplete(reviewer, s.url, batch)

		reader.Go(s.url)
		reader.Sees("Nothing has been published yet")

		librarian.Go(s.url + "/staff/items")
		librarian.Press("atlas")
		librarian.Fill("title", "Atles de la costa", "type", "Image", "subject", "Coasts")

		// Enter saves the item, and leaves the collection a draft although its button comes first.
		librarian.Fill("creator", "Puig, Anna\n")
		librarian.Sees("Saved.", "is still a draft")
		librarian.Click(".rights summary")
		librarian.Click(`.rights [value$="/mark/1.0/"]`)
		librarian.Press("Publish the collection")
		librarian.Sees("Saved. The collection has been published.")

		librarian.Go(s.url + "/staff/batches/" + batch)

		for _, button := range []string{"Complete this step", "Approve", "Publish the items"} {
			librarian.Until(`document.readyState === "complete" && document.querySelector('[value="complete"]:not(.small)')?.innerText === "` + button + `"`)
			librarian.Press(button)
		}
		librarian.Until(`document.readyState === "complete" && !document.querySelector('[value="complete"]')`)

		reader.Go(s.url)
		reader.Fill("q", "costa\n")
		reader.Sees("1 item")
		reader.Press("Atles de la costa")
		reader.Press("Next page")
		reader.Until(`location.search === "?page=2"`)

		// The first page stays in the viewer until the second has opened, which resets the zoom.
		reader.Until(`performance.getEntriesByType("resource").some(r => r.name.includes(document.querySelector(".viewer").dataset.service) &&
			r.name.includes("` + s.items()[0].Files[1].ID + `") && r.name.endsWith(".jpg") && ![...document.images].some(i => i.src === r.name))`)
		zoomIn(reader)
		reader.Sees("Public domain", "new version of 2.tif")

		var item api.Item

		s.call("GET /items/"+s.items()[0].ID, "", &item)
		testbed.Equal(t, "the page that the reader sees", browser.Ask[string](reader, `document.querySelector(".viewer").dataset.service`),
			"/iiif/3/"+item.Files[1].ID)
		testbed.Equal(t, "its master", s.master(item.Files[1].ID), sizeableScan(4))
	})
}
