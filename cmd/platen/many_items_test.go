package main

import (
	"os"
	"strings"
	"testing"
	"time"

	"platen/internal/config"
	"platen/internal/database"
	"platen/internal/testbed"
	"platen/internal/testbed/backend"
	"platen/preservation/catalog"
)

func TestAnEditOfMoreItemsThanAreHeldInMemoryDatesAndExportsThemAll(t *testing.T) {
	const items = 700

	backend.Each(t, func(t *testing.T, c config.Config) {
		t.Helper()

		s := startProcess(t, c)
		s.addCollection()

		sample := s.deliverSample()
		s.platen("import", writeSheet(t, catalogueRows("maps", items)), "--collection", "maps").want(exitDone, "700 created")
		s.stop(os.Kill)

		furnish(t, c, sample, []string{"maps"}, (*furnisher).deliver)
		passForArchived(t, c)

		s = startProcess(t, c)
		s.platen("publish", "--collection", "maps", "--query", "maps").want(exitDone, "700 items published")

		before := database.Now()

		s.platen("edit", "--collection", "maps", "--query", "maps", "--add", "subject=Catalunya").want(exitDone, "700 updated")

		testbed.OK(t, catalog.New(backend.Database(t, c)).View(t.Context(), func(tx *catalog.Tx) error {
			for _, list := range []catalog.List{catalog.AllItems, catalog.EuropeanaItems} {
				changed, err := tx.CountHeaders(catalog.HeaderQuery{List: list, Collection: "maps", At: time.Now(), From: before, Served: true})
				testbed.OK(t, err)
				testbed.Equal(t, "changed in "+string(list), changed, items)
			}

			return nil
		}))

		sheet := s.platen("export", "--collection", "maps", "--format", "csv", "--out", "-").want(exitDone).stdout
		testbed.Equal(t, "edited rows", strings.Count(sheet, "Catalunya"), items)
	})
}
