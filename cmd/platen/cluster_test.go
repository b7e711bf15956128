//go:build unix

package main

import (
	"bytes"
	"errors"
	"io"
	"net/http"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"platen/api"
	sp "platen/internal/specimen"
	"platen/internal/testbed"
	"platen/preservation/catalog"
	"platen/preservation/record"
	"platen/workflow"
)

func TestAnUploadBegunOnOneNodeIsResumedOnTheOther(t *testing.T) {
	for name, killed := range map[string]bool{"the line drops": false, "the node is killed": true} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()

			c := startCluster(t, nil)
			c.addCollection()

			scan := noiseTIFF(t, 5000, 5000)
			s := &sending{server: c.b, line: newLine(t, c.a.url), path: scan, size: sizeOf(t, scan)}

			halt, ended := s.stallInTheMiddle(), s.start()
			stored, before := halt(ended), s.line.sent.Load()

			if killed {
				c.a.stop(os.Kill)
			}
			s.line.lead(c.b.url)
			s.wantDelivered(<-ended)

			if rest := s.line.sent.Load() - before; stored == 0 || rest > s.size-stored+chatter {
				t.Errorf("%d bytes were sent to the second node, when %d of %d were stored", rest, stored, s.size)
			}
		})
	}
}

func TestATusClientGoesFromNodeToNode(t *testing.T) {
	t.Parallel()

	c, scan := startCluster(t, nil), sizeableScan(1)
	c.addCollection()

	upload, third := c.a.beginUpload("collection", "maps", len(scan)), len(scan)/3

	c.a.extendUpload(upload, 0, bytes.NewReader(scan[:third]))
	c.b.extendUpload(upload, third, bytes.NewReader(scan[third:2*third]))
	c.b.stop(os.Kill)

	testbed.Equal(t, "the offset", c.a.tus(http.MethodHead, upload, nil).Get("Upload-Offset"), strconv.Itoa(2*third))
	c.a.extendUpload(upload, 2*third, bytes.NewReader(scan[2*third:]))
	testbed.Equal(t, "the master is whole", bytes.Equal(c.a.master(c.a.items()[0].Files[0].ID), scan), true)
}

func TestTheJobOfAKilledWorkerIsTakenOver(t *testing.T) {
	t.Parallel()

	c := startCluster(t, nil)
	c.addCollection()
	c.awaitArchive()

	type job struct {
		ID      int64
		Process string
	}

	// Every node is kept in the middle of its versions, so that the workers get some however quick the servers are.
	writes := c.store.barAll(`^PUT .*/v1/inventory.json$`)

	const items = 20

	for range items {
		c.call("POST /items", `{"collection": "maps"}`, nil)
	}

	var (
		held   job
		worker string
	)

	testbed.Eventually(t, "a worker is writing", func() bool {
		for _, item := range c.items() {
			subject := record.SubjectOfItem(item.ID)

			const running = `SELECT id, attempted_by[cardinality(attempted_by)] AS process FROM river_job
				WHERE kind = 'archive' AND state = 'running' AND args::text LIKE ?`

			if len(c.store.count(`^PUT .*`+item.ID+`/v1/content/`)) > 0 {
				held, worker = ask[job](c, running, "%"+subject+"%"), c.holder("archive "+string(subject))
			}

			if strings.HasPrefix(worker, "worker") {
				return true
			}
		}

		return false
	})
	testbed.Equal(t, "the job's process", c.holder("process "+held.Process), worker)

	c.nodes[worker].stop(os.Kill)
	writes.lift()

	testbed.Eventually(t, "another node has finished that job", func() bool {
		const finished = "SELECT state = 'completed' AND attempted_by[cardinality(attempted_by)] <> ? FROM river_job WHERE id = ?"

		return ask[bool](c, finished, held.Process, held.ID)
	})

	c.awaitArchive()
	c.platen("audit").want(exitDone)
	testbed.Equal(t, "objects", wantEveryObjectValid(t, c.config), items+clusterObjects)
}

// clusterObjects are the records of addCollection, and the settings with the base URL.
const clusterObjects = 4

