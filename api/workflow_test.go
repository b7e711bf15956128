package api_test

import (
	"fmt"
	"strings"
	"testing"

	"platen/api"
	"platen/internal/account"
	"platen/internal/specimen"
	"platen/internal/testbed"
	"platen/preservation/record"
	"platen/workflow"
)

// checked returns the receipt of a batch once its checks have run.
func (p *platen) checked(batch string) (receipt api.Receipt) {
	p.t.Helper()

	testbed.Eventually(p.t, "the batch is checked", func() bool {
		receipt = decode[api.Receipt](p.call("GET "+batch+"/receipt", nil).want(200))

		return !receipt.Batch.CheckedAt.IsZero()
	})

	return receipt
}

func (p *platen) closed(batch string) api.Receipt {
	p.t.Helper()
	p.call("POST "+batch+"/close", nil).want(200)

	return p.checked(batch)
}

func outcomes(receipt api.Receipt) (all []string) {
	for _, line := range receipt.Files {
		all = append(all, line.Path+" "+string(line.Outcome))
	}

	return all
}

func (p *platen) tasks() (all []string) {
	p.t.Helper()

	for _, task := range decode[api.List[workflow.Task]](p.call("GET /tasks", nil).want(200)).Items {
		all = append(all, task.Kind)
	}

	return all
}

func (p *platen) pages(path string) []api.BatchPage {
	p.t.Helper()

	return decode[api.List[api.BatchPage]](p.call("GET "+path, nil).want(200)).Items
}

func (p *platen) accept(ids ...string) answer {
	p.t.Helper()

	return p.call("POST /acceptances", asJSON(p.t, api.Acceptance{Files: ids}))
}

func (p *platen) complete(batch, step string) answer {
	p.t.Helper()

	return p.call("POST "+batch+"/steps/"+step+"/complete", nil)
}

// passed takes a batch of the workflow "reviewed" through all but its last step.
func (p *platen) passed(batch string) {
	p.t.Helper()
	p.closed(batch)

	for _, page := range p.pages(batch + "/pages") {
		p.accept(page.File.ID).want(200)
	}

	for _, step := range []string{"review", "describe", "approve"} {
		p.complete(batch, step).want(200)
	}
}

func scanAt(ppi uint32, seed uint16) []byte {
	return specimen.TIFF(specimen.Page{Image: specimen.Card(60, 40, seed), Tags: specimen.Scanned("Acme", "Flatbed 9", ppi)})
}

