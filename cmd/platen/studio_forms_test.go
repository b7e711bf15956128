package main

import (
	"net/http"
	"net/http/httptest"
	"path"
	"sync/atomic"
	"testing"

	"platen/api"
	"platen/internal/config"
	sp "platen/internal/specimen"
	"platen/internal/testbed"
	"platen/internal/testbed/backend"
	"platen/workflow"
)

// checked returns a batch's page once its automatic checks have run.
func (s *server) checked(v visitor, batch string) page {
	s.tb.Helper()

	testbed.Eventually(s.tb, "the batch is checked", func() bool {
		var b api.Batch

		s.call("GET /batches/"+batch, "", &b)

		return !b.CheckedAt.IsZero()
	})

	return v.open(s.url + "/staff/batches/" + batch)
}

func (s *server) filePage(v visitor, item string, index int) page {
	var read api.Item

	s.call("GET /items/"+item, "", &read)

	return v.open(s.url + "/staff/files/" + read.Files[index].ID)
}

func TestABatchGoesBackAndForthWithPlainForms(t *testing.T) {
	backend.Each(t, func(t *testing.T, c config.Config) {
		s := startServer(t, c)
		s.addCollection()
		s.call("PUT /records/maps/settings", `{"workflow": "reviewed", "profile": "dc"}`, nil)

		desk, eyes, studio := s.visiting(t, c, "desk", "librarian"), s.visiting(t, c, "eyes", "reviewer"), s.visiting(t, c, "north", "studio")

		batch := path.Base(studio.open(s.url+"/staff/deliver").choose("folder", "box/atlas/1.tif", sp.Scan(1)).
			choose("folder", "box/atlas/2.tif", sp.Scan(2)).press("Send").address.Path)
		s.checked(eyes, batch).says("Capture profile None")
		item := s.items()[0].ID

		// A step that one person has taken is refused to another, whose page still offered it.
		offered := s.checked(s.visiting(t, c, "other", "reviewer"), batch)
		s.checked(eyes, batch).press("Take it").within("Quality control").says("eyes", "Give it up")
		offered.press("Complete this step").refused(http.StatusForbidden, "This step is assigned to eyes.")

		s.filePage(eyes, item, 1).press("Send back", "reason", "Gutter cut off").says("2.tif: Sent back")

		rescans := studio.open(s.url + "/staff/rescans").says("Gutter cut off")
		rescans.choose("rescan", "same.tif", sp.Scan(2)).press("Send").refused(http.StatusUnprocessableEntity, "the same file")
		rescans.choose("rescan", "cut.tif", sp.Scan(3)[:900]).press("Send").refused(http.StatusUnprocessableEntity, "2.tif is truncated")
		rescans.choose("rescan", "again.tif", sp.Scan(3)).press("Send").says("The rescan has arrived.", "No page waits")

		s.checked(eyes, batch)
		s.filePage(eyes, item, 0).press("Accept").says("1.tif: Accepted")
		s.filePage(eyes, item, 1).says("Version 2").press("Accept").says("2.tif: Accepted")
		s.checked(eyes, batch).press("Give it up").press("Complete this step").within("Describing").says("Now")

		back := s.checked(desk, batch).within("Quality control")
		back.press("Send back", "reason", " ").refused(http.StatusUnprocessableEntity, "Give the reason")
		back.press("Send back", "reason", "Look at the margins").says("Step reopened", "Look at the margins").within("Quality control").says("Now")

		s.call("PUT /records/maps/settings", `{"workflow": "reviewed", "profile": "dc", "captureProfile": "metamorfoze-extra-light"}`, nil)
		s.checked(desk, batch).press("Check again").says("Done.")
		s.checked(desk, batch).says("Capture profile metamorfoze-extra-light", "The profile metamorfoze-extra-light asks for")
	})
}

