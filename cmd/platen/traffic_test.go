package main

import (
	"context"
	"crypto/sha256"
	"fmt"
	"io"
	"maps"
	"net/http"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"platen/api"
	"platen/internal/config"
	sp "platen/internal/specimen"
	"platen/internal/testbed"
	"platen/preservation/record"
)

// traffic is a studio, a script and a librarian at work on a server that fails them. It remembers
// what was acknowledged, and each does again what was not, as people would.
type traffic struct {
	*server

	config config.Config
	drafts []string // the items that are edited and sent single pages

	edits  map[string][]string          // acknowledged titles, by item
	pages  map[string]map[string]string // acknowledged SHA-256s, by local id and name
	folder string                       // of the delivery that is under way
	due    map[string][]byte            // its files

	edited, sent, delivered int
	mu                      sync.Mutex
}

func newTraffic(tb testing.TB, c config.Config) *traffic {
	tb.Helper()

	return trafficTo(startProcess(tb, c), c)
}

func trafficTo(s *server, c config.Config) *traffic {
	s.tb.Helper()

	w := &traffic{server: s, config: c, edits: map[string][]string{}, pages: map[string]map[string]string{}}
	w.addCollection()

	for i := range 12 {
		var item api.Item

		w.call("POST /items", fmt.Sprintf(`{"collection": "maps", "localId": "draft %d"}`, i), &item)
		w.drafts = append(w.drafts, item.ID)
	}

	return w
}

// during has all three work until something has been done to the server.
func (w *traffic) during(mishap func()) {
	ctx, stop := context.WithCancel(w.tb.Context())

	var people sync.WaitGroup

	for _, step := range []func(context.Context){w.edit, w.sendPage, w.deliver} {
		people.Go(func() {
			for ctx.Err() == nil {
				step(ctx)
				time.Sleep(60 * time.Millisecond)
			}
		})
	}

	mishap()
	stop()
	people.Wait()
}

// edit stays with an item for a few saves, so that others settle and are archived meanwhile.
func (w *traffic) edit(ctx context.Context) {
	item, title := w.drafts[w.edited/3%len(w.drafts)], fmt.Sprint("Title ", w.edited)

	if w.Call(ctx, http.MethodPatch, "/items/"+item, map[string]any{"fields": map[string]string{"title": title}}, nil) == nil {
		w.edits[item], w.edited = append(w.edits[item], title), w.edited+1
	}
}

func (w *traffic) sendPage(ctx context.Context) {
	draft, name, scan := w.sent/3%len(w.drafts), fmt.Sprintf("%d.tif", w.sent), sp.Scan(uint16(w.sent))
	file := filepath.Join(writeFolder(w.tb, map[string][]byte{name: scan}), name)

	if w.Send(ctx, http.MethodPut, "/items/"+w.drafts[draft]+"/files/"+name, file, nil) == nil {
		w.acknowledged(fmt.Sprint("draft ", draft), name, scan)
		w.sent++

		time.Sleep(100 * time.Millisecond)
	}
}

func (w *traffic) deliver(ctx context.Context) {
	book := fmt.Sprint("book ", w.delivered)

	if w.folder == "" {
		w.due = map[string][]byte{"1.tif": sp.Scan(uint16(w.delivered)), "2.tif": sp.TIFF(sp.Page{Image: sp.Card(700, 500, uint16(w.delivered))})}
		w.folder = writeFolder(w.tb, map[string][]byte{book + "/1.tif": w.due["1.tif"], book + "/2.tif": w.due["2.tif"], book + "/1.txt": []byte(book)})
	}

	if run(ctx, []string{"upload", w.folder, "--collection", "maps", "--url", w.url, "--token", adminToken}, io.Discard, io.Discard) == exitDone {
		for name, scan := range w.due {
			w.acknowledged(book, name, scan)
		}
		w.folder, w.delivered = "", w.delivered+1

		time.Sleep(200 * time.Millisecond)
	}
}

