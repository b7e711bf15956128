package api_test

import (
	"maps"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"testing"

	"platen/api"
	"platen/internal/account"
	"platen/internal/specimen"
	"platen/internal/testbed"
	"platen/preservation/record"
)

// operations returns a request for every operation in the OpenAPI description,
// and its body, by id, aimed at the things in one collection.
func (p *platen) operations(item, file, batch string) (map[string]string, map[string]any) {
	p.t.Helper()

	description := decode[struct {
		Paths map[string]map[string]struct{ OperationID string }
	}](p.withToken("").call("GET /openapi.json", nil).want(200))

	relation := decode[api.Record](p.call("GET /records/maps", nil)).Relations[0].ID
	edit := decode[api.List[record.BulkEdit]](p.call("GET /collections/maps/edits", nil)).Items[0].ID
	attached := decode[record.Attachment](p.call("PUT "+item+"/attachments/notes.txt", []byte("Notes")).want(201)).ID
	fill := strings.NewReplacer(
		"/edits/{id}", "/edits/"+edit, "/imports", "/imports?collection=maps", "/suggestions", "/suggestions?field=title",
		"/vocabularies/{id}", "/vocabularies/v?fields=subject", "{number}", "1", "{step}", "describe",
		"/attachments/{id}", "/attachments/"+attached, "/files/{id}/send-back", "/files/"+file+"/send-back?reason=Blurred",
		"/items/{id}", item, "/files/{id}", "/files/"+file, "/batches/{id}/files", batch+"/files?path=new.tif", "/batches/{id}", batch,
		"/relations/{id}", "/relations/"+relation, "{id}", "maps", "{name}", "new.tif", "{format}", "dc",
		"{region}/{size}/{rotation}/{file}", "full/max/0/default.jpg")

	requests := map[string]string{}

	for path, methods := range description.Paths {
		for method, operation := range methods {
			requests[operation.OperationID] = strings.ToUpper(method) + " " + fill.Replace(path)
		}
	}

	// An upload is its sender's alone, whatever anyone's role.
	requests["own-upload"] = "GET " + p.beginUpload(1, "collection", "maps", "filename", "new.tif").want(201).upload()
	delete(requests, "get-upload")
	bodies := map[string]any{"accept-files": `{"files": ["` + file + `"]}`}
	maps.Copy(bodies, fixedBodies)

	return requests, bodies
}

var fixedBodies = map[string]any{
	"save-record": completeCollection, "save-settings": `{}`, "relate": `{"from": "library", "role": "see-also", "to": "maps"}`,
	"create-item": `{"collection": "maps"}`, "edit-item": `{"fields": {"alternative": "x"}}`, "open-batch": `{"collection": "maps"}`,
	"add-file": specimen.Scan(7), "add-to-batch": specimen.Scan(8),
	"import": []byte("title\nx"), "fetch": `{"catalogue": "maps", "number": "1"}`, "save-columns": `{"x": "title"}`,
	"edit-in-bulk": `{"collection": "maps", "search": {}, "operations": [{"op": "fix"}]}`, "save-installation": `{}`,
	"add-to-profiles": []byte("name: p\nfields: [title]"), "load-vocabulary": []byte("label\nx"), "save-catalogue": `{"url": "http://127.0.0.1"}`,
	"add-to-workflows": []byte("name: w\nsteps: [{kind: deliver}, {kind: publish}]"), "add-to-capture-profiles": []byte("name: c\nminPpi: 300"),
	"publish-in-bulk": `{"collection": "maps", "search": {}}`,
	"announce":        `{}`, "offer": `{"path": "a.tif", "sha256": "` + strings.Repeat("0", 64) + `"}`, "assign-step": `{"due": "2030-01-01"}`,
	"arrange-pages": `{"numbering": [{"style": "roman"}]}`, "attach": []byte("Notes"), "add-package": []byte("PK"),
}

