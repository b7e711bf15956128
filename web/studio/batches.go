package studio

import (
	"cmp"
	"context"
	"net/http"
	"slices"
	"time"

	"platen/imaging/check"
	"platen/internal/account"
	"platen/preservation/record"
	"platen/web/ui"
	"platen/workflow"
)

// Bounds on a page. The receipt has every finding.
const (
	batchesListed   = 50
	findingsShown   = 12
	thumbnailsShown = 6
	eventsShown     = 200
)

func batches(r *ui.Request) error {
	query := workflow.BatchQuery{Collection: r.Query("collection"), Step: r.Query("step"), Before: r.Query("after"), Limit: batchesListed}

	page, err := r.Service.Batches(r, r.User, query)
	if err != nil {
		return err
	}

	counts, err := r.Service.BatchesByStep(r, r.User)
	if err != nil {
		return err
	}

	collections, err := r.CollectionsInReach()
	if err != nil {
		return err
	}

	tabs := []ui.Link{{Label: ui.T(r, "All"), URL: ui.With(r, "step", ""), Current: query.Step == ""}}
	for _, count := range append(counts, workflow.StepCount{Step: record.Finished}) {
		tabs = append(tabs, ui.Link{Label: ui.BatchStepName(r, count.Step), URL: ui.With(r, "step", count.Step), Current: query.Step == count.Step})
	}

	return r.Show(ui.Page{Title: ui.T(r, "Batches"), Section: ui.Batches}, batchesPage(query, page, tabs, collections))
}

func stepOf(ctx context.Context, b *record.Batch) string {
	if b.Step() == nil {
		return ui.BatchStepName(ctx, record.Finished)
	}

	return ui.BatchStepName(ctx, b.Step().Name)
}

func overdue(step *record.Step) bool {
	return step != nil && step.State == record.StepOpen && !step.DueAt.IsZero() && time.Now().After(step.DueAt)
}

type batchView struct {
	*workflow.Receipt

	r           *ui.Request
	first       []workflow.BatchPage // its first pages
	sentBack    []workflow.BatchPage
	allPublic   bool
	attachments []*record.Attachment
	events      []record.Event
	unpublished []workflow.Prospect // its collection
	problems    record.Problems
}

func batch(r *ui.Request) error {
	id := r.Param("id")
	v := batchView{r: r}
	status := 0

	if r.Posted() {
		err := act(r, id)
		if err == nil {
			return r.Redirect(ui.To(r, "/staff/batches", id), ui.T(r, "Done."))
		}

		v.problems, status = ui.Refused(err)
		if v.problems == nil {
			return err
		}
	}

	if err := v.load(r, id); err != nil {
		return err
	}

	return r.Show(ui.Page{Title: ui.BatchName(v.Batch), Section: ui.Batches, Scripts: []string{"rescans"}, Status: status}, batchPage(v))
}

func (v *batchView) load(r *ui.Request, id string) (err error) {
	v.Receipt, err = r.Service.Receipt(r, r.User, id)
	if err != nil {
		return err
	}

	v.first, err = r.Service.BatchPages(r, r.User, id)
	if err != nil {
		return err
	}

	v.attachments, err = r.Service.Attachments(r, r.User, record.SubjectOfBatch(id))
	if err != nil {
		return err
	}

	v.events, err = r.Service.History(r, r.User, record.SubjectOfBatch(id))
	if err != nil {
		return err
	}

	v.unpublished, err = r.Service.UnpublishedCollection(r, r.User, v.Batch.Collection)
	if err != nil {
		return err
	}

	v.sentBack = slices.DeleteFunc(slices.Clone(v.first), func(p workflow.BatchPage) bool { return p.File.Verdict.State != record.SentBack })
	v.allPublic = !slices.ContainsFunc(v.first, func(p workflow.BatchPage) bool { return p.File.Held || p.Item.Status == record.Draft })
	v.first = v.first[:min(len(v.first), thumbnailsShown)]
	slices.Reverse(v.events)

	return nil
}

