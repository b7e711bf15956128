package steprun_test

import (
	"fmt"
	"strings"
	"testing"

	"platen/api"
	"platen/internal/account"
	"platen/internal/specimen"
	"platen/internal/testbed"
	"platen/internal/testbed/app"
	"platen/preservation/record"
	"platen/workflow"
)

func accept(p *app.Server, ids ...string) app.Answer {
	p.T.Helper()

	return p.Call("POST /acceptances", app.AsJSON(p.T, api.Acceptance{Files: ids}))
}

// passed takes a batch of the workflow "reviewed" through all but its last step.
func passed(p *app.Server, batch string) {
	p.T.Helper()
	p.CloseBatch(batch)

	for _, page := range p.BatchPages(batch + "/pages") {
		accept(p, page.File.ID).Want(200)
	}

	for _, step := range []string{"review", "describe", "approve"} {
		p.Complete(batch, step).Want(200)
	}
}

func TestAStudioAReviewerAndALibrarianWalkTheReviewedWorkflow(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.Call("POST /capture-profiles", []byte("name: contract\nminPpi: 300")).Want(200)
		p.AddCollection(`{"workflow": "reviewed", "captureProfile": "contract"}`)

		studio, rival := p.As("north", account.Studio, "maps"), p.As("south", account.Studio, "maps")
		reviewer, librarian := p.As("reviewer", account.Reviewer, "maps"), p.As("librarian", account.Librarian, "maps")

		batch := studio.OpenBatch(`, "producer": "North Studio", "name": "Box 12"`)
		for i, ppi := range []uint32{300, 150, 300} {
			studio.Deliver(batch, fmt.Sprintf("book/p%d.tif", i+1), app.ScanAt(ppi, uint16(i))).Want(201)
		}
		testbed.Equal(p.T, "the studio's tasks", studio.Tasks(), []string{"deliver"})
		testbed.Equal(p.T, "the step after the checks", studio.CloseBatch(batch).Batch.Step, "review")
		testbed.Equal(p.T, "tasks", [][]string{studio.Tasks(), reviewer.Tasks(), librarian.Tasks()}, [][]string{nil, {"review"}, nil})

		pages := reviewer.BatchPages(batch + "/pages")
		item, poor := "/items/"+pages[1].Item.ID, pages[1].File.ID
		found := pages[1].Findings[0]
		testbed.Equal(p.T, "the finding", []string{found.Check, found.Path, found.Value}, []string{"resolution", "book/p2.tif", "150 ppi"})

		reviewer.Call("POST /files/"+poor+"/send-back", nil).WantRefusal("reason:reason-needed")
		reviewer.Call("POST /files/"+poor+"/send-back?reason=Scan+it+at+300+ppi", nil).Want(200)
		reviewer.Complete(batch, "review").WantRefusal("batch:pages-unseen", "batch:rescans-awaited")
		accept(reviewer, pages[0].File.ID, pages[2].File.ID).Want(200)

		rescans := studio.BatchPages("/rescans")
		testbed.Equal(p.T, "rescans", []any{len(rescans), rescans[0].Path, rescans[0].File.Verdict.Reason}, []any{1, "book/p2.tif", "Scan it at 300 ppi"})
		testbed.Equal(p.T, "tasks", [][]string{studio.Tasks(), rival.Tasks()}, [][]string{{"rescan"}, nil})
		testbed.Equal(p.T, "another studio's rescans", rival.BatchPages("/rescans"), nil)

		second := studio.OpenBatch(``)
		studio.Deliver(second, "book/p1.tif", app.ScanAt(300, 8)).Want(409)
		studio.Deliver(second, "book/p2.tif", app.ScanAt(150, 1)).Want(200).Says("sent back: Scan it")
		rescan := app.Decode[api.Acknowledgement](studio.Deliver(second, "book/p2.tif", app.ScanAt(300, 9)).Want(201)).File
		testbed.Equal(p.T, "a batch of rescans has no steps of its own", studio.CloseBatch(second).Batch.Step, record.Finished)
		testbed.Equal(p.T, "errors after the rescan", studio.AwaitChecks(batch).Batch.Findings[record.Error], 0)
		testbed.Equal(p.T, "rescans afterwards", studio.BatchPages("/rescans"), nil)

		again := reviewer.BatchPages(batch + "/pages")[1]
		testbed.Equal(p.T, "the same place", []any{again.File.ID, again.Previous, again.File.Version, again.File.Producer},
			[]any{rescan.ID, poor, 2, "North Studio"})
		reviewer.Complete(batch, "review").WantRefusal("batch:pages-unseen")
		accept(reviewer, rescan.ID).Want(200)
		reviewer.Complete(batch, "review").Want(200)
		testbed.Equal(p.T, "tasks", [][]string{reviewer.Tasks(), librarian.Tasks()}, [][]string{nil, {"describe"}})

		librarian.Complete(batch, "describe").Want(422).Says("book: ", "unless a reason")
		librarian.Call("PATCH "+item, `{"fields": `+app.MDCFields+`}`).Want(200)

		for _, step := range []string{"describe", "approve"} {
			librarian.Call("POST "+item+"/publish", nil).WantRefusal("workflow:step-not-done")
			librarian.Complete(batch, step).Want(200)
		}
		testbed.Equal(p.T, "the end", app.Decode[api.Batch](librarian.Complete(batch, "publish").Want(200)).Step, record.Finished)

		p.Call("GET /"+item+"/export/edm", nil).Want(200).Says(rescan.ID, "not "+poor)
		testbed.Equal(p.T, "the item's story", p.History(item), []record.EventType{
			"created", "ingested", "ingested", "ingested", "sent-back", "replaced", "reviewed", "reviewed", "edited", "approved", "published",
		})
		p.Call("GET "+item+"/history", nil).Says("which was sent back: Scan it at 300 ppi", "3 of 3 files looked at")
		testbed.Equal(p.T, "the batch's story", p.History(batch), []record.EventType{
			"opened", "closed", "checked", "advanced", "sent-back", "rescanned", "checked", "advanced", "advanced", "advanced", "finished",
		})
		p.AwaitVersions(record.SubjectOfBatch(app.IDOf(batch)))

		report := app.Decode[api.List[workflow.ReportRow]](librarian.Call("GET /reports/progress?by=collection", nil).Want(200)).Items
		testbed.Equal(p.T, "the report",
			[]any{len(report), report[0].Pages, report[0].Refused, report[0].SentBack, report[0].RejectionRate, len(report[0].StepSeconds)},
			[]any{1, int64(4), int64(1), int64(1), 0.4, 6})
		studio.Call("GET /reports/progress.csv", nil).Want(200).Says("maps,North Studio,20", "hours in review")
		rival.Call("GET /reports/progress", nil).Want(200).Says(`"total":0`)
		p.Call("GET /reports/progress?until=2001-01", nil).Want(200).Says(`"total":0`)
		p.Call("GET /reports/progress?from=January", nil).WantRefusal("from:bad-month")
	})
}

