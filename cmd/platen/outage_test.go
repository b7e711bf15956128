package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"platen/internal/config"
	sp "platen/internal/specimen"
	"platen/internal/testbed"
	"platen/internal/testbed/backend"
)

// wantNothingHalfMade checks that no item has come of a failed upload, and no bytes wait as if one had.
func (s *sending) wantNothingHalfMade() {
	s.tb.Helper()

	testbed.Equal(s.tb, "items", len(s.items()), 0)

	store := backend.Store(s.tb, s.config)

	for _, dir := range []string{"incoming", "partial"} {
		left, err := store.List(s.tb.Context(), dir)
		testbed.OK(s.tb, err)
		testbed.Equal(s.tb, "what is left in "+dir, left, nil)
	}
}

// takeANewLine starts the count again. Megabytes of a refused request may still be draining from the sockets of the old line.
func (s *sending) takeANewLine() { s.line = newLine(s.tb, s.url) }

func TestAFullDiskFailsAnUploadCleanlyAndItIsResumed(t *testing.T) {
	path := noiseTIFF(t, 4400, 4400)

	backend.Each(t, func(t *testing.T, c config.Config) {
		// With SQLite, the database is on the same disk.
		d := testbed.NewDisk(t, "200m")
		c.Data, c.Storage = filepath.Join(d.Dir, "data"), ""

		s := newSending(t, c, path)
		d.Fill(45 << 20)

		(<-s.start()).want(exitFailed, "storage is full", "run the same command again")
		s.wantNothingHalfMade()
		s.call("PUT /records/other", `{"type": "project"}`, nil)

		s.takeANewLine()
		d.Free()
		s.wantDelivered(<-s.start("--wait"))

		if sent := s.line.sent.Load(); sent > s.size/2 {
			t.Errorf("%d of %d bytes were sent once there was room", sent, s.size)
		}
	})
}

func TestADiskWithNoRoomEvenForTheDatabaseLosesNothing(t *testing.T) {
	t.Parallel()

	d := testbed.NewDisk(t, "100m")
	c := backend.Local(t)
	c.Data = filepath.Join(d.Dir, "data")

	s := newSending(t, c, writeFolder(t, map[string][]byte{"a.tif": sp.Scan(1)})+"/a.tif")
	d.Fill(0)

	(<-s.start()).want(exitFailed, "storage is full")
	testbed.Equal(t, "items", len(s.items()), 0)

	d.Free()
	s.wantDelivered(<-s.start("--wait"))
	testbed.Equal(t, "exit status", s.stop(os.Interrupt), exitDone)
}

func TestAPreviewThatFindsNoRoomIsDrawnOnceThereIsSome(t *testing.T) {
	t.Parallel()

	d := testbed.NewDisk(t, "100m")
	c := backend.Local(t)
	c.Data, c.Database, c.Storage = d.Dir, filepath.Join(t.TempDir(), "platen.db"), t.TempDir()

	s := newSending(t, c, noiseTIFF(t, 1500, 1500))
	d.Fill(s.size + 100<<10)

	ended := s.start("--wait")

	testbed.Eventually(t, "the drawing has failed", func() bool {
		return len(ended) > 0 || strings.Contains(strings.ToLower(s.platen("jobs", "list").stdout), "no space left")
	})
	d.Free()
	s.wantDelivered(<-ended)
}

func TestAnUnreachableStoreFailsAnUploadCleanlyAndItIsResumed(t *testing.T) {
	small, large := writeFolder(t, map[string][]byte{"a.tif": sp.Scan(1)})+"/a.tif", noiseTIFF(t, 4400, 4400)

	for name, outage := range map[string]struct {
		path    string
		from    func(passing) bool
		resends int64
	}{
		"in one request": {small, func(p passing) bool { return strings.Contains(p.text, "/incoming/") }, 0},
		"in the middle":  {large, func(p passing) bool { return strings.Contains(p.text, "partNumber=6") }, 26e6},
		"at the end": {large, func(p passing) bool {
			return strings.HasPrefix(p.text, "POST") && strings.Contains(p.text, "uploadId=")
		}, 0},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()

			direct := backend.Servers(t)
			c, store := direct, newLine(t, direct.S3.Endpoint)
			c.S3.Endpoint = store.url

			s := newSending(t, c, outage.path)
			s.config = direct

			stalled, ended := store.stallAt(outage.from), s.start("--patience", "1s")
			s.await(stalled, ended)
			store.lead("")

			(<-ended).want(exitFailed, "broke off: The server cannot reach its storage", "run the same command again")
			s.wantNothingHalfMade()

			s.takeANewLine()
			store.lead(direct.S3.Endpoint)
			s.wantDelivered(<-s.start())

			if sent := s.line.sent.Load(); sent > outage.resends+chatter {
				t.Errorf("%d of %d bytes were sent once the store was back", sent, s.size)
			}

			// Waiting polls for as long as the preview takes, so its bytes must not be counted.
			(<-s.start("--wait")).want(exitDone)
			testbed.Equal(t, "the file", s.holdings(), []string{s.items()[0].LocalID + ": " + filepath.Base(s.path) + " ready"})
		})
	}
}
