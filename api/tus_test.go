package api_test

import (
	"archive/zip"
	"bytes"
	"crypto/md5"
	"crypto/sha256"
	"encoding/base64"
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
	"platen/preservation/archive"
	"platen/preservation/record"
	"platen/workflow"
)

// beginUpload creates a tus upload, with keys and values of metadata in turn.
func (p *platen) beginUpload(size int, metadata ...string) answer {
	p.t.Helper()

	var pairs []string
	for pair := range slices.Chunk(metadata, 2) {
		pairs = append(pairs, pair[0]+" "+base64.StdEncoding.EncodeToString([]byte(pair[1])))
	}

	return p.call("POST /uploads", nil, "Tus-Resumable", "1.0.0", "Upload-Length", strconv.Itoa(size), "Upload-Metadata", strings.Join(pairs, ","))
}

func (a answer) upload() string { return strings.TrimPrefix(a.header.Get("Location"), api.Prefix) }

func (p *platen) patch(upload string, offset int, part []byte) answer {
	p.t.Helper()

	return p.call("PATCH "+upload, part,
		"Tus-Resumable", "1.0.0", "Upload-Offset", strconv.Itoa(offset), "Content-Type", "application/offset+octet-stream")
}

func (p *platen) offset(upload string) string {
	p.t.Helper()

	return p.call("HEAD "+upload, nil, "Tus-Resumable", "1.0.0").want(200).header.Get("Upload-Offset")
}

func (p *platen) stored(dir string) (names []string) {
	p.t.Helper()

	entries, err := testbed.Store(p.t, p.config).List(p.t.Context(), dir)
	testbed.OK(p.t, err)

	for _, entry := range entries {
		names = append(names, entry.Name)
	}

	return names
}

func idOf(path string) string { return path[strings.LastIndexByte(path, '/')+1:] }

func TestAResumableUploadGoesOnAtAnotherServerAndBecomesAPage(t *testing.T) {
	each(t, func(p *platen) {
		p.inventory(`{}`)

		item, scan := p.newItem(`{}`), specimen.Scan(1)
		options := p.withToken("").call("OPTIONS /uploads", nil).want(200).header
		testbed.Equal(p.t, "extensions", options.Get("Tus-Extension"), "creation,creation-with-upload,termination")

		upload := p.beginUpload(len(scan), "item", idOf(item), "filename", "Plànol #1.tif", "producer", "North").want(201).upload()
		p.patch(upload, 0, scan[:1000]).want(204)
		p.patch(upload, 0, scan).want(409)
		p.patch(upload, 1000, scan).want(413)
		testbed.Equal(p.t, "files before the end", len(p.item(item).Files), 0)

		second := start(p.t, p.config, nil)
		testbed.Equal(p.t, "offset", second.offset(upload), "1000")
		second.patch(upload, 1000, scan[1000:]).want(204)

		file := p.settled(item).Files[0]
		testbed.Equal(p.t, "the file", []string{file.Name, file.Producer, file.SHA256, string(file.State)},
			[]string{"Plànol #1.tif", "North", fmt.Sprintf("%x", sha256.Sum256(scan)), "ready"})
		testbed.Equal(p.t, "the result", decode[api.Upload](p.call("GET "+upload, nil)).Result.File.ID, file.ID)

		// Ending the upload does not take the file with it.
		p.call("DELETE "+upload, nil, "Tus-Resumable", "1.0.0").want(204)
		testbed.Equal(p.t, "the master", p.call("GET /files/"+file.ID+"/content", nil).want(200).body, scan)
	})
}

func TestANewRequestTakesOverFromOneThatHangsAndKeepsItsBytes(t *testing.T) {
	each(t, func(p *platen) {
		p.inventory(`{}`)

		scan := specimen.Scan(1)
		upload := p.beginUpload(len(scan), "collection", "maps", "filename", "a.tif").want(201).upload()

		line, err := new(net.Dialer).DialContext(p.t.Context(), "tcp", strings.TrimPrefix(p.url, "http://"))
		testbed.OK(p.t, err)

		defer func() { _ = line.Close() }()

		_, err = fmt.Fprintf(line, "PATCH %s HTTP/1.1\r\nHost: x\r\nAuthorization: Bearer %s\r\nTus-Resumable: 1.0.0\r\nUpload-Offset: 0\r\n"+
			"Content-Type: application/offset+octet-stream\r\nContent-Length: %d\r\nExpect: 100-continue\r\n\r\n%s",
			api.Prefix+upload, p.token, len(scan), scan[:500])
		testbed.OK(p.t, err)

		// The go-ahead shows that the server holds the lock and has begun to read.
		_, err = line.Read(make([]byte, 100))
		testbed.OK(p.t, err)

		kept, _ := strconv.Atoi(p.offset(upload))
		if kept != 500 && kept != 0 {
			p.t.Errorf("%d bytes were kept of 500", kept)
		}
		p.patch(upload, kept, scan[kept:]).want(204)

		testbed.Equal(p.t, "state", p.settled("/items/" + decode[api.Upload](p.call("GET "+upload, nil)).Result.Item.ID).Files[0].State, record.Ready)
	})
}