func TestAStudioAReviewerAndALibrarianWalkTheReviewedWorkflow(t *testing.T) {
	each(t, func(p *platen) {
		p.call("POST /capture-profiles", []byte("name: contract\nminPpi: 300")).want(200)
		p.inventory(`{"workflow": "reviewed", "captureProfile": "contract"}`)

		studio, rival := p.as("north", account.Studio, "maps"), p.as("south", account.Studio, "maps")
		reviewer, librarian := p.as("reviewer", account.Reviewer, "maps"), p.as("librarian", account.Librarian, "maps")

		batch := studio.batch(`, "producer": "North Studio", "name": "Box 12"`)
		for i, ppi := range []uint32{300, 150, 300} {
			studio.deliver(batch, fmt.Sprintf("book/p%d.tif", i+1), scanAt(ppi, uint16(i))).want(201)
		}
		testbed.Equal(p.t, "the studio's tasks", studio.tasks(), []string{"deliver"})
		testbed.Equal(p.t, "the step after the checks", studio.closed(batch).Batch.Step, "review")
		testbed.Equal(p.t, "tasks", [][]string{studio.tasks(), reviewer.tasks(), librarian.tasks()}, [][]string{nil, {"review"}, nil})

		pages := reviewer.pages(batch + "/pages")
		item, poor := "/items/"+pages[1].Item.ID, pages[1].File.ID
		found := pages[1].Findings[0]
		testbed.Equal(p.t, "the finding", []string{found.Check, found.Path, found.Value}, []string{"resolution", "book/p2.tif", "150 ppi"})

		reviewer.call("POST /files/"+poor+"/send-back", nil).refused("reason:reason-needed")
		reviewer.call("POST /files/"+poor+"/send-back?reason=Scan+it+at+300+ppi", nil).want(200)
		reviewer.complete(batch, "review").refused("batch:pages-unseen", "batch:rescans-awaited")
		reviewer.accept(pages[0].File.ID, pages[2].File.ID).want(200)

		rescans := studio.pages("/rescans")
		testbed.Equal(p.t, "rescans", []any{len(rescans), rescans[0].Path, rescans[0].File.Verdict.Reason}, []any{1, "book/p2.tif", "Scan it at 300 ppi"})
		testbed.Equal(p.t, "tasks", [][]string{studio.tasks(), rival.tasks()}, [][]string{{"rescan"}, nil})
		testbed.Equal(p.t, "another studio's rescans", rival.pages("/rescans"), nil)

		second := studio.batch(``)
		studio.deliver(second, "book/p1.tif", scanAt(300, 8)).want(409)
		studio.deliver(second, "book/p2.tif", scanAt(150, 1)).want(200).says("sent back: Scan it")
		rescan := decode[api.Acknowledgement](studio.deliver(second, "book/p2.tif", scanAt(300, 9)).want(201)).File
		testbed.Equal(p.t, "a batch of rescans has no steps of its own", studio.closed(second).Batch.Step, record.Finished)
		testbed.Equal(p.t, "errors after the rescan", studio.checked(batch).Batch.Findings[record.Error], 0)
		testbed.Equal(p.t, "rescans afterwards", studio.pages("/rescans"), nil)

		again := reviewer.pages(batch + "/pages")[1]
		testbed.Equal(p.t, "the same place", []any{again.File.ID, again.Previous, again.File.Version, again.File.Producer},
			[]any{rescan.ID, poor, 2, "North Studio"})
		reviewer.complete(batch, "review").refused("batch:pages-unseen")
		reviewer.accept(rescan.ID).want(200)
		reviewer.complete(batch, "review").want(200)
		testbed.Equal(p.t, "tasks", [][]string{reviewer.tasks(), librarian.tasks()}, [][]string{nil, {"describe"}})

		librarian.complete(batch, "describe").want(422).says("book: ", "unless a reason")
		librarian.call("PATCH "+item, `{"fields": `+mdcFields+`}`).want(200)

		for _, step := range []string{"describe", "approve"} {
			librarian.call("POST "+item+"/publish", nil).refused("workflow:step-not-done")
			librarian.complete(batch, step).want(200)
		}
		testbed.Equal(p.t, "the end", decode[api.Batch](librarian.complete(batch, "publish").want(200)).Step, record.Finished)

		p.call("GET /"+item+"/export/edm", nil).want(200).says(rescan.ID, "not "+poor)
		testbed.Equal(p.t, "the item's story", p.history(item), []record.EventType{
			"created", "ingested", "ingested", "ingested", "sent-back", "replaced", "reviewed", "reviewed", "edited", "approved", "published",
		})
		p.call("GET "+item+"/history", nil).says("which was sent back: Scan it at 300 ppi", "3 of 3 files looked at")
		testbed.Equal(p.t, "the batch's story", p.history(batch), []record.EventType{
			"opened", "closed", "checked", "advanced", "sent-back", "rescanned", "checked", "advanced", "advanced", "advanced", "finished",
		})
		p.archived(record.SubjectOfBatch(idOf(batch)))

		report := decode[api.List[workflow.ReportRow]](librarian.call("GET /reports/progress?by=collection", nil).want(200)).Items
		testbed.Equal(p.t, "the report",
			[]any{len(report), report[0].Pages, report[0].Refused, report[0].SentBack, report[0].RejectionRate, len(report[0].StepSeconds)},
			[]any{1, int64(4), int64(1), int64(1), 0.4, 6})
		studio.call("GET /reports/progress.csv", nil).want(200).says("maps,North Studio,20", "hours in review")
		rival.call("GET /reports/progress", nil).want(200).says(`"total":0`)
		p.call("GET /reports/progress?until=2001-01", nil).want(200).says(`"total":0`)
		p.call("GET /reports/progress?from=January", nil).refused("from:bad-month")
	})
}