func (w *traffic) acknowledged(localID, name string, scan []byte) {
	w.mu.Lock()
	defer w.mu.Unlock()

	if w.pages[localID] == nil {
		w.pages[localID] = map[string]string{}
	}
	w.pages[localID][name] = fmt.Sprintf("%x", sha256.Sum256(scan))
}

// wantAllAcknowledged checks that each page and each edit is there, once.
func (w *traffic) wantAllAcknowledged() {
	w.tb.Helper()

	missing := maps.Clone(w.pages)

	for _, item := range w.items() {
		held := map[string]string{}

		for _, file := range item.Files {
			if _, twice := held[file.Name]; twice || file.Version != 1 {
				w.tb.Errorf("%s of %s is doubled", file.Name, item.LocalID)
			}
			held[file.Name] = file.SHA256
		}

		for name, sum := range missing[item.LocalID] {
			testbed.Equal(w.tb, name+" of "+item.LocalID, held[name], sum)
		}
		delete(missing, item.LocalID)
	}
	testbed.Equal(w.tb, "lost items", missing, nil)

	for item, want := range w.edits {
		var revisions api.List[struct{ Snapshot record.Item }]

		w.call("GET /items/"+item+"/revisions?limit=1000", "", &revisions)

		var titles []string
		for _, revision := range revisions.Items[1:] {
			titles = append(titles, revision.Snapshot.Fields.First("title").Value)
		}

		// The last save may have been made and not acknowledged.
		titles = slices.DeleteFunc(titles, func(title string) bool { return title == fmt.Sprint("Title ", w.edited) })
		testbed.Equal(w.tb, "titles of "+item, titles, want)
	}
}

func (s *server) awaitDrawn() {
	s.tb.Helper()

	var waiting []string

	defer func() {
		if len(waiting) > 0 {
			s.tb.Logf("%s\nthe server's log:\n%s", strings.Join(waiting, "\n"), s.output)
		}
	}()

	testbed.Eventually(s.tb, "every file is archived and drawn", func() bool {
		waiting = nil

		for _, item := range s.items() {
			for _, f := range item.Files {
				if f.State == record.Failed {
					s.tb.Fatalf("%s of %s: %s", f.Name, item.LocalID, f.Reason)
				} else if f.State != record.Ready {
					waiting = append(waiting, fmt.Sprintf("%s of %s (%s) waits; archived: %t", f.Name, item.LocalID, f.ID, f.Archived))
				}
			}
		}

		return len(waiting) == 0
	})
}

// wantAllKept lets everyone finish, and then checks the catalogue and every byte of the archive.
func (w *traffic) wantAllKept() {
	w.tb.Helper()

	const records = 3

	w.wantAllKeptBeside(records)
}

// wantAllKeptBeside is given the number of objects that are neither items nor batches.
func (w *traffic) wantAllKeptBeside(others int) {
	w.tb.Helper()

	testbed.Eventually(w.tb, "the delivery has been made", func() bool {
		if w.folder != "" {
			w.deliver(w.tb.Context())
		}

		return w.folder == ""
	})

	w.awaitDrawn()
	w.awaitQuiet()
	w.wantAllAcknowledged()
	w.platen("audit").want(exitDone)

	for _, item := range w.items() {
		testbed.Equal(w.tb, "times that "+item.LocalID+" was given a page", len(w.history(item.ID, record.EventIngested)), len(item.Files))

		var attachments api.List[record.Attachment]
		if w.call("GET /items/"+item.ID+"/attachments", "", &attachments); !slices.Contains(w.drafts, item.ID) {
			testbed.Equal(w.tb, "attachments of "+item.LocalID, len(attachments.Items), 1)
		}
	}

	testbed.Equal(w.tb, "objects", wantEveryObjectValid(w.tb, w.config), others+len(w.items())+len(w.batches()))

	if w.edited == 0 || w.sent == 0 || w.delivered == 0 {
		w.tb.Errorf("nothing was at stake: %d edits, %d pages, %d deliveries", w.edited, w.sent, w.delivered)
	}
}
