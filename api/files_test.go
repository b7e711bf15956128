package api_test

import (
	"bytes"
	"crypto/sha256"
	"encoding/base64"
	"fmt"
	"image/jpeg"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"platen/api"
	"platen/imaging/render"
	"platen/internal/config"
	sp "platen/internal/specimen"
	"platen/internal/testbed"
	"platen/preservation/archive"
	"platen/preservation/record"
)

func (a answer) picture() string {
	a.t.Helper()

	size, err := jpeg.DecodeConfig(bytes.NewReader(a.want(200).body))
	testbed.OK(a.t, err)

	return fmt.Sprintf("%dx%d", size.Width, size.Height)
}

func (p *platen) wantNothingIncoming() {
	p.t.Helper()

	testbed.Eventually(p.t, "nothing is left in the incoming area", func() bool {
		incoming, errIncoming := testbed.Store(p.t, p.config).List(p.t.Context(), "incoming")
		partial, errPartial := testbed.Store(p.t, p.config).List(p.t.Context(), "partial")

		return len(incoming)+len(partial) == 0 && errIncoming == nil && errPartial == nil
	})
}

func TestMastersKeepTheirNamesOrderAndBytes(t *testing.T) {
	each(t, func(p *platen) {
		p.inventory(`{}`)
		path := p.newItem(`{}`)

		names := []string{`100% + "more" <b>.tif`, "p1.tif", "p1-back.tif", "p2.tif", "p10.tif", "Plànol #1.tif", "SCAN.TIFF", "x[page=2].tif"}
		for _, i := range []int{4, 7, 0, 3, 6, 1, 5, 2} {
			p.put(path, names[i], sp.Scan(uint16(i))).want(201)
		}

		for i, file := range p.settled(path).Files {
			testbed.Equal(p.t, "name", file.Name, names[i])
			testbed.Equal(p.t, "state", file.State, record.Ready)
			testbed.Equal(p.t, "bytes", p.call("GET /files/"+file.ID+"/content", nil).want(200).body, sp.Scan(uint16(i)))
			testbed.Equal(p.t, "range", p.call("GET /files/"+file.ID+"/content", nil, "Range", "bytes=5-9").want(206).body, sp.Scan(uint16(i))[5:10])
			testbed.Equal(p.t, "preview", p.call("GET /files/"+file.ID+"/preview", nil).picture(), "60x40")
		}
		p.wantNothingIncoming()
	})
}

func TestABadFileIsRefusedAndLeavesNothing(t *testing.T) {
	each(t, func(p *platen) {
		p.inventory(`{}`)

		path, scan := p.newItem(`{}`), sp.Scan(1)
		digest := func(data []byte) string {
			sum := sha256.Sum256(data)

			return "sha-256=:" + base64.StdEncoding.EncodeToString(sum[:]) + ":"
		}

		p.put(path, "empty.tif", nil).refused("file:empty").says("empty.tif")
		p.put(path, "cut.tif", scan[:len(scan)/2]).refused("file:truncated").says("cut.tif")
		p.put(path, "page.tif", []byte("<html><script>")).refused("file:unsupported")
		p.put(path, "huge.jp2", sp.JP2Headers(900_000, 900_000, nil)).refused("file:too-large")
		p.put(path, "a\tb.tif", scan).refused("file:bad-name")
		p.call("PUT "+path+"/files/p.tif", scan, "Content-Digest", digest(sp.Scan(2))).refused("file:digest-mismatch")
		p.call("PUT "+path+"/files/p.tif", scan, "Content-Digest", "md5=:AAAA:").refused("Content-Digest:bad-request")

		for length, status := range map[int64]string{int64(len(scan)) * 2: "422", 1 << 50: "413"} {
			if got := p.announce(path+"/files/p.tif", length, scan); !strings.Contains(got, status) {
				p.t.Errorf("a body announced as %d bytes gets %s", length, got)
			}
		}

		p.wantNothingIncoming()
		testbed.Equal(p.t, "history", p.history(path), []record.EventType{"created"})

		p.call("PUT "+path+"/files/p.tif", scan, "Content-Digest", "md5=:AAAA:, "+digest(scan)).want(201)
	})
}

// announce sends less than it says that it will, and returns the status line.
func (p *platen) announce(path string, length int64, body []byte) string {
	p.t.Helper()

	address, err := net.ResolveTCPAddr("tcp", strings.TrimPrefix(p.url, "http://"))
	testbed.OK(p.t, err)

	conn, err := net.DialTCP("tcp", nil, address)
	testbed.OK(p.t, err)

	defer func() { _ = conn.Close() }()

	_, err = fmt.Fprintf(conn, "%s %s%s HTTP/1.1\r\nHost: test\r\nAuthorization: Bearer %s\r\nContent-Length: %d\r\n\r\n%s",
		http.MethodPut, api.Prefix, path, p.token, length, body)
	testbed.OK(p.t, err)
	testbed.OK(p.t, conn.CloseWrite())

	status := make([]byte, len("HTTP/1.1 200"))
	_, err = conn.Read(status)
	testbed.OK(p.t, err)

	return string(status)
}

