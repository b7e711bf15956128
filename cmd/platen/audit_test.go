package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gorm.io/gorm"

	"platen/api"
	"platen/internal/blob"
	"platen/internal/config"
	sp "platen/internal/specimen"
	"platen/internal/testbed"
	"platen/internal/testbed/backend"
	"platen/preservation/archive"
	"platen/preservation/record"
	"platen/workflow"
)

// vault is a store as someone who can reach its disk sees it.
type vault struct {
	blob.Store

	tb testing.TB
}

func vaultOf(tb testing.TB, c config.Config) vault {
	tb.Helper()

	return vault{backend.Store(tb, c), tb}
}

func (v vault) read(key string) []byte {
	v.tb.Helper()

	data, err := blob.ReadAll(v.tb.Context(), v, key)
	testbed.OK(v.tb, err)

	return data
}

func (v vault) write(key string, data []byte) {
	v.tb.Helper()
	testbed.OK(v.tb, v.Put(v.tb.Context(), key, bytes.NewReader(data), int64(len(data))))
}

func (v vault) flip(key string) []byte {
	v.tb.Helper()

	data := v.read(key)
	data[len(data)/2] ^= 1
	v.write(key, data)

	return data
}

// keys returns all those under a folder that end in some way.
func (v vault) keys(dir, ending string) (keys []string) {
	v.tb.Helper()

	testbed.OK(v.tb, v.Walk(v.tb.Context(), dir, func(name string, _ int64) error {
		if strings.HasSuffix(name, ending) {
			keys = append(keys, path.Join(dir, name))
		}

		return nil
	}))

	return keys
}

func keyIn(tb testing.TB, item, name string) string {
	tb.Helper()

	dir, err := archive.ObjectKey(record.SubjectOfItem(item))
	testbed.OK(tb, err)

	return path.Join(dir, name)
}

// keeping is a server with a book, and a replica of it in a folder.
type keeping struct {
	*server

	config, replicaConfig config.Config
	main, replica         vault
	book                  api.Item
	delivery              string // the folder that it came in
}

func startKeeping(t *testing.T, c config.Config, flags ...string) *keeping {
	t.Helper()

	k := &keeping{config: c, replicaConfig: config.Config{Storage: filepath.Join(t.TempDir(), "second disk")}}
	k.delivery = writeFolder(t, map[string][]byte{
		"book/p1.tif": sp.Scan(1), "book/p2.tif": sp.Scan(2), "book/p1.txt": []byte("Secret words"), "other.tif": sp.Scan(3),
	})

	k.start(t, flags...)
	k.addCollection()
	k.upload(k.delivery).want(exitDone)
	k.awaitQuiet()

	k.main, k.replica, k.book = vaultOf(t, c), vaultOf(t, k.replicaConfig), k.items()[0]

	return k
}

func (k *keeping) start(t *testing.T, flags ...string) {
	t.Helper()

	k.server = startServer(t, k.config, append(flags, "--replica", k.replicaConfig.Storage)...)
}

func (k *keeping) page(name string) string { return keyIn(k.tb, k.book.ID, "v1/content/masters/"+name) }

func (s *server) fixity() (fixity workflow.Fixity) {
	s.tb.Helper()
	s.call("GET /fixity", "", &fixity)

	return fixity
}

// awaitArchive waits until every change is in the archive and in the replicas that are in use.
func (s *server) awaitArchive() {
	s.tb.Helper()

	testbed.Eventually(s.tb, "the archive has caught up", func() bool {
		f := s.fixity()

		return f.Waiting == 0 && !slices.ContainsFunc(f.Stores, func(s workflow.StoreState) bool { return s.Behind > 0 && s.Role == workflow.Replica })
	})
}

func (s *server) audit(status int, flags ...string) (audit record.Audit) {
	s.tb.Helper()
	testbed.OK(s.tb, json.Unmarshal([]byte(s.platen(append([]string{"audit", "--json"}, flags...)...).want(status).stdout), &audit))

	return audit
}

