package api_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"platen/api"
	"platen/internal/account"
	"platen/internal/blob"
	"platen/internal/config"
	"platen/internal/specimen"
	"platen/internal/testbed"
	"platen/preservation/archive"
	"platen/preservation/record"
	"platen/workflow"
)

// batch opens a delivery to "maps" and returns its path.
func (p *platen) batch(terms string) string {
	p.t.Helper()

	return "/batches/" + decode[api.Batch](p.call("POST /batches", `{"collection": "maps"`+terms+`}`).want(201)).ID
}

func (p *platen) deliver(batch, name string, content []byte) answer {
	p.t.Helper()

	return p.call("PUT "+batch+"/files?path="+url.QueryEscape(name), content)
}

// archived waits for the archive to catch up, checks an object, and returns its number of versions.
func (p *platen) archived(subject record.Subject) int {
	p.t.Helper()

	testbed.Eventually(p.t, "the archive has caught up", func() bool {
		waiting, err := p.service.Backlog(p.t.Context())

		return err == nil && len(waiting) == 0
	})

	found, err := archive.New(testbed.Store(p.t, p.config)).Validate(p.t.Context(), subject)
	if err != nil || len(found.Errors) > 0 {
		p.t.Fatalf("%s: %v %v", subject, err, found.Errors)
	}

	return found.Versions
}

func TestADeliveryMakesOneItemAndOneVersionHoweverItsFilesArrive(t *testing.T) {
	each(t, func(p *platen) {
		p.inventory(`{}`)
		batch := p.batch(`, "producer": "Estudi"`)

		var senders sync.WaitGroup

		// Two pairs of pages have the same bytes, as blank pages do.
		for i := range 6 {
			senders.Go(func() { p.deliver(batch, fmt.Sprintf("book/p%d.tif", i), specimen.Scan(uint16(i%4))) })
		}
		senders.Wait()

		p.deliver(batch, "broken/p1.tif", nil).refused("file:empty")
		p.call("POST "+batch+"/close", nil).want(200)
		p.deliver(batch, "book/late.tif", specimen.Scan(9)).want(409)

		items := decode[api.List[api.Item]](p.call("GET /items", nil)).Items
		if len(items) != 1 || len(items[0].Files) != 6 || items[0].LocalID != "book" {
			p.t.Fatalf("%+v", items)
		}

		subject := record.SubjectOfItem(items[0].ID)
		testbed.Equal(p.t, "versions", p.archived(subject), 1)

		for i, file := range p.settled("/items/" + items[0].ID).Files {
			testbed.Equal(p.t, file.Name, p.call("GET /files/"+file.ID+"/content", nil).want(200).body, specimen.Scan(uint16(i%4)))
		}
		p.call("GET "+batch, nil).says(`"files":6`, `"received":0`, `"ready":6`)

		p.call("PUT /records/maps/settings", `{"defaults": {"repository": "MDC"}}`).want(200)
		testbed.Equal(p.t, "versions after a new default", p.archived(subject), 1)
		p.wantNothingIncoming()
	})
}

func TestDifferentBytesUnderAKnownNameNeedReplace(t *testing.T) {
	each(t, func(p *platen) {
		p.inventory(`{}`)

		first := p.batch(``)
		item := decode[api.Acknowledgement](p.deliver(first, "Pla\u0300nol.tif", specimen.Scan(1)).want(201)).Item.ID

		// The first delivery is never closed, as when its sender dies.
		second := p.batch(``)
		p.deliver(second, "Plànol.tif", specimen.Scan(1)).want(200).says(`"outcome":"repeated"`, item)
		p.settled("/items/" + item)

		p.deliver(second, "Plànol.tif", specimen.Scan(2)).want(409).says("--replace")
		p.deliver(p.batch(`, "replace": true`), "Plànol.tif", specimen.Scan(2)).want(201).says(`"version":2`)
		p.deliver(second, "Plànol.tif", specimen.Scan(1)).want(200).says(`"standing":"replaced"`)

		// A clean stop archives what is waiting.
		p.stopWork()
		testbed.Equal(p.t, "versions", p.archived(record.SubjectOfItem(item)), 2)
		p.wantNothingIncoming()
	})
}

func TestAnObjectCanBeReadWithoutPlaten(t *testing.T) {
	each(t, func(p *platen) {
		p.inventory(`{}`)

		id := p.item(p.publishedItem()).ID
		old := p.item("/items/" + id).Files[0].ID
		p.put("/items/"+id, "p1.tif", specimen.Scan(2)).want(201)

		head := fmt.Sprint("v", p.archived(record.SubjectOfItem(id)))

		dir, err := archive.ObjectKey(record.SubjectOfItem(id))
		testbed.OK(p.t, err)

		read := func(name string) []byte {
			data, err := blob.ReadAll(p.t.Context(), testbed.Store(p.t, p.config), path.Join(dir, name))
			testbed.OK(p.t, err)

			return data
		}

		var inventory struct {
			ID       string
			Manifest map[string][]string
			Versions map[string]struct{ State map[string][]string }
		}

		testbed.OK(p.t, json.Unmarshal(read("inventory.json"), &inventory))
		testbed.Equal(p.t, "id", inventory.ID, "urn:platen:item:"+id)

		held := map[string]string{}
		for digest, paths := range inventory.Versions[head].State {
			held[paths[0]] = string(read(inventory.Manifest[digest][0]))
		}

		testbed.Equal(p.t, "the rescan", held["masters/p1.tif"], string(specimen.Scan(2)))
		testbed.Equal(p.t, "the old master", held["retired/"+old+"/p1.tif"], string(specimen.Scan(1)))

		if !strings.Contains(held["dc.xml"], "Plànol de Barcelona") || !strings.Contains(held["record.json"], `"type": "replaced"`) {
			p.t.Errorf("%s\n%s", held["dc.xml"], held["record.json"])
		}
	})
}

func TestADatabaseOpensOnlyWithItsOwnArchive(t *testing.T) {
	testbed.Each(t, func(t *testing.T, c config.Config) {
		p := start(t, c, nil)
		p.call("PUT /records/maps", completeCollection).want(201)

		unmounted, newDatabase := c, c
		unmounted.Storage, newDatabase.Database = t.TempDir(), filepath.Join(t.TempDir(), "new.db")

		for says, wrong := range map[string]config.Config{"there is no archive": unmounted, "belongs to another database": newDatabase} {
			if _, err := workflow.Open(t.Context(), wrong, workflow.Options{}); err == nil || !strings.Contains(err.Error(), says) {
				t.Errorf("got %v, want %q", err, says)
			}
		}

		if _, err := os.Stat(filepath.Join(unmounted.Storage, archive.Root)); err == nil {
			t.Error("an archive was started in the wrong place")
		}
	})
}

func TestAMasterCanBeReadWhileItIsArchived(t *testing.T) {
	each(t, func(p *platen) {
		p.inventory(`{}`)

		batch := p.batch(``)
		receipt := decode[api.Acknowledgement](p.deliver(batch, "a.tif", specimen.Scan(1)).want(201))

		_, master, err := p.service.OpenMaster(p.t.Context(), account.Operator(), receipt.File.ID)
		testbed.OK(p.t, err)

		p.call("POST "+batch+"/close", nil).want(200)
		p.wantNothingIncoming()

		content, err := io.ReadAll(master)
		testbed.OK(p.t, errors.Join(err, master.Close()))
		testbed.Equal(p.t, "the master", content, specimen.Scan(1))
	})
}