func TestARescanIsANewVersionAndTheOldPageStaysUntilItIsReady(t *testing.T) {
	each(t, func(p *platen) {
		p.inventory(`{}`)

		path := p.publishedItem()
		old := p.settled(path).Files[0]
		public := func(id string) answer { return p.call("GET //iiif/3/"+id+"/full/!30,30/0/default.jpg", nil) }

		p.put(path, "p1.tif", sp.Scan(1)).want(200).says(old.ID)
		p.put(path, "p1.tif", sp.PNG(sp.Card(9, 9, 0))).refused("captureDevice:required")

		p.stopWork()

		rescan := decode[api.File](p.put(path, "p1.tif", sp.Scan(2)).want(201))
		testbed.Equal(p.t, "rescan", fmt.Sprint(rescan.Version, " ", rescan.Producer, " ", rescan.State), "2 Estudi received")

		p.call("GET /"+path+"/export/edm", nil).says(old.ID, "not "+rescan.ID)
		testbed.Equal(p.t, "the old page", public(old.ID).picture(), "30x20")
		public(rescan.ID).want(404)

		p = start(p.t, p.config, nil)
		p.settled(path)

		p.call("GET /"+path+"/export/edm", nil).says(rescan.ID, "not "+old.ID)
		public(old.ID).want(404)
		testbed.Equal(p.t, "the old master", p.call("GET /files/"+old.ID+"/content", nil).want(200).body, sp.Scan(1))
		testbed.Equal(p.t, "history", p.history(path), []record.EventType{"created", "ingested", "published", "replaced"})
		p.call("GET "+path, nil).says("new version of p1.tif")
	})
}

func TestEveryPageIsViewableAndDerivativesAreOnlyACache(t *testing.T) {
	each(t, func(p *platen) {
		p.inventory(`{"profile": "dc"}`)

		path := p.newItem(`{}`)
		p.put(path, "book.tif", sp.TIFF(
			sp.Page{Image: sp.Card(300, 200, 0), Tags: sp.Tags{274: sp.Short(6)}}, sp.Page{Image: sp.Card(2400, 60, 0)})).want(201)

		id := p.settled(path).Files[0].ID
		p.call("POST "+path+"/publish", nil).want(200)

		store := testbed.Store(p.t, p.config)
		testbed.OK(p.t, store.DeleteAll(p.t.Context(), archive.DerivativesKey(id)))
		testbed.Equal(p.t, "page 1", p.call("GET /files/"+id+"/preview", nil).picture(), "200x300")

		testbed.OK(p.t, store.Put(p.t.Context(), archive.PyramidKey(id, 2), strings.NewReader("damaged"), -1))
		testbed.Equal(p.t, "page 2", p.call("GET /files/"+id+"/preview?page=2", nil).picture(), "2000x50")
		testbed.Equal(p.t, "public", p.call("GET //iiif/3/"+id+"-p2/full/!9000,9000/0/default.jpg", nil).picture(), "2400x60")

		p.call("POST /files/"+id+"/redraw", nil).want(200).says(`"state":"ready"`)
		p.call("GET /files/"+id+"/preview?page=3", nil).want(404)
	})
}

func TestAFileThatCannotBeDrawnIsStillArchivedAndSaysWhy(t *testing.T) {
	testbed.Each(t, func(t *testing.T, c config.Config) {
		p := start(t, c, nil)
		p.inventory(`{"profile": "dc"}`)

		path, pdf := p.newItem(`{}`), sp.PDF(72, sp.Card(30, 20, 0))
		p.put(path, "letter.pdf", pdf).want(201)

		file := p.settled(path).Files[0]
		if file.State != record.Failed || !file.Archived || !strings.Contains(file.Reason, "preview needs libvips") {
			t.Errorf("%+v", file)
		}
		p.call("GET /files/"+file.ID+"/preview", nil).want(404).says("needs libvips")
		p.stopWork()

		// Once there is a libvips the file is tried again, and this one crashes.
		crashing := filepath.Join(t.TempDir(), "vips")
		testbed.OK(t, os.WriteFile(crashing, []byte("#!/bin/sh\nkill -SEGV $$\n"), 0o700))

		p = start(t, c, &render.Renderer{Vips: crashing, Timeout: time.Minute, Memory: render.DefaultMemory})
		testbed.Eventually(t, "the crash is recorded", func() bool { return strings.Contains(p.item(path).Files[0].Reason, "segmentation") })

		testbed.Equal(t, "the master", p.call("GET /files/"+file.ID+"/content", nil).want(200).body, pdf)
		p.call("POST "+path+"/publish", nil).refused("files:file-failed")
		p.call("DELETE /files/"+file.ID, nil).want(200)
		p.call("POST "+path+"/publish", nil).want(200)

		testbed.Equal(t, "history", p.history(path), []record.EventType{"created", "ingested", "preview-failed", "removed", "published"})
	})
}