func TestEachStepIsRefusedToAllButItsRole(t *testing.T) {
	each(t, func(p *platen) {
		p.inventory(`{"workflow": "reviewed"}`)

		people := map[string]*platen{}
		for _, role := range []account.Role{account.Studio, account.Reviewer, account.Librarian, account.ReadOnly} {
			people[string(role)] = p.as(string(role), role, "maps")
		}

		batch := people["studio"].batch(`, "producer": "North"`)
		delivered := decode[api.Acknowledgement](people["studio"].deliver(batch, "a.tif", specimen.Scan(1)).want(201))
		item, file := "/items/"+delivered.Item.ID, delivered.File.ID

		only := func(role, request string, body any) {
			for name, person := range people {
				if name != role {
					person.call(request, body).want(403)
				}
			}
			people[role].call(request, body).want(200)
		}

		people["reviewer"].complete(batch, "deliver").want(403)
		people["reviewer"].deliver(batch, "b.tif", specimen.Scan(2)).want(403)
		people["reviewer"].accept(file).want(409)
		people["studio"].complete(batch, "deliver").want(200)
		p.checked(batch)

		only("reviewer", "POST /files/"+file+"/send-back?reason=Dark", nil)
		only("reviewer", "POST /acceptances", `{"files": ["`+file+`"]}`)
		only("reviewer", "POST "+batch+"/steps/review/complete", nil)
		only("librarian", "PATCH "+item, `{"fields": `+mdcFields+`}`)
		only("librarian", "PATCH "+batch+"/steps/approve", `{"due": "2031-01-31"}`)

		for _, step := range []string{"describe", "approve", "publish"} {
			only("librarian", "POST "+batch+"/steps/"+step+"/complete", nil)
		}
		testbed.Equal(p.t, "status", p.item(item).Status, record.Published)
	})
}