func TestResumableUploadsHaveTheSamePermissionsAndChecks(t *testing.T) {
	each(t, func(p *platen) {
		p.inventory(`{}`)

		scan, north, south := specimen.Scan(1), p.as("north", account.Studio, "maps"), p.as("south", account.Studio, "maps")
		batch := north.batch(``)

		p.withToken("").beginUpload(9, "collection", "maps", "filename", "a.tif").want(401)
		p.as("reader", account.ReadOnly, "maps").beginUpload(9, "collection", "maps", "filename", "a.tif").want(403)
		south.beginUpload(9, "batch", idOf(batch), "path", "a.tif").want(404)
		north.beginUpload(9, "batch", idOf(batch), "path", "../a.tif").refused("file:bad-name")
		north.beginUpload(9, "filename", "a.tif").want(400)
		north.beginUpload(workflow.MaxFileSize+1, "batch", idOf(batch), "path", "a.tif").want(413)
		north.beginUpload(0, "batch", idOf(batch), "path", "empty.tif").refused("file:empty")

		stated := fmt.Sprintf(`{"algorithm": "md5", "value": "%X", "source": "MD5SUMS"}`, md5.Sum(scan))
		north.call("POST "+batch+"/announcements", `{"files": [{"path": "a.tif", "stated": [`+stated+`]}]}`).want(200)

		send := func(content []byte, metadata ...string) (string, answer) {
			upload := north.beginUpload(len(content), append(metadata, "batch", idOf(batch))...).want(201).upload()
			north.patch(upload, 0, content[:100]).want(204)
			south.patch(upload, 100, content[100:]).want(404)

			return upload, north.patch(upload, 100, content[100:])
		}

		upload, refusal := send(specimen.Scan(2), "path", "a.tif")
		refusal.refused("file:checksum-mismatch").says("MD5SUMS")
		north.call("HEAD "+upload, nil).want(422)

		_, refusal = send(scan, "path", "b.tif", "sha256", strings.Repeat("0", 64))
		refusal.refused("file:digest-mismatch")

		_, refusal = send(scan[:900], "path", "cut.tif")
		refusal.refused("file:truncated")
		testbed.Equal(p.t, "what refused uploads leave", slices.Concat(p.stored("incoming"), p.stored("uploads")), nil)

		_, taken := send(scan, "path", "a.tif")
		taken.want(204)
		testbed.Equal(p.t, "the receipt", outcomes(north.closed(batch)), []string{
			"../a.tif rejected", "a.tif accepted", "b.tif rejected", "cut.tif rejected", "empty.tif rejected",
		})
	})
}

func TestWhatIsAbandonedExpiresAndNothingAcknowledgedGoesWithIt(t *testing.T) {
	each(t, func(p *platen) {
		p.inventory(`{}`)

		ctx, store, batch, scan := p.t.Context(), testbed.Store(p.t, p.config), p.batch(``), specimen.Scan(1)
		p.call("POST "+batch+"/announcements", `{"files": [{"path": "a.tif"}, {"path": "b.tif"}]}`).want(200)
		p.deliver(batch, "a.tif", scan).want(201)
		p.deliver(batch, "a.txt", []byte("Text")).want(201)

		upload := p.beginUpload(len(scan), "batch", idOf(batch), "path", "b.tif").want(201).upload()
		p.patch(upload, 0, scan[:100]).want(204)

		orphan := ident.New()
		testbed.OK(p.t, store.Put(ctx, archive.IncomingKey(orphan), strings.NewReader("left by a crash"), -1))

		testbed.OK(p.t, p.service.Tidy(ctx, time.Now().Add(workflow.Expiry-time.Hour)))
		testbed.Equal(p.t, "before its time", []string{p.offset(upload), decode[api.Batch](p.call("GET "+batch, nil)).Step}, []string{"100", "deliver"})

		testbed.OK(p.t, p.service.Tidy(ctx, time.Now().Add(workflow.Expiry+time.Hour)))
		p.call("HEAD "+upload, nil).want(404)

		receipt := p.checked(batch)
		testbed.Equal(p.t, "the receipt", outcomes(receipt), []string{"a.tif accepted", "a.txt attached", "b.tif missing"})
		p.archived(record.SubjectOfItem(receipt.Files[0].Item))
		testbed.Eventually(p.t, "nothing is left over", func() bool { return len(p.stored("incoming"))+len(p.stored("uploads")) == 0 })
		testbed.Equal(p.t, "the master", p.call("GET /files/"+receipt.Files[0].File+"/content", nil).body, scan)

		aside, err := blob.ReadAll(ctx, store, archive.UnclaimedKey(orphan))
		testbed.OK(p.t, err)
		testbed.Equal(p.t, "what was set aside", string(aside), "left by a crash")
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
	each(t, func(p *platen) {
		p.inventory(`{}`)

		studio, one, two := p.as("north", account.Studio, "maps"), specimen.Scan(1), specimen.Scan(2)
		list := fmt.Sprintf("%x  book/1.tif\n%x  book/2.tif\n%[1]x  book/3.tif\n", md5.Sum(one), md5.Sum(one))
		packed := zipOf(p.t, "book/1.tif", string(one), "book/2.tif", string(two), "book/Thumbs.db", "", "MD5SUMS", list)

		upload := studio.beginUpload(len(packed), "collection", "maps", "filename", "box.zip", "kind", "package").want(201).upload()
		studio.patch(upload, 0, packed).want(204)

		receipt := studio.checked("/batches/" + decode[api.Upload](studio.call("GET "+upload, nil)).Batch)
		testbed.Equal(p.t, "the receipt", outcomes(receipt), []string{
			"book/1.tif accepted", "book/2.tif rejected", "book/3.tif missing", "book/Thumbs.db skipped", "MD5SUMS attached",
		})

		batch := studio.batch(``)
		studio.call("PUT "+batch+"/package?name=bad.zip", zipOf(p.t, "a.tif", string(one), "../b.tif", string(two))).want(202)
		testbed.Equal(p.t, "a ZIP that points outside", outcomes(studio.checked(batch)), []string{"bad.zip rejected"})
		studio.call("GET "+batch+"/receipt", nil).says("../b.tif")

		testbed.Eventually(p.t, "the packages are removed", func() bool { return len(p.stored("incoming")) == 0 })
	})
}
