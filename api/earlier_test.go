package api_test

import (
	"testing"

	"platen/api"
	"platen/internal/account"
	"platen/internal/specimen"
	"platen/internal/testbed"
	"platen/preservation/record"
)

func TestTheHistoryInAFileIsRecordedAsFoundThere(t *testing.T) {
	each(t, func(p *platen) {
		p.inventory(`{}`)

		packet := specimen.XMP(`<mm:History><rdf:Seq><rdf:li ev:action="created" ev:when="2019-05-04" ev:softwareAgent="Capture &lt;7&gt;"/>
			<rdf:li ev:action="saved"/></rdf:Seq></mm:History>`)
		scan := specimen.TIFF(specimen.Page{Image: specimen.Card(30, 20, 1), Tags: specimen.Tags{700: specimen.Bytes(packet)}})

		item := p.newItem(`{}`)
		p.put(item, "p1.tif", scan).want(201).says(`"history":[{"action":"created"`)
		p.put(item, "p1.tif", scan).want(200)
		p.put(item, "p2.tif", specimen.Scan(2)).want(201)

		testbed.Equal(p.t, "history", p.history(item), []record.EventType{"created", "ingested", "history-found", "ingested"})
		validate(p.t, "premis", []answer{p.call("GET "+item+"/export/premis", nil).says(
			"its XMP tells of 2 earlier steps", "Not witnessed by Platen. Found in the file&#39;s XMP: saved", "<eventDateTime>2019-05-04<",
			"<agentName>Capture &lt;7&gt;<", "/event/3.2<")})
	})
}

func TestAStudioDeclaresWorkOnItsOwnFilesOnly(t *testing.T) {
	each(t, func(p *platen) {
		p.inventory(`{}`)

		north, south := p.as("north", account.Studio, "maps"), p.as("south", account.Studio, "maps")
		batch, crop := north.batch(""), `{"kind": "crop", "at": "2019-05", "tool": "Editor 3"}`

		north.call("POST "+batch+"/work", crop).want(409)

		north.deliver(batch, "book/p1.tif", specimen.Scan(1)).want(201)
		north.deliver(batch, "book/p2.tif", specimen.Scan(2)).want(201)
		north.deliver(batch, "book/notes.txt", []byte("notes")).want(201)

		item := "/items/" + decode[api.List[api.Item]](p.call("GET /items", nil)).Items[0].ID
		own, other := p.item(item).Files[0].ID, decode[api.File](south.put(item, "p3.tif", specimen.Scan(3)).want(201)).ID

		north.call("POST /files/"+own+"/work", crop).want(200).says(`"declared":1`)
		north.call("POST "+batch+"/work", crop).want(200).says(`"declared":1,"unchanged":1`)
		north.call("POST "+item+"/work", `{"kind": "capture", "by": "Estudi"}`).want(200).says(`"declared":2`)

		north.call("POST /files/"+other+"/work", crop).want(404)
		south.call("POST "+batch+"/work", crop).want(404)
		p.as("reviewer", account.Reviewer, "maps").call("POST "+item+"/work", crop).want(403)
		south.call("GET "+item+"/history", nil).says("not work-declared")

		north.call("POST "+item+"/work", `{"kind": "magic", "at": "May", "by": "a\u0000"}`).refused("by:bad-line", "kind:work-kind", "at:work-date")
		north.call("POST "+item+"/work", `{"kind": "other", "at": "2999"}`).refused("note:work-note", "at:work-future")

		events := decode[api.List[record.Event]](p.call("GET "+item+"/history", nil).says("p2.tif, version 1: crop, 2019-05, with Editor 3")).Items
		testbed.Equal(p.t, "sealed", record.Unbroken(record.SubjectOfItem(idOf(item)), events), len(events))

		p.call("POST "+item+"/work", crop).want(200).says(`"declared":1,"unchanged":2`)
		p.call("GET "+item+"/export/premis", nil).says("<eventDateTime>2019-05<", "tool/Editor 3", "party/Estudi", ">declarer<")
	})
}
