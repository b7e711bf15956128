package derivative_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"platen/imaging/render"
	"platen/internal/config"
	"platen/internal/specimen"
	"platen/internal/testbed"
	"platen/internal/testbed/app"
	"platen/internal/testbed/backend"
	"platen/preservation/archive"
	"platen/preservation/record"
)

func TestEveryPageIsViewableAndDerivativesAreOnlyACache(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{"profile": "dc"}`)

		path := p.NewItem(`{}`)
		p.PutFile(path, "book.tif", specimen.TIFF(
			specimen.Page{Image: specimen.Card(300, 200, 0), Tags: specimen.Tags{274: specimen.Short(6)}},
			specimen.Page{Image: specimen.Card(2400, 60, 0)})).Want(201)

		id := p.AwaitFiles(path).Files[0].ID
		p.Call("POST "+path+"/publish", nil).Want(200)

		store := backend.Store(p.T, p.Config)
		testbed.OK(p.T, store.DeleteAll(p.T.Context(), archive.DerivativesKey(id)))
		testbed.Equal(p.T, "page 1", p.Call("GET /files/"+id+"/preview", nil).ImageSize(), "200x300")

		testbed.OK(p.T, store.Put(p.T.Context(), archive.PyramidKey(id, 2), strings.NewReader("damaged"), -1))
		testbed.Equal(p.T, "page 2", p.Call("GET /files/"+id+"/preview?page=2", nil).ImageSize(), "2000x50")
		testbed.Equal(p.T, "public", p.Call("GET //iiif/3/"+id+"-p2/full/!9000,9000/0/default.jpg", nil).ImageSize(), "2400x60")

		p.Call("POST /files/"+id+"/redraw", nil).Want(200).Says(`"state":"ready"`)
		p.Call("GET /files/"+id+"/preview?page=3", nil).Want(404)
	})
}

func TestAFileThatCannotBeDrawnIsStillArchivedAndSaysWhy(t *testing.T) {
	backend.Each(t, func(t *testing.T, c config.Config) {
		p := app.Start(t, c, nil)
		p.AddCollection(`{"profile": "dc"}`)

		path, pdf := p.NewItem(`{}`), specimen.PDF(72, specimen.Card(30, 20, 0))
		p.PutFile(path, "letter.pdf", pdf).Want(201)

		file := p.AwaitFiles(path).Files[0]
		if file.State != record.Failed || !file.Archived || !strings.Contains(file.Reason, "preview needs libvips") {
			t.Errorf("%+v", file)
		}
		p.Call("GET /files/"+file.ID+"/preview", nil).Want(404).Says("needs libvips")
		p.StopWork()

		// Once there is a libvips the file is tried again, and this one crashes.
		crashing := filepath.Join(t.TempDir(), "vips")
		testbed.OK(t, os.WriteFile(crashing, []byte("#!/bin/sh\nkill -SEGV $$\n"), 0o700))

		p = app.Start(t, c, &render.Renderer{Vips: crashing, Timeout: time.Minute, Memory: render.DefaultMemory})
		testbed.Eventually(t, "the crash is recorded", func() bool { return strings.Contains(p.Item(path).Files[0].Reason, "segmentation") })

		testbed.Equal(t, "the master", p.Call("GET /files/"+file.ID+"/content", nil).Want(200).Body, pdf)
		p.Call("POST "+path+"/publish", nil).WantRefusal("files:file-failed")
		p.Call("DELETE /files/"+file.ID, nil).Want(200)
		p.Call("POST "+path+"/publish", nil).Want(200)

		testbed.Equal(t, "history", p.History(path), []record.EventType{"created", "ingested", "preview-failed", "removed", "published"})
	})
}
