package core_test

import (
	"testing"

	"platen/api"
	"platen/internal/account"
	"platen/internal/specimen"
	"platen/internal/testbed/app"
)

func TestAStudioSeesOnlyItsOwnDeliveries(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{}`)

		north, south := p.As("north", account.Studio, "maps"), p.As("south", account.Studio, "maps")
		northBatch, southBatch := north.OpenBatch(`, "producer": "North"`), south.OpenBatch(`, "producer": "South", "replace": true`)

		theirs := app.Decode[api.Acknowledgement](north.Deliver(northBatch, "book/p1.tif", specimen.Scan(1)).Want(201))
		item := "/items/" + theirs.Item.ID

		south.Call("GET /items", nil).Says(`"total":0`)
		south.Deliver(northBatch, "book/p9.tif", specimen.Scan(9)).Want(404)
		south.Deliver(southBatch, "book/p1.tif", specimen.Scan(2)).Want(403)
		south.Deliver(southBatch, "book/p1.tif", specimen.Scan(1)).Want(403)

		for _, path := range []string{item, item + "/history", northBatch, "/files/" + theirs.File.ID + "/content"} {
			south.Call("GET "+path, nil).Want(404)
			north.Call("GET "+path, nil).Want(200)
		}

		south.Deliver(southBatch, "book/p2.tif", specimen.Scan(2)).Want(201)

		for _, path := range []string{"/items", item, item + "/history", item + "/files"} {
			south.Call("GET "+path, nil).Want(200).Says("p2.tif", "not p1.tif", "not North")
		}

		for _, request := range []string{
			"POST " + item + "/publish", "GET " + item + "/export/dc", "GET " + item + "/revisions", "DELETE /files/" + theirs.File.ID,
			"GET /records/maps", "GET /records/maps/settings", "GET /collections/maps/export/michael",
		} {
			north.Call(request, nil).Want(403)
		}

		north.Call("PATCH "+item, `{"fields": {"title": "x"}}`).Want(403)
		north.Call("POST /items", `{"collection": "maps", "fields": {"title": "x"}}`).Want(403)
	})
}

func TestTheLibrarianOfACollectionCannotChangeSharedRecords(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{}`)
		p.Call("PUT /records/secret", app.CompleteCollection).Want(201)
		p.Relate("library", "responsible-for", "secret").Want(201)

		librarian := p.As("librarian", account.Librarian, "maps")

		item := librarian.PublishedItem()
		librarian.Call("GET "+item+"/history", nil).Says(`"agent":"librarian"`)
		librarian.Call("GET /records/cabinet", nil).Want(200).Says(`"status":"draft"`)
		librarian.Call("GET /records/library", nil).Want(200).Says("not secret")
		librarian.Call("GET /records", nil).Says(`"total":3`)
		librarian.Call("PUT /records/library", app.CompleteInstitution).Want(403)
		librarian.Call("PUT /records/new", app.CompleteCollection).Want(403)
		librarian.Call("POST /records/maps/withdraw?cascade=true", nil).Want(403)
		librarian.Relate("library", "see-also", "maps").Want(201)
		librarian.Relate("library", "see-also", "cabinet").Want(403)
	})
}