func TestEachRoleIsRefusedEverythingThatIsNotItsOwn(t *testing.T) {
	const (
		anyone = `list-records|list-items|list-profiles|get-facets|get-definitions|get-me|list-workflows|list-capture-profiles|` +
			`list-batches|list-tasks|list-rescans|get-progress.*`
		harmless = anyone + `|get-installation|list-vocabularies|list-catalogues|suggest`
		reading  = harmless + `|get-.*|head-.*|list-.*|export-.*|.*-history|.*-revisions|.*-diff|.*-attachments`
		judging  = reading + `|send-back|accept-files`
	)

	each(t, func(p *platen) {
		p.inventory(`{}`)
		p.call("PUT /records/other", completeCollection).want(201)

		p.importing("title\nImported").want(200)

		item := p.publishedItem()
		requests, bodies := p.operations(item, p.settled(item).Files[0].ID, p.batch(``))

		if len(requests) < 30 {
			p.t.Fatalf("only %d operations", len(requests))
		}

		for name, c := range map[string]struct {
			user    *platen
			allowed string
		}{
			"nobody":                {p.withToken(""), ``},
			"a wrong token":         {p.withToken(adminToken + "x"), ``},
			"another's admin":       {p.as("admin", account.Admin, "other"), harmless},
			"another's librarian":   {p.as("librarian", account.Librarian, "other"), harmless},
			"read-only":             {p.as("reader", account.ReadOnly, "maps"), reading},
			"read-only everywhere":  {p.as("auditor", account.ReadOnly, account.Everywhere), reading},
			"a reviewer":            {p.as("reviewer", account.Reviewer, "maps"), judging},
			"another's reviewer":    {p.as("outside reviewer", account.Reviewer, "other"), harmless},
			"another studio":        {p.as("rival", account.Studio, "maps"), anyone + `|create-item|open-batch`},
			"a studio of that name": {p.as("studio", account.Studio, "other"), anyone},
		} {
			allowed := regexp.MustCompile(`^(?:` + c.allowed + `)$`)

			for id, request := range requests {
				// Any studio of a collection may add to an item there, and then sees more; the next test is about that.
				if name == "another studio" && (id == "add-file" || id == "attach") {
					continue
				}

				got := c.user.call(request, bodies[id])

				switch {
				case c.allowed == "":
					testbed.Equal(p.t, name+": "+id, got.status, http.StatusUnauthorized)
				case allowed.MatchString(id) != (got.status < 300) || got.status >= 500:
					p.t.Errorf("%s: %s gives %d: %s", name, request, got.status, got.body)
				case (c.allowed == harmless || c.allowed == anyone) && got.status < 300:
					got.says("not Barcelona", "not Biblioteca de Prova", `not "maps"`)
				}
			}
		}

		byReviewer := func(e record.EventType) bool { return e == record.EventSentBack || e == record.EventReviewed }
		testbed.Equal(p.t, "history", slices.DeleteFunc(p.history(item), byReviewer), []record.EventType{"created", "ingested", "published", "attached"})
	})
}

func TestAStudioSeesOnlyItsOwnDeliveries(t *testing.T) {
	each(t, func(p *platen) {
		p.inventory(`{}`)

		north, south := p.as("north", account.Studio, "maps"), p.as("south", account.Studio, "maps")
		northBatch, southBatch := north.batch(`, "producer": "North"`), south.batch(`, "producer": "South", "replace": true`)

		theirs := decode[api.Acknowledgement](north.deliver(northBatch, "book/p1.tif", specimen.Scan(1)).want(201))
		item := "/items/" + theirs.Item.ID

		south.call("GET /items", nil).says(`"total":0`)
		south.deliver(northBatch, "book/p9.tif", specimen.Scan(9)).want(404)
		south.deliver(southBatch, "book/p1.tif", specimen.Scan(2)).want(403)
		south.deliver(southBatch, "book/p1.tif", specimen.Scan(1)).want(403)

		for _, path := range []string{item, item + "/history", northBatch, "/files/" + theirs.File.ID + "/content"} {
			south.call("GET "+path, nil).want(404)
			north.call("GET "+path, nil).want(200)
		}

		south.deliver(southBatch, "book/p2.tif", specimen.Scan(2)).want(201)

		for _, path := range []string{"/items", item, item + "/history", item + "/files"} {
			south.call("GET "+path, nil).want(200).says("p2.tif", "not p1.tif", "not North")
		}

		for _, request := range []string{
			"POST " + item + "/publish", "GET " + item + "/export/dc", "GET " + item + "/revisions", "DELETE /files/" + theirs.File.ID,
			"GET /records/maps", "GET /records/maps/settings", "GET /collections/maps/export/michael",
		} {
			north.call(request, nil).want(403)
		}

		north.call("PATCH "+item, `{"fields": {"title": "x"}}`).want(403)
		north.call("POST /items", `{"collection": "maps", "fields": {"title": "x"}}`).want(403)
	})
}

func TestTheLibrarianOfACollectionCannotChangeSharedRecords(t *testing.T) {
	each(t, func(p *platen) {
		p.inventory(`{}`)
		p.call("PUT /records/secret", completeCollection).want(201)
		p.relate("library", "responsible-for", "secret").want(201)

		librarian := p.as("librarian", account.Librarian, "maps")

		item := librarian.publishedItem()
		librarian.call("GET "+item+"/history", nil).says(`"agent":"librarian"`)
		librarian.call("GET /records/cabinet", nil).want(200).says(`"status":"draft"`)
		librarian.call("GET /records/library", nil).want(200).says("not secret")
		librarian.call("GET /records", nil).says(`"total":3`)
		librarian.call("PUT /records/library", completeInstitution).want(403)
		librarian.call("PUT /records/new", completeCollection).want(403)
		librarian.call("POST /records/maps/withdraw?cascade=true", nil).want(403)
		librarian.relate("library", "see-also", "maps").want(201)
		librarian.relate("library", "see-also", "cabinet").want(403)
	})
}
