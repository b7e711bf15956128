package deliver_test

import (
	"fmt"
	"sync"
	"testing"

	"platen/api"
	"platen/internal/specimen"
	"platen/internal/testbed"
	"platen/internal/testbed/app"
	"platen/preservation/record"
)

func TestADeliveryMakesOneItemAndOneVersionHoweverItsFilesArrive(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{}`)
		batch := p.OpenBatch(`, "producer": "Estudi"`)

		var senders sync.WaitGroup

		// Two pairs of pages have the same bytes, as blank pages do.
		for i := range 6 {
			senders.Go(func() { p.Deliver(batch, fmt.Sprintf("book/p%d.tif", i), specimen.Scan(uint16(i%4))) })
		}
		senders.Wait()

		p.Deliver(batch, "broken/p1.tif", nil).WantRefusal("file:empty")
		p.Call("POST "+batch+"/close", nil).Want(200)
		p.Deliver(batch, "book/late.tif", specimen.Scan(9)).Want(409)

		items := app.Decode[api.List[api.Item]](p.Call("GET /items", nil)).Items
		if len(items) != 1 || len(items[0].Files) != 6 || items[0].LocalID != "book" {
			p.T.Fatalf("%+v", items)
		}

		subject := record.SubjectOfItem(items[0].ID)
		testbed.Equal(p.T, "versions", p.AwaitVersions(subject), 1)

		for i, file := range p.AwaitFiles("/items/" + items[0].ID).Files {
			testbed.Equal(p.T, file.Name, p.Call("GET /files/"+file.ID+"/content", nil).Want(200).Body, specimen.Scan(uint16(i%4)))
		}
		p.Call("GET "+batch, nil).Says(`"files":6`, `"received":0`, `"ready":6`)

		p.Call("PUT /records/maps/settings", `{"defaults": {"repository": "MDC"}}`).Want(200)
		testbed.Equal(p.T, "versions after a new default", p.AwaitVersions(subject), 1)
		p.WantNothingIncoming()
	})
}

func TestDifferentBytesUnderAKnownNameNeedReplace(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{}`)

		first := p.OpenBatch(``)
		item := app.Decode[api.Acknowledgement](p.Deliver(first, "Pla\u0300nol.tif", specimen.Scan(1)).Want(201)).Item.ID

		// The first delivery is never closed, as when its sender dies.
		second := p.OpenBatch(``)
		p.Deliver(second, "Plànol.tif", specimen.Scan(1)).Want(200).Says(`"outcome":"repeated"`, item)
		p.AwaitFiles("/items/" + item)

		p.Deliver(second, "Plànol.tif", specimen.Scan(2)).Want(409).Says("--replace")
		p.Deliver(p.OpenBatch(`, "replace": true`), "Plànol.tif", specimen.Scan(2)).Want(201).Says(`"version":2`)
		p.Deliver(second, "Plànol.tif", specimen.Scan(1)).Want(200).Says(`"standing":"replaced"`)

		// A clean stop archives what is waiting.
		p.StopWork()
		testbed.Equal(p.T, "versions", p.AwaitVersions(record.SubjectOfItem(item)), 2)
		p.WantNothingIncoming()
	})
}
