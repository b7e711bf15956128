package deliver_test

import (
	"testing"

	"platen/api"
	"platen/internal/account"
	"platen/internal/specimen"
	"platen/internal/testbed"
	"platen/internal/testbed/app"
	"platen/preservation/record"
)

func TestTheHistoryInAFileIsRecordedAsFoundThere(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{}`)

		packet := specimen.XMP(`<mm:History><rdf:Seq><rdf:li ev:action="created" ev:when="2019-05-04" ev:softwareAgent="Capture &lt;7&gt;"/>
			<rdf:li ev:action="saved"/></rdf:Seq></mm:History>`)
		scan := specimen.TIFF(specimen.Page{Image: specimen.Card(30, 20, 1), Tags: specimen.Tags{700: specimen.Bytes(packet)}})

		item := p.NewItem(`{}`)
		p.PutFile(item, "p1.tif", scan).Want(201).Says(`"history":[{"action":"created"`)
		p.PutFile(item, "p1.tif", scan).Want(200)
		p.PutFile(item, "p2.tif", specimen.Scan(2)).Want(201)

		testbed.Equal(p.T, "history", p.History(item), []record.EventType{"created", "ingested", "history-found", "ingested"})
		app.Validate(p.T, "premis", []app.Answer{p.Call("GET "+item+"/export/premis", nil).Says(
			"its XMP tells of 2 earlier steps", "Not witnessed by Platen. Found in the file&#39;s XMP: saved", "<eventDateTime>2019-05-04<",
			"<agentName>Capture &lt;7&gt;<", "/event/3.2<")})
	})
}

func TestAStudioDeclaresWorkOnItsOwnFilesOnly(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{}`)

		north, south := p.As("north", account.Studio, "maps"), p.As("south", account.Studio, "maps")
		batch, crop := north.OpenBatch(""), `{"kind": "crop", "at": "2019-05", "tool": "Editor 3"}`

		north.Call("POST "+batch+"/work", crop).Want(409)

		north.Deliver(batch, "book/p1.tif", specimen.Scan(1)).Want(201)
		north.Deliver(batch, "book/p2.tif", specimen.Scan(2)).Want(201)
		north.Deliver(batch, "book/notes.txt", []byte("notes")).Want(201)

		item := "/items/" + app.Decode[api.List[api.Item]](p.Call("GET /items", nil)).Items[0].ID
		own, other := p.Item(item).Files[0].ID, app.Decode[api.File](south.PutFile(item, "p3.tif", specimen.Scan(3)).Want(201)).ID

		north.Call("POST /files/"+own+"/work", crop).Want(200).Says(`"declared":1`)
		north.Call("POST "+batch+"/work", crop).Want(200).Says(`"declared":1,"unchanged":1`)
		north.Call("POST "+item+"/work", `{"kind": "capture", "by": "Estudi"}`).Want(200).Says(`"declared":2`)

		north.Call("POST /files/"+other+"/work", crop).Want(404)
		south.Call("POST "+batch+"/work", crop).Want(404)
		p.As("reviewer", account.Reviewer, "maps").Call("POST "+item+"/work", crop).Want(403)
		south.Call("GET "+item+"/history", nil).Says("not work-declared")

		north.Call("POST "+item+"/work", `{"kind": "magic", "at": "May", "by": "a\u0000"}`).WantRefusal("by:bad-line", "kind:work-kind", "at:work-date")
		north.Call("POST "+item+"/work", `{"kind": "other", "at": "2999"}`).WantRefusal("note:work-note", "at:work-future")

		events := app.Decode[api.List[record.Event]](p.Call("GET "+item+"/history", nil).Says("p2.tif, version 1: crop, 2019-05, with Editor 3")).Items
		testbed.Equal(p.T, "sealed", record.Unbroken(record.SubjectOfItem(app.IDOf(item)), events), len(events))

		p.Call("POST "+item+"/work", crop).Want(200).Says(`"declared":1,"unchanged":2`)
		p.Call("GET "+item+"/export/premis", nil).Says("<eventDateTime>2019-05<", "tool/Editor 3", "party/Estudi", ">declarer<")
	})
}
