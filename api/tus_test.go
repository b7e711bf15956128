package api_test

import (
	"archive/zip"
	"bytes"
	"crypto/md5"
	"crypto/sha256"
	"fmt"
	"net"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"platen/api"
	"platen/internal/account"
	"platen/internal/blob"
	"platen/internal/ident"
	"platen/internal/specimen"
	"platen/internal/testbed"
	"platen/internal/testbed/app"
	"platen/internal/testbed/backend"
	"platen/preservation/archive"
	"platen/preservation/record"
	"platen/workflow"
)

func patch(p *app.Server, upload string, offset int, part []byte) app.Answer {
	p.T.Helper()

	return p.Call("PATCH "+upload, part,
		"Tus-Resumable", "1.0.0", "Upload-Offset", strconv.Itoa(offset), "Content-Type", "application/offset+octet-stream")
}

func offset(p *app.Server, upload string) string {
	p.T.Helper()

	return p.Call("HEAD "+upload, nil, "Tus-Resumable", "1.0.0").Want(200).Header.Get("Upload-Offset")
}

func TestAResumableUploadGoesOnAtAnotherServerAndBecomesAPage(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{}`)

		item, scan := p.NewItem(`{}`), specimen.Scan(1)
		options := p.WithToken("").Call("OPTIONS /uploads", nil).Want(200).Header
		testbed.Equal(p.T, "extensions", options.Get("Tus-Extension"), "creation,creation-with-upload,termination")

		upload := upload(beginUpload(p, len(scan), "item", app.IDOf(item), "filename", "Plànol #1.tif", "producer", "North").Want(201))
		patch(p, upload, 0, scan[:1000]).Want(204)
		patch(p, upload, 0, scan).Want(409)
		patch(p, upload, 1000, scan).Want(413)
		testbed.Equal(p.T, "files before the end", len(p.Item(item).Files), 0)

		second := app.Start(p.T, p.Config, nil)
		testbed.Equal(p.T, "offset", offset(second, upload), "1000")
		patch(second, upload, 1000, scan[1000:]).Want(204)

		file := p.AwaitFiles(item).Files[0]
		testbed.Equal(p.T, "the file", []string{file.Name, file.Producer, file.SHA256, string(file.State)},
			[]string{"Plànol #1.tif", "North", fmt.Sprintf("%x", sha256.Sum256(scan)), "ready"})
		testbed.Equal(p.T, "the result", app.Decode[api.Upload](p.Call("GET "+upload, nil)).Result.File.ID, file.ID)

		// Ending the upload does not take the file with it.
		p.Call("DELETE "+upload, nil, "Tus-Resumable", "1.0.0").Want(204)
		testbed.Equal(p.T, "the master", p.Call("GET /files/"+file.ID+"/content", nil).Want(200).Body, scan)
	})
}

func TestANewRequestTakesOverFromOneThatHangsAndKeepsItsBytes(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{}`)

		scan := specimen.Scan(1)
		upload := upload(beginUpload(p, len(scan), "collection", "maps", "filename", "a.tif").Want(201))

		line, err := new(net.Dialer).DialContext(p.T.Context(), "tcp", strings.TrimPrefix(p.URL, "http://"))
		testbed.OK(p.T, err)

		defer func() { _ = line.Close() }()

		_, err = fmt.Fprintf(line, "PATCH %s HTTP/1.1\r\nHost: x\r\nAuthorization: Bearer %s\r\nTus-Resumable: 1.0.0\r\nUpload-Offset: 0\r\n"+
			"Content-Type: application/offset+octet-stream\r\nContent-Length: %d\r\nExpect: 100-continue\r\n\r\n%s",
			api.Prefix+upload, p.Token, len(scan), scan[:500])
		testbed.OK(p.T, err)

		// The go-ahead shows that the server holds the lock and has begun to read.
		_, err = line.Read(make([]byte, 100))
		testbed.OK(p.T, err)

		kept, _ := strconv.Atoi(offset(p, upload))
		if kept != 500 && kept != 0 {
			p.T.Errorf("%d bytes were kept of 500", kept)
		}
		patch(p, upload, kept, scan[kept:]).Want(204)

		item := "/items/" + app.Decode[api.Upload](p.Call("GET "+upload, nil)).Result.Item.ID
		testbed.Equal(p.T, "state", p.AwaitFiles(item).Files[0].State, record.Ready)
	})
}

