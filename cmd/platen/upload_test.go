package main

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"platen/api"
	"platen/ingest"
	"platen/internal/config"
	sp "platen/internal/specimen"
	"platen/internal/testbed"
	"platen/internal/testbed/backend"
	"platen/preservation/archive"
	"platen/preservation/record"
)

func names(omissions []ingest.Omission) (all []string) {
	for _, omission := range omissions {
		all = append(all, omission.Name)
	}

	return all
}

func (s *server) items() []api.Item {
	s.tb.Helper()

	var list api.List[api.Item]

	s.call("GET /items?limit=1000", "", &list)

	return list.Items
}

func (s *server) master(id string) []byte {
	s.tb.Helper()

	var content bytes.Buffer

	testbed.OK(s.tb, s.Download(s.tb.Context(), "/files/"+id+"/content", &content))

	return content.Bytes()
}

func wantValidObjects(t *testing.T, c config.Config, subjects ...record.Subject) {
	t.Helper()

	objects := archive.New(backend.Store(t, c))

	for _, subject := range subjects {
		if found, err := objects.Validate(t.Context(), subject); err != nil || len(found.Errors) > 0 || found.Versions == 0 {
			t.Errorf("%s: %+v, %v", subject, found, err)
		}
	}
}

func TestUploadAccountsForEveryFile(t *testing.T) {
	backend.Each(t, func(t *testing.T, c config.Config) {
		s := startProcess(t, c)
		s.addCollection()

		folder := writeFolder(t, map[string][]byte{
			"a/001.tif": sp.Scan(1), "b/001.tif": sp.Scan(2), "b/10.tif": sp.Scan(3), "b/2.tif": sp.Scan(3), "b/Thumbs.db": {1},
			"vol.1-a.tif": sp.Scan(4), "vol.1-a.jpg": sp.JPEG(sp.Card(9, 9, 0), 80), "Plànol #1 & 2+3.TIFF": sp.Scan(5),
			"empty.tif": nil, "c/cut.tif": sp.Scan(6)[:900], "notes.txt": []byte("x"), "hollow.jp2": sp.JP2Headers(30, 20, nil),
		})
		upload := func(flags ...string) result {
			return s.platen(append([]string{"upload", folder, "--collection", "maps", "--producer", "North", "--wait"}, flags...)...)
		}

		first := upload("--json").want(exitFailed, "c/cut.tif is truncated", "empty.tif is empty", "hollow.jp2 is archived but").report()
		testbed.Equal(t, "accepted", first.Accepted, 8)
		testbed.Equal(t, "skipped", names(first.Skipped), []string{"b/Thumbs.db"})
		testbed.Equal(t, "attached", first.Attached, 1)
		testbed.Equal(t, "rejected", names(first.Rejected), []string{"c/cut.tif", "empty.tif"})
		testbed.Equal(t, "failed", names(first.Failed), []string{"hollow.jp2"})

		testbed.Equal(t, "items", s.holdings(), []string{
			"a: 001.tif ready", "b: 001.tif ready", "b: 2.tif ready", "b: 10.tif ready", "hollow: hollow.jp2 failed",
			"Plànol #1 & 2+3: Plànol #1 & 2+3.TIFF ready", "vol.1-a: vol.1-a.jpg ready", "vol.1-a: vol.1-a.tif ready",
		})

		again := upload("--json").want(exitFailed).report()
		testbed.Equal(t, "a second time", []int{again.Accepted, len(again.Skipped), len(s.items())}, []int{0, 10, 5})
		testbed.Equal(t, "items a second time", again.Items, first.Items)

		for _, bad := range []string{"empty.tif", "c/cut.tif", "hollow.jp2"} {
			testbed.OK(t, os.Remove(filepath.Join(folder, bad)))
		}

		testbed.OK(t, os.WriteFile(filepath.Join(folder, "a/001.tif"), sp.Scan(7), 0o600))
		upload().want(exitFailed, "a/001.tif differs", "--replace")
		upload("--replace").want(exitDone, "1 file accepted")

		s.platen("upload", t.TempDir(), "--collection", "maps").want(exitFailed, "holds no TIFF")
		s.platen("upload", folder, "--collection", "mpas").want(exitFailed, "no record “mpas”")
		testbed.Equal(t, "the exit status of a clean stop", s.stop(os.Interrupt), exitDone)
	})
}

func TestWhatWasAcknowledgedSurvivesAKill(t *testing.T) {
	backend.Each(t, func(t *testing.T, c config.Config) {
		s := startProcess(t, c)
		s.addCollection()

		files := map[string][]byte{}
		for i := range 12 {
			files[fmt.Sprintf("book %d/p%d.tif", i/3, i)] = sp.Scan(uint16(i))
		}

		s.platen("upload", writeFolder(t, files), "--collection", "maps").want(exitDone, "12 files accepted")
		s.stop(os.Kill)

		s = startServer(t, c)

		testbed.Eventually(t, "the work is resumed and done", func() bool {
			return !slices.ContainsFunc(s.items(), func(item api.Item) bool {
				return slices.ContainsFunc(item.Files, func(f api.File) bool { return f.State != record.Ready })
			})
		})

		kept := map[string][]byte{}

		for _, item := range s.items() {
			wantValidObjects(t, c, record.SubjectOfItem(item.ID))

			for _, file := range item.Files {
				kept[item.LocalID+"/"+file.Name] = s.master(file.ID)
			}
		}
		testbed.Equal(t, "masters", kept, files)
	})
}

func TestAFailedExportLeavesTheOldFile(t *testing.T) {
	t.Parallel()

	s, dir := startServer(t, backend.Local(t)), writeFolder(t, map[string][]byte{"out.zip": []byte("last week's")})
	s.platen("export", "--collection", "maps", "--format", "edm", "--out", filepath.Join(dir, "out.zip")).want(exitFailed, "maps: not found")

	left, err := filepath.Glob(filepath.Join(dir, "*"))
	testbed.OK(t, err)

	if content, err := os.ReadFile(left[0]); err != nil || len(left) != 1 || !strings.HasPrefix(string(content), "last") {
		t.Errorf("%v: %q, %v", left, content, err)
	}
}