func (s *server) history(item string, types ...record.EventType) (details []string) {
	s.tb.Helper()

	var events api.List[record.Event]

	s.call("GET /items/"+item+"/history?limit=1000", "", &events)

	for _, event := range events.Items {
		if slices.Contains(types, event.Type) {
			details = append(details, fmt.Sprint(event.Type, " ", event.Detail))
		}
	}

	return details
}

func kindsAndNames(damage []record.Damage) (lines []string) {
	for _, d := range damage {
		lines = append(lines, fmt.Sprint(d.Kind, " ", d.Name))
	}

	return slices.Sorted(slices.Values(lines))
}

func TestDamageInEitherStoreIsFoundAndRepairedFromTheOther(t *testing.T) {
	backend.Each(t, func(t *testing.T, c config.Config) {
		k := startKeeping(t, c)
		heard, other := k.listen("item.damaged,item.repaired"), k.items()[1].ID

		files := len(k.main.keys(archive.Root, "")) + 1 // and platen.json
		testbed.Equal(t, "files checked", k.audit(exitDone).Checked, int64(2*files))

		spoilt := k.main.flip(k.page("p1.tif"))
		testbed.OK(t, k.main.Delete(t.Context(), k.page("p2.tif")))
		k.main.flip(keyIn(t, k.book.ID, "inventory.json"))
		k.main.write(keyIn(t, k.book.ID, "v1/content/notes/Thumbs.db"), []byte("x"))
		k.main.write("ocfl/stray.txt", []byte("x"))
		k.replica.flip(keyIn(t, other, "v1/content/masters/other.tif"))
		k.replica.write("platen.json", []byte("{"))

		want := []string{
			"changed inventory.json", "changed masters/other.tif", "changed masters/p1.tif", "changed platen.json",
			"missing masters/p2.tif", "unexpected ocfl/stray.txt", "unexpected v1/content/notes/Thumbs.db",
		}

		testbed.Equal(t, "found", kindsAndNames(k.audit(exitFailed).Damaged), want)
		k.platen("audit").want(exitFailed, "Damaged: masters/p2.tif of item:"+k.book.ID, "7 damaged, 0 repaired", "--repair")
		k.platen("fixity").want(exitFailed, "Damaged: masters/p1.tif")
		testbed.Equal(t, "without --repair", k.main.read(k.page("p1.tif")), spoilt)

		repaired := k.audit(exitDone, "--repair")
		testbed.Equal(t, "repaired, and left", []int{len(repaired.Repaired), len(repaired.Damaged)}, []int{len(want), 0})
		testbed.Equal(t, "masters", [][]byte{k.master(k.book.Files[0].ID), k.master(k.book.Files[1].ID)}, [][]byte{sp.Scan(1), sp.Scan(2)})
		testbed.Equal(t, "the damaged bytes", k.main.read(k.main.keys("damaged", "p1.tif")[0]), spoilt)

		story := k.history(k.book.ID, record.EventDamaged, record.EventRepaired)
		testbed.Equal(t, "events", len(story), 8)
		wantText(t, strings.Join(story, "\n"), "damaged masters/p2.tif in the main store: it is not there",
			"repaired masters/p1.tif in the main store: restored from a verified copy in the replica")

		k.awaitArchive()
		k.platen("audit").want(exitDone, "0 damaged, 0 repaired")
		k.platen("fixity").want(exitDone, "main", "replica")

		for _, store := range []config.Config{c, k.replicaConfig} {
			wantValidObjects(t, store, record.SubjectOfItem(k.book.ID), record.SubjectOfItem(other))
		}

		premis := k.replica.keys(keyIn(t, k.book.ID, ""), "premis.xml")
		wantText(t, string(k.replica.read(premis[len(premis)-1])), "restored from a verified copy")

		testbed.Eventually(t, "the webhook hears of it", func() bool {
			return strings.Contains(heard.String(), "item.damaged") && strings.Contains(heard.String(), "item.repaired")
		})

		var log []byte
		for _, key := range k.replica.keys("log", ".jsonl") {
			log = append(log, k.replica.read(key)...)
		}
		wantText(t, string(log), `"did":"archived"`, `"did":"replicated"`, `"did":"audited"`)
	})
}

