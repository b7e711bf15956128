package publish_test

import (
	"testing"

	"platen/api"
	"platen/internal/testbed"
	"platen/internal/testbed/app"
	"platen/preservation/record"
)

func TestPublishingTakesAlongTheCompleteDraftsThatItNeeds(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.Call("PUT /records/maps", app.CompleteCollection).Want(201)
		p.Call("PUT /records/cabinet", app.CompletePhysical).Want(201)
		p.Call("PUT /records/grant", app.CompleteProject).Want(201)
		p.Call("PUT /records/library", `{"type": "institution", "fields": {"name": "Library"}}`).Want(201)
		p.Relate("library", "responsible-for", "maps").Want(201)
		p.Relate("library", "location-of", "cabinet").Want(201)
		p.Relate("cabinet", "source-of", "maps").Want(201)
		p.Relate("library", "contributes-to", "grant").Want(201)

		p.Call("POST /records/maps/publish", nil).
			WantRefusal("relations:relation-unpublished", "address:group-required").Says(`"record":"library"`)
		p.Call("GET /records?status=published", nil).Says(`"total":0`)

		p.Call("PUT /records/library", app.CompleteInstitution).Want(200)

		published := app.Decode[api.Record](p.Call("POST /records/cabinet/publish", nil).Want(200))
		testbed.Equal(p.T, "also published", published.AlsoPublished, []string{"library", "maps"})
		p.Call("GET /records/grant", nil).Says(`"status":"draft"`)
	})
}

func TestNoChangeLeavesSomethingPublishedInvalid(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{"defaults": {"publisher": "Editor"}}`)

		item := p.PublishedItem()
		p.Call("PATCH "+item, `{"fields": {"publisher": []}}`).Want(200)

		p.Call("PATCH "+item, `{"fields": {"title": []}}`).WantRefusal("title:required")
		p.Call("PATCH "+item, `{"fields": {"europeanaRights": "UND"}}`).WantRefusal("europeanaRights:rights-unknown")
		p.Call("DELETE /files/"+p.Item(item).Files[0].ID, nil).Want(422)
		p.Call("PUT /records/maps/settings", `{}`).WantRefusal("publisher:required").Says(p.Item(item).ID)
		p.Call("PUT /records/library", `{"type": "institution", "fields": {"name": "Library"}}`).WantRefusal("address:group-required")
		p.Call("POST /records/maps/withdraw", nil).Want(422).Says("collection-unpublished")
		p.Call("POST /records/library/withdraw", nil).Want(422).Says("relation-unpublished", "edm-data-provider")
		p.Call("DELETE /relations/"+app.Decode[api.Record](p.Call("GET /records/maps", nil)).Relations[0].ID, nil).Want(422)

		// With two responsible institutions, the settings have to say which provides the data.
		p.Call("PUT /records/museum", app.CompleteInstitution).Want(201)
		p.Relate("museum", "responsible-for", "maps").WantRefusal("dataProvider:edm-data-provider")
		p.Call("PUT /records/maps/settings", `{"dataProvider": "library", "defaults": {"publisher": "Editor"}}`).Want(200)
		p.Relate("museum", "responsible-for", "maps").Want(201)

		testbed.Equal(p.T, "errors", p.Item(item).Problems.Errors(), nil)
	})
}

func TestACascadeWithdrawsWhatCannotStay(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{}`)
		item := p.PublishedItem()

		withdrawn := app.Decode[api.Record](p.Call("POST /records/maps/withdraw?cascade=true", nil).Want(200))
		testbed.Equal(p.T, "also withdrawn", withdrawn.AlsoWithdrawn, []string{"cabinet", "library"})
		testbed.Equal(p.T, "item", p.Item(item).Status, record.Withdrawn)

		p.Call("GET /"+item+"/export/dc", nil).Want(410)
		p.Call("GET //records/library/export/michael", nil).Want(410)

		// Two withdrawn records that need each other can still come back.
		p.Call("POST /records/maps/publish", nil).Want(200).Says(`"alsoPublished":["library"]`)
		p.Call("POST "+item+"/publish", nil).Want(200)
	})
}
