package main

import (
	"testing"

	"platen/internal/specimen"
	"platen/internal/testbed"
	"platen/internal/testbed/backend"
	"platen/internal/testbed/browser"
)

func TestWorkIsDeclaredOnTheBatchsPage(t *testing.T) {
	t.Parallel()
	testbed.NeedAll(t, "Chromium")

	c := backend.Local(t)
	s := startServer(t, c)
	s.addCollection()

	tab := s.signedIn(t, c, "anna", "librarian")
	report := s.platen("upload", writeFolder(t, map[string][]byte{"b/1.tif": specimen.Scan(1)}), "--collection", "maps", "--wait", "--json").
		want(exitDone).report()

	tab.Expect("status of 422")
	tab.Go(s.url + "/staff/batches/" + report.Batch)
	tab.Press("Work done before delivery")
	browser.Ask[string](tab, `document.querySelector("[name=kind]").value = "other"`)
	tab.Fill("tool", "Editor 3")
	tab.Press("Record the work")
	tab.Check("batch-work", "Say in the note what was done.")

	tab.Fill("note", "Dust removed")
	tab.Press("Record the work")
	tab.Sees("Done.")

	result{tb: t, stdout: s.download("/items/" + report.Items[0].ID + "/history")}.want(0, "1.tif, version 1: other, with Editor 3. Dust removed")
}