func TestPagesAreAddedAndRemovedWithPlainForms(t *testing.T) {
	backend.Each(t, func(t *testing.T, c config.Config) {
		s := startServer(t, c)
		s.addCollection()
		s.upload(writeFolder(t, map[string][]byte{"atlas/1.tif": sp.Scan(1), "atlas/2.tif": sp.Scan(2)})).want(exitDone)

		desk, item := s.visiting(t, c, "desk", "librarian"), s.items()[0].ID
		pages := desk.open(s.url + "/staff/items/" + item).follow("Pages")

		pages.choose("files", "cut.tif", sp.Scan(3)[:900]).choose("files", "3.tif", sp.Scan(3)).choose("files", "1.tif", sp.Scan(4)).
			press("Send").refused(http.StatusUnprocessableEntity, "cut.tif is truncated", "3.tif")
		pages.choose("files", "target.tif", sp.Scan(5)).press("Send", "attachment", "on").says("Done.", "Other files target.tif")

		s.filePage(desk, item, 1).press("Remove this page", "why", "Belongs elsewhere").says("2.tif: Removed")
		testbed.Equal(t, "pages", s.pageLabels(item), []string{"1.tif ", "3.tif "})

		desk.open(pages.address.String()).says("2.tif Removed").follow("History").says("Scan replaced", "Page removed", "Belongs elsewhere")
	})
}

func TestAFailedJobIsTriedAgainFromTheDashboard(t *testing.T) {
	backend.Each(t, func(t *testing.T, c config.Config) {
		var attempts atomic.Int32

		// The second attempt comes by itself after seconds, and the third only after a minute.
		receiver := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
			if attempts.Add(1) <= 2 {
				w.WriteHeader(http.StatusBadGateway)
			}
		}))
		defer receiver.Close()

		s := startServer(t, c)
		admin := s.visiting(t, c, "systems", "admin")

		s.addCollection()
		s.platen("webhook", "add", "portal", receiver.URL, "--events", "record.published").want(exitDone)
		s.call("POST /records/cabinet/publish", "", nil)

		var failed api.List[workflow.FailedJob]

		testbed.Eventually(t, "the job has failed twice", func() bool {
			s.call("GET /jobs", "", &failed)

			return failed.Total == 1 && failed.Items[0].Attempts == 2 && failed.Items[0].State == "waiting"
		})

		dashboard := admin.open(s.url + "/staff").says("answered 502")
		dashboard.press("Try again").says("The job will run now.")

		testbed.Eventually(t, "the job has succeeded", func() bool {
			s.call("GET /jobs", "", &failed)

			return failed.Total == 0
		})
		dashboard.press("Try again").says("That job is no longer failing.", "No job has failed.")
	})
}

func TestFindingsRefusalsAndHistoriesAreInTheLanguageOfThePage(t *testing.T) {
	t.Parallel()

	c := backend.Local(t)
	s := startServer(t, c)
	s.addCollection()

	desk, batch := s.visiting(t, c, "desk", "librarian"), s.deliverAMixedBox("maps")

	desk.open(s.url+"/staff/batches/"+batch+"?lang=nl").says(
		"atlas/0001.tif: Het heeft dezelfde bytes als atlas/0002.tif.", "slaat 0003–0004 over, tussen 0002.tif en 0005.tif",
		"absent.tif: Het stond op de lijst en is niet aangekomen.", "atlas/0003.tif: Het klopt niet met zijn controlegetal.",
		"<b>cut.tif: Het bestand is afgebroken.", "Identieke bestanden: 2", "Afgesloten · operator", "not same bytes")
	desk.open(s.url+"/staff/settings/people").refused(http.StatusForbidden, "Uw rollen staan dit niet toe.")

	// The command's advice names a flag, and the page's a box to tick.
	again := s.upload(writeFolder(t, map[string][]byte{"atlas/0001.tif": sp.Scan(9)}), "--json").want(exitFailed, "--replace").report().Batch
	desk.open(s.url+"/staff/batches/"+again+"/receipt?lang=en").says("“Store changed files as new versions” ticked", "not --replace")
}