func TestResumableUploadsHaveTheSamePermissionsAndChecks(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{}`)

		scan, north, south := specimen.Scan(1), p.As("north", account.Studio, "maps"), p.As("south", account.Studio, "maps")
		batch := north.OpenBatch(``)

		beginUpload(p.WithToken(""), 9, "collection", "maps", "filename", "a.tif").Want(401)
		beginUpload(p.As("reader", account.ReadOnly, "maps"), 9, "collection", "maps", "filename", "a.tif").Want(403)
		beginUpload(south, 9, "batch", app.IDOf(batch), "path", "a.tif").Want(404)
		beginUpload(north, 9, "batch", app.IDOf(batch), "path", "../a.tif").WantRefusal("file:bad-name")
		beginUpload(north, 9, "filename", "a.tif").Want(400)
		beginUpload(north, workflow.MaxFileSize+1, "batch", app.IDOf(batch), "path", "a.tif").Want(413)
		beginUpload(north, 0, "batch", app.IDOf(batch), "path", "empty.tif").WantRefusal("file:empty")

		stated := fmt.Sprintf(`{"algorithm": "md5", "value": "%X", "source": "MD5SUMS"}`, md5.Sum(scan))
		north.Call("POST "+batch+"/announcements", `{"files": [{"path": "a.tif", "stated": [`+stated+`]}]}`).Want(200)

		send := func(content []byte, metadata ...string) (string, app.Answer) {
			upload := upload(beginUpload(north, len(content), append(metadata, "batch", app.IDOf(batch))...).Want(201))
			patch(north, upload, 0, content[:100]).Want(204)
			patch(south, upload, 100, content[100:]).Want(404)

			return upload, patch(north, upload, 100, content[100:])
		}

		upload, refusal := send(specimen.Scan(2), "path", "a.tif")
		refusal.WantRefusal("file:checksum-mismatch").Says("MD5SUMS")
		north.Call("HEAD "+upload, nil).Want(422)

		_, refusal = send(scan, "path", "b.tif", "sha256", strings.Repeat("0", 64))
		refusal.WantRefusal("file:digest-mismatch")

		_, refusal = send(scan[:900], "path", "cut.tif")
		refusal.WantRefusal("file:truncated")
		testbed.Equal(p.T, "what refused uploads leave", slices.Concat(p.Stored("incoming"), p.Stored("uploads")), nil)

		_, taken := send(scan, "path", "a.tif")
		taken.Want(204)
		testbed.Equal(p.T, "the receipt", app.Outcomes(north.CloseBatch(batch)), []string{
			"../a.tif rejected", "a.tif accepted", "b.tif rejected", "cut.tif rejected", "empty.tif rejected",
		})
	})
}

func TestWhatIsAbandonedExpiresAndNothingAcknowledgedGoesWithIt(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{}`)

		ctx, store, batch, scan := p.T.Context(), backend.Store(p.T, p.Config), p.OpenBatch(``), specimen.Scan(1)
		p.Call("POST "+batch+"/announcements", `{"files": [{"path": "a.tif"}, {"path": "b.tif"}]}`).Want(200)
		p.Deliver(batch, "a.tif", scan).Want(201)
		p.Deliver(batch, "a.txt", []byte("Text")).Want(201)

		upload := upload(beginUpload(p, len(scan), "batch", app.IDOf(batch), "path", "b.tif").Want(201))
		patch(p, upload, 0, scan[:100]).Want(204)

		orphan := ident.New()
		testbed.OK(p.T, store.Put(ctx, archive.IncomingKey(orphan), strings.NewReader("left by a crash"), -1))

		testbed.OK(p.T, p.Service.Tidy(ctx, time.Now().Add(workflow.Expiry-time.Hour)))
		testbed.Equal(p.T, "before its time",
			[]string{offset(p, upload), app.Decode[api.Batch](p.Call("GET "+batch, nil)).Step}, []string{"100", "deliver"})

		testbed.OK(p.T, p.Service.Tidy(ctx, time.Now().Add(workflow.Expiry+time.Hour)))
		p.Call("HEAD "+upload, nil).Want(404)

		receipt := p.AwaitChecks(batch)
		testbed.Equal(p.T, "the receipt", app.Outcomes(receipt), []string{"a.tif accepted", "a.txt attached", "b.tif missing"})
		p.AwaitVersions(record.SubjectOfItem(receipt.Files[0].Item))
		testbed.Eventually(p.T, "nothing is left over", func() bool { return len(p.Stored("incoming"))+len(p.Stored("uploads")) == 0 })
		testbed.Equal(p.T, "the master", p.Call("GET /files/"+receipt.Files[0].File+"/content", nil).Body, scan)

		aside, err := blob.ReadAll(ctx, store, archive.UnclaimedKey(orphan))
		testbed.OK(p.T, err)
		testbed.Equal(p.T, "what was set aside", string(aside), "left by a crash")
	})
}

func zipOf(t *testing.T, namesAndContents ...string) []byte {
	t.Helper()

	var packed bytes.Buffer

	files := zip.NewWriter(&packed)

	for pair := range slices.Chunk(namesAndContents, 2) {
		w, err := files.Create(pair[0])
		testbed.OK(t, err)

		_, err = w.Write([]byte(pair[1]))
		testbed.OK(t, err)
	}
	testbed.OK(t, files.Close())

	return packed.Bytes()
}

func TestTheServerUnpacksAZIP(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{}`)

		studio, one, two := p.As("north", account.Studio, "maps"), specimen.Scan(1), specimen.Scan(2)
		list := fmt.Sprintf("%x  book/1.tif\n%x  book/2.tif\n%[1]x  book/3.tif\n", md5.Sum(one), md5.Sum(one))
		packed := zipOf(p.T, "book/1.tif", string(one), "book/2.tif", string(two), "book/Thumbs.db", "", "MD5SUMS", list)

		upload := upload(beginUpload(studio, len(packed), "collection", "maps", "filename", "box.zip", "kind", "package").Want(201))
		patch(studio, upload, 0, packed).Want(204)

		receipt := studio.AwaitChecks("/batches/" + app.Decode[api.Upload](studio.Call("GET "+upload, nil)).Batch)
		testbed.Equal(p.T, "the receipt", app.Outcomes(receipt), []string{
			"book/1.tif accepted", "book/2.tif rejected", "book/3.tif missing", "book/Thumbs.db skipped", "MD5SUMS attached",
		})

		batch := studio.OpenBatch(``)
		studio.Call("PUT "+batch+"/package?name=bad.zip", zipOf(p.T, "a.tif", string(one), "../b.tif", string(two))).Want(202)
		testbed.Equal(p.T, "a ZIP that points outside", app.Outcomes(studio.AwaitChecks(batch)), []string{"bad.zip rejected"})
		studio.Call("GET "+batch+"/receipt", nil).Says("../b.tif")

		testbed.Eventually(p.T, "the packages are removed", func() bool { return len(p.Stored("incoming")) == 0 })
	})
}
