package api_test

import (
	"testing"

	"platen/api"
	"platen/internal/testbed"
	"platen/preservation/record"
)

func TestADraftMayBeIncompleteAndListsAllThatItLacks(t *testing.T) {
	each(t, func(p *platen) {
		draft := decode[api.Record](p.call("PUT /records/maps", `{"type": "digital-collection",
			"fields": {"title": "BNC", "start-date": 1900, "end-date": "-50"}, "groups": {"illustration": [{"creator": "x"}]}}`).want(201))

		lacks := []string{
			"description:required", "legal-status:required", "subject:required", "period:required",
			"title:required", "legal-status:required", "file:one-of-required", "start-date:years-reversed", "relations:relation-required",
		}
		testbed.Equal(p.t, "errors", codes(draft.Problems.Errors()), lacks)

		p.call("POST /records/maps/publish", nil).refused(lacks...).says(`"acronym"`, `"recommended"`, `"group":"illustration"`)

		library := decode[api.Record](p.call("PUT /records/library", `{"type": "institution",
			"fields": {"name": "Library", "telephone": ["93 270 23 00", "+34 93 270 23 00"], "email": "nobody", "url": "example.org"}}`).want(201))
		testbed.Equal(p.t, "errors", codes(library.Problems.Errors()),
			[]string{"address:group-required", "telephone:bad-telephone", "email:bad-email", "url:bad-url", "relations:relation-required"})
	})
}

func TestWhatCannotBeARecordIsNotSaved(t *testing.T) {
	each(t, func(p *platen) {
		p.call("PUT /records/a%20b", completeProject).refused("identifier:bad-id")
		p.call("PUT /records/x", `{"type": "museum"}`).refused("type:bad-choice")
		p.call("PUT /records/x", `{"type": "project", "fields": {"identifier": "y", "period": "x", "title": {"value": "x", "lang": "not a tag"}},
			"groups": {"address": [{"country": "ES"}]}}`).
			refused("identifier:id-mismatch", "period:unknown-field", "title:bad-lang", "address:unknown-group")
		p.call("PUT /records/x", `{"type": "digital-collection", "groups": {"illustration": [{"file": "nothing"}]}}`).refused("file:unknown-file")
		p.call("GET /records/x", nil).want(404)

		p.call("PUT /records/x", completeProject).want(201)
		p.call("PUT /records/x", completeService).refused("type:type-fixed")
	})
}

func TestASaveThatChangesNothingWritesNothing(t *testing.T) {
	each(t, func(p *platen) {
		p.inventory(`{"language": "ca", "defaults": {"publisher": "Editor"}}`)
		before := p.history("/records/maps")

		for _, path := range []string{"/records/maps", "/records/maps/settings"} {
			read := p.call("GET "+path, nil).want(200)
			written := p.call("PUT "+path, string(read.body), "If-Match", read.header.Get("ETag")).want(200)

			testbed.Equal(p.t, path, string(written.body), string(read.body))
		}

		p.relate("library", "Responsible for", "maps").want(200)
		p.call("POST /records/maps/publish", nil).want(200)

		testbed.Equal(p.t, "history", p.history("/records/maps"), before)
		testbed.Equal(p.t, "history", before, []record.EventType{"created", "related", "related", "configured", "published"})
	})
}

func TestRelationsFollowTheModel(t *testing.T) {
	each(t, func(p *platen) {
		p.call("PUT /records/library", completeInstitution).want(201)

		for _, id := range []string{"a", "b", "c"} {
			p.call("PUT /records/"+id, completeCollection).want(201)
		}

		p.relate("a", "responsible-for", "library").refused("role:role-types")
		p.relate("a", "part-of", "library").refused("role:role-types")
		p.relate("a", "part-of", "a").refused("to:relation-self")
		p.relate("a", "see-also", "nothing").refused("to:unknown-record")

		p.relate("a", "part-of", "b").want(201)
		p.relate("b", "part-of", "c").want(201)
		p.relate("c", "part-of", "a").refused("to:relation-cycle")

		p.relate("library", "see-also", "a").want(201)
		p.relate("library", "admires", "a").want(201)
		p.call("POST /records/a/publish", nil).refused("relations:relation-required")

		relation := decode[record.Relation](p.relate("library", "creates", "c").want(201))
		p.call("GET /records/library", nil).says(`"direction":"out","wording":"creates","ref":"c"`)
		p.call("GET /records/c", nil).says(`"direction":"in","wording":"is created by","ref":"library"`, "not title-not-unique")

		p.relate("library", "creates", "b").want(201)
		p.call("GET /records/c", nil).says("title-not-unique")

		p.call("DELETE /relations/"+relation.ID, nil).want(204)
		p.call("GET /records/c", nil).says("not library")
	})
}

