package main

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"image"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"platen/api"
	"platen/internal/config"
	sp "platen/internal/specimen"
	"platen/internal/testbed"
	"platen/internal/testbed/backend"
	"platen/preservation/archive"
	"platen/preservation/record"
)

const publicBase = "https://digital.example.org"

// offline runs a command that works on the database and the store themselves.
func offline(tb testing.TB, c config.Config, args ...string) result {
	tb.Helper()

	return platen(tb, append(args, "--data", c.Data, "--database", c.Database, "--storage", c.StorageLocation(),
		"--s3-endpoint", c.S3.Endpoint, "--s3-access-key", c.S3.AccessKey, "--s3-secret-key", c.S3.SecretKey)...)
}

// liveALittle leaves something of everything that Platen keeps.
func (s *server) liveALittle() {
	s.tb.Helper()

	files := writeFolder(s.tb, map[string][]byte{
		"places.csv": []byte("uri,label\nhttp://example.org/girona,Girona\nhttp://example.org/vic,Vic\n"),
		"fewer.csv":  []byte("uri,label\nhttp://example.org/vic,Vic\n"),
		"sheet.csv":  []byte("localId,title\nloose,Retitled <b>\nnew,Only a description\n"),
		"undone.csv": []byte("localId,title\nslip,Made by mistake\n"),
		"ours.yaml":  []byte("name: ours\nsteps: [{kind: deliver}, {kind: check}, {kind: review}, {kind: publish}]\n"),
		"fine.yaml":  []byte("name: fine\nminPpi: 400\n"),
	})
	in := func(name string) string { return filepath.Join(files, name) }

	s.addCollection()
	s.call("PUT /settings", `{"name": "Cartoteca «digital»"}`, nil)
	s.call("PUT /catalogues/union", `{"url": "http://127.0.0.1/sru"}`, nil)
	s.platen("workflow", "load", in("ours.yaml")).want(exitDone)
	s.platen("capture-profile", "load", in("fine.yaml")).want(exitDone)
	s.platen("vocabulary", "load", "places", in("places.csv"), "--field", "spatial").want(exitDone)

	s.upload(writeFolder(s.tb, map[string][]byte{
		"book/p1.tif": sp.Scan(1), "book/p2.tif": sp.Scan(2), "book/p3.tif": sp.Scan(2), "book/p1.txt": []byte("Text"), "notes.txt": []byte("Notes"),
		"loose.tif": sp.Scan(4), "gone.tif": sp.Scan(5), "later.tif": sp.Scan(6), "book/p4.jp2": sp.JP2Headers(30, 20, nil),
		"letter.pdf":   sp.PDF(72, []image.Image{sp.Card(30, 20, 0), sp.Card(20, 30, 1)}...),
		"metadata.csv": []byte("localId,title\nbook,Llibre\nloose,Full\ngone,Retirat\nlater,Embargat\nletter,Carta\n"),
	}), "--producer", "North")

	items := map[string]api.Item{}
	for _, item := range s.items() {
		items[item.LocalID] = item
	}

	s.call("DELETE /files/"+items["book"].Files[3].ID, "", nil)
	s.call("PATCH /items/"+items["book"].ID, `{"fields": {"spatial": [{"value": "Girona", "uri": "http://example.org/girona"}]}}`, nil)
	s.call("PATCH /items/"+items["later"].ID, `{"embargo": "2999-01-01"}`, nil)
	s.platen("pages", "order", items["book"].ID, "p2.tif", "p1.tif", "p3.tif").want(exitDone)

	for _, item := range items {
		s.call("POST /items/"+item.ID+"/publish", "", nil)
	}

	s.call("POST /items/"+items["gone"].ID+"/withdraw", "", nil)
	s.upload(writeFolder(s.tb, map[string][]byte{"book/p1.tif": sp.Scan(7)}), "--replace").want(exitDone)
	s.platen("vocabulary", "load", "places", in("fewer.csv"), "--field", "spatial").want(exitDone)
	s.platen("import", in("sheet.csv"), "--collection", "maps").want(exitDone)

	undone := s.platen("import", in("undone.csv"), "--collection", "maps", "--json").want(exitDone).stdout
	s.platen("undo", regexp.MustCompile(`"edit":"(\w+)"`).FindStringSubmatch(undone)[1]).want(exitDone)

	// A review is half done, and the items' output changes after their last versions.
	s.call("PUT /records/prints", `{"type": "digital-collection", "fields": {"title": "Gravats"}}`, nil)
	s.call("PUT /records/prints/settings", `{"workflow": "ours", "captureProfile": "fine"}`, nil)
	s.platen("upload", writeFolder(s.tb, map[string][]byte{"a/1.tif": sp.Scan(8), "a/2.tif": sp.Scan(9)}), "--collection", "prints", "--wait")
	s.awaitQuiet()

	all := s.items()
	s.platen("accept", all[len(all)-1].Files[0].ID).want(exitDone)
	s.call("PUT /records/library", `{"type": "institution", "fields": {"name": "Biblioteca"}, "groups": {"address": [{"country": "ES"}]}}`, nil)
}