// act does what one of the batch page's buttons asks for.
func act(r *ui.Request, id string) (err error) {
	step := r.Form("step")
	edit := workflow.Edit{Reason: r.Form("reason")}

	switch r.Form("do") {
	case "complete":
		_, err = r.Service.CompleteStep(r, r.User, edit, id, step)
	case "reopen":
		_, err = r.Service.ReopenStep(r, r.User, edit, id, step)
	case "check":
		_, err = r.Service.Recheck(r, r.User, id)
	case "take":
		_, err = r.Service.AssignStep(r, r.User, edit, id, step, workflow.Assignment{Assignee: &r.User.Name})
	case "leave":
		_, err = r.Service.AssignStep(r, r.User, edit, id, step, workflow.Assignment{Assignee: new("")})
	case "declare":
		err = declareWork(r, id)
	case "assign":
		err = assign(r, id, step)
	default:
		err = workflow.ErrNotFound
	}

	return err
}

func assign(r *ui.Request, id, step string) error {
	assignment := workflow.Assignment{Assignee: new(r.Form("assignee"))}

	// A date that is left alone keeps its hour. A new one lasts to the end of its day.
	switch day, err := time.Parse(time.DateOnly, r.Form("due")); {
	case r.Form("due") == r.Form("dueBefore"):
	case r.Form("due") == "":
		assignment.DueAt = &time.Time{}
	case err != nil:
		return &workflow.Refusal{Problems: ui.Fault("due", ui.T(r, "Write the date as 2026-12-31."))}
	default:
		assignment.DueAt = new(day.AddDate(0, 0, 1).Add(-time.Second))
	}

	_, err := r.Service.AssignStep(r, r.User, workflow.Edit{}, id, step, assignment)

	return err
}

// isBusy reports whether the server is still unpacking, rendering or checking a batch.
func isBusy(v *workflow.BatchView) bool {
	if v.Batch.ClosedAt.IsZero() {
		return v.Batch.Package != nil
	}

	return v.Batch.CheckedAt.IsZero()
}

// progress answers a batch's page while the server works, and has it load again at the end.
func progress(r *ui.Request) error {
	v, err := r.Service.Batch(r, r.User, r.Param("id"))
	if err != nil {
		return err
	}

	if !isBusy(v) {
		r.Gin.Header("HX-Refresh", "true")
	}

	return r.Part(http.StatusOK, busy(v))
}

func (v batchView) can(permission account.Permission) bool {
	return v.r.User.Can(permission, v.Batch.Collection)
}

func (v batchView) mayDo(step *record.Step) bool {
	return step != nil && v.r.Service.MayDo(v.r.User, v.Batch, step)
}

func (v batchView) mayReopen(step *record.Step) bool {
	repeatable := step.State == record.StepDone && step.Kind != record.Deliver && step.Kind != record.Check

	return repeatable && !v.allPublic && (v.mayDo(step) || v.mayDo(v.Batch.Step()))
}

// refused reports whether a step's form has just been refused, and for which of its buttons.
func (v batchView) refused(step *record.Step, do string) bool {
	return v.problems != nil && v.r.Form("step") == step.Name && v.r.Form("do") == do
}

// input returns a field of a step's form, with what was typed and its problems if that form was refused.
func (v batchView) input(step *record.Step, do string, f ui.Field) (ui.Field, record.Problems) {
	f.ID = step.Name + "-" + do + "-" + f.Name

	if !v.refused(step, do) {
		return f, nil
	}

	f.Value = v.r.Form(f.Name)

	return f, v.problems
}

func (v batchView) faults() []workflow.ReceiptLine {
	return slices.DeleteFunc(slices.Clone(v.Lines), func(l workflow.ReceiptLine) bool {
		return l.Outcome != record.Rejected && l.Outcome != record.Missing
	})
}

// findings leaves out those that only repeat why a file was not taken.
func (v batchView) findings() []check.Finding {
	told := map[string]bool{}
	for _, line := range v.faults() {
		told[line.Reason] = true
	}

	return slices.DeleteFunc(receiptFindings(v.Receipt), func(f check.Finding) bool { return told[f.Message] })
}

func completion(ctx context.Context, step *record.Step) string {
	return cmp.Or(map[record.StepKind]string{
		record.Deliver: ui.T(ctx, "Close the delivery"), record.Approve: ui.T(ctx, "Approve"), record.Publish: ui.T(ctx, "Publish the items"),
	}[step.Kind], ui.T(ctx, "Complete this step"))
}
