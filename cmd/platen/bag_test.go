package main

import (
	"io/fs"
	"os"
	"path/filepath"
	"testing"

	"platen/ingest/bagit"
	"platen/internal/config"
	"platen/internal/specimen"
	"platen/internal/testbed"
	"platen/internal/testbed/backend"
)

func TestABagHoldsEveryItemWithAllItsFiles(t *testing.T) {
	backend.Each(t, func(t *testing.T, c config.Config) {
		s := startServer(t, c)
		s.addCollection()

		folder := writeFolder(t, map[string][]byte{"a/Plànol #1 100%.tif": specimen.Scan(1), "a/notes.txt": []byte("notes"), "b/p.tif": specimen.Scan(2)})
		report := s.platen("upload", folder, "--collection", "maps", "--producer", "North", "--json").want(exitDone).report()

		ids := map[string]string{}
		for _, item := range report.Items {
			ids[item.LocalID] = item.ID
		}

		s.platen("declare", "crop", "--batch", report.Batch, "--tool", "Editor 3").want(exitDone, "Recorded for 2 files")
		s.platen("declare", "crop").want(exitMisused)
		s.call("PATCH /items/"+ids["b"], `{"fields": {"title": "B"}}`, nil)
		s.call("POST /items/"+ids["b"]+"/publish", "", nil)

		out := t.TempDir()
		export := []string{"export", "--collection", "maps", "--format", "bag", "--out", out}
		s.platen(export...).want(exitDone, "a bag of 10 files")
		s.platen(export...).want(exitFailed, "is in use")

		warnings, err := bagit.Validate(os.DirFS(out))
		testbed.OK(t, err)
		testbed.Equal(t, "warnings", warnings, nil)

		for path, want := range map[string]string{
			"draft/" + ids["a"] + "/masters/Plànol #1 100%.tif": string(specimen.Scan(1)), "draft/" + ids["a"] + "/attachments/notes.txt": "notes",
			"published/" + ids["b"] + "/mets.xml":   s.download("/items/" + ids["b"] + "/export/mets"),
			"published/" + ids["b"] + "/premis.xml": s.download("/items/" + ids["b"] + "/export/premis"),
		} {
			got, err := os.ReadFile(filepath.Join(out, "data", path))
			testbed.OK(t, err)
			testbed.Equal(t, path, string(got), want)
		}
	})
}

func TestADamagedMasterFailsTheBagByName(t *testing.T) {
	t.Parallel()

	c := backend.Local(t)
	s := startServer(t, c)
	s.addCollection()

	scan, parent := specimen.Scan(1), t.TempDir()
	s.platen("upload", writeFolder(t, map[string][]byte{"a/p1.tif": scan}), "--collection", "maps", "--wait").want(exitDone)

	var stored string

	testbed.OK(t, filepath.WalkDir(filepath.Join(c.StorageLocation(), "ocfl"), func(path string, _ fs.DirEntry, err error) error {
		if filepath.Base(path) == "p1.tif" {
			stored = path
		}

		return err
	}))

	for want, content := range map[string][]byte{
		"is damaged: its SHA-256": specimen.Scan(2), "is damaged: it has 9 bytes": scan[:9], "cannot be read": nil,
	} {
		if _ = os.Remove(stored); content != nil {
			testbed.OK(t, os.WriteFile(stored, content, 0o600))
		}
		s.platen("export", "--collection", "maps", "--format", "bag", "--out", filepath.Join(parent, "bag")).want(exitFailed, "masters/p1.tif "+want)
	}

	left, err := os.ReadDir(parent)
	testbed.OK(t, err)
	testbed.Equal(t, "what is left", len(left), 0)
}