func TestScheduledWorkRunsOnOneNodeAndOutlivesIt(t *testing.T) {
	t.Parallel()

	var tidying *bar

	hot := hotFolder{t, t.TempDir()}
	c := startCluster(t, func(g *gate) { tidying = g.barAll(`^GET .*prefix=[^&]*incoming%2F(&|$)`) }, append(hot.flags(), "--audit-every", "1s")...)
	c.addCollection()

	hot.drop("maps/first", map[string][]byte{"1.tif": sp.Scan(1)})
	hot.await("maps/_receipts/*.csv")
	c.awaitDrawn()
	c.awaitQuiet()

	// From here on only the audit reads this master. Each node tries to audit once a second, while a second delivery is taken in.
	first := c.items()[0]
	master := keyIn(t, first.ID, "v1/content/masters/1.tif")
	auditing := c.store.barAll(`^GET .*` + first.ID + `/v1/content/masters/`)
	auditing.awaitSome()

	hot.drop("maps/second", map[string][]byte{"1.tif": sp.Scan(2)})
	hot.await("maps/_receipts/*.csv", "maps/_receipts/*.csv")
	c.awaitQuiet()

	tidying.wantOneAtATime()
	auditing.wantOneAtATime()

	// Each chore is given something to do, and loses its node. At least one node is left, which may be a worker.
	c.age(c.a.beginUpload("collection", "maps", 100))
	vaultOf(t, c.config).flip(master)

	leaders := []string{c.holder("tidying"), c.holder("auditing"), c.holder("watching " + hot.root)}
	for _, name := range slices.Compact(slices.Sorted(slices.Values(leaders))) {
		c.nodes[name].stop(os.Kill)
	}
	tidying.lift()
	auditing.lift()

	hot.drop("maps/third", map[string][]byte{"1.tif": sp.Scan(3)})
	hot.await("maps/_receipts/*.csv", "maps/_receipts/*.csv", "maps/_receipts/*.csv")

	const damage = "SELECT COUNT(*) FROM events WHERE type = ? AND subject = ?"

	testbed.Eventually(t, "the damage is found", func() bool { return ask[int](c, damage, record.EventDamaged, record.SubjectOfItem(first.ID)) > 0 })
	testbed.Eventually(t, "the old upload is cleared away", func() bool { return ask[int](c, "SELECT COUNT(*) FROM uploads") == 0 })

	testbed.Equal(t, "files, their batches, and reports of the damage", []int{
		ask[int](c, "SELECT COUNT(*) FROM files"), ask[int](c, "SELECT COUNT(*) FROM batches") - 1, // less the upload's
		ask[int](c, damage, record.EventDamaged, record.SubjectOfItem(first.ID)),
	}, []int{3, 3, 1})
}

// age makes an upload one that has lain untouched for too long.
func (c *cluster) age(upload string) {
	c.tb.Helper()

	testbed.OK(c.tb, catalog.New(c.db).Update(c.tb.Context(), func(tx *catalog.Tx) error {
		u, err := tx.Upload(upload)
		if err != nil {
			return err
		}
		u.UpdatedAt = u.UpdatedAt.Add(-2 * workflow.Expiry)

		return tx.SaveUpload(u)
	}))
}

func TestWorkOnTheSameItemsThroughBothNodesIsAllKeptOnce(t *testing.T) {
	t.Parallel()

	c := startCluster(t, nil)
	w := trafficTo(c.server, c.config)
	w.warmUp()

	w.during(func() {
		testbed.Eventually(t, "items are in their second versions", func() bool { return len(c.store.count(`^PUT .*/v2/inventory.json$`)) >= 6 })
	})

	w.wantAllKeptBeside(clusterObjects)
	c.wantEachVersionWrittenOnce()
}

// editHalfArchived returns an item whose second version some node has written up to its inventory, and that node's name.
func (c *cluster) editHalfArchived() (item api.Item, inventory *bar, writer string) {
	c.tb.Helper()

	c.addCollection()
	c.call("POST /items", `{"collection": "maps"}`, &item)
	c.awaitArchive()

	inventory = c.store.barSome(`^PUT .*`+regexp.QuoteMeta(item.ID)+`/v2/inventory.json$`, 1)

	c.call("PATCH /items/"+item.ID, `{"fields": {"title": "Second"}}`, nil)
	inventory.awaitSome()

	return item, inventory, c.holder("archive " + string(record.SubjectOfItem(item.ID)))
}

