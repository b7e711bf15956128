package edit_test

import (
	"testing"

	"platen/api"
	"platen/internal/testbed"
	"platen/internal/testbed/app"
	"platen/preservation/record"
)

func TestADraftMayBeIncompleteAndListsAllThatItLacks(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		draft := app.Decode[api.Record](p.Call("PUT /records/maps", `{"type": "digital-collection",
			"fields": {"title": "BNC", "start-date": 1900, "end-date": "-50"}, "groups": {"illustration": [{"creator": "x"}]}}`).Want(201))

		lacks := []string{
			"description:required", "legal-status:required", "subject:required", "period:required",
			"title:required", "legal-status:required", "file:one-of-required", "start-date:years-reversed", "relations:relation-required",
		}
		testbed.Equal(p.T, "errors", app.Codes(draft.Problems.Errors()), lacks)

		p.Call("POST /records/maps/publish", nil).WantRefusal(lacks...).Says(`"acronym"`, `"recommended"`, `"group":"illustration"`)

		library := app.Decode[api.Record](p.Call("PUT /records/library", `{"type": "institution",
			"fields": {"name": "Library", "telephone": ["93 270 23 00", "+34 93 270 23 00"], "email": "nobody", "url": "example.org"}}`).Want(201))
		testbed.Equal(p.T, "errors", app.Codes(library.Problems.Errors()),
			[]string{"address:group-required", "telephone:bad-telephone", "email:bad-email", "url:bad-url", "relations:relation-required"})
	})
}

func TestWhatCannotBeARecordIsNotSaved(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.Call("PUT /records/a%20b", app.CompleteProject).WantRefusal("identifier:bad-id")
		p.Call("PUT /records/x", `{"type": "museum"}`).WantRefusal("type:bad-choice")
		p.Call("PUT /records/x", `{"type": "project", "fields": {"identifier": "y", "period": "x", "title": {"value": "x", "lang": "not a tag"}},
			"groups": {"address": [{"country": "ES"}]}}`).
			WantRefusal("identifier:id-mismatch", "period:unknown-field", "title:bad-lang", "address:unknown-group")
		p.Call("PUT /records/x", `{"type": "digital-collection", "groups": {"illustration": [{"file": "nothing"}]}}`).WantRefusal("file:unknown-file")
		p.Call("GET /records/x", nil).Want(404)

		p.Call("PUT /records/x", app.CompleteProject).Want(201)
		p.Call("PUT /records/x", app.CompleteService).WantRefusal("type:type-fixed")
	})
}

func TestASaveThatChangesNothingWritesNothing(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{"language": "ca", "defaults": {"publisher": "Editor"}}`)
		before := p.History("/records/maps")

		for _, path := range []string{"/records/maps", "/records/maps/settings"} {
			read := p.Call("GET "+path, nil).Want(200)
			written := p.Call("PUT "+path, string(read.Body), "If-Match", read.Header.Get("ETag")).Want(200)

			testbed.Equal(p.T, path, string(written.Body), string(read.Body))
		}

		p.Relate("library", "Responsible for", "maps").Want(200)
		p.Call("POST /records/maps/publish", nil).Want(200)

		testbed.Equal(p.T, "history", p.History("/records/maps"), before)
		testbed.Equal(p.T, "history", before, []record.EventType{"created", "related", "related", "configured", "published"})
	})
}

func TestRelationsFollowTheModel(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.Call("PUT /records/library", app.CompleteInstitution).Want(201)

		for _, id := range []string{"a", "b", "c"} {
			p.Call("PUT /records/"+id, app.CompleteCollection).Want(201)
		}

		p.Relate("a", "responsible-for", "library").WantRefusal("role:role-types")
		p.Relate("a", "part-of", "library").WantRefusal("role:role-types")
		p.Relate("a", "part-of", "a").WantRefusal("to:relation-self")
		p.Relate("a", "see-also", "nothing").WantRefusal("to:unknown-record")

		p.Relate("a", "part-of", "b").Want(201)
		p.Relate("b", "part-of", "c").Want(201)
		p.Relate("c", "part-of", "a").WantRefusal("to:relation-cycle")

		p.Relate("library", "see-also", "a").Want(201)
		p.Relate("library", "admires", "a").Want(201)
		p.Call("POST /records/a/publish", nil).WantRefusal("relations:relation-required")

		relation := app.Decode[record.Relation](p.Relate("library", "creates", "c").Want(201))
		p.Call("GET /records/library", nil).Says(`"direction":"out","wording":"creates","ref":"c"`)
		p.Call("GET /records/c", nil).Says(`"direction":"in","wording":"is created by","ref":"library"`, "not title-not-unique")

		p.Relate("library", "creates", "b").Want(201)
		p.Call("GET /records/c", nil).Says("title-not-unique")

		p.Call("DELETE /relations/"+relation.ID, nil).Want(204)
		p.Call("GET /records/c", nil).Says("not library")
	})
}