var volatile = regexp.MustCompile(`<responseDate>[^<]*|"engine":"\w+",?`)

// outputs returns all that the server says of everything, by address.
func (s *server) outputs() map[string]string {
	s.tb.Helper()

	said := map[string]string{}
	ask := func(paths ...string) {
		for _, path := range paths {
			answer, body := fetch(s.tb, s.url+path, "Authorization", "Bearer "+adminToken)
			said[path] = fmt.Sprint(answer.StatusCode, " ", volatile.ReplaceAllString(body, ""))
		}
	}
	askOf := func(thing string, parts ...string) {
		for _, part := range parts {
			ask(api.Prefix + thing + part)
		}
	}

	askOf("/", "items", "items?q=girona", "facets", "records", "batches", "settings", "vocabularies", "catalogues", "workflows", "capture-profiles",
		"collections/maps/edits", "suggestions?field=spatial&q=vi", "collections/maps/export/csv", "collections/maps/export/michael")

	for _, item := range s.items() {
		askOf("/items/"+item.ID, "", "/history", "/revisions", "/files", "/attachments", "/europeana",
			"/export/dc", "/export/qdc", "/export/edm", "/export/ese", "/export/premis", "/export/mets")
		ask("/iiif/items/" + item.ID + "/manifest")
	}

	for _, id := range []string{"maps", "library", "cabinet", "prints"} {
		askOf("/records/"+id, "", "/history", "/revisions", "/export/michael")
	}

	for _, batch := range s.batches() {
		askOf("/batches/"+batch.ID, "", "/history", "/receipt")
	}

	for _, prefix := range []string{"oai_dc", "oai_qdc", "edm", "ese", "mets"} {
		ask("/oai?verb=ListRecords&metadataPrefix=" + prefix)
	}

	for _, kind := range []string{"dcollection", "institution", "pcollection"} {
		ask("/oai/michael/" + kind + "?verb=ListRecords&metadataPrefix=michael")
	}

	return said
}

func wantSameOutputs(tb testing.TB, got, want map[string]string) {
	tb.Helper()

	testbed.Equal(tb, "addresses", len(got), len(want))

	for address := range want {
		testbed.Equal(tb, address, got[address], want[address])
	}
}

// wantEveryObjectValid returns how many the store has.
func wantEveryObjectValid(tb testing.TB, c config.Config) (objects int) {
	tb.Helper()

	stored := archive.New(backend.Store(tb, c))

	testbed.OK(tb, stored.Sweep(tb.Context(), func(object archive.Found) error {
		found, err := stored.Validate(tb.Context(), object.Subject)
		if objects++; len(found.Errors) > 0 || found.Versions == 0 {
			tb.Errorf("%s: %+v", object.Subject, found)
		}

		return err
	}, func(stray record.Damage) { tb.Errorf("%s belongs to no object", stray.Key) }))

	return objects
}

