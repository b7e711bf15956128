package main

import (
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"platen/internal/config"
	sp "platen/internal/specimen"
	"platen/internal/testbed"
	"platen/internal/testbed/backend"
	"platen/preservation/record"
)

func TestADeliveryThatComesAgainMendsWhatNoStoreHasWhole(t *testing.T) {
	backend.Each(t, func(t *testing.T, c config.Config) {
		k := startKeeping(t, c)
		words := k.main.keys(keyIn(t, k.book.ID, "v1"), "p1.txt")[0]

		// The replica's first page is good, and the audit is not asked to repair.
		spoilt := k.main.flip(k.page("p1.tif"))

		for _, store := range []vault{k.main, k.replica} {
			store.flip(words)
			testbed.OK(t, store.Delete(t.Context(), k.page("p2.tif")))
		}
		testbed.Equal(t, "damaged files", len(k.audit(exitFailed).Damaged), 5)

		held := k.holdings()

		k.upload(k.delivery).want(exitDone)
		testbed.Equal(t, "the holdings", k.holdings(), held)
		testbed.Equal(t, "the files", [][]byte{k.master(k.book.Files[0].ID), k.master(k.book.Files[1].ID), k.main.read(words)},
			[][]byte{sp.Scan(1), sp.Scan(2), []byte("Secret words")})
		testbed.Equal(t, "kept aside", k.main.read(k.main.keys("damaged", "p1.tif")[0]), spoilt)
		testbed.Equal(t, "left in incoming", k.main.keys("incoming", ""), nil)

		repairs := strings.Join(k.history(k.book.ID, record.EventRepaired), "\n")
		testbed.Equal(t, "repairs in the history", strings.Count(repairs, "restored from the same file, delivered again"), 3)
		testbed.Equal(t, "repairs on the receipt", strings.Count(k.platen("batch", "receipt", k.batches()[0].ID).want(exitDone).stdout, "has mended"), 3)

		// The replica follows without being asked, and without waiting for its hour.
		k.stop(os.Interrupt)
		k.start(t, "--audit-every", "1s")
		testbed.Eventually(t, "no damage is known", func() bool { return len(k.fixity().Damaged) == 0 })
		testbed.Equal(t, "the replica's page", k.replica.read(k.page("p2.tif")), sp.Scan(2))
		k.awaitArchive()
		k.audit(exitDone)
		wantValidObjects(t, c, record.SubjectOfItem(k.book.ID))
	})
}

func TestAMasterThatIsLostBeforeItIsArchivedCanBeSentAgain(t *testing.T) {
	backend.Each(t, func(t *testing.T, c config.Config) {
		s, store, folder := startServer(t, c), vaultOf(t, c), writeFolder(t, map[string][]byte{"map.tif": sp.Scan(1)})
		s.addCollection()

		// An open batch keeps its item out of the archive.
		var batch record.Batch

		s.call("POST /batches", `{"collection": "maps"}`, &batch)
		testbed.OK(t, s.Send(t.Context(), http.MethodPut, "/batches/"+batch.ID+"/files?path=map.tif", filepath.Join(folder, "map.tif"), nil))

		testbed.OK(t, store.Delete(t.Context(), "incoming/"+s.items()[0].Files[0].ID))
		testbed.Equal(t, "the damage", kindsAndNames(s.audit(exitFailed).Damaged), []string{"missing map.tif"})

		s.upload(folder).want(exitDone)
		testbed.Equal(t, "known damage", len(s.fixity().Damaged), 0)

		s.awaitArchive()
		testbed.Eventually(t, "it is drawn", func() bool { return s.holdings()[0] == "map: map.tif ready" })
		testbed.Equal(t, "the master", s.master(s.items()[0].Files[0].ID), sp.Scan(1))
		s.audit(exitDone)
	})
}