func TestNoRouteLeadsAroundAStep(t *testing.T) {
	each(t, func(p *platen) {
		p.inventory(`{"workflow": "reviewed"}`)

		librarian := p.as("librarian", account.Librarian, "maps")
		item := librarian.newItem(mdcFields)
		librarian.call("POST "+item+"/publish", nil).want(422).says("no-pages-reviewed")

		// A file that comes without a batch gets one.
		first := decode[api.File](librarian.put(item, "p1.tif", specimen.Scan(1), "producer=North").want(201))
		batch := "/batches/" + first.Batch
		librarian.call("POST "+item+"/publish", nil).refused("workflow:step-not-done")
		librarian.complete(batch, "publish").want(409)
		librarian.complete(batch, "nonesuch").want(404)

		librarian.call("PUT /records/maps/settings", `{}`).want(403)
		librarian.call("PUT /records/maps/settings", `{"workflow": "reviewed", "reviewSample": 1}`).want(403)
		p.call("PUT /records/maps/settings", `{}`).want(200)
		librarian.call("POST "+item+"/publish", nil).refused("workflow:step-not-done")
		librarian.call("PUT /records/maps/settings", `{"workflow": "reviewed"}`).want(200)

		p.passed(batch)
		librarian.call("PATCH "+item, `{"fields": {"title": "Changed after the approval"}}`).want(200)
		librarian.call("POST "+item+"/publish", nil).refused("workflow:approval-outdated")
		librarian.complete(batch, "publish").refused("workflow:approval-outdated")
		librarian.complete(batch, "approve").want(200)
		librarian.call("POST "+item+"/publish", nil).want(200)
		p.call("GET "+batch, nil).says(`"step":"finished"`)

		// What is added to a published item stays out of sight until it too has passed.
		rescan := decode[api.File](librarian.put(item, "p1.tif", specimen.Scan(2)).want(201))
		added := decode[api.File](librarian.put(item, "p2.tif", specimen.Scan(3), "producer=North").want(201))
		image := func(f api.File) answer { return p.call("GET //iiif/3/"+f.ID+"/full/!50,50/0/default.jpg", nil) }

		p.settled(item)
		p.call("GET /"+item+"/export/edm", nil).want(200).says(first.ID, "not "+rescan.ID, "not "+added.ID, "not p1.tif")
		testbed.Equal(p.t, "images", []int{image(first).status, image(rescan).status, image(added).status}, []int{200, 404, 404})
		librarian.call("POST "+item+"/publish", nil).refused("workflow:step-not-done")
		librarian.call("POST "+item+"/withdraw", nil).want(200)
		librarian.call("POST "+item+"/publish", nil).refused("workflow:step-not-done")

		// Sending a page back undoes the steps that followed the review.
		p.passed("/batches/" + added.Batch)
		p.call("POST /files/"+added.ID+"/send-back?reason=Skewed", nil).want(200)
		librarian.call("POST "+item+"/publish", nil).refused("workflow:page-sent-back", "workflow:step-not-done")
		p.passed("/batches/" + added.Batch)
		librarian.call("POST "+item+"/publish", nil).want(200)
		testbed.Equal(p.t, "images", []int{image(first).status, image(rescan).status, image(added).status}, []int{404, 200, 200})

		late := decode[api.File](librarian.put(item, "p3.tif", specimen.Scan(4), "producer=North").want(201))
		p.passed("/batches/" + late.Batch)
		image(late).want(404)
		librarian.complete("/batches/"+late.Batch, "publish").want(200)
		image(late).want(200)
	})
}

func TestAReviewOfASampleAlsoHasEveryFileWithAFinding(t *testing.T) {
	each(t, func(p *platen) {
		p.call("POST /capture-profiles", []byte("name: c\nminPpi: 300\nduplicates: {off: true}\nblank: {off: true}\nneighbours: {off: true}")).want(200)
		p.inventory(`{"workflow": "reviewed", "reviewSample": 20, "captureProfile": "c"}`)
		p.call("DELETE /capture-profiles/c", nil).want(409)

		batch := p.batch(``)
		for i := range 19 {
			p.deliver(batch, fmt.Sprintf("book/%d.tif", i+1), scanAt(300, uint16(i))).want(201)
		}
		p.deliver(batch, "book/20.tif", scanAt(200, 0)).want(201)

		pending := p.closed(batch).Batch.Verdicts.Pending
		if last := p.pages(batch + "/pages")[19]; (pending != 4 && pending != 5) || last.File.Verdict.State != record.Pending {
			p.t.Errorf("%d files are to be looked at, and the poor one is %q", pending, last.File.Verdict.State)
		}

		p.call("POST "+batch+"/check", nil).want(200)
		testbed.Equal(p.t, "the sample after another check", p.checked(batch).Batch.Verdicts.Pending, pending)
	})
}

