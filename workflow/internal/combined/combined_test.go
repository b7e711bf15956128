package combined_test

import (
	"errors"
	"testing"

	"platen/api"
	"platen/internal/account"
	"platen/internal/specimen"
	"platen/internal/testbed"
	"platen/internal/testbed/app"
	"platen/preservation/record"
	"platen/workflow"
)

var operator = account.Operator()

func from(revision int) workflow.Edit { return workflow.Edit{From: []int{revision}} }

func titled(title string) workflow.ItemPatch {
	return workflow.ItemPatch{Fields: record.Fields{"title": {{Value: title}}}}
}

func recordOf(p *app.Server, id string) record.Record {
	return app.Decode[api.Record](p.Call("GET /records/"+id, nil).Want(200)).Record
}

// wantRefusal checks for a refusal whose errors are exactly the given "field:code" pairs.
func wantRefusal(t *testing.T, err error, codes ...string) {
	t.Helper()

	refusal, ok := errors.AsType[*workflow.Refusal](err)
	if !ok {
		t.Fatalf("want a refusal, got %v", err)
	}

	testbed.Equal(t, "the refusal", app.Codes(refusal.Problems.Errors()), codes)
}

func TestAnItemIsWithdrawnOnlyIfItCanBeSaved(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		t := p.T
		p.AddCollection(`{}`)

		path := p.PublishedItems(1)[0]
		before := p.Item(path)
		withdraw := func(terms workflow.Edit, patch workflow.ItemPatch) error {
			return p.Service.Combined().WithdrawAndSaveItem(t.Context(), operator, terms, before.ID, patch)
		}

		wantRefusal(t, withdraw(from(before.Revision), workflow.ItemPatch{Embargo: new("soon")}), "embargo:bad-day")
		testbed.Equal(t, "stale", errors.Is(withdraw(from(before.Revision-1), titled("")), workflow.ErrStale), true)
		testbed.Equal(t, "the item after the refusals", p.Item(path), before)
		p.Call("GET /"+path+"/export/dc", nil).Want(200)

		// A published item could not lose its title.
		testbed.OK(t, withdraw(from(before.Revision), titled("")))
		testbed.Equal(t, "the status", p.Item(path).Status, record.Withdrawn)
		testbed.Equal(t, "the title", p.Item(path).Entered["title"], nil)
		p.Call("GET /"+path+"/export/dc", nil).Want(410)
	})
}

func TestACascadeIsMadeOnlyIfTheRecordCanBeSaved(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		t := p.T
		p.AddCollection(`{}`)

		item := p.PublishedItem()
		before := recordOf(p, "maps")

		input := record.Record{ID: "maps", Type: record.DigitalCollection, Fields: record.Fields{"nonsense": {{Value: "x"}}}}
		_, err := p.Service.Combined().WithdrawAndSaveRecord(t.Context(), operator, from(before.Revision), input, true)
		wantRefusal(t, err, "nonsense:unknown-field")
		testbed.Equal(t, "the record after the refusal", recordOf(p, "maps"), before)
		testbed.Equal(t, "its item after the refusal", p.Item(item).Status, record.Published)

		input.Fields = record.Fields{"title": {{Value: "Only a title"}}}
		also, err := p.Service.Combined().WithdrawAndSaveRecord(t.Context(), operator, from(before.Revision), input, true)
		testbed.OK(t, err)
		testbed.Equal(t, "also withdrawn", also, []string{"cabinet", "library"})
		testbed.Equal(t, "the fields", recordOf(p, "maps").Fields, input.Fields)
		testbed.Equal(t, "its item", p.Item(item).Status, record.Withdrawn)
	})
}

func TestWhenPublishingAnItemIsRefusedOnlyTheSaveIsMade(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		t := p.T
		p.AddCollection(`{}`)

		path := p.NewItem(app.MDCFields)
		p.PutFile(path, "p1.tif", specimen.Scan(1), "producer=Estudi").Want(201)

		before := p.Item(path)
		publish := func(revision int, patch workflow.ItemPatch) (savedAt int, _ error) {
			saved, err := p.Service.Combined().SaveAndPublishItem(t.Context(), operator, from(revision), before.ID, patch)

			return saved.Revision, err
		}

		revision, err := publish(before.Revision, workflow.ItemPatch{Embargo: new("soon")})
		wantRefusal(t, err, "embargo:bad-day")
		testbed.Equal(t, "revisions after a refused save", []int{revision, p.Item(path).Revision}, []int{0, before.Revision})

		revision, err = publish(before.Revision, titled(""))
		wantRefusal(t, err, "title:required")
		testbed.Equal(t, "revisions after refused publishing", []int{revision, p.Item(path).Revision}, []int{before.Revision + 1, before.Revision + 1})
		testbed.Equal(t, "statuses", []record.Status{p.Item(path).Status, recordOf(p, "cabinet").Status}, []record.Status{record.Draft, record.Draft})

		_, err = publish(revision, titled("Harbour"))
		testbed.OK(t, err)
		p.Call("GET /"+path+"/export/dc", nil).Want(200).Says("Harbour")
		testbed.Equal(t, "its physical collection", recordOf(p, "cabinet").Status, record.Published)
	})
}

