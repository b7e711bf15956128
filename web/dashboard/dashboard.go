// Package dashboard holds the first page that staff see, and the figures behind it.
package dashboard

import (
	"context"
	"errors"

	"platen/internal/account"
	"platen/preservation/record"
	"platen/web/ui"
	"platen/workflow"
)

// Bounds on the lists.
const (
	tasksShown  = 12
	draftsShown = 3
	jobsShown   = 3
	jobsListed  = 50
)

// Add adds the pages.
func Add(site *ui.Site) {
	site.Get("", dashboard)
	site.Get("/throughput", throughput)
	site.Get("/tiers", tiers)
	site.Get("/reports", reports)
	site.Get("/fixity", fixitySummary)
	site.Get("/archive", archive)
	site.Post("/archive/audit", startAudit)
	site.Post("/archive/reset", resetReplica)
	site.Get("/jobs", jobs)
	site.Post("/jobs/:id/retry", retry)
}

type view struct {
	collections ui.CollectionChoices
	drafts      []workflow.Prospect
	tasks       []workflow.Task
	allTasks    bool
	steps       []bar

	base     string
	warnings record.Problems

	// For an administrator.
	failed workflow.Paged[workflow.FailedJob]
}

// dashboard reads only what does not grow with the number of items. The charts that do are loaded after it.
func dashboard(r *ui.Request) error {
	var err error

	v := view{base: string(r.Service.URLs), warnings: r.Service.HarvestWarnings(), allTasks: r.Query("tasks") == "all"}

	v.collections, err = r.CollectionsInReach()
	if err != nil {
		return err
	}

	v.tasks, err = r.Service.Tasks(r, r.User)
	if err != nil {
		return err
	}

	counts, err := r.Service.BatchesByStep(r, r.User)
	if err != nil {
		return err
	}

	v.drafts, err = r.Service.DraftCollections(r, r.User, draftsShown)
	if err != nil {
		return err
	}

	if isAdministrator(r) {
		v.failed, err = r.Service.FailedJobs(r, r.User, "", jobsShown)
		if err != nil {
			return err
		}
	}

	for _, count := range counts {
		v.steps = append(v.steps, bar{ui.BatchStepName(r, count.Step), int64(count.Batches), ui.To(r, "/staff/batches") + "?step=" + count.Step})
	}

	return r.Show(ui.Page{Title: ui.T(r, "Dashboard"), Section: ui.Dashboard}, dashboardPage(v))
}

func isAdministrator(ctx context.Context) bool {
	return ui.User(ctx).Can(account.Administer, account.Everywhere)
}

func taskAddress(ctx context.Context, task workflow.Task) string {
	switch {
	case task.Batch == "":
		return ui.To(ctx, "/staff/rescans")
	case task.Kind == string(record.Review) && task.Verdicts.Pending > 0:
		return ui.To(ctx, "/staff/batches", task.Batch, "pages")
	default:
		return ui.To(ctx, "/staff/batches", task.Batch)
	}
}

func jobs(r *ui.Request) error {
	page, err := r.Service.FailedJobs(r, r.User, r.Query("after"), jobsListed)
	if err != nil {
		return err
	}

	return r.Show(ui.Page{Title: ui.T(r, "Failed jobs"), Section: ui.Dashboard}, jobsPage(page))
}

func retry(r *ui.Request) error {
	notice := ui.T(r, "The job will run now.")

	// Its own next attempt may have come first.
	if _, err := r.Service.RetryJob(r, r.User, r.Param("id")); errors.Is(err, workflow.ErrNotFound) {
		notice = ui.T(r, "That job is no longer failing.")
	} else if err != nil {
		return err
	}

	return r.Redirect(ui.To(r, "/staff/jobs"), notice)
}