func TestPublishingTakesAlongTheCompleteDraftsThatItNeeds(t *testing.T) {
	each(t, func(p *platen) {
		p.call("PUT /records/maps", completeCollection).want(201)
		p.call("PUT /records/cabinet", completePhysical).want(201)
		p.call("PUT /records/grant", completeProject).want(201)
		p.call("PUT /records/library", `{"type": "institution", "fields": {"name": "Library"}}`).want(201)
		p.relate("library", "responsible-for", "maps").want(201)
		p.relate("library", "location-of", "cabinet").want(201)
		p.relate("cabinet", "source-of", "maps").want(201)
		p.relate("library", "contributes-to", "grant").want(201)

		p.call("POST /records/maps/publish", nil).
			refused("relations:relation-unpublished", "address:group-required").says(`"record":"library"`)
		p.call("GET /records?status=published", nil).says(`"total":0`)

		p.call("PUT /records/library", completeInstitution).want(200)

		published := decode[api.Record](p.call("POST /records/cabinet/publish", nil).want(200))
		testbed.Equal(p.t, "also published", published.AlsoPublished, []string{"library", "maps"})
		p.call("GET /records/grant", nil).says(`"status":"draft"`)
	})
}

func TestNoChangeLeavesSomethingPublishedInvalid(t *testing.T) {
	each(t, func(p *platen) {
		p.inventory(`{"defaults": {"publisher": "Editor"}}`)

		item := p.publishedItem()
		p.call("PATCH "+item, `{"fields": {"publisher": []}}`).want(200)

		p.call("PATCH "+item, `{"fields": {"title": []}}`).refused("title:required")
		p.call("PATCH "+item, `{"fields": {"europeanaRights": "UND"}}`).refused("europeanaRights:rights-unknown")
		p.call("DELETE /files/"+p.item(item).Files[0].ID, nil).want(422)
		p.call("PUT /records/maps/settings", `{}`).refused("publisher:required").says(p.item(item).ID)
		p.call("PUT /records/library", `{"type": "institution", "fields": {"name": "Library"}}`).refused("address:group-required")
		p.call("POST /records/maps/withdraw", nil).want(422).says("collection-unpublished")
		p.call("POST /records/library/withdraw", nil).want(422).says("relation-unpublished", "edm-data-provider")
		p.call("DELETE /relations/"+decode[api.Record](p.call("GET /records/maps", nil)).Relations[0].ID, nil).want(422)

		// With two responsible institutions, the settings have to say which provides the data.
		p.call("PUT /records/museum", completeInstitution).want(201)
		p.relate("museum", "responsible-for", "maps").refused("dataProvider:edm-data-provider")
		p.call("PUT /records/maps/settings", `{"dataProvider": "library", "defaults": {"publisher": "Editor"}}`).want(200)
		p.relate("museum", "responsible-for", "maps").want(201)

		testbed.Equal(p.t, "errors", p.item(item).Problems.Errors(), nil)
	})
}

func TestACascadeWithdrawsWhatCannotStay(t *testing.T) {
	each(t, func(p *platen) {
		p.inventory(`{}`)
		item := p.publishedItem()

		withdrawn := decode[api.Record](p.call("POST /records/maps/withdraw?cascade=true", nil).want(200))
		testbed.Equal(p.t, "also withdrawn", withdrawn.AlsoWithdrawn, []string{"cabinet", "library"})
		testbed.Equal(p.t, "item", p.item(item).Status, record.Withdrawn)

		p.call("GET /"+item+"/export/dc", nil).want(410)
		p.call("GET //records/library/export/michael", nil).want(410)

		// Two withdrawn records that need each other can still come back.
		p.call("POST /records/maps/publish", nil).want(200).says(`"alsoPublished":["library"]`)
		p.call("POST "+item+"/publish", nil).want(200)
	})
}