func TestACollectionIsPublishedWithASaveOfItselfOrOfAnItem(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		t := p.T
		p.Call("PUT /records/maps", app.CompleteCollection).Want(201)

		input := recordOf(p, "maps")
		input.Fields["title"] = []record.Value{{Value: "Charts"}}

		saved, err := p.Service.Combined().SaveAndPublishRecord(t.Context(), operator, from(1), input)
		wantRefusal(t, err, "relations:relation-required")
		testbed.Equal(t, "the revision", saved.Revision, 2)
		p.Call("GET /records/maps", nil).Says("Charts", `"status":"draft"`)

		p.Call("PUT /records/library", app.CompleteInstitution).Want(201)
		p.Relate("library", "responsible-for", "maps").Want(201)

		item := p.NewItem(`{}`)
		terms := workflow.Edit{From: []int{1}, Reason: "A better title"}

		saved, err = p.Service.Combined().SaveItemAndPublishCollection(t.Context(), operator, terms, app.IDOf(item), titled("Harbour"))
		testbed.OK(t, err)
		testbed.Equal(t, "also published", saved.Also, []string{"library"})
		p.Call("GET "+item, nil).Says("Harbour", `"status":"draft"`)
		p.Call("GET "+item+"/history", nil).Says("A better title")
		p.Call("GET /records/maps/history", nil).Says("Published", "not A better title")
	})
}

func TestAnEditAcrossCollectionsIsMadeInAllOrInNone(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		t := p.T
		p.AddCollection(`{}`)
		p.Call("PUT /records/atlases", app.CompleteCollection).Want(201)

		draft := app.Decode[api.Item](p.Call("POST /items", `{"collection": "atlases", "fields": {"title": "Atlas"}}`).Want(201))
		published := p.PublishedItem()

		selections := []workflow.Selection{
			{Collection: "atlases", Items: []string{draft.ID}}, {Collection: "maps", Items: []string{app.IDOf(published)}},
		}
		edit := func(by account.User, o workflow.Operation, dryRun bool) (workflow.BulkResult, error) {
			return p.Service.Combined().EditCollections(t.Context(), by, workflow.Edit{}, selections, []workflow.Operation{o}, dryRun)
		}
		retitle := workflow.Operation{Op: "set", Field: "title", Values: []record.Value{{Value: "Harbour"}}}

		// The first collection would take each of these edits.
		_, err := edit(operator, workflow.Operation{Op: "remove", Field: "title"}, false)
		wantRefusal(t, err, "title:required")

		_, err = edit(account.User{Name: "desk", Grants: []account.Grant{{Role: account.Librarian, Collection: "atlases"}}}, retitle, false)
		testbed.Equal(t, "forbidden", errors.Is(err, workflow.ErrForbidden), true)

		preview, err := edit(operator, retitle, true)
		testbed.OK(t, err)
		testbed.Equal(t, "changes in the preview", len(preview.Changes), 2)

		testbed.Equal(t, "the draft", p.Item("/items/"+draft.ID), draft)
		p.Call("GET /collections/atlases/edits", nil).Says(`"total":0`)

		result, err := edit(operator, retitle, false)
		testbed.OK(t, err)
		testbed.Equal(t, "updated and found", []int{result.Updated, len(p.Search("q=harbour"))}, []int{2, 2})
		p.Call("GET /collections/atlases/edits", nil).Says(`"total":1`)
		p.Call("GET /collections/maps/edits", nil).Says(`"total":1`)
	})
}

func TestAMappingIsForgottenOnlyWithSettingsThatCanBeSaved(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		t := p.T
		p.AddCollection(`{}`)
		p.Call("PUT /records/maps/settings/columns", `{"Titel": "title"}`).Want(200)

		before := recordOf(p, "maps")
		save := func(settings record.Settings) error {
			return p.Service.Combined().SaveSettingsAndForgetMapping(t.Context(), operator, from(before.Revision), "maps", settings)
		}

		wantRefusal(t, save(record.Settings{Profile: "nonsense"}), "profile:bad-choice")
		testbed.Equal(t, "the record after the refusal", recordOf(p, "maps"), before)

		testbed.OK(t, save(record.Settings{Provider: "Hispana"}))
		testbed.Equal(t, "the settings", recordOf(p, "maps").Settings, record.Settings{Provider: "Hispana"})
	})
}