func TestARebuiltCatalogueSaysExactlyWhatTheLostOneDid(t *testing.T) {
	backend.Each(t, func(t *testing.T, c config.Config) {
		s := startServer(t, c, "--base-url", publicBase)
		s.liveALittle()

		before := s.outputs()
		wantText(t, before["/oai?verb=ListRecords&metadataPrefix=edm"], `status="deleted"`, "Biblioteca", "http://example.org/girona")

		for address, said := range before {
			if !strings.HasPrefix(said, "200 ") && !strings.Contains(address, "/export/e") && !strings.Contains(address, "/manifest") {
				t.Errorf("%s: %s", address, said)
			}
		}

		s.stop(os.Interrupt)
		offline(t, c, "rebuild").want(exitFailed, "not empty")

		c = backend.WithoutDatabase(t, c)
		offline(t, c, "serve").want(exitFailed, "platen rebuild")
		offline(t, c, "rebuild").want(exitDone, "batch: 3, edit: 4, item: 8, record: 4, settings: 1, vocabulary: 1")

		s = startServer(t, c, "--base-url", publicBase)
		wantSameOutputs(t, s.outputs(), before)
		s.platen("audit").want(exitDone)

		// Work goes on from there.
		book := s.items()[0].ID
		s.call("PATCH /items/"+book, `{"fields": {"title": "Afterwards"}}`, nil)
		s.call("PATCH /items/"+book, `{"fields": {"title": "Llibre"}}`, nil)
		before = s.outputs()
		s.stop(os.Interrupt)
		testbed.Equal(t, "objects", wantEveryObjectValid(t, c), 21)

		// The archive alone has no derivatives. Nothing that is published differs before the pages are rendered again, or after.
		testbed.OK(t, vaultOf(t, c).DeleteAll(t.Context(), "derivatives"))

		c = backend.WithoutDatabase(t, c)
		offline(t, c, "rebuild").want(exitDone)

		s = startServer(t, c, "--base-url", publicBase)
		wantSamePublications := func() {
			for address, said := range s.outputs() {
				if strings.Contains(address, "/export/") || strings.HasPrefix(address, "/oai") || strings.HasSuffix(address, "/history") {
					testbed.Equal(t, address, said, before[address])
				}
			}
		}

		wantSamePublications()
		s.awaitDrawn()
		wantSamePublications()
	})
}

func TestARebuildReadsFromAReplicaWhatIsDamagedAndNamesWhatIsLost(t *testing.T) {
	t.Parallel()

	k := startKeeping(t, backend.Local(t))
	other := k.items()[1].ID
	k.call("PATCH /items/"+k.book.ID, `{"fields": {"title": "Second version"}}`, nil)
	k.stop(os.Interrupt)

	k.main.flip(keyIn(t, k.book.ID, "v2/content/record.json"))
	k.main.flip(keyIn(t, other, "v1/content/record.json"))
	k.main.write(archive.IncomingKey("unknown"), sp.Scan(9))

	offline(t, backend.WithoutDatabase(t, k.config), "rebuild").
		want(exitFailed, k.book.ID+": version 2 is damaged", "version 1 was read", other+" was left out", "Warning: incoming/unknown")

	testbed.OK(t, k.main.DeleteAll(t.Context(), keyIn(t, other, "")))
	offline(t, backend.WithoutDatabase(t, k.config), "rebuild", "--replica", k.replicaConfig.Storage).want(exitDone, "item: 2")

	k.start(t)
	testbed.Equal(t, "title", k.items()[0].Fields.First("title").Value, "Second version")
	k.platen("audit", "--repair").want(exitDone)
	testbed.Equal(t, "the master", k.master(k.items()[1].Files[0].ID), sp.Scan(3))

	offline(t, backend.Unused(t), "rebuild").want(exitFailed, "there is no archive")
}

func TestABackupAndAReplicaLeadFromSQLiteAndAFolderToPostgreSQLAndS3AndBack(t *testing.T) {
	t.Parallel()

	small, large := backend.Local(t), backend.WithoutDatabase(t, backend.Servers(t))
	backup := filepath.Join(t.TempDir(), "platen.backup")

	s := startServer(t, small, "--base-url", publicBase, "--replica", large.Storage,
		"--replica-s3-endpoint", large.S3.Endpoint, "--replica-s3-access-key", large.S3.AccessKey, "--replica-s3-secret-key", large.S3.SecretKey)
	s.liveALittle()
	platen(t, "user", "add", "desk", "--role", "librarian", "--data", small.Data).want(exitDone)
	token := strings.TrimSpace(platen(t, "token", "create", "desk", "--data", small.Data).want(exitDone).stdout)

	before := s.outputs()
	s.stop(os.Interrupt)

	offline(t, small, "backup", "--out", backup).want(exitDone)
	offline(t, large, "restore", backup).want(exitDone, "from the archive: none")

	back := backend.Unused(t)

	s = startServer(t, large, "--base-url", publicBase, "--replica", back.StorageLocation())
	wantSameOutputs(t, s.outputs(), before)
	s.as(token)("search", "llibre").want(exitDone, "book")
	s.platen("audit").want(exitDone)

	offline(t, large, "backup", backup).want(exitDone)
	offline(t, back, "restore", backup).want(exitDone)

	s = startServer(t, back, "--base-url", publicBase)
	wantSameOutputs(t, s.outputs(), before)
	s.as(token)("search", "llibre").want(exitDone, "book")
	s.platen("audit").want(exitDone)
}

