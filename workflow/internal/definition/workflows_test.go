package definition_test

import (
	"testing"

	"platen/api"
	"platen/internal/account"
	"platen/internal/specimen"
	"platen/internal/testbed"
	"platen/internal/testbed/app"
)

func TestAnInstitutionsOwnWorkflowHasAssigneesAndDueDates(t *testing.T) {
	app.Each(t, func(p *app.Server) {
		one, other := p.As("One", account.Librarian, "maps"), p.As("Other", account.Librarian, "maps")
		reviewer := p.As("reviewer", account.Reviewer, "maps")

		for text, want := range map[string]string{
			"name: simple":                            "built-in name",
			"name: w\nsteps: [{kind: publish}]":       "the first of kind deliver",
			"name: w\nsteps: [{kind: deliver, x: 1}]": "unknown field",
			"name: w\nsteps: [{kind: deliver}, {kind: review}, {kind: publish}]":   "needs a step of kind check",
			"name: w\nsteps: [{kind: deliver}, {kind: publish, role: studio}]":     "librarian or admin",
			"name: w\nsteps: [{kind: deliver}, {kind: publish, assignee: nobody}]": "such user",
		} {
			p.Call("POST /workflows", []byte(text)).Want(422).Says(want)
		}

		p.Call("POST /workflows", []byte("name: ocr\nsteps:\n- {kind: deliver}\n- {kind: check}\n"+
			"- {name: ocr, kind: task, assignee: one, days: 3}\n- {kind: approve, role: reviewer}\n- {kind: publish}")).Want(200)
		p.AddCollection(`{"workflow": "ocr"}`)

		batch := p.OpenBatch(``)
		p.Deliver(batch, "a.tif", specimen.Scan(1)).Want(201)
		p.Deliver(batch, "b.tif", nil).Want(422)
		testbed.Equal(p.T, "errors hold a batch that nobody reviews", p.CloseBatch(batch).Batch.Step, "check")
		reviewer.Complete(batch, "check").WantRefusal("batch:checks-failed")

		step := app.Decode[api.Batch](reviewer.Call("POST "+batch+"/steps/check/complete?reason=Not+needed", nil).Want(200)).Steps[2]
		testbed.Equal(p.T, "due", step.DueAt, step.StartedAt.AddDate(0, 0, 3))
		testbed.Equal(p.T, "tasks", [][]string{one.Tasks(), other.Tasks()}, [][]string{{"task"}, nil})

		other.Complete(batch, "ocr").Want(403).Says("assigned to One")
		other.Call("PATCH "+batch+"/steps/ocr", `{"assignee": "reviewer"}`).WantRefusal("assignee:bad-assignee")
		other.Call("PATCH "+batch+"/steps/ocr", `{"due": "31/12/2020"}`).Want(422)
		other.Call("PATCH "+batch+"/steps/ocr", `{"assignee": "other", "due": "2020-12-31"}`).Want(200)
		other.Call("GET /tasks", nil).Says(`"overdue":true`, `"assigned":true`)
		other.Complete(batch, "ocr").Want(200)

		reviewer.Call("PATCH "+batch+"/steps/approve", `{"assignee": "reviewer"}`).Want(200)
		reviewer.Call("POST "+batch+"/steps/ocr/reopen", nil).WantRefusal("reason:reason-needed")
		reviewer.Call("POST "+batch+"/steps/ocr/reopen?reason=No+text", nil).Want(200).Says(`"step":"ocr"`)
		p.Call("GET /batches?step=ocr", nil).Want(200).Says(app.IDOf(batch))
		p.Call("GET /batches?step=finished", nil).Want(200).Says(`"total":0`)
	})
}
