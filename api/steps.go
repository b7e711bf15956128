package api

import (
	"context"
	"net/http"
	"time"

	"platen/api/internal/schema"

	"github.com/danielgtaylor/huma/v2"

	"platen/internal/account"
	"platen/workflow"
)

// Assignment changes what it names of a step.
type Assignment struct {
	Assignee *string `json:"assignee,omitempty" doc:"A user's name; empty for anyone with the role"`
	Due      *string `json:"due,omitempty" doc:"A day such as 2026-12-31, which lasts to its end in UTC, or an RFC 3339 time; empty for none"`
}

// Acceptance names the files that a reviewer accepts.
type Acceptance struct {
	Files []string `json:"files" minItems:"1" maxItems:"1000"`
}

// ReasonParam says why something is done.
type ReasonParam struct {
	Reason string `query:"reason" doc:"Why, for the history"`
}

func (p ReasonParam) edit() workflow.Edit { return EditParams{Reason: p.Reason}.edit() }

// StepParams address one step of a batch.
type StepParams struct {
	IDParam
	ReasonParam
	Step string `path:"step"`
}

func (s *server) addSteps() {
	const step = "/batches/{id}/steps/{step}"

	handle(s, route{method: http.MethodPost, path: step + "/complete", id: "complete-step", summary: "End the step that a batch is at"},
		func(ctx context.Context, by account.User, in *StepParams) (*reply[schema.Batch], error) {
			return batchReply(s.service.CompleteStep(ctx, by, in.edit(), in.ID, in.Step))
		})
	handle(s, route{method: http.MethodPost, path: step + "/reopen", id: "reopen-step", summary: "Take a batch back to a step, with a reason"},
		func(ctx context.Context, by account.User, in *StepParams) (*reply[schema.Batch], error) {
			return batchReply(s.service.ReopenStep(ctx, by, in.edit(), in.ID, in.Step))
		})
	handle(s, route{method: http.MethodPatch, path: step, id: "assign-step", summary: "Give a step an assignee or a due date"}, s.assignStep)
	handle(s, route{method: http.MethodPost, path: "/batches/{id}/check", id: "check-batch", summary: "Run the automatic checks again"},
		func(ctx context.Context, by account.User, in *IDParam) (*reply[schema.Batch], error) {
			return batchReply(s.service.Recheck(ctx, by, in.ID))
		})
	handle(s, route{method: http.MethodGet, path: "/tasks", id: "list-tasks", summary: "List what waits for the user, the most urgent first"},
		func(ctx context.Context, by account.User, _ *struct{}) (*reply[List[schema.Task]], error) {
			tasks, err := s.service.Tasks(ctx, by)

			return listOf(tasks, schema.TaskOf), err
		})

	s.addReview()
}

func (s *server) addReview() {
	handle(s, route{method: http.MethodGet, path: "/batches/{id}/pages", id: "list-batch-pages", summary: "List the files to review, with findings"},
		func(ctx context.Context, by account.User, in *IDParam) (*reply[List[schema.BatchPage]], error) {
			pages, err := s.service.BatchPages(ctx, by, in.ID)

			return listOf(pages, schema.BatchPageOf), err
		})
	handle(s, route{method: http.MethodGet, path: "/rescans", id: "list-rescans", summary: "List the pages that were sent back and not yet replaced"},
		func(ctx context.Context, by account.User, _ *struct{}) (*reply[List[schema.BatchPage]], error) {
			pages, err := s.service.Rescans(ctx, by)

			return listOf(pages, schema.BatchPageOf), err
		})
	handle(s, route{method: http.MethodPost, path: "/acceptances", id: "accept-files", summary: "Accept files that have been looked at"},
		func(ctx context.Context, by account.User, in *struct {
			ReasonParam
			Body Acceptance
		},
		) (*reply[List[schema.File]], error) {
			files, err := s.service.Accept(ctx, by, in.edit(), in.Body.Files...)

			return listOf(files, schema.FileOf), err
		})
	handle(s, route{method: http.MethodPost, path: "/files/{id}/send-back", id: "send-back", summary: "Ask for a rescan, with a reason"},
		func(ctx context.Context, by account.User, in *struct {
			IDParam
			ReasonParam
		},
		) (*reply[schema.File], error) {
			return fileReply(s.service.SendBack(ctx, by, in.ID, in.Reason))
		})
}

func (s *server) assignStep(ctx context.Context, by account.User, in *struct {
	StepParams
	Body Assignment
},
) (*reply[schema.Batch], error) {
	assignment := workflow.Assignment{Assignee: in.Body.Assignee}

	if in.Body.Due != nil {
		due, ok := parseDue(*in.Body.Due)
		if !ok {
			return nil, huma.Error422UnprocessableEntity("The due date cannot be read", &huma.ErrorDetail{Location: "due", Message: "write it as 2026-12-31"})
		}

		assignment.DueAt = &due
	}

	return batchReply(s.service.AssignStep(ctx, by, in.edit(), in.ID, in.Step, assignment))
}

// parseDue reads a day, which lasts to its end, or a time. An empty text is no date.
func parseDue(written string) (_ time.Time, ok bool) {
	if written == "" {
		return time.Time{}, true
	}

	if day, err := time.Parse(time.DateOnly, written); err == nil {
		return day.AddDate(0, 0, 1).Add(-time.Second), true
	}

	due, err := time.Parse(time.RFC3339, written)
	if err != nil {
		return time.Time{}, false
	}

	return due, due.UTC().Year() > 0 && due.UTC().Year() <= 9999
}
