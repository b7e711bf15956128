package main

import (
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"strings"
	"testing"

	"platen/internal/config"
	sp "platen/internal/specimen"
	"platen/internal/testbed"
	"platen/internal/testbed/backend"
)

// hire adds a user with a role in "maps", and returns their command line.
func (s *server) hire(c config.Config, name, role string) func(args ...string) result {
	s.tb.Helper()

	database := []string{"--data", c.Data, "--database", c.Database}
	platen(s.tb, append([]string{"user", "add", name, "--role", role, "--collection", "maps"}, database...)...).want(exitDone)

	return s.as(strings.TrimSpace(platen(s.tb, append([]string{"token", "create", name}, database...)...).want(exitDone).stdout))
}

// listen sets a webhook, and returns the types of the messages that it gets.
func (s *server) listen(events string) *transcript {
	s.tb.Helper()

	heard := &transcript{}

	receiver := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		var message struct{ Type string }
		if json.NewDecoder(r.Body).Decode(&message) == nil && r.Header.Get("Webhook-Signature") != "" {
			printf(heard, "%s\n", message.Type)
		}
	}))
	s.tb.Cleanup(receiver.Close)
	s.platen("webhook", "add", "listener", receiver.URL, "--events", events).want(exitDone)

	return heard
}

func TestABookGoesThroughAWorkflowFromTheCommandLine(t *testing.T) {
	backend.Each(t, func(t *testing.T, c config.Config) {
		s := startServer(t, c)
		s.addCollection()

		studio, reviewer, librarian := s.hire(c, "north", "studio"), s.hire(c, "qc", "reviewer"), s.hire(c, "desk", "librarian")
		heard := s.listen("batch.*")

		contract := writeFolder(t, map[string][]byte{
			"capture.yaml":  []byte("name: fine\nminPpi: 400\n"),
			"workflow.yaml": []byte("name: ours\nsteps: [{kind: deliver}, {kind: check}, {kind: review, assignee: qc, days: 3}, {kind: publish}]\n"),
		})
		librarian("workflow", "load", filepath.Join(contract, "workflow.yaml")).want(exitFailed)
		s.platen("workflow", "load", filepath.Join(contract, "workflow.yaml")).want(exitDone, "Loaded the workflow ours")
		s.platen("capture-profile", "load", filepath.Join(contract, "capture.yaml")).want(exitDone, "Loaded the capture profile fine")
		librarian("workflow", "list").want(exitDone, "simple", "reviewed", "ours")
		librarian("capture-profile", "list").want(exitDone, "metamorfoze-full", "fine")
		s.call("PUT /records/maps/settings", `{"profile": "dc", "workflow": "ours", "captureProfile": "fine"}`, nil)
		s.platen("workflow", "remove", "ours").want(exitFailed, "maps uses the workflow ours")

		deliver := func(files map[string][]byte) result {
			return studio("upload", writeFolder(t, files), "--collection", "maps", "--producer", "North", "--grouping", "{item}_{page}", "--wait")
		}
		deliver(map[string][]byte{
			"ms7_1.tif": sp.Scan(1), "ms7_2.tif": sp.Scan(2), "ms7_10.tif": sp.Scan(3), "metadata.csv": []byte("localId,title\nms7,A book\n"),
		}).want(exitDone, "3 files accepted", "ms7_1.tif", "400", "1 updated")

		batch, item := s.batches()[0].ID, s.items()[0]
		studio("batch", "list", "--step", "review").want(exitDone, batch, "North")
		reviewer("tasks").want(exitDone, "review", batch)
		reviewer("batch", "pages", batch).want(exitDone, item.Files[1].ID, "pending")

		reviewer("accept", item.Files[0].ID, item.Files[2].ID).want(exitDone, "Accepted 2 files")
		reviewer("send-back", item.Files[1].ID).want(exitMisused, "reason")
		reviewer("send-back", item.Files[1].ID, "--reason", "Blurred & cropped").want(exitDone, "Sent back ms7_2.tif")
		reviewer("batch", "complete", batch, "review").want(exitFailed)

		studio("tasks").want(exitDone, "rescan 1 file")
		testbed.Equal(t, "rescans", studio("rescans").want(exitDone).stdout, "ms7/ms7_2.tif  Blurred & cropped\n")
		deliver(map[string][]byte{"ms7/ms7_2.tif": sp.Scan(4)}).want(exitDone, "1 file accepted")

		reviewer("pages", "order", item.ID, "ms7_2.tif", "ms7_1.tif", "ms7_10.tif").want(exitDone, "1  ms7_2.tif")
		reviewer("pages", "number", item.ID, "--style", "folio", "--from", "ms7_1.tif").want(exitDone, "ms7_10.tif  1v")
		reviewer("accept", s.items()[0].Files[0].ID).want(exitDone)

		testbed.Eventually(t, "the rescan has been checked", func() bool { return strings.Contains(reviewer("batch", "show", batch).stdout, "Checked") })
		reviewer("batch", "complete", batch, "review").want(exitDone, "3 accepted")

		librarian("batch", "assign", batch, "publish", "--to", "desk", "--due", "2020-01-31").want(exitDone, "due 2020-01-31")
		librarian("tasks").want(exitDone, "publish", "overdue")
		librarian("batch", "reopen", batch, "review", "--reason", "One more look").want(exitDone)
		reviewer("batch", "complete", batch, "review").want(exitDone)
		studio("batch", "complete", batch, "publish").want(exitFailed, "role librarian")
		librarian("batch", "complete", batch, "publish").want(exitDone)
		testbed.Equal(t, "status", s.items()[0].Status, "published")

		librarian("pages", "list", item.ID).want(exitDone, "2  ms7_1.tif   1r")
		studio("batch", "receipt", batch).want(exitDone, "ms7_2.tif,accepted", "replaced,sent-back,Blurred & cropped")
		librarian("batch", "check", batch).want(exitDone)
		librarian("report").want(exitDone, "maps,North,20", "0.2500")
		librarian("report", "--by", "studio", "--json").want(exitDone, `"pages":4`)

		for _, event := range []string{"opened", "closed", "checked", "advanced", "sent-back", "rescanned", "reopened", "finished"} {
			testbed.Eventually(t, "the webhook hears of "+event, func() bool { return strings.Contains(heard.String(), "batch."+event) })
		}
	})
}

func TestAnOrderSetByHandSurvivesTheNextUpload(t *testing.T) {
	eachServer(t, func(t *testing.T, s *server) {
		s.upload(writeFolder(t, map[string][]byte{"b/p1.tif": sp.Scan(1), "b/p2.tif": sp.Scan(2), "b/p10.tif": sp.Scan(3)})).want(exitDone)
		s.platen("pages", "order", s.items()[0].ID, "p2.tif", "p1.tif", "p10.tif").want(exitDone)

		s.upload(writeFolder(t, map[string][]byte{"b/p1.tif": sp.Scan(4), "b/p11.tif": sp.Scan(5)}), "--replace").want(exitDone)
		testbed.Equal(t, "pages", s.holdings(), []string{"b: p2.tif ready", "b: p1.tif ready", "b: p10.tif ready", "b: p11.tif ready"})
	})
}