func TestAnInstitutionsOwnWorkflowHasAssigneesAndDueDates(t *testing.T) {
	each(t, func(p *platen) {
		one, other := p.as("One", account.Librarian, "maps"), p.as("Other", account.Librarian, "maps")
		reviewer := p.as("reviewer", account.Reviewer, "maps")

		for text, want := range map[string]string{
			"name: simple":                            "built-in name",
			"name: w\nsteps: [{kind: publish}]":       "the first of kind deliver",
			"name: w\nsteps: [{kind: deliver, x: 1}]": "unknown field",
			"name: w\nsteps: [{kind: deliver}, {kind: review}, {kind: publish}]":   "needs a step of kind check",
			"name: w\nsteps: [{kind: deliver}, {kind: publish, role: studio}]":     "librarian or admin",
			"name: w\nsteps: [{kind: deliver}, {kind: publish, assignee: nobody}]": "such user",
		} {
			p.call("POST /workflows", []byte(text)).want(422).says(want)
		}

		p.call("POST /workflows", []byte("name: ocr\nsteps:\n- {kind: deliver}\n- {kind: check}\n"+
			"- {name: ocr, kind: task, assignee: one, days: 3}\n- {kind: approve, role: reviewer}\n- {kind: publish}")).want(200)
		p.inventory(`{"workflow": "ocr"}`)

		batch := p.batch(``)
		p.deliver(batch, "a.tif", specimen.Scan(1)).want(201)
		p.deliver(batch, "b.tif", nil).want(422)
		testbed.Equal(p.t, "errors hold a batch that nobody reviews", p.closed(batch).Batch.Step, "check")
		reviewer.complete(batch, "check").refused("batch:checks-failed")

		step := decode[api.Batch](reviewer.call("POST "+batch+"/steps/check/complete?reason=Not+needed", nil).want(200)).Steps[2]
		testbed.Equal(p.t, "due", step.DueAt, step.StartedAt.AddDate(0, 0, 3))
		testbed.Equal(p.t, "tasks", [][]string{one.tasks(), other.tasks()}, [][]string{{"task"}, nil})

		other.complete(batch, "ocr").want(403).says("assigned to One")
		other.call("PATCH "+batch+"/steps/ocr", `{"assignee": "reviewer"}`).refused("assignee:bad-assignee")
		other.call("PATCH "+batch+"/steps/ocr", `{"due": "31/12/2020"}`).want(422)
		other.call("PATCH "+batch+"/steps/ocr", `{"assignee": "other", "due": "2020-12-31"}`).want(200)
		other.call("GET /tasks", nil).says(`"overdue":true`, `"assigned":true`)
		other.complete(batch, "ocr").want(200)

		reviewer.call("PATCH "+batch+"/steps/approve", `{"assignee": "reviewer"}`).want(200)
		reviewer.call("POST "+batch+"/steps/ocr/reopen", nil).refused("reason:reason-needed")
		reviewer.call("POST "+batch+"/steps/ocr/reopen?reason=No+text", nil).want(200).says(`"step":"ocr"`)
		p.call("GET /batches?step=ocr", nil).want(200).says(idOf(batch))
		p.call("GET /batches?step=finished", nil).want(200).says(`"total":0`)
	})
}

func TestTheSimpleWorkflowHoldsNothingBackAndEndsByItself(t *testing.T) {
	each(t, func(p *platen) {
		p.inventory(`{}`)

		studio, librarian := p.as("north", account.Studio, "maps"), p.as("librarian", account.Librarian, "maps")
		batch := studio.batch(`, "producer": "North"`)
		first := decode[api.Acknowledgement](studio.deliver(batch, "a.tif", specimen.Scan(1)).want(201))
		item := "/items/" + first.Item.ID

		studio.closed(batch)
		testbed.Equal(p.t, "tasks", librarian.tasks(), []string{"describe"})

		librarian.call("PATCH "+item, `{"fields": `+mdcFields+`}`).want(200)
		librarian.call("POST /files/"+first.File.ID+"/send-back?reason=Dust", nil).want(200)
		librarian.call("POST "+item+"/publish", nil).refused("workflow:page-sent-back")

		second := studio.batch(``)
		studio.deliver(second, "a.tif", specimen.Scan(2)).want(201)
		studio.closed(second)
		studio.checked(batch)
		librarian.call("POST "+item+"/publish", nil).want(200)
		testbed.Equal(p.t, "tasks afterwards", librarian.tasks(), nil)

		if sheet := string(studio.call("GET "+batch+"/receipt.csv", nil).want(200).body); !strings.Contains(sheet, ",replaced,sent-back,Dust,") {
			p.t.Errorf("the receipt:\n%s", sheet)
		}
	})
}