func TestEachStepIsRefusedToAllButItsRole(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{"workflow": "reviewed"}`)

		people := map[string]*app.Server{}
		for _, role := range []account.Role{account.Studio, account.Reviewer, account.Librarian, account.ReadOnly} {
			people[string(role)] = p.As(string(role), role, "maps")
		}

		batch := people["studio"].OpenBatch(`, "producer": "North"`)
		delivered := app.Decode[api.Acknowledgement](people["studio"].Deliver(batch, "a.tif", specimen.Scan(1)).Want(201))
		item, file := "/items/"+delivered.Item.ID, delivered.File.ID

		only := func(role, request string, body any) {
			for name, person := range people {
				if name != role {
					person.Call(request, body).Want(403)
				}
			}
			people[role].Call(request, body).Want(200)
		}

		people["reviewer"].Complete(batch, "deliver").Want(403)
		people["reviewer"].Deliver(batch, "b.tif", specimen.Scan(2)).Want(403)
		accept(people["reviewer"], file).Want(409)
		people["studio"].Complete(batch, "deliver").Want(200)
		p.AwaitChecks(batch)

		only("reviewer", "POST /files/"+file+"/send-back?reason=Dark", nil)
		only("reviewer", "POST /acceptances", `{"files": ["`+file+`"]}`)
		only("reviewer", "POST "+batch+"/steps/review/complete", nil)
		only("librarian", "PATCH "+item, `{"fields": `+app.MDCFields+`}`)
		only("librarian", "PATCH "+batch+"/steps/approve", `{"due": "2031-01-31"}`)

		for _, step := range []string{"describe", "approve", "publish"} {
			only("librarian", "POST "+batch+"/steps/"+step+"/complete", nil)
		}
		testbed.Equal(p.T, "status", p.Item(item).Status, record.Published)
	})
}

func TestNoRouteLeadsAroundAStep(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{"workflow": "reviewed"}`)

		librarian := p.As("librarian", account.Librarian, "maps")
		item := librarian.NewItem(app.MDCFields)
		librarian.Call("POST "+item+"/publish", nil).Want(422).Says("no-pages-reviewed")

		// A file that comes without a batch gets one.
		first := app.Decode[api.File](librarian.PutFile(item, "p1.tif", specimen.Scan(1), "producer=North").Want(201))
		batch := "/batches/" + first.Batch
		librarian.Call("POST "+item+"/publish", nil).WantRefusal("workflow:step-not-done")
		librarian.Complete(batch, "publish").Want(409)
		librarian.Complete(batch, "nonesuch").Want(404)

		librarian.Call("PUT /records/maps/settings", `{}`).Want(403)
		librarian.Call("PUT /records/maps/settings", `{"workflow": "reviewed", "reviewSample": 1}`).Want(403)
		p.Call("PUT /records/maps/settings", `{}`).Want(200)
		librarian.Call("POST "+item+"/publish", nil).WantRefusal("workflow:step-not-done")
		librarian.Call("PUT /records/maps/settings", `{"workflow": "reviewed"}`).Want(200)

		passed(p, batch)
		librarian.Call("PATCH "+item, `{"fields": {"title": "Changed after the approval"}}`).Want(200)
		librarian.Call("POST "+item+"/publish", nil).WantRefusal("workflow:approval-outdated")
		librarian.Complete(batch, "publish").WantRefusal("workflow:approval-outdated")
		librarian.Complete(batch, "approve").Want(200)
		librarian.Call("POST "+item+"/publish", nil).Want(200)
		p.Call("GET "+batch, nil).Says(`"step":"finished"`)

		// What is added to a published item stays out of sight until it too has passed.
		rescan := app.Decode[api.File](librarian.PutFile(item, "p1.tif", specimen.Scan(2)).Want(201))
		added := app.Decode[api.File](librarian.PutFile(item, "p2.tif", specimen.Scan(3), "producer=North").Want(201))
		image := func(f api.File) app.Answer { return p.Call("GET //iiif/3/"+f.ID+"/full/!50,50/0/default.jpg", nil) }

		p.AwaitFiles(item)
		p.Call("GET /"+item+"/export/edm", nil).Want(200).Says(first.ID, "not "+rescan.ID, "not "+added.ID, "not p1.tif")
		testbed.Equal(p.T, "images", []int{image(first).Status, image(rescan).Status, image(added).Status}, []int{200, 404, 404})
		librarian.Call("POST "+item+"/publish", nil).WantRefusal("workflow:step-not-done")
		librarian.Call("POST "+item+"/withdraw", nil).Want(200)
		librarian.Call("POST "+item+"/publish", nil).WantRefusal("workflow:step-not-done")

		// Sending a page back undoes the steps that followed the review.
		passed(p, "/batches/"+added.Batch)
		p.Call("POST /files/"+added.ID+"/send-back?reason=Skewed", nil).Want(200)
		librarian.Call("POST "+item+"/publish", nil).WantRefusal("workflow:page-sent-back", "workflow:step-not-done")
		passed(p, "/batches/"+added.Batch)
		librarian.Call("POST "+item+"/publish", nil).Want(200)
		testbed.Equal(p.T, "images", []int{image(first).Status, image(rescan).Status, image(added).Status}, []int{404, 200, 200})

		late := app.Decode[api.File](librarian.PutFile(item, "p3.tif", specimen.Scan(4), "producer=North").Want(201))
		passed(p, "/batches/"+late.Batch)
		image(late).Want(404)
		librarian.Complete("/batches/"+late.Batch, "publish").Want(200)
		image(late).Want(200)
	})
}