func TestDamageWithNoGoodCopyIsLeftAsItIsAndRaisesAnAlarm(t *testing.T) {
	t.Parallel()

	k := startKeeping(t, backend.Local(t))
	spoilt := k.main.flip(k.page("p1.tif"))
	k.replica.write(k.page("p1.tif"), nil)

	for range 2 {
		k.platen("audit", "--repair").want(exitFailed, "no store has a good copy", "2 damaged, 0 repaired")
	}

	testbed.Equal(t, "the master", k.main.read(k.page("p1.tif")), spoilt)
	testbed.Equal(t, "kept aside", k.main.keys("damaged", ""), nil)
	testbed.Equal(t, "events", len(k.history(k.book.ID, record.EventDamaged)), 2)
	k.printed(`level=ERROR msg="the archive is (damaged)"`)

	// The studio still has the file.
	k.replica.write(k.page("p1.tif"), sp.Scan(1))
	k.platen("audit", "--repair").want(exitDone, "0 damaged, 1 repaired")
	wantText(t, strings.Join(k.history(k.book.ID, record.EventRepaired), "\n"), "found to be as it should again")
}

func TestAReplicaThatIsAwayIsAnOutageAndCatchesUp(t *testing.T) {
	t.Parallel()

	k := startKeeping(t, backend.Local(t))
	disk := k.replicaConfig.Storage

	testbed.OK(t, os.Rename(disk, disk+" unmounted"))
	k.call("PATCH /items/"+k.book.ID, `{"fields": {"title": "Edited meanwhile"}}`, nil)

	audit := k.audit(exitFailed, "--repair")
	testbed.Equal(t, "damaged, repaired and outages", []int{len(audit.Damaged), len(audit.Repaired), len(audit.Outages)}, []int{0, 0, 1})
	k.platen("fixity").want(exitFailed, "Out of reach since", "mount it")

	k.stop(os.Interrupt)
	offline(t, k.config, "doctor", "--replica", disk).want(exitFailed, "replica", "mount it")
	testbed.Equal(t, "written to the mount point", k.replica.keys(archive.Root, ""), nil)
	testbed.OK(t, os.RemoveAll(disk))
	testbed.OK(t, os.Rename(disk+" unmounted", disk))

	k.start(t)
	k.awaitArchive()
	k.platen("audit").want(exitDone)
	testbed.Equal(t, "the replica", k.replica.keys(archive.Root, ""), k.main.keys(archive.Root, ""))
	testbed.Equal(t, "events", k.history(k.book.ID, record.EventDamaged), nil)

	// A new disk takes its place.
	testbed.OK(t, os.RemoveAll(disk))
	k.platen("audit").want(exitFailed, "Not checked", "replica reset")
	k.platen("replica", "reset", "elsewhere").want(exitFailed, "no replica is called")
	k.platen("replica", "reset", disk).want(exitDone)
	k.platen("audit").want(exitDone)
	testbed.Equal(t, "the new replica", k.replica.keys(archive.Root, ""), k.main.keys(archive.Root, ""))
}

func TestABucketThatCannotBeReachedIsNotDamaged(t *testing.T) {
	t.Parallel()

	c := backend.Servers(t)
	direct, line := c.S3.Endpoint, newLine(t, c.S3.Endpoint)
	c.S3.Endpoint = line.url

	k := startKeeping(t, c)
	line.lead("")

	audit := k.audit(exitFailed, "--repair")
	testbed.Equal(t, "damaged, repaired and outages", []int{len(audit.Damaged), len(audit.Repaired), len(audit.Outages)}, []int{0, 0, 1})

	line.lead(direct)
	k.platen("audit").want(exitDone)
	k.platen("fixity").want(exitDone)
	testbed.Equal(t, "events", k.history(k.book.ID, record.EventDamaged), nil)
}