func (c *cluster) wantWhole(through *server) {
	c.tb.Helper()

	through.awaitArchive()
	through.platen("audit").want(exitDone)
	testbed.Equal(c.tb, "objects", wantEveryObjectValid(c.tb, c.config), clusterObjects+1)
	c.wantEachVersionWrittenOnce()
}

func TestNodesThatAllWantToWriteAnObjectTakeTurns(t *testing.T) {
	t.Parallel()

	c := startCluster(t, nil)
	_, inventory, _ := c.editHalfArchived()

	// More jobs for the object than one node can take, as the end of a delivery or a node's clean stop adds one.
	ask[[]int](c, `INSERT INTO river_job (kind, args, queue, max_attempts)
		SELECT kind, args, queue, max_attempts FROM river_job, generate_series(1, 40) WHERE kind = 'archive' AND state = 'running' RETURNING id`)

	testbed.Eventually(t, "every node has one in hand", func() bool {
		const busy = "SELECT COUNT(DISTINCT attempted_by[cardinality(attempted_by)]) FROM river_job WHERE kind = 'archive' AND state = 'running'"

		return ask[int](c, busy) == len(c.nodes)
	})

	inventory.lift()
	c.wantWhole(c.server)
}

func TestANodeThatLosesTheDatabaseGivesUpItsWrite(t *testing.T) {
	t.Parallel()

	c := startCluster(t, nil)
	_, inventory, writer := c.editHalfArchived()

	// Left to itself the request would wait for a minute, and then be sent again.
	c.disconnect(writer)
	inventory.awaitNone()

	c.wantWhole(c.serverBesides(writer))
}

func TestANodeThatStoodStillWritesNothingMoreWhenItWakes(t *testing.T) {
	t.Parallel()

	c := startCluster(t, nil)
	item, inventory, writer := c.editHalfArchived()
	frozen, other := c.nodes[writer], c.serverBesides(writer)

	testbed.OK(t, frozen.process.Process.Signal(syscall.SIGSTOP))
	inventory.lift()

	store := vaultOf(t, c.config)
	testbed.Eventually(t, "its last write has landed", func() bool { return len(store.keys(keyIn(t, item.ID, "v2"), "inventory.json")) > 0 })

	// Another node makes the second version anew, and then a third. A connection may have been opening as the node stopped.
	testbed.Eventually(t, "another node has taken over", func() bool {
		c.disconnect(writer)

		return other.fixity().Waiting == 0
	})
	other.call("PATCH /items/"+item.ID, `{"fields": {"title": "Third"}}`, nil)
	other.awaitArchive()

	testbed.OK(t, frozen.process.Process.Signal(syscall.SIGCONT))
	frozen.stop(os.Interrupt)

	c.wantWhole(other)
}

func TestNoNodeArchivesAnItemWhileAnotherIsReceivingForIt(t *testing.T) {
	t.Parallel()

	c, scan := startCluster(t, nil), sizeableScan(1)
	c.addCollection()

	var item api.Item

	// The item is behind for as long as its first version is kept waiting.
	first := c.store.barAll(`^PUT .*item.*/v1/inventory.json$`)

	c.call("POST /items", `{"collection": "maps"}`, &item)
	first.awaitSome()

	body, sender := io.Pipe()
	upload, sent := c.a.beginUpload("item", item.ID, len(scan)), make(chan struct{})

	go func() {
		defer close(sent)

		c.a.extendUpload(upload, 0, body)
	}()

	_, err := sender.Write(scan[:len(scan)/2])
	testbed.OK(t, err)

	testbed.Eventually(t, "the item's next version is put off", func() bool {
		return ask[int64](c, "SELECT due_at FROM objects WHERE subject = ?", record.SubjectOfItem(item.ID)) > time.Now().UnixMicro()
	})

	_, err = sender.Write(scan[len(scan)/2:])
	testbed.OK(t, errors.Join(err, sender.Close()))
	<-sent
}