func TestARestoreAddsWhatTheArchiveHasHadSinceTheBackup(t *testing.T) {
	backend.Each(t, func(t *testing.T, c config.Config) {
		k := startKeeping(t, c, "--base-url", publicBase)
		backup, other := filepath.Join(t.TempDir(), "platen.backup"), k.items()[1].ID

		// This edit and this page are most likely not yet archived when the backup is taken.
		k.call("PATCH /items/"+k.book.ID, `{"fields": {"title": "In the backup"}}`, nil)
		k.platen("upload", writeFolder(t, map[string][]byte{"book/p3.tif": sp.Scan(4)}), "--collection", "maps").want(exitDone)
		offline(t, c, "backup", "--out", backup).want(exitDone)

		k.call("PATCH /items/"+k.book.ID, `{"fields": {"title": "After it"}}`, nil)
		k.upload(writeFolder(t, map[string][]byte{"book/p4.tif": sp.Scan(5), "new.tif": sp.Scan(6)})).want(exitDone)
		k.platen("purge", other, "--reason", "Court order", "--yes").want(exitDone)
		k.awaitQuiet()

		before := k.outputs()
		k.stop(os.Interrupt)
		offline(t, c, "restore", backup).want(exitFailed, "not empty")

		k.config = backend.WithoutDatabase(t, c)
		offline(t, k.config, "restore", backup).want(exitDone, "item: 3")

		k.start(t, "--base-url", publicBase)
		wantSameOutputs(t, k.outputs(), before)
		k.platen("audit").want(exitDone)
	})
}

// awaitQuiet waits until every batch has been checked and every change archived.
func (s *server) awaitQuiet() {
	s.tb.Helper()

	testbed.Eventually(s.tb, "the batches are checked", func() bool {
		for _, batch := range s.batches() {
			if batch.CheckedAt.IsZero() {
				return false
			}
		}

		return true
	})
	s.awaitArchive()
}

func TestABackupThatIsDamagedForeignOrNewerRestoresNothing(t *testing.T) {
	t.Parallel()

	c, stranger := backend.Local(t), backend.Local(t)
	startServer(t, stranger).stop(os.Interrupt)

	s := startServer(t, c)
	s.addCollection()
	s.stop(os.Interrupt)

	offline(t, c, "backup", c.DatabaseLocation()).want(exitMisused, "the database itself")
	offline(t, backend.Unused(t), "backup", "-").want(exitFailed, "there is no database")

	good := []byte(offline(t, c, "backup", "-").want(exitDone).stdout)
	flipped := bytes.Clone(good)
	flipped[len(flipped)-6] ^= 1 // in the checksum

	rewritten := func(from, to string) []byte {
		unpacked, err := gzip.NewReader(bytes.NewReader(good))
		testbed.OK(t, err)

		text, err := io.ReadAll(unpacked)
		testbed.OK(t, err)

		var packed bytes.Buffer

		w := gzip.NewWriter(&packed)
		_, err = w.Write(bytes.Replace(text, []byte(from), []byte(to), 1))
		testbed.OK(t, errors.Join(err, w.Close()))

		return packed.Bytes()
	}

	c = backend.WithoutDatabase(t, c)
	restore := func(backup []byte) result {
		return offline(t, c, "restore", filepath.Join(writeFolder(t, map[string][]byte{"b": backup}), "b"))
	}

	restore([]byte("SQLite format 3")).want(exitFailed, "not a file that `platen backup` wrote")
	restore(good[:len(good)/2]).want(exitFailed, "cut short")
	restore(flipped).want(exitFailed, "damaged")
	restore(rewritten("\n{}\n", "\n")).want(exitFailed, "cut short")
	restore(rewritten(`"schema":`, `"schema":99`)).want(exitFailed, "newer release")
	restore(rewritten(`"platenBackup":1`, `"platenBackup":2`)).want(exitFailed, "newer release")
	restore(rewritten(`"table":"users"`, `"table":"users; DROP TABLE items"`)).want(exitFailed, "there is no table")
	restore([]byte(offline(t, stranger, "backup", "-").stdout)).want(exitFailed, "another archive")
	restore(good).want(exitDone)
}