func TestTheScheduledAuditTakesTheLongestUncheckedFirstAndRepairsByItself(t *testing.T) {
	testbed.NeedAll(t, "Platen as a process")
	backend.Each(t, func(t *testing.T, c config.Config) {
		k := startKeeping(t, c)
		k.audit(exitDone)
		k.stop(os.Interrupt)

		db, book := backend.Database(t, c), record.SubjectOfItem(k.book.ID)
		checked := func() (subjects []record.Subject) {
			testbed.OK(t, db.Read(t.Context(), func(tx *gorm.DB) error {
				return tx.Table("copies").Where("store = ? AND checked_at > 1000", k.main.String()).Order("checked_at").Pluck("subject", &subjects).Error
			}))

			return subjects
		}

		// The order of the last checks is made the reverse of that of the ids.
		order := slices.Sorted(slices.Values(checked()))
		slices.Reverse(order)

		for i, subject := range order {
			testbed.OK(t, db.Write(t.Context(), func(tx *gorm.DB) error {
				return tx.Table("copies").Where("store = ? AND subject = ?", k.main.String(), subject).Update("checked_at", i+1).Error
			}))
		}

		k.main.flip(k.page("p1.tif"))

		// At this rate the audit is stopped in the middle of the store.
		k.server = startProcess(t, c, "--audit-every", "1s", "--audit-rate", "1", "--replica", k.replicaConfig.Storage)
		testbed.Eventually(t, "the audit is under way", func() bool { return len(checked()) >= 2 })
		k.stop(os.Kill)

		// On a slow machine it may have come round again.
		done := checked()
		testbed.Equal(t, "the order", done, slices.Concat(order, order)[slices.Index(order, done[0]):][:len(done)])

		k.start(t, "--audit-every", "1s", "--audit-rate", "0")
		testbed.Eventually(t, "it has been repaired", func() bool { return len(k.history(k.book.ID, record.EventRepaired)) > 0 })
		testbed.Equal(t, "the master", k.master(k.book.Files[0].ID), sp.Scan(1))
		k.awaitArchive()
		wantValidObjects(t, c, book)
	})
}

func TestAnAlteredHistoryIsFoundAndPutBack(t *testing.T) {
	backend.Each(t, func(t *testing.T, c config.Config) {
		k := startKeeping(t, c)
		db, book := backend.Database(t, c), record.SubjectOfItem(k.book.ID)
		truth := k.history(k.book.ID, record.EventCreated, record.EventIngested)

		reseal := func(tx *gorm.DB) (err error) {
			var events api.List[record.Event]

			k.call("GET /items/"+k.book.ID+"/history", "", &events)
			events.Items[1].Agent = "someone else"

			previous := ""
			for _, e := range events.Items {
				if previous = e.Seal(book, previous); err == nil {
					err = tx.Exec("UPDATE events SET agent = ?, hash = ? WHERE subject = ? AND number = ?", e.Agent, previous, book, e.Number).Error
				}
			}

			return err
		}

		for name, alter := range map[string]func(*gorm.DB) error{
			"edited": func(tx *gorm.DB) error {
				return tx.Exec("UPDATE events SET detail = 'Nothing' WHERE subject = ? AND number = 2", book).Error
			},
			"cut": func(tx *gorm.DB) error {
				return tx.Exec("DELETE FROM events WHERE subject = ? AND number > 1", book).Error
			},
			"sealed anew": reseal,
		} {
			testbed.OK(t, db.Write(t.Context(), alter))
			testbed.Equal(t, name, kindsAndNames(k.audit(exitFailed).Damaged), []string{"history history"})

			k.platen("audit", "--repair").want(exitDone, "1 repaired")
			testbed.Equal(t, name+" and repaired", k.history(k.book.ID, record.EventCreated, record.EventIngested), truth)
			k.awaitArchive()
		}

		k.platen("audit").want(exitDone)
	})
}