func TestTheSimpleWorkflowHoldsNothingBackAndEndsByItself(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		p.AddCollection(`{}`)

		studio, librarian := p.As("north", account.Studio, "maps"), p.As("librarian", account.Librarian, "maps")
		batch := studio.OpenBatch(`, "producer": "North"`)
		first := app.Decode[api.Acknowledgement](studio.Deliver(batch, "a.tif", specimen.Scan(1)).Want(201))
		item := "/items/" + first.Item.ID

		studio.CloseBatch(batch)
		testbed.Equal(p.T, "tasks", librarian.Tasks(), []string{"describe"})

		librarian.Call("PATCH "+item, `{"fields": `+app.MDCFields+`}`).Want(200)
		librarian.Call("POST /files/"+first.File.ID+"/send-back?reason=Dust", nil).Want(200)
		librarian.Call("POST "+item+"/publish", nil).WantRefusal("workflow:page-sent-back")

		second := studio.OpenBatch(``)
		studio.Deliver(second, "a.tif", specimen.Scan(2)).Want(201)
		studio.CloseBatch(second)
		studio.AwaitChecks(batch)
		librarian.Call("POST "+item+"/publish", nil).Want(200)
		testbed.Equal(p.T, "tasks afterwards", librarian.Tasks(), nil)

		if sheet := string(studio.Call("GET "+batch+"/receipt.csv", nil).Want(200).Body); !strings.Contains(sheet, ",replaced,sent-back,Dust,") {
			p.T.Errorf("the receipt:\n%s", sheet)
		}
	})
}
