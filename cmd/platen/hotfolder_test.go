package main

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"platen/internal/config"
	sp "platen/internal/specimen"
	"platen/internal/testbed"
	"platen/internal/testbed/backend"
)

// hotFolder is the folder that a server watches, as a studio sees it.
type hotFolder struct {
	t    *testing.T
	root string
}

func (h hotFolder) flags() []string {
	return []string{"--hot-folder", h.root, "--hot-folder-quiet", "200ms"}
}

// drop moves a finished folder in.
func (h hotFolder) drop(name string, files map[string][]byte) {
	h.t.Helper()

	testbed.OK(h.t, os.MkdirAll(filepath.Dir(filepath.Join(h.root, name)), 0o700))
	testbed.OK(h.t, os.Rename(writeFolder(h.t, files), filepath.Join(h.root, name)))
}

var stamped = regexp.MustCompile(`\d{4}-\d\d-\d\d_\w+`)

// await waits until the folder holds exactly these files, with * for each time and batch, and returns all their text.
func (h hotFolder) await(want ...string) string {
	h.t.Helper()

	var text strings.Builder

	testbed.Eventually(h.t, "the hot folder holds "+strings.Join(want, ", "), func() bool {
		var got []string

		text.Reset()

		_ = fs.WalkDir(os.DirFS(h.root), ".", func(name string, _ fs.DirEntry, _ error) error {
			if content, _ := os.ReadFile(filepath.Join(h.root, name)); len(content) > 0 {
				got = append(got, stamped.ReplaceAllString(name, "*"))
				text.Write(content)
			}

			return nil
		})

		return slices.Equal(got, want)
	})

	return text.String()
}

func wantText(t *testing.T, text string, parts ...string) {
	t.Helper()

	result{tb: t, stdout: text}.want(exitDone, parts...)
}

func TestAHotFolderTakesADeliveryAndItsRescan(t *testing.T) {
	backend.Each(t, func(t *testing.T, c config.Config) {
		const receipt = "maps/_receipts/*.csv"

		hot := hotFolder{t, t.TempDir()}
		s := startServer(t, c, hot.flags()...)
		s.addCollection()
		s.call("PUT /records/maps/settings", `{"workflow": "reviewed"}`, nil)

		hot.drop("maps/book", map[string][]byte{
			"p1.tif": sp.Scan(1), "p2.tif": sp.Scan(2), "p3.tif": sp.Scan(3)[:900], "Thumbs.db": {1}, "metadata.csv": []byte("title\nA book\n"),
		})

		aside := []string{"maps/_refused/*/book/p3.tif", "maps/_refused/*/reasons.txt"}
		wantText(t, hot.await(append([]string{receipt}, aside...)...), "book/p1.tif,accepted", "book/p3.tif,rejected", "book/p3.tif is truncated")

		item, batch := s.items()[0], s.batches()[0]
		testbed.Equal(t, "what came", []any{item.Fields["title"][0].Value, s.master(item.Files[1].ID), batch.Deliverer},
			[]any{"A book", sp.Scan(2), "hot folder"})

		testbed.Eventually(t, "the batch is at its review", func() bool { return s.batches()[0].Step == "review" })
		s.platen("send-back", item.Files[1].ID, "--reason", "Blurred").want(exitDone)

		hot.drop("maps/book", map[string][]byte{"p1.tif": sp.Scan(4), "p2.tif": sp.Scan(5)})
		wantText(t, hot.await(slices.Concat([]string{receipt, receipt}, aside, []string{"maps/_refused/*/book/p1.tif", aside[1]})...),
			"book/p1.tif differs")

		pages := s.items()[0].Files
		testbed.Equal(t, "only what was sent back is replaced", [][]byte{s.master(pages[0].ID), s.master(pages[1].ID)}, [][]byte{sp.Scan(1), sp.Scan(5)})
		testbed.Equal(t, "the rescan goes through the first review", pages[1].Follows, batch.ID)
		s.platen("rescans").want(exitDone, "There are none")
	})
}

func TestFilesWaitInAHotFolderUntilTheirCollectionExists(t *testing.T) {
	t.Parallel()

	hot := hotFolder{t, t.TempDir()}
	s := startServer(t, backend.Local(t), hot.flags()...)
	s.call("PUT /records/town", `{"type": "institution"}`, nil)

	hot.drop("maps", map[string][]byte{"a.tif": sp.Scan(1)})
	hot.drop("town", map[string][]byte{"b.tif": sp.Scan(2)})
	wantText(t, hot.await("maps/_not-delivered.txt", "maps/a.tif", "town/_not-delivered.txt", "town/b.tif"), `no collection has the id "maps"`)

	s.addCollection()
	hot.await("maps/_receipts/*.csv", "town/_not-delivered.txt", "town/b.tif")
	testbed.Equal(t, "the master", s.master(s.items()[0].Files[0].ID), sp.Scan(1))
}

func TestAHotFolderKeepsItsFilesWhileTheStoreIsDown(t *testing.T) {
	t.Parallel()

	c, hot := backend.Servers(t), hotFolder{t, t.TempDir()}
	endpoint := c.S3.Endpoint
	store := newLine(t, endpoint)
	c.S3.Endpoint = store.url

	s := startServer(t, c, hot.flags()...)
	s.addCollection()

	store.lead("")
	hot.drop("maps", map[string][]byte{"a.tif": sp.Scan(1)})

	testbed.Eventually(t, "the delivery has failed", func() bool { return strings.Contains(s.output.String(), "hot folder will be tried again") })
	hot.await("maps/a.tif")

	store.lead(endpoint)
	wantText(t, hot.await("maps/_receipts/*.csv"), "a.tif,accepted")
	testbed.Equal(t, "batches", len(s.batches()), 1)
}