func TestAPurgeLeavesOnlyATombstoneInEveryStore(t *testing.T) {
	backend.Each(t, func(t *testing.T, c config.Config) {
		k := startKeeping(t, c)
		id, disk := k.book.ID, k.replicaConfig.Storage

		k.call("PATCH /items/"+id, `{"fields": {"title": "Secret title", "producer": "North"}}`, nil)
		k.call("POST /items/"+id+"/publish", "", nil)
		k.awaitArchive()

		k.main.flip(k.page("p1.tif"))
		k.audit(exitDone, "--repair")
		k.awaitArchive()

		k.platen("purge", id, "--reason", "Court order 7").want(exitMisused, "--yes")
		k.platen("purge", id, "--reason", " ", "--yes").want(exitFailed, "reason")
		k.hire(c, "desk", "librarian")("purge", id, "--reason", "Why not", "--yes").want(exitFailed, "administrator")

		testbed.OK(t, os.Rename(disk, disk+" away"))
		k.platen("purge", id, "--reason", "Court order 7", "--yes").want(exitDone, "3 files", disk+" could not be reached")
		k.platen("purge", id, "--reason", "Again", "--yes").want(exitFailed, "purged already")
		testbed.OK(t, os.RemoveAll(disk))
		testbed.OK(t, os.Rename(disk+" away", disk))

		k.platen("audit").want(exitDone)

		for _, v := range []vault{k.main, k.replica} {
			for _, key := range slices.Concat(v.keys(archive.Root, ""), v.keys("incoming", "")) {
				if data := v.read(key); bytes.Contains(data, []byte("Secret")) || bytes.Equal(data, sp.Scan(1)) {
					t.Errorf("%s in %s still has some of it", key, v)
				}
			}
			wantText(t, string(v.read(keyIn(t, id, "v1/content/record.json"))), "Court order 7", `"status": "purged"`)
			testbed.Equal(t, "kept aside", v.keys("damaged", ""), nil)
		}

		testbed.Equal(t, "pyramids", k.main.keys(archive.DerivativesKey(k.book.Files[0].ID), ""), nil)
		wantValidObjects(t, k.replicaConfig, record.SubjectOfItem(id))

		wantTombstone := func() {
			testbed.Equal(t, "items", len(k.items()), 1)
			testbed.Equal(t, "lines of the receipt", len(k.receipt(k.batches()[0].ID).Files), 4)
			testbed.Equal(t, "history", k.history(id, record.EventCreated, record.EventPurged), []string{"purged Court order 7"})

			page, _ := fetch(t, k.url+"/items/"+id)
			testbed.Equal(t, "its page", page.StatusCode, 410)
			wantText(t, string(k.get(k.url+"/oai?verb=ListIdentifiers&metadataPrefix=oai_dc")), `status="deleted"`, id)
		}
		wantTombstone()

		k.stop(os.Interrupt)
		k.config = backend.WithoutDatabase(t, c)
		offline(t, k.config, "rebuild").want(exitDone)
		k.start(t)
		wantTombstone()
	})
}

func TestReplicasThatOverlapAreRefused(t *testing.T) {
	t.Parallel()

	data := t.TempDir()

	for _, replica := range []string{filepath.Join(data, "archive"), filepath.Join(data, "archive", "copy"), data} {
		platen(t, "serve", "--data", data, "--replica", replica).want(exitMisused, "overlaps")
	}

	platen(t, "serve", "--data", data, "--replica", "s3://second").want(exitMisused, "--s3-access-key")
	platen(t, "serve", "--data", data, "--replica", "ftp://second").want(exitMisused, "not supported")
}
