package api_test

import (
	"encoding/base64"
	"maps"
	"net/http"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"platen/api"
	"platen/internal/account"
	"platen/internal/specimen"
	"platen/internal/testbed"
	"platen/internal/testbed/app"
	"platen/preservation/record"
)

// operations returns a request for every operation in the OpenAPI description,
// and its body, by id, aimed at the things in one collection.
func operations(p *app.Server, item, file, batch string) (map[string]string, map[string]any) {
	p.T.Helper()

	description := app.Decode[struct {
		Paths map[string]map[string]struct{ OperationID string }
	}](p.WithToken("").Call("GET /openapi.json", nil).Want(200))

	relation := app.Decode[api.Record](p.Call("GET /records/maps", nil)).Relations[0].ID
	edit := app.Decode[api.List[record.BulkEdit]](p.Call("GET /collections/maps/edits", nil)).Items[0].ID
	attached := app.Decode[record.Attachment](p.Call("PUT "+item+"/attachments/notes.txt", []byte("Notes")).Want(201)).ID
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
	requests["own-upload"] = "GET " + upload(beginUpload(p, 1, "collection", "maps", "filename", "new.tif").Want(201))
	delete(requests, "get-upload")
	bodies := map[string]any{"accept-files": `{"files": ["` + file + `"]}`}
	maps.Copy(bodies, fixedBodies)

	return requests, bodies
}

var fixedBodies = map[string]any{
	"save-record": app.CompleteCollection, "save-settings": `{}`, "relate": `{"from": "library", "role": "see-also", "to": "maps"}`,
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

	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{}`)
		p.Call("PUT /records/other", app.CompleteCollection).Want(201)

		p.Import("title\nImported").Want(200)

		item := p.PublishedItem()
		requests, bodies := operations(p, item, p.AwaitFiles(item).Files[0].ID, p.OpenBatch(``))

		if len(requests) < 30 {
			p.T.Fatalf("only %d operations", len(requests))
		}

		for name, c := range map[string]struct {
			user    *app.Server
			allowed string
		}{
			"nobody":                {p.WithToken(""), ``},
			"a wrong token":         {p.WithToken(app.AdminToken + "x"), ``},
			"another's admin":       {p.As("admin", account.Admin, "other"), harmless},
			"another's librarian":   {p.As("librarian", account.Librarian, "other"), harmless},
			"read-only":             {p.As("reader", account.ReadOnly, "maps"), reading},
			"read-only everywhere":  {p.As("auditor", account.ReadOnly, account.Everywhere), reading},
			"a reviewer":            {p.As("reviewer", account.Reviewer, "maps"), judging},
			"another's reviewer":    {p.As("outside reviewer", account.Reviewer, "other"), harmless},
			"another studio":        {p.As("rival", account.Studio, "maps"), anyone + `|create-item|open-batch`},
			"a studio of that name": {p.As("studio", account.Studio, "other"), anyone},
		} {
			allowed := regexp.MustCompile(`^(?:` + c.allowed + `)$`)

			for id, request := range requests {
				// Any studio of a collection may add to an item there, and then sees more; the next test is about that.
				if name == "another studio" && (id == "add-file" || id == "attach") {
					continue
				}

				got := c.user.Call(request, bodies[id])

				switch {
				case c.allowed == "":
					testbed.Equal(p.T, name+": "+id, got.Status, http.StatusUnauthorized)
				case allowed.MatchString(id) != (got.Status < 300) || got.Status >= 500:
					p.T.Errorf("%s: %s gives %d: %s", name, request, got.Status, got.Body)
				case (c.allowed == harmless || c.allowed == anyone) && got.Status < 300:
					got.Says("not Barcelona", "not Biblioteca de Prova", `not "maps"`)
				}
			}
		}

		byReviewer := func(e record.EventType) bool { return e == record.EventSentBack || e == record.EventReviewed }
		testbed.Equal(p.T, "history", slices.DeleteFunc(p.History(item), byReviewer), []record.EventType{"created", "ingested", "published", "attached"})
	})
}

// beginUpload creates a tus upload, with keys and values of metadata in turn.
func beginUpload(p *app.Server, size int, metadata ...string) app.Answer {
	p.T.Helper()

	var pairs []string
	for pair := range slices.Chunk(metadata, 2) {
		pairs = append(pairs, pair[0]+" "+base64.StdEncoding.EncodeToString([]byte(pair[1])))
	}

	return p.Call("POST /uploads", nil, "Tus-Resumable", "1.0.0", "Upload-Length", strconv.Itoa(size), "Upload-Metadata", strings.Join(pairs, ","))
}

func upload(a app.Answer) string { return strings.TrimPrefix(a.Header.Get("Location"), api.Prefix) }
